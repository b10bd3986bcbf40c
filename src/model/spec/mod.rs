//! What a spec says of its errors, in the same terms from Swagger 2.0 to OpenAPI 3.2.

mod examples;
mod expected;
mod misplaced;
mod operation;
mod patch;
mod paths;
mod problem;
mod reach;
mod response;
mod shape;

use std::sync::Arc;

use crate::model::catalog::Catalog;
use crate::model::http::StatusKey;
use crate::model::resolve::Resolver;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::{Document, Node};
use crate::text::words::quote;
use oxc_index::IndexVec;

pub use expected::Expected;
pub use operation::Operation;
pub use problem::{Problem, Unread};
pub use reach::{OtherUses, SearchDepth};
pub use response::{Media, Response, StatedValue};
pub use shape::{IgnoredKeyword, MissingField, SchemaFacts, Shape, Shapes};

oxc_index::define_index_type! {
    /// An operation's place in `Spec::operations`. It has nothing to do with `operationId`.
    pub struct OperationId = usize;
}

oxc_index::define_index_type! {
    /// A place in `Spec::declared`: one operation's response under one status.
    pub struct DeclaredId = usize;
}

oxc_index::define_index_type! {
    /// A response's place in `Spec::responses`.
    pub struct ResponseId = usize;
}

/// Whether webhooks and callbacks count among a spec's operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Webhooks {
    Read,
    Skip,
}

impl Webhooks {
    pub fn for_catalog(catalog: Option<&Catalog>) -> Self {
        if catalog.is_some_and(Catalog::covers_webhooks) {
            Self::Read
        } else {
            Self::Skip
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Dialect {
    Swagger,
    OpenApi30,
    /// 3.1 and later, whose schemas are JSON Schema.
    OpenApi31,
}

impl Dialect {
    /// Whether a document claims to be a spec. Settings files use these keys for maps and paths.
    pub fn is_claimed_by(document: &Document) -> bool {
        version_node(document.root()).is_some_and(|version| {
            version
                .text()
                .trim()
                .starts_with(|c: char| c.is_ascii_digit())
        })
    }

    /// Whether a text may be a spec, told without parsing it: it has `openapi` or `swagger`, a colon and a version.
    pub fn is_mentioned_in(text: &str) -> bool {
        ["openapi", "swagger"].iter().any(|key| {
            memchr::memmem::find_iter(text.as_bytes(), key).any(|at| {
                let value = text[at + key.len()..]
                    .trim_start_matches(['"', '\''])
                    .trim_start()
                    .strip_prefix(':');
                value.is_some_and(|value| {
                    value
                        .trim_start()
                        .trim_start_matches("!!str ")
                        .trim_start_matches(['"', '\''])
                        .starts_with(['2', '3'])
                })
            })
        })
    }

    pub fn of(document: &Document) -> Result<Self, InvalidDocument> {
        let (root, name) = (document.root(), &document.source.name);
        let refuse = |node, cause: &str, help: &str| {
            InvalidDocument::new(
                Location::of(node),
                format!("cannot read {name}: {cause}"),
                help,
            )
        };
        let Some(version) = version_node(root) else {
            let cause = if root.is_null() {
                "it is empty"
            } else {
                "it is not an OpenAPI document: it has no `openapi` or `swagger` key"
            };
            return Err(refuse(
                root,
                cause,
                "Name the spec's root file, or the folder that holds it.",
            ));
        };
        match version.text().trim().split(['.', '-']).collect::<Vec<_>>()[..] {
            ["2"] | ["2", "0", ..] => Ok(Self::Swagger),
            ["3"] | ["3", "0", ..] => Ok(Self::OpenApi30),
            ["3", minor, ..] if minor.parse::<u8>().is_ok() => Ok(Self::OpenApi31),
            _ => {
                let found = version
                    .scalar()
                    .map_or(version.describe().to_owned(), quote);
                Err(refuse(
                    version,
                    &format!("its OpenAPI version is {found}"),
                    "errlint reads Swagger 2.0 and OpenAPI 3.0 to 3.2.",
                ))
            }
        }
    }
}

fn version_node(root: Node<'_>) -> Option<Node<'_>> {
    root.get("openapi").or_else(|| root.get("swagger"))
}

/// One operation's error response under one key.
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
    /// Those that hide whole operations.
    pub problems: Vec<Problem<'a>>,
    /// The operations and responses that are written where errlint does not look.
    pub unread: Vec<Problem<'a>>,
}

impl<'a> Spec<'a> {
    pub fn read(resolver: &'a Resolver<'a>, webhooks: Webhooks) -> Result<Self, InvalidDocument> {
        let dialect = Dialect::of(resolver.root().document)?;
        let mut spec = Self::empty(resolver, dialect);
        spec.read_operations(webhooks == Webhooks::Read);
        spec.read_responses();
        Ok(spec)
    }

    /// The operation that declares a response.
    pub fn operation_of(&self, declared: DeclaredId) -> &Operation<'a> {
        &self.operations[self.declared[declared].operation]
    }

    pub fn empty(resolver: &'a Resolver<'a>, dialect: Dialect) -> Self {
        let shapes = Shapes::new(resolver, dialect == Dialect::OpenApi31);
        Self {
            resolver,
            dialect,
            shapes,
            operations: IndexVec::new(),
            declared: IndexVec::new(),
            responses: IndexVec::new(),
            problems: Vec::new(),
            unread: Vec::new(),
        }
    }

    pub fn name(&self) -> &'a Arc<str> {
        &self.resolver.root().document.source.name
    }

    /// `info.version`.
    pub fn version(&self) -> Option<Node<'a>> {
        let info = self
            .resolver
            .follow(self.resolver.root().get("info")?)
            .ok()?;
        info.get("version")
            .filter(|version| version.scalar().is_some())
    }
}
