//! What each operation of a spec declares, for comparing it with what a server sent.

use oxc_index::{IndexVec, index_vec};

use super::assessment::Assessment;
use super::response_group::ResponseGroup;
use crate::model::catalog::Catalog;
use crate::model::http::Status;
use crate::model::spec::{Operation, OperationId};

pub struct DeclaredErrors<'s, 'a> {
    pub api: &'s Assessment<'a>,
    by_operation: IndexVec<OperationId, Vec<&'s ResponseGroup<'a>>>,
}

/// What an operation says of a status.
#[derive(Clone, Copy)]
pub enum Declaration<'s, 'a> {
    /// The narrowest response that covers it.
    Response(&'s ResponseGroup<'a>),
    /// Only a `default` that stands for success too, and so says nothing of errors.
    LoneDefault,
    /// Its response, or a part of the operation that may have one, cannot be read.
    Unknown(Option<&'s ResponseGroup<'a>>),
    None,
}

impl<'s, 'a> Declaration<'s, 'a> {
    pub fn response(self) -> Option<&'s ResponseGroup<'a>> {
        match self {
            Self::Response(response) => Some(response),
            Self::Unknown(response) => response,
            Self::LoneDefault | Self::None => None,
        }
    }
}

/// A recorded error response, with its operation.
pub struct MatchedResponse<'s, 'a> {
    pub catalog: &'a Catalog,
    pub operation: &'a Operation<'a>,
    pub status: Status,
    pub declaration: Declaration<'s, 'a>,
    /// Those in its body.
    pub slugs: &'s [&'s str],
}

impl<'s, 'a> DeclaredErrors<'s, 'a> {
    pub fn of(api: &'s Assessment<'a>) -> Self {
        let mut by_operation = index_vec![Vec::new(); api.spec.operations.len()];
        for response in api.all_responses() {
            for declared in &response.uses {
                by_operation[api.spec.declared[*declared].operation].push(response);
            }
        }
        Self { api, by_operation }
    }

    pub fn responses_of(&self, operation: OperationId) -> &[&'s ResponseGroup<'a>] {
        &self.by_operation[operation]
    }

    pub fn declaration(&self, id: OperationId, status: Status) -> Declaration<'s, 'a> {
        let responses = self.by_operation[id].iter();
        let narrowest = responses
            .filter(|response| response.status.covers(status))
            .min_by_key(|response| response.status.breadth());
        let operation = &self.api.spec.operations[id];
        match narrowest {
            Some(response) if response.definition.hides_body => {
                Declaration::Unknown(Some(response))
            }
            Some(response) => Declaration::Response(response),
            None if operation.has_lone_default => Declaration::LoneDefault,
            None if !operation.problems.is_empty() => Declaration::Unknown(None),
            None => Declaration::None,
        }
    }
}
