//! One spec, with all that its catalog makes of it.

use oxc_index::{IndexVec, index_vec};

use super::choose_bodies::BodyChooser;
use super::described_slugs::read_descriptions;
use super::find_claims::find_claims;
use super::find_slugs::SlugFinder;
use super::group_responses::group_responses;
use super::guesses::Guesses;
use super::illustrations::Illustrations;
use super::occurrence::SlugOccurrence;
use super::offered_samples::summarise_samples;
use super::origin::Origin;
use super::response_group::ResponseGroup;
use super::sample_summary::SampleSummary;
use super::shared_values::SharedValues;
use crate::model::catalog::{Catalog, ErrorDefinition, Placed, Scope, Selectable};
use crate::model::http::Status;
use crate::model::resolve::Cost;
use crate::model::spec::{Operation, OperationId, Spec};
use crate::text::syntax::Node;

pub struct Assessment<'a> {
    pub catalog: &'a Catalog,
    pub spec: &'a Spec<'a>,
    pub origin: Origin,
    /// The responses under a status that the API sends.
    pub responses: Vec<ResponseGroup<'a>>,
    /// Those under a status marked `emitted: false`. The only thing to do with them is to delete
    /// them, so most rules leave them out.
    pub never_sent: Vec<ResponseGroup<'a>>,
    scopes: IndexVec<OperationId, Scope<'a>>,
    guesses: Guesses<'a>,
    illustrations: Illustrations<'a>,
}

/// An operation, and what the catalog asks of it.
pub struct CheckedOperation<'s, 'a> {
    pub id: OperationId,
    pub operation: &'a Operation<'a>,
    pub scope: &'s Scope<'a>,
}

impl<'a> Assessment<'a> {
    pub fn of_spec(catalog: &'a Catalog, spec: &'a Spec<'a>) -> Self {
        Self::of_spec_in_run(catalog, spec, None)
    }

    /// `samples` are those of all the run's specs that have this catalog, this one included.
    pub fn of_spec_in_run(
        catalog: &'a Catalog,
        spec: &'a Spec<'a>,
        samples: Option<&SampleSummary>,
    ) -> Self {
        let mut operations: IndexVec<OperationId, &dyn Selectable> = IndexVec::new();
        for operation in &spec.operations {
            operations.push(operation);
        }
        let assessment = Self::new(catalog, spec, &operations, Origin::Spec, samples);
        assessment.read_request_headers();
        assessment
    }

    /// `spec` holds the one response that `request` got.
    pub fn of_recording(
        catalog: &'a Catalog,
        spec: &'a Spec<'a>,
        request: &dyn Selectable,
    ) -> Self {
        Self::new(catalog, spec, &index_vec![request], Origin::Recording, None)
    }

    fn new(
        catalog: &'a Catalog,
        spec: &'a Spec<'a>,
        operations: &IndexVec<OperationId, &dyn Selectable>,
        origin: Origin,
        samples: Option<&SampleSummary>,
    ) -> Self {
        let scopes = operations
            .iter()
            .map(|operation| catalog.scope(*operation))
            .collect();
        let mut assessment = Self {
            catalog,
            spec,
            origin,
            responses: Vec::new(),
            never_sent: Vec::new(),
            scopes,
            guesses: Guesses::new(catalog),
            illustrations: Illustrations::new(catalog, SampleSummary::default()),
        };
        let mut responses = group_responses(catalog, spec, operations, &assessment.scopes);
        assessment.analyse(&mut responses, samples);
        // A spec past the limit on uses is refused, and what was read of it must not be used.
        if spec.resolver.budget.is_spent() {
            return assessment;
        }
        for response in responses {
            if catalog.policies.never_sent(response.status).is_some() {
                assessment.never_sent.push(response);
            } else {
                assessment.responses.push(response);
            }
        }
        assessment
    }

