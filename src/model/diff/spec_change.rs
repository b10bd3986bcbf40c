//! Compares two versions of a spec that has a catalog.
//!
//! The catalog is the contract and is compared on its own. What is left to find here are the
//! errors that the catalog still lists and the spec has stopped returning.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::operations::predecessors;
use super::version::VersionChange;
use crate::model::assess::{Assessment, Usage};
use crate::model::catalog::{Catalog, CatalogPlace, ErrorDefinition};
use crate::model::spec::OperationId;
use crate::text::syntax::Node;

pub struct SpecChange<'a> {
    /// The new version of the catalog.
    pub catalog: &'a Catalog,
    /// What reports call the new spec.
    pub name: String,
    pub version_change: VersionChange,
    pub dropped: Vec<DroppedError<'a>>,
}

/// An error of the catalog that the old spec named, and the new one cannot return.
pub struct DroppedError<'a> {
    pub error: &'a ErrorDefinition,
    /// Where the old spec first named it.
    pub named_at: Node<'a>,
    /// Whether an operation that named it is still in the spec.
    has_kept_operation: bool,
}

/// `new` is `None` for a spec that was deleted. `usage_in_run` is what all the specs of the run
/// use of the catalog.
pub fn dropped_errors<'a>(
    catalog: &'a Catalog,
    old: &Assessment<'a>,
    new: Option<&Assessment<'a>>,
    usage_in_run: Option<&Usage>,
) -> Vec<DroppedError<'a>> {
    let remaining = match new {
        Some(new) => Remaining::between(old, new),
        None => Remaining::default(),
    };
    let mut dropped = errors_missing_from(&remaining, catalog, old);
    if let Some(usage) = usage_in_run {
        // When a spec is split, its operations take their errors with them to another spec.
        dropped.retain(|dropped| dropped.has_kept_operation || !usage.can_return(dropped.error));
    }
    dropped
}

/// What the new spec still has.
#[derive(Default)]
struct Remaining {
    usage: Usage,
    named_errors: FxHashSet<CatalogPlace>,
    /// By their ids in the old spec.
    operations: FxHashSet<OperationId>,
}

impl Remaining {
    fn between<'a>(old: &Assessment<'a>, new: &Assessment<'a>) -> Self {
        Self {
            usage: new.usage(),
            named_errors: named_errors(new),
            operations: predecessors(old, new).into_iter().flatten().collect(),
        }
    }

    fn has_error(&self, error: &ErrorDefinition) -> bool {
        self.named_errors.contains(&error.place) || self.usage.can_return(error)
    }
}

fn named_errors(api: &Assessment<'_>) -> FxHashSet<CatalogPlace> {
    let mut places = FxHashSet::default();
    for response in api.responses.iter().chain(&api.never_sent) {
        for occurrence in response.all_slugs() {
            if let Some(error) = occurrence.error {
                places.insert(error.place);
            }
        }
    }
    places
}

fn errors_missing_from<'a>(
    remaining: &Remaining,
    catalog: &'a Catalog,
    old: &Assessment<'a>,
) -> Vec<DroppedError<'a>> {
    let mut missing: IndexMap<CatalogPlace, DroppedError<'a>> = IndexMap::new();
    for response in &old.responses {
        let has_kept_operation = response.uses.iter().any(|&declared| {
            let operation = old.spec.declared[declared].operation;
            remaining.operations.contains(&operation)
        });
        for occurrence in response.all_slugs() {
            let Some(error) = catalog.error(occurrence.name()) else {
                continue;
            };
            if remaining.has_error(error) {
                continue;
            }
            let dropped = missing.entry(error.place).or_insert(DroppedError {
                error,
                named_at: occurrence.stated.place,
                has_kept_operation: false,
            });
            dropped.has_kept_operation |= has_kept_operation;
        }
    }
    missing.into_values().collect()
}
