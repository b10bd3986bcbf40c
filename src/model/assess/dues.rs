//! The extra fields and headers that a response owes.

use super::fit::problems_along;
use super::{Assessment, Case, Verdict};
use crate::model::catalog::{ErrorDef, Field, Marked};
use crate::model::http::HeaderName;
use crate::model::spec::Problem;

/// Something owed, and the error that it is owed for; `None` for every error under the response's key.
pub type Due<'a, T> = (&'a T, Option<&'a ErrorDef>);

impl<'a> Assessment<'a> {
    pub fn due_fields(&self, case: &Case<'a>) -> Vec<Due<'a, Field>> {
        let policies = &self.catalog.policies;
        if !case.is_main || case.verdict != Verdict::Envelope {
            return Vec::new();
        }
        dues(
            case,
            policies.fields(case.key),
            |error| error.fields(policies, case.key),
            |a, b| a.path == b.path && a.types == b.types,
        )
    }

    pub fn due_headers(&self, case: &Case<'a>) -> Vec<Due<'a, Marked<HeaderName>>> {
        let policies = &self.catalog.policies;
        dues(
            case,
            policies.headers(case.key),
            |error| error.headers(policies, case.key),
            |a, b| a.value == b.value,
        )
    }

    /// All that cannot be read on the way to an error, each with the operation or the case that it lies in.
    pub fn problems(
        &self,
    ) -> impl Iterator<Item = (Problem<'a>, Option<usize>, Option<&Case<'a>>)> {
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
        let of_cases = self.cases.iter().flat_map(|case| {
            self.problems_of(case)
                .into_iter()
                .map(move |problem| (problem, None, Some(case)))
        });
        of_spec.chain(of_operations).chain(of_cases)
    }

    fn problems_of(&self, case: &Case<'a>) -> Vec<Problem<'a>> {
        let (shapes, extras) = (&self.spec.shapes, self.due_fields(case));
        let mut problems = case.response.problems.clone();
        for body in &case.bodies {
            problems.extend_from_slice(&body.reading.fit.problems);
            problems.extend(
                extras
                    .iter()
                    .flat_map(|(field, _)| problems_along(shapes, body.shape, &field.path.0)),
            );
        }
        if case.bodies.is_empty() {
            let schemas = case.response.media.iter().filter_map(|media| media.schema);
            problems.extend(schemas.flat_map(|(_, shape)| problems_along(shapes, shape, &[])));
        }
        problems
    }
}

fn dues<'a, T>(
    case: &Case<'a>,
    of_status: &'a [T],
    of_error: impl Fn(&'a ErrorDef) -> Vec<&'a T>,
    same: impl Fn(&T, &T) -> bool,
) -> Vec<Due<'a, T>> {
    // A response whose slugs all belong elsewhere is under the wrong key, and owes nothing to that key.
    let is_misplaced = case.carried.is_empty() && !case.is_open && case.pairings().next().is_some();
    let mut shared: Vec<&T> = case
        .possible
        .first()
        .map(|error| of_error(error))
        .unwrap_or_default();
    for error in case.possible.iter().skip(1) {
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
    for &error in &case.carried {
        let own: Vec<_> = of_error(error)
            .into_iter()
            .filter(|item| !dues[..general].iter().any(|(known, _)| same(known, item)))
            .collect();
        dues.extend(own.into_iter().map(|item| (item, Some(error))));
    }
    dues
}
