//! Matches the operations of a new spec with those of the old one.

use indexmap::IndexMap;
use oxc_index::IndexVec;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::spec::{DeclaredId, OperationId};

/// Operations that are in both specs, and share all their error responses in each. Comparing them
/// once is enough.
pub struct KeptOperations<'s, 'a> {
    pub old: Vec<&'s ResponseGroup<'a>>,
    pub new: Vec<&'s ResponseGroup<'a>>,
    /// Their ids in the new spec.
    operations: Vec<OperationId>,
}

impl<'a> KeptOperations<'_, 'a> {
    /// Where these operations declare one of their new responses.
    pub fn uses_of(&self, response: &ResponseGroup<'a>, new: &Assessment<'a>) -> Vec<DeclaredId> {
        self.operations
            .iter()
            .flat_map(|&operation| new.spec.operations[operation].errors.clone())
            .filter(|&declared| new.spec.declared[declared].status == response.status)
            .collect()
    }
}

/// An operation's error responses in both specs. Each is identified by its first use.
#[derive(PartialEq, Eq, Hash)]
struct ResponsesKey {
    old: Vec<DeclaredId>,
    new: Vec<DeclaredId>,
}

pub fn kept_operations<'s, 'a>(
    old: &'s Assessment<'a>,
    new: &'s Assessment<'a>,
) -> Vec<KeptOperations<'s, 'a>> {
    let old_responses = old.responses_by_operation();
    let new_responses = new.responses_by_operation();
    let mut groups: IndexMap<ResponsesKey, KeptOperations<'s, 'a>, FxBuildHasher> =
        IndexMap::default();
    for (new_id, old_id) in predecessors(old, new).into_iter_enumerated() {
        let Some(old_id) = old_id else {
            continue;
        };
        let key = ResponsesKey {
            old: first_uses(&old_responses[old_id]),
            new: first_uses(&new_responses[new_id]),
        };
        let group = groups.entry(key).or_insert_with(|| KeptOperations {
            old: old_responses[old_id].clone(),
            new: new_responses[new_id].clone(),
            operations: Vec::new(),
        });
        group.operations.push(new_id);
    }
    groups.into_values().collect()
}

fn first_uses(responses: &[&ResponseGroup<'_>]) -> Vec<DeclaredId> {
    responses.iter().map(|response| response.uses[0]).collect()
}

/// For each operation of the new spec, the same operation in the old spec.
///
/// Operations are matched by name, and the rest by route. So `GET /pets/{id}` is still the same
/// operation as `GET /pets/{petId}`.
pub fn predecessors<'a>(
    old: &Assessment<'a>,
    new: &Assessment<'a>,
) -> IndexVec<OperationId, Option<OperationId>> {
    let new_operations = &new.spec.operations;
    let new_names: FxHashSet<&str> = new_operations
        .iter()
        .map(|operation| &*operation.name)
        .collect();

    let mut old_by_name = FxHashMap::default();
    let mut old_by_route = FxHashMap::default();
    for (id, operation) in old.spec.operations.iter_enumerated() {
        if new_names.contains(&*operation.name) {
            old_by_name.entry(&*operation.name).or_insert(id);
        } else {
            old_by_route.entry(operation.route()).or_insert(id);
        }
    }

    let mut predecessors = IndexVec::with_capacity(new_operations.len());
    for operation in new_operations {
        let predecessor = old_by_name
            .get(&*operation.name)
            .or_else(|| old_by_route.get(&operation.route()));
        predecessors.push(predecessor.copied());
    }
    predecessors
}