    /// Fills in each response's bodies, then its slugs, then its claims. It stops once the budget
    /// is spent.
    fn analyse(&mut self, responses: &mut [ResponseGroup<'a>], samples: Option<&SampleSummary>) {
        let budget = &self.spec.resolver.budget;

        let mut chooser = BodyChooser::new(self.spec, self.origin);
        for response in responses.iter_mut() {
            if !response.pay_for_its_parts() {
                return;
            }
            chooser.choose(response);
        }

        if self.catalog.slugs_in_descriptions {
            read_descriptions(self.spec.resolver, responses);
        }

        // What a value means under one status depends on where else the spec has it.
        let shared = SharedValues::of(responses);
        let samples = match samples {
            Some(of_run) => of_run.clone(),
            None if self.origin == Origin::Recording => SampleSummary::default(),
            None => summarise_samples(self.spec, responses),
        };
        self.illustrations = Illustrations::new(self.catalog, samples);

        let mut finder = SlugFinder::new(self.catalog, self.origin, &shared, &self.illustrations);
        for response in responses.iter_mut() {
            finder.find(response);
            if budget.is_spent() {
                return;
            }
        }

        for response in responses {
            response.claims = find_claims(
                self.catalog,
                &self.spec.shapes,
                &self.illustrations,
                response,
            );
            if !budget.spend(response.claims.len(), Cost::Part) {
                return;
            }
        }
    }

    /// Parameters are read on demand, and what is broken in them must be known before any rule
    /// runs.
    fn read_request_headers(&self) {
        for checked in self.operations() {
            for entry in &checked.scope.entries {
                for header in &entry.request_headers {
                    checked.operation.takes_header(&header.value);
                }
            }
        }
    }

    /// The error responses under a status that the API sends.
    ///
    /// It ends early once the findings so far have passed the limit on uses. The spec is then
    /// refused, so further findings would only cost time.
    pub fn responses(&self) -> impl Iterator<Item = &ResponseGroup<'a>> {
        let budget = &self.spec.resolver.budget;
        self.responses.iter().take_while(|_| !budget.is_spent())
    }

    /// Those under a status that is never sent too.
    pub fn all_responses(&self) -> impl Iterator<Item = &ResponseGroup<'a>> {
        self.responses.iter().chain(&self.never_sent)
    }

    /// The operations that are checked: a webhook is only if an entry of the catalog matches it.
    pub fn operations(&self) -> Vec<CheckedOperation<'_, 'a>> {
        let mut checked = Vec::new();
        for (id, operation) in self.spec.operations.iter_enumerated() {
            let scope = &self.scopes[id];
            if !operation.is_webhook || !scope.entries.is_empty() {
                checked.push(CheckedOperation {
                    id,
                    operation,
                    scope,
                });
            }
        }
        checked
    }

    pub fn responses_by_operation(&self) -> IndexVec<OperationId, Vec<&ResponseGroup<'a>>> {
        let mut by_operation = index_vec![Vec::new(); self.spec.operations.len()];
        for response in &self.responses {
            for declared in &response.uses {
                let operation = self.spec.declared[*declared].operation;
                by_operation[operation].push(response);
            }
        }
        by_operation
    }

    /// A shared response counts once for each operation that uses it.
    pub fn count_error_responses(&self) -> usize {
        self.all_responses()
            .map(|response| response.uses.len())
            .sum()
    }

    /// How many of the error responses name a slug that the rules check.
    pub fn count_responses_with_slugs(&self) -> usize {
        self.responses
            .iter()
            .filter(|response| response.slugs().next().is_some())
            .map(|response| response.uses.len())
            .sum()
    }

    /// The samples by which it told illustrations: its spec's, unless it was given a run's.
    pub fn samples(&self) -> &SampleSummary {
        self.illustrations.summary()
    }

    /// Whether a schema's example of a whole body is offered under several statuses.
    pub fn is_shared_example(&self, example: Node<'a>) -> bool {
        self.illustrations.is_shared_body(example)
    }

    /// The error that a slug names, or was most likely meant to name.
    pub fn intended_error(&self, occurrence: &SlugOccurrence<'a>) -> Option<&'a ErrorDefinition> {
        match occurrence.error {
            Some(error) => Some(error),
            None => self.guesses.closest_error(occurrence),
        }
    }

    /// The catalog's answer to whether to retry these errors under this response. With no errors,
    /// its answer for the response as a whole. `None` unless there is exactly one answer.
    pub fn retry_answer(
        &self,
        response: &ResponseGroup<'a>,
        errors: &[&ErrorDefinition],
    ) -> Option<Placed<bool>> {
        let policies = &self.catalog.policies;
        let mut answers = Vec::new();
        for error in errors {
            answers.push(error.retryable(policies, response.status));
        }
        if !errors.is_empty() {
            return unanimous(&answers);
        }

        for error in response
            .errors()
            .filter(|error| response.could_return(error))
        {
            answers.push(error.retryable(policies, response.status));
        }
        // A range also stands for the statuses that have no error in the catalog.
        let is_open_range = response.allows_any_slug && response.status.exact().is_none();
        if answers.is_empty() || is_open_range {
            for status in Status::errors().filter(|status| response.answers(*status)) {
                answers.push(policies.retryable(status));
            }
        }
        unanimous(&answers)
    }
}

/// The first answer, if all are given and all are the same.
fn unanimous(answers: &[Option<Placed<bool>>]) -> Option<Placed<bool>> {
    let first = (*answers.first()?)?;
    for answer in answers {
        if (*answer)?.value != first.value {
            return None;
        }
    }
    Some(first)
}
