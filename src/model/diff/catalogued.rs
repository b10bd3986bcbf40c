//! Two versions of a spec whose catalog is the contract.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::Allowance;
use super::operations::predecessors;
use crate::model::assess::{Assessment, Usage};
use crate::model::catalog::{Catalog, ErrorDef, Mark};
use crate::text::syntax::Node;

pub struct SpecChange<'a> {
    /// Today's.
    pub catalog: &'a Catalog,
    /// What reports call the spec today.
    pub name: String,
    pub allowance: Allowance,
    pub dropped: Vec<DroppedError<'a>>,
}

/// A catalogued error that the old spec named, and the new one cannot return.
pub struct DroppedError<'a> {
    pub error: &'a ErrorDef,
    pub named_at: Node<'a>,
    /// Whether an operation that named it is still in the spec.
    has_kept_operation: bool,
}

/// `new` is `None` for a spec that was deleted. `usage` is what all the run's specs make of the catalog.
pub fn dropped_errors<'a>(
    catalog: &'a Catalog,
    old: &Assessment<'a>,
    new: Option<&Assessment<'a>>,
    usage: Option<&Usage>,
) -> Vec<DroppedError<'a>> {
    let still_used = new.map(Assessment::usage).unwrap_or_default();
    let new_cases = new
        .into_iter()
        .flat_map(|new| new.cases.iter().chain(&new.never_sent));
    let still_named: FxHashSet<Mark> = new_cases
        .flat_map(|case| case.all_namings())
        .filter_map(|naming| Some(naming.error?.mark))
        .collect();
    let kept: FxHashSet<usize> = new
        .into_iter()
        .flat_map(|new| predecessors(old, new))
        .flatten()
        .collect();
    let mut dropped: IndexMap<Mark, DroppedError<'a>> = IndexMap::new();
    for case in &old.cases {
        let is_kept = case
            .uses
            .iter()
            .any(|index| kept.contains(&old.spec.declared[*index].operation));
        for naming in case.all_namings() {
            let Some(error) = catalog.error(naming.name()) else {
                continue;
            };
            if !still_named.contains(&error.mark) && !still_used.can_return(error) {
                let first = DroppedError {
                    error,
                    named_at: naming.said.at,
                    has_kept_operation: false,
                };
                dropped
                    .entry(error.mark)
                    .or_insert(first)
                    .has_kept_operation |= is_kept;
            }
        }
    }
    // When a spec is split, its operations take their errors to another one.
    let has_moved = |dropped: &DroppedError<'a>| {
        !dropped.has_kept_operation && usage.is_some_and(|usage| usage.can_return(dropped.error))
    };
    dropped
        .into_values()
        .filter(|dropped| !has_moved(dropped))
        .collect()
}
