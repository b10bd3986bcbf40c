//! The operations that two versions of a spec both have.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::spec::DeclaredId;
use crate::model::spec::OperationId;
use oxc_index::IndexVec;

/// Operations whose error responses are the same cases, in the old spec and in the new. They are compared once.
pub struct KeptOperations<'s, 'a> {
    pub old: Vec<&'s ResponseGroup<'a>>,
    pub new: Vec<&'s ResponseGroup<'a>>,
    /// Indices into the new spec's operations.
    pub operations: Vec<OperationId>,
}

impl<'a> KeptOperations<'_, 'a> {
    /// These operations' uses of one of the new cases, as indices into `Spec::declared`.
    pub fn uses_of(&self, response: &ResponseGroup<'a>, new: &Assessment<'a>) -> Vec<DeclaredId> {
        let declared = self
            .operations
            .iter()
            .flat_map(|index| new.spec.operations[*index].errors.clone());
        declared
            .filter(|index| new.spec.declared[*index].status == response.status)
            .collect()
    }
}

pub fn kept_operations<'s, 'a>(
    old: &'s Assessment<'a>,
    new: &'s Assessment<'a>,
) -> Vec<KeptOperations<'s, 'a>> {
    let old_cases = old.responses_by_operation();
    let new_cases = new.responses_by_operation();
    let identities = |responses: &[&ResponseGroup<'a>]| -> Vec<DeclaredId> {
        responses.iter().map(|response| response.uses[0]).collect()
    };
    let mut groups: IndexMap<[Vec<DeclaredId>; 2], KeptOperations<'s, 'a>, FxBuildHasher> =
        IndexMap::default();
    for (new_index, old_index) in predecessors(old, new).into_iter_enumerated() {
        let Some(old_index) = old_index else { continue };
        let before = &old_cases[old_index];
        let now = &new_cases[new_index];
        let group = groups
            .entry([identities(before), identities(now)])
            .or_insert_with(|| KeptOperations {
                old: before.clone(),
                new: now.clone(),
                operations: Vec::new(),
            });
        group.operations.push(new_index);
    }
    groups.into_values().collect()
}

/// For each new operation, the old one that it is. Renaming a path parameter leaves an operation what it was.
pub fn predecessors<'a>(
    old: &Assessment<'a>,
    new: &Assessment<'a>,
) -> IndexVec<OperationId, Option<OperationId>> {
    let new_names: FxHashSet<&str> = new
        .spec
        .operations
        .iter()
        .map(|operation| &*operation.name)
        .collect();
    let mut by_name = FxHashMap::default();
    let mut by_route = FxHashMap::default();
    for (index, operation) in old.spec.operations.iter_enumerated() {
        if new_names.contains(&*operation.name) {
            by_name.entry(&*operation.name).or_insert(index);
        } else {
            by_route.entry(operation.route()).or_insert(index);
        }
    }
    let operations = new.spec.operations.iter();
    operations
        .map(|operation| {
            by_name
                .get(&*operation.name)
                .or_else(|| by_route.get(&operation.route()))
                .copied()
        })
        .collect()
}
