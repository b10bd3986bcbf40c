//! A spec seen through a catalog: which envelope each response owes, and which errors it names and carries.

mod bodies;
mod claim;
mod dues;
mod fit;
mod occurrence;
mod sample;
mod spread;
mod usage;

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::catalog::{Catalog, Envelope, ErrorDefinition, Placed, Scope, Selectable};
use crate::model::http::{Status, StatusKey};
use crate::model::resolve::{Budget, Cost};
use crate::model::spec::{DeclaredId, OperationId};
use crate::model::spec::{Operation, Response, Shape, Spec};
use crate::text::syntax::Node;
use oxc_index::IndexVec;

pub use bodies::{Body, BodyVerdict};
pub use claim::FieldClaim;
pub use fit::{MismatchKind, SchemaMismatch, definition_of, field_mismatches};
pub use occurrence::SlugOccurrence;
pub use sample::{BodyMismatch, body_mismatches};
pub use usage::Usage;

/// One response under one key, for all the operations to which the same terms apply.
pub struct ResponseGroup<'a> {
    pub definition: &'a Response<'a>,
    pub status: StatusKey,
    /// Indices into `Spec::declared`.
    pub uses: Vec<DeclaredId>,
    pub envelopes: &'a [Envelope],
    /// Whether the catalog's slugs and extra fields apply.
    pub has_main_envelope: bool,
    pub verdict: BodyVerdict,
    /// The bodies that are held to an envelope.
    pub bodies: Vec<Body<'a>>,
    /// Whether it may return any error of its status.
    pub allows_any_slug: bool,
    /// The errors that it pairs rightly, and those of its vocabulary that fit.
    pub returned_errors: Vec<&'a ErrorDefinition>,
    /// For an open response, the errors that it may return.
    pub possible_errors: Vec<&'a ErrorDefinition>,
    pub claims: Vec<FieldClaim<'a>>,
    slugs: Vec<Rc<[SlugOccurrence<'a>]>>,
    terms: Rc<Terms>,
    budget: &'a Budget,
}

/// What sets one operation's use of a response apart from another's.
#[derive(PartialEq, Eq, Hash)]
struct Terms {
    /// The marks of the errors whose `only` rules the operation out.
    excluded: Vec<crate::model::catalog::CatalogPlace>,
    /// The operation's narrower keys, which beat this one.
    beaten_by: Vec<StatusKey>,
    is_head: bool,
}

impl<'a> ResponseGroup<'a> {
    /// The slugs that it names, whether or not its body is the envelope.
    pub fn all_slugs(&self) -> impl Iterator<Item = &SlugOccurrence<'a>> {
        self.slugs.iter().flat_map(|slugs| slugs.iter())
    }

    /// The slugs that rules may judge.
    pub fn slugs(&self) -> impl Iterator<Item = &SlugOccurrence<'a>> {
        let judged = if self.verdict.is_wrong() {
            &[]
        } else {
            &self.slugs[..]
        };
        judged.iter().flat_map(|slugs| slugs.iter())
    }

    /// The catalogued errors that it pairs with its status, rightly or not.
    pub fn pairings(&self) -> impl Iterator<Item = (&SlugOccurrence<'a>, &'a ErrorDefinition)> {
        self.slugs()
            .filter(|occurrence| occurrence.is_paired)
            .filter_map(|occurrence| Some((occurrence, occurrence.error?)))
    }

    /// Whether it pairs an error with a status that the catalog does not give it.
    pub fn has_misplaced_slug(&self) -> bool {
        self.pairings().any(|(_, error)| !error.fits(self.status))
    }

    /// Whether `only` lets its operations return the error.
    pub fn allows(&self, error: &ErrorDefinition) -> bool {
        error.only.is_empty() || self.terms.excluded.binary_search(&error.place).is_err()
    }

    /// Its uses, for a finding to keep. None once the spec's findings have too many.
    pub fn uses_for_finding(&self) -> &[DeclaredId] {
        if self.budget.spend(self.uses.len(), Cost::UseInFinding) {
            &self.uses
        } else {
            &[]
        }
    }

    /// Counts what is walked for each case: a response that many statuses share is walked for each.
    fn is_affordable(&self) -> bool {
        let response = self.definition;
        let examples: usize = response
            .media
            .iter()
            .map(|media| media.examples.len())
            .sum();
        let listed = response.listed_slugs.map_or(0, |slugs| slugs.items().len());
        self.budget.spend(
            1 + response.media.len() + examples + response.problems.len(),
            Cost::Part,
        ) && self
            .budget
            .spend(listed + response.headers.len(), Cost::Value)
    }

    pub fn is_head(&self) -> bool {
        self.terms.is_head
    }

    /// Whether a status would be answered by this response and not by a narrower one.
    fn answers(&self, status: Status) -> bool {
        self.status.covers(status) && !self.terms.beaten_by.iter().any(|key| key.covers(status))
    }

    fn could_return(&self, error: &ErrorDefinition) -> bool {
        self.allows(error)
            && (error.statuses.is_empty()
                || error.statuses.iter().any(|status| self.answers(*status)))
    }
}

