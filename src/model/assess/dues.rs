//! The extra fields and headers that a response owes.

use super::fit::problems_along;
use super::{Assessment, BodyVerdict, ResponseGroup};
use crate::model::catalog::{ErrorDefinition, Field, Placed};
use crate::model::http::HeaderName;
use crate::model::spec::Problem;

/// Something owed, and the error that it is owed for; `None` for every error under the response's key.
pub type Due<'a, T> = (&'a T, Option<&'a ErrorDefinition>);

impl<'a> Assessment<'a> {
    pub fn extra_fields(&self, case: &ResponseGroup<'a>) -> Vec<Due<'a, Field>> {
        let policies = &self.catalog.policies;
        if !case.has_main_envelope || case.verdict != BodyVerdict::Envelope {
            return Vec::new();
        }
        dues(
            case,
            policies.fields(case.status),
            |error| error.fields(policies, case.status),
            |a, b| a.path == b.path && a.types == b.types,
        )
    }

    pub fn required_headers(&self, case: &ResponseGroup<'a>) -> Vec<Due<'a, Placed<HeaderName>>> {
        let policies = &self.catalog.policies;
        dues(
            case,
            policies.headers(case.status),
            |error| error.headers(policies, case.status),
            |a, b| a.value == b.value,
        )
    }

    /// All that cannot be read on the way to an error, each with the operation or the case that it lies in.
    pub fn problems(
        &self,
    ) -> impl Iterator<
        Item = (
            Problem<'a>,
            Option<crate::model::spec::OperationId>,
            Option<&ResponseGroup<'a>>,
        ),
    > {
        let of_spec = self
            .spec
            .problems
            .iter()
            .chain(&self.spec.unread)
            .map(|problem| (problem.clone(), None, None));
        let of_operations = self.operations().flat_map(|(index, operation, _)| {
            operation
                .problems
                .iter()
                .chain(operation.request_problems())
                .map(move |problem| (problem.clone(), Some(index), None))
        });
        let of_cases = self.responses.iter().flat_map(|case| {
            self.problems_of(case)
                .into_iter()
                .map(move |problem| (problem, None, Some(case)))
        });
        of_spec.chain(of_operations).chain(of_cases)
    }

    fn problems_of(&self, case: &ResponseGroup<'a>) -> Vec<Problem<'a>> {
        let (shapes, extras) = (&self.spec.shapes, self.extra_fields(case));
        let mut problems = case.definition.problems.clone();
        for body in &case.bodies {
            problems.extend_from_slice(&body.analysis.fit.problems);
            problems.extend(
                extras
                    .iter()
                    .flat_map(|(field, _)| problems_along(shapes, body.shape, field.path.steps())),
            );
        }
        if case.bodies.is_empty() {
            let schemas = case
                .definition
                .media
                .iter()
                .filter_map(|media| media.schema);
            problems.extend(schemas.flat_map(|(_, shape)| problems_along(shapes, shape, &[])));
        }
        problems
    }
}

fn dues<'a, T>(
    case: &ResponseGroup<'a>,
    of_status: &'a [T],
    of_error: impl Fn(&'a ErrorDefinition) -> Vec<&'a T>,
    same: impl Fn(&T, &T) -> bool,
) -> Vec<Due<'a, T>> {
    // A response whose slugs all belong elsewhere is under the wrong key, and owes nothing to that key.
    let is_misplaced = case.returned_errors.is_empty()
        && !case.allows_any_slug
        && case.pairings().next().is_some();
    let mut shared: Vec<&T> = case
        .possible_errors
        .first()
        .map(|error| of_error(error))
        .unwrap_or_default();
    for error in case.possible_errors.iter().skip(1) {
        if shared.is_empty() {
            break;
        }
        let own = of_error(error);
        shared.retain(|item| own.iter().any(|other| same(item, other)));
    }
    let mut dues: Vec<Due<'a, T>> = Vec::new();
    for item in of_status.iter().filter(|_| !is_misplaced).chain(shared) {
        if !dues.iter().any(|(known, _)| same(known, item)) {
            dues.push((item, None));
        }
    }
    let general = dues.len();
    for &error in &case.returned_errors {
        let own: Vec<_> = of_error(error)
            .into_iter()
            .filter(|item| !dues[..general].iter().any(|(known, _)| same(known, item)))
            .collect();
        dues.extend(own.into_iter().map(|item| (item, Some(error))));
    }
    dues
}
