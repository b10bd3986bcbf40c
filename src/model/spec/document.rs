//! A spec that has been read: its operations and their error responses.

use std::sync::Arc;

use oxc_index::IndexVec;

use super::dialect::Dialect;
use super::ids::{DeclaredId, OperationId, ResponseId};
use super::operation::Operation;
use super::problem::Problem;
use super::response::Response;
use super::shape::Shapes;
use crate::model::http::StatusKey;
use crate::model::resolve::Resolver;
use crate::text::syntax::Node;

/// One operation's error response under one status key.
#[derive(Clone, Copy, Debug)]
pub struct DeclaredResponse<'a> {
    pub operation: OperationId,
    pub status: StatusKey,
    pub key_node: Node<'a>,
    /// As written under the key: the response or a reference to it.
    pub written: Node<'a>,
    pub response: ResponseId,
}

pub struct Spec<'a> {
    pub resolver: &'a Resolver<'a>,
    pub dialect: Dialect,
    pub shapes: Shapes<'a>,
    pub operations: IndexVec<OperationId, Operation<'a>>,
    /// In the order of the operations.
    pub declared: IndexVec<DeclaredId, DeclaredResponse<'a>>,
    /// Each once, however many operations use it.
    pub responses: IndexVec<ResponseId, Response<'a>>,
    /// The problems that hide whole operations.
    pub problems: Vec<Problem<'a>>,
    /// The operations and responses that are written where errlint does not look.
    pub unread: Vec<Problem<'a>>,
}

impl<'a> Spec<'a> {
    pub fn empty(resolver: &'a Resolver<'a>, dialect: Dialect) -> Self {
        Self {
            resolver,
            dialect,
            shapes: Shapes::new(resolver, dialect),
            operations: IndexVec::new(),
            declared: IndexVec::new(),
            responses: IndexVec::new(),
            problems: Vec::new(),
            unread: Vec::new(),
        }
    }

    /// The operation that declares a response.
    pub fn operation_of(&self, declared: DeclaredId) -> &Operation<'a> {
        &self.operations[self.declared[declared].operation]
    }

    /// What reports call the root file.
    pub fn name(&self) -> &'a Arc<str> {
        &self.resolver.root().document.source.name
    }

    /// `info.description`.
    pub fn description(&self) -> Option<&'a str> {
        self.info()?.get("description")?.string()
    }

    /// `info` is no part of the error contract, so a broken reference there is not reported.
    fn info(&self) -> Option<Node<'a>> {
        self.resolver.follow(self.resolver.root().get("info")?).ok()
    }

    /// `info.version`.
    pub fn version(&self) -> Option<Node<'a>> {
        self.info()?
            .get("version")
            .filter(|version| version.scalar().is_some())
    }
}
