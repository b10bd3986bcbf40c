//! Two versions of a spec whose catalog is the contract.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::VersionChange;
use super::operations::predecessors;
use crate::model::assess::{Assessment, Usage};
use crate::model::catalog::{Catalog, CatalogPlace, ErrorDefinition};
use crate::model::spec::OperationId;
use crate::text::syntax::Node;

pub struct SpecChange<'a> {
    /// Today's.
    pub catalog: &'a Catalog,
    /// What reports call the spec today.
    pub name: String,
    pub version_change: VersionChange,
    pub dropped: Vec<DroppedError<'a>>,
}

/// A catalogued error that the old spec named, and the new one cannot return.
pub struct DroppedError<'a> {
    pub error: &'a ErrorDefinition,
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
        .flat_map(|new| new.responses.iter().chain(&new.never_sent));
    let still_named: FxHashSet<CatalogPlace> = new_cases
        .flat_map(|response| response.all_slugs())
        .filter_map(|occurrence| Some(occurrence.error?.place))
        .collect();
    let kept: FxHashSet<OperationId> = new
        .into_iter()
        .flat_map(|new| predecessors(old, new))
        .flatten()
        .collect();
    let mut dropped: IndexMap<CatalogPlace, DroppedError<'a>> = IndexMap::new();
    for response in &old.responses {
        let is_kept = response
            .uses
            .iter()
            .any(|index| kept.contains(&old.spec.declared[*index].operation));
        for occurrence in response.all_slugs() {
            let Some(error) = catalog.error(occurrence.name()) else {
                continue;
            };
            if !still_named.contains(&error.place) && !still_used.can_return(error) {
                let first = DroppedError {
                    error,
                    named_at: occurrence.stated.place,
                    has_kept_operation: false,
                };
                dropped
                    .entry(error.place)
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