/// A schema, the envelope that it is held to, and the place that refers to it, where that matters.
type ReadingKey<'a> = (Shape, *const Envelope, Option<Node<'a>>);

pub struct Assessment<'a> {
    pub catalog: &'a Catalog,
    pub spec: &'a Spec<'a>,
    /// One for each operation.
    pub scopes: IndexVec<OperationId, Scope<'a>>,
    /// Those under a status that is sent.
    pub responses: Vec<ResponseGroup<'a>>,
    /// Those under a status marked `emitted: false`. The only thing to do with them is to delete them.
    pub never_sent: Vec<ResponseGroup<'a>>,
    /// Whether the response is one that a server sent, and not one that a spec declares.
    pub is_recorded: bool,
    readings: RefCell<FxHashMap<ReadingKey<'a>, Rc<bodies::SchemaAnalysis<'a>>>>,
    guesses: RefCell<FxHashMap<&'a str, Option<&'a ErrorDefinition>>>,
}

impl<'a> Assessment<'a> {
    pub fn of_spec(catalog: &'a Catalog, spec: &'a Spec<'a>) -> Self {
        let operations: Vec<&dyn Selectable> = spec
            .operations
            .iter()
            .map(|operation| operation as _)
            .collect();
        let assessment = Self::new(catalog, spec, &operations, false);
        // Parameters are read on demand, and what is broken in them must be known before any rule runs.
        for (_, operation, scope) in assessment.operations() {
            scope
                .entries
                .iter()
                .flat_map(|entry| &entry.request_headers)
                .for_each(|header| _ = operation.takes_header(&header.value));
        }
        assessment
    }

    /// `spec` holds the one response that `request` got.
    pub fn of_recording(
        catalog: &'a Catalog,
        spec: &'a Spec<'a>,
        request: &dyn Selectable,
    ) -> Self {
        Self::new(catalog, spec, &[request], true)
    }

    fn new(
        catalog: &'a Catalog,
        spec: &'a Spec<'a>,
        operations: &[&dyn Selectable],
        is_recorded: bool,
    ) -> Self {
        let scopes = operations
            .iter()
            .map(|operation| catalog.scope(*operation))
            .collect();
        let (cases, never_sent, readings) = (Vec::new(), Vec::new(), RefCell::default());
        let mut assessment = Self {
            catalog,
            spec,
            scopes,
            responses: cases,
            never_sent,
            is_recorded,
            readings,
            guesses: RefCell::default(),
        };
        let mut cases = assessment.gather(operations);
        for case in &mut cases {
            if !case.is_affordable() {
                return assessment;
            }
            assessment.choose_bodies(case);
        }
        let spread = spread::SharedValues::of(&cases);
        assessment.name_slugs(&mut cases, &spread);
        for case in &mut cases {
            case.claims = assessment.claims(case, &spread);
            if !case.budget.spend(case.claims.len(), Cost::Part) {
                return assessment;
            }
        }
        (assessment.never_sent, assessment.responses) = cases
            .into_iter()
            .partition(|case| catalog.policies.never_sent(case.status).is_some());
        assessment
    }

