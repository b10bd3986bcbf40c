//! The first step: puts the declared responses that will be judged alike into one group.

use std::rc::Rc;

use oxc_index::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::BodyVerdict;
use super::response_group::{Conditions, ResponseGroup, ResponseGroupId};
use crate::model::catalog::{
    Catalog, CatalogPlace, EnvelopeId, ErrorDefinition, Scope, Selectable,
};
use crate::model::http::StatusKey;
use crate::model::spec::{DeclaredId, OperationId, ResponseId, Spec};

/// Declared responses with the same key are one group.
#[derive(PartialEq, Eq, Hash)]
struct GroupKey {
    response: ResponseId,
    status: StatusKey,
    /// Stands for the whole list of envelopes, since no envelope is in two lists.
    first_envelope: Option<EnvelopeId>,
    has_main_envelope: bool,
    conditions: Rc<Conditions>,
}

struct Grouper<'a> {
    catalog: &'a Catalog,
    spec: &'a Spec<'a>,
    errors_with_only: Vec<&'a ErrorDefinition>,
    groups: IndexVec<ResponseGroupId, ResponseGroup<'a>>,
    ids: FxHashMap<GroupKey, ResponseGroupId>,
    /// Each distinct value is kept once, since its list of errors can be long.
    known_conditions: FxHashSet<Rc<Conditions>>,
}

/// The groups have no bodies, slugs or claims yet.
pub(super) fn group_responses<'a>(
    catalog: &'a Catalog,
    spec: &'a Spec<'a>,
    operations: &IndexVec<OperationId, &dyn Selectable>,
    scopes: &IndexVec<OperationId, Scope<'a>>,
) -> Vec<ResponseGroup<'a>> {
    let mut grouper = Grouper {
        catalog,
        spec,
        errors_with_only: catalog
            .errors()
            .filter(|error| !error.only.is_empty())
            .collect(),
        groups: IndexVec::new(),
        ids: FxHashMap::default(),
        known_conditions: FxHashSet::default(),
    };
    let all: Vec<DeclaredId> = spec.declared.indices().collect();
    for declared in all.chunk_by(|a, b| spec.declared[*a].operation == spec.declared[*b].operation)
    {
        if spec.resolver.budget.is_spent() {
            break;
        }
        let id = spec.declared[declared[0]].operation;
        let is_unchecked_webhook = operations[id].is_webhook() && scopes[id].entries.is_empty();
        if !is_unchecked_webhook {
            grouper.add_operation(operations[id], &scopes[id], declared);
        }
    }
    grouper.groups.into_iter().collect()
}

impl<'a> Grouper<'a> {
    fn add_operation(
        &mut self,
        operation: &dyn Selectable,
        scope: &Scope<'a>,
        declared: &[DeclaredId],
    ) {
        let excluded_errors = self.errors_excluded_from(operation);
        let is_head = operation
            .method()
            .is_some_and(|method| method.as_str() == "HEAD");
        for &id in declared {
            let status = self.spec.declared[id].status;
            let conditions = self.share(Conditions {
                excluded_errors: excluded_errors.clone(),
                narrower_statuses: self.statuses_narrower_than(status, declared),
                is_head,
            });
            let key = GroupKey {
                response: self.spec.declared[id].response,
                status,
                first_envelope: scope.envelopes.first().map(|envelope| envelope.id),
                has_main_envelope: scope.has_main_envelope,
                conditions,
            };
            let group = match self.ids.get(&key) {
                Some(known) => *known,
                None => self.start_group(key, scope),
            };
            self.groups[group].uses.push(id);
        }
    }

    fn errors_excluded_from(&self, operation: &dyn Selectable) -> Vec<CatalogPlace> {
        let mut excluded = Vec::new();
        for error in &self.errors_with_only {
            if error.allows(operation) == Some(false) {
                excluded.push(error.place);
            }
        }
        excluded.sort();
        excluded
    }

    fn statuses_narrower_than(&self, status: StatusKey, declared: &[DeclaredId]) -> Vec<StatusKey> {
        if status.exact().is_some() {
            return Vec::new();
        }
        declared
            .iter()
            .map(|id| self.spec.declared[*id].status)
            .filter(|other| other.breadth() < status.breadth())
            .collect()
    }

    fn share(&mut self, conditions: Conditions) -> Rc<Conditions> {
        if let Some(known) = self.known_conditions.get(&conditions) {
            return known.clone();
        }
        let shared = Rc::new(conditions);
        self.known_conditions.insert(shared.clone());
        shared
    }

    fn start_group(&mut self, key: GroupKey, scope: &Scope<'a>) -> ResponseGroupId {
        let id = self.groups.next_idx();
        self.groups.push(ResponseGroup {
            id,
            definition: &self.spec.responses[key.response],
            status: key.status,
            uses: Vec::new(),
            envelopes: scope.envelopes,
            has_main_envelope: scope.has_main_envelope,
            other_envelope: self.catalog.policies.other_envelope(key.status),
            offers_other_envelope: false,
            verdict: BodyVerdict::Exempt,
            bodies: Vec::new(),
            allows_any_slug: true,
            returned_errors: Vec::new(),
            possible_errors: Vec::new(),
            claims: Vec::new(),
            described_slugs: Rc::default(),
            slug_lists: Vec::new(),
            conditions: key.conditions.clone(),
            budget: &self.spec.resolver.budget,
        });
        self.ids.insert(key, id);
        id
    }
}
