//! The extra fields and the headers that a response must have.

use super::assessment::Assessment;
use super::response_group::ResponseGroup;
use crate::model::catalog::{ErrorDefinition, Field, Placed, Policies};
use crate::model::http::{HeaderName, StatusKey};

/// A field or a header that the catalog promises.
pub struct Requirement<'a, T> {
    pub item: &'a T,
    /// The error that promises it. `None` if every error under the response's status does.
    pub error: Option<&'a ErrorDefinition>,
}

impl<'a> Assessment<'a> {
    pub fn extra_fields(&self, response: &ResponseGroup<'a>) -> Vec<Requirement<'a, Field>> {
        if !response.matches_main_envelope() {
            return Vec::new();
        }
        requirements(&self.catalog.policies, response)
    }

    pub fn required_headers(
        &self,
        response: &ResponseGroup<'a>,
    ) -> Vec<Requirement<'a, Placed<HeaderName>>> {
        requirements(&self.catalog.policies, response)
    }

    pub fn has_required_headers(&self) -> bool {
        self.responses()
            .any(|response| !self.required_headers(response).is_empty())
    }

    pub fn requires_header(&self, response: &ResponseGroup<'a>, name: &HeaderName) -> bool {
        self.required_headers(response)
            .iter()
            .any(|required| required.item.value == *name)
    }
}

/// What both a status and an error can promise.
trait Promise: Sized {
    fn of_status(policies: &Policies, status: StatusKey) -> &[Self];
    fn of_error<'a>(
        policies: &'a Policies,
        status: StatusKey,
        error: &'a ErrorDefinition,
    ) -> Vec<&'a Self>;
    fn is_same_as(&self, other: &Self) -> bool;

    fn is_among(&self, others: &[&Self]) -> bool {
        others.iter().any(|other| self.is_same_as(other))
    }
}

impl Promise for Field {
    fn of_status(policies: &Policies, status: StatusKey) -> &[Self] {
        policies.fields(status)
    }

    fn of_error<'a>(
        policies: &'a Policies,
        status: StatusKey,
        error: &'a ErrorDefinition,
    ) -> Vec<&'a Self> {
        error.fields(policies, status)
    }

    fn is_same_as(&self, other: &Self) -> bool {
        self.path == other.path && self.types == other.types
    }
}

impl Promise for Placed<HeaderName> {
    fn of_status(policies: &Policies, status: StatusKey) -> &[Self] {
        policies.headers(status)
    }

    fn of_error<'a>(
        policies: &'a Policies,
        status: StatusKey,
        error: &'a ErrorDefinition,
    ) -> Vec<&'a Self> {
        error.headers(policies, status)
    }

    fn is_same_as(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

/// What the response as a whole must have, and then what each returned error adds.
fn requirements<'a, T: Promise>(
    policies: &'a Policies,
    response: &ResponseGroup<'a>,
) -> Vec<Requirement<'a, T>> {
    let general = general_promises::<T>(policies, response);
    let mut requirements = Vec::new();
    for &item in &general {
        requirements.push(Requirement { item, error: None });
    }
    for &error in &response.returned_errors {
        // `default` or a range may name an error whose status the operation declares itself.
        if !response.could_return(error) {
            continue;
        }
        for item in T::of_error(policies, response.status, error) {
            if !item.is_among(&general) {
                requirements.push(Requirement {
                    item,
                    error: Some(error),
                });
            }
        }
    }
    requirements
}

fn general_promises<'a, T: Promise>(
    policies: &'a Policies,
    response: &ResponseGroup<'a>,
) -> Vec<&'a T> {
    let mut promises: Vec<&T> = Vec::new();
    // A response whose slugs all belong elsewhere is under the wrong status, and need not keep
    // that status's promises.
    let is_misplaced = response.returns_no_error() && response.pairings().next().is_some();
    if !is_misplaced {
        promises.extend(T::of_status(policies, response.status));
    }
    promises.extend(promised_by_all::<T>(
        policies,
        response.status,
        &response.possible_errors,
    ));

    let mut distinct = Vec::new();
    for promise in promises {
        if !promise.is_among(&distinct) {
            distinct.push(promise);
        }
    }
    distinct
}

fn promised_by_all<'a, T: Promise>(
    policies: &'a Policies,
    status: StatusKey,
    errors: &[&'a ErrorDefinition],
) -> Vec<&'a T> {
    let Some((first, others)) = errors.split_first() else {
        return Vec::new();
    };
    let mut common = T::of_error(policies, status, first);
    for error in others {
        if common.is_empty() {
            break;
        }
        let own = T::of_error(policies, status, error);
        common.retain(|promise| promise.is_among(&own));
    }
    common
}