    fn gather(&self, operations: &[&dyn Selectable]) -> Vec<ResponseGroup<'a>> {
        let scoped: Vec<&ErrorDefinition> = self
            .catalog
            .errors()
            .filter(|error| !error.only.is_empty())
            .collect();
        let mut all_terms: IndexSet<Rc<Terms>, FxBuildHasher> = IndexSet::default();
        let (mut cases, mut known, mut next) = (Vec::new(), FxHashMap::default(), 0);
        for siblings in self
            .spec
            .declared
            .raw
            .chunk_by(|a, b| a.operation == b.operation)
        {
            let (operation, scope) = (
                operations[siblings[0].operation.index()],
                &self.scopes[siblings[0].operation],
            );
            let indices = next..next + siblings.len();
            next = indices.end;
            if self.spec.resolver.budget.is_spent() {
                break;
            }
            if operation.is_webhook() && scope.entries.is_empty() {
                continue;
            }
            let mut excluded: Vec<_> = scoped
                .iter()
                .filter(|error| error.allows(operation) == Some(false))
                .map(|error| error.place)
                .collect();
            excluded.sort();
            let is_head = operation
                .method()
                .is_some_and(|method| method.as_str() == "HEAD");
            for (index, declared) in indices.zip(siblings) {
                let is_narrower = |other: &StatusKey| {
                    declared.status.exact().is_none() && other.breadth() < declared.status.breadth()
                };
                let beaten_by = siblings
                    .iter()
                    .map(|sibling| sibling.status)
                    .filter(is_narrower)
                    .collect();
                let (terms, _) = all_terms.insert_full(Rc::new(Terms {
                    excluded: excluded.clone(),
                    beaten_by,
                    is_head,
                }));
                let identity = (
                    declared.response,
                    declared.status,
                    scope.envelopes.as_ptr(),
                    scope.has_main_envelope,
                    terms,
                );
                let case = *known.entry(identity).or_insert_with(|| {
                    cases.push(ResponseGroup {
                        definition: &self.spec.responses[declared.response],
                        status: declared.status,
                        uses: Vec::new(),
                        envelopes: scope.envelopes,
                        has_main_envelope: scope.has_main_envelope,
                        verdict: BodyVerdict::Exempt,
                        bodies: Vec::new(),
                        allows_any_slug: true,
                        returned_errors: Vec::new(),
                        possible_errors: Vec::new(),
                        claims: Vec::new(),
                        slugs: Vec::new(),
                        terms: all_terms[terms].clone(),
                        budget: &self.spec.resolver.budget,
                    });
                    cases.len() - 1
                });
                cases[case].uses.push(DeclaredId::new(index));
            }
        }
        cases
    }

    /// The operations that are checked, each with its index and what the catalog asks of it.
    pub fn operations(&self) -> impl Iterator<Item = (OperationId, &'a Operation<'a>, &Scope<'a>)> {
        let all = self
            .spec
            .operations
            .indices()
            .zip(self.spec.operations.iter().zip(&self.scopes));
        all.filter(|(_, (operation, scope))| !operation.is_webhook || !scope.entries.is_empty())
            .map(|(index, (operation, scope))| (index, operation, scope))
    }

    /// For each operation, its cases.
    pub fn responses_by_operation(&self) -> IndexVec<OperationId, Vec<&ResponseGroup<'a>>> {
        let mut by_operation = oxc_index::index_vec![Vec::new(); self.spec.operations.len()];
        for case in &self.responses {
            case.uses
                .iter()
                .for_each(|index| by_operation[self.spec.declared[*index].operation].push(case));
        }
        by_operation
    }

    pub fn error_responses(&self) -> usize {
        self.responses
            .iter()
            .chain(&self.never_sent)
            .map(|case| case.uses.len())
            .sum()
    }

    /// How many of the error responses name a slug that rules may judge.
    pub fn responses_with_slugs(&self) -> usize {
        self.responses
            .iter()
            .filter(|case| case.slugs().next().is_some())
            .map(|case| case.uses.len())
            .sum()
    }

    /// The catalog's answer to whether to retry `errors`, or else the response as a whole, if it has only one.
    pub fn retry_answer(
        &self,
        case: &ResponseGroup<'a>,
        errors: &[&ErrorDefinition],
    ) -> Option<Placed<bool>> {
        let policies = &self.catalog.policies;
        let whole = errors.is_empty();
        let errors = if whole {
            [&case.returned_errors[..], &case.possible_errors[..]].concat()
        } else {
            errors.to_vec()
        };
        // A range is answered by statuses that have no error too.
        let by_policy =
            whole && (errors.is_empty() || (case.allows_any_slug && case.status.exact().is_none()));
        let statuses = Status::errors().filter(|status| by_policy && case.answers(*status));
        let mut answers = errors
            .iter()
            .map(|error| error.retryable(policies, case.status))
            .chain(statuses.map(|status| policies.retryable(status)));
        let first = answers.next()??;
        answers
            .all(|answer| answer.is_some_and(|answer| answer.value == first.value))
            .then_some(first)
    }
}
