//! The catalog: the one file that says what an API's errors are.

mod envelope;
mod error;
mod field;
pub mod grammar;
mod policy;
mod read;
mod scope;
mod selector;
mod slug;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::config::ConfigReader;
use crate::model::http::{Status, StatusKey};
use crate::text::syntax::{Document, Node, NodeId};

pub use envelope::{Envelope, EnvelopeId, FieldRole, PRESETS};
pub use error::ErrorDefinition;
pub use field::{Field, FieldPath, Step, Types, values_at};
pub use policy::{Backoff, Policies, Policy, Retry};
pub use scope::{OperationEntry, RequiredResponse, Scope};
pub use selector::{Selectable, Selector, without_parameter_names};
pub use slug::{Slug, SlugCase, SlugFormat};

/// Where something is written in the catalog's file. An inferred envelope is written nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CatalogPlace(Option<NodeId>);

impl CatalogPlace {
    pub const NONE: Self = Self(None);
}

impl From<Node<'_>> for CatalogPlace {
    fn from(node: Node<'_>) -> Self {
        Self(Some(node.id))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Placed<T> {
    pub value: T,
    pub place: CatalogPlace,
}

impl<T> Placed<T> {
    fn new(value: T, node: Node<'_>) -> Self {
        Self {
            value,
            place: node.into(),
        }
    }
}

impl Placed<bool> {
    fn flag(reader: &mut ConfigReader, map: Node<'_>, key: &str) -> Option<Self> {
        Some(Self::new(reader.flag_of(map, key)?, map.get(key)?))
    }
}

/// A slug that repeats an earlier one, exactly or but for case and separators.
#[derive(Debug)]
pub struct DuplicateSlug {
    pub first: Placed<Slug>,
    pub second: Placed<Slug>,
}

#[derive(Debug, Default)]
pub struct Catalog {
    /// `None` for the stand-in that holds an inferred envelope.
    pub document: Option<Document>,
    pub version: Option<Placed<String>>,
    pub envelopes: Vec<Envelope>,
    pub slug_case: Option<Placed<SlugCase>>,
    pub policies: Policies,
    pub retired: IndexMap<Slug, CatalogPlace, FxBuildHasher>,
    pub operations: Vec<OperationEntry>,
    pub duplicates: Vec<DuplicateSlug>,
    errors: IndexMap<Slug, ErrorDefinition, FxBuildHasher>,
    by_status: FxHashMap<Status, Vec<usize>>,
    has_error_without_status: bool,
}

impl Catalog {
    /// Whether a document claims to be a catalog.
    pub fn is_claimed_by(document: &Document) -> bool {
        let root = document.root();
        root.entries()
            .take(64)
            .any(|(key, _)| key.text().eq_ignore_ascii_case("errlint"))
            && root.get("openapi").or(root.get("swagger")).is_none()
    }

    pub fn unwritten(self) -> Self {
        Self {
            document: None,
            ..self
        }
    }

    pub fn path(&self) -> Option<&std::path::Path> {
        Some(&self.document.as_ref()?.source.path)
    }

    pub fn name(&self) -> &str {
        self.document
            .as_ref()
            .map_or("", |document| &document.source.name)
    }

    pub fn own_version(&self) -> Option<&str> {
        self.version.as_ref().map(|version| version.value.as_str())
    }

    pub fn node_at(&self, place: CatalogPlace) -> Option<Node<'_>> {
        Some(self.document.as_ref()?.node(place.0?))
    }

    pub fn errors(&self) -> impl ExactSizeIterator<Item = &ErrorDefinition> + Clone {
        self.errors.values()
    }

    pub fn error(&self, slug: &str) -> Option<&ErrorDefinition> {
        self.errors.get(slug)
    }

    pub fn slugs(&self) -> impl Iterator<Item = &str> {
        self.errors.keys().map(Slug::as_str)
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// While one error's status is open, any status may turn out to be its.
    pub fn knows_every_status(&self) -> bool {
        !self.has_error_without_status
    }

    /// The errors that have a status under `key`.
    pub fn errors_under(&self, key: StatusKey) -> Vec<&ErrorDefinition> {
        match key.exact() {
            Some(status) => self
                .by_status
                .get(&status)
                .into_iter()
                .flatten()
                .map(|index| &self.errors[*index])
                .collect(),
            None => self
                .errors()
                .filter(|error| !error.statuses.is_empty() && error.fits(key))
                .collect(),
        }
    }

    pub fn selectors(&self) -> impl Iterator<Item = &Selector> {
        let of_entries = self
            .operations
            .iter()
            .flat_map(|entry| entry.matches.iter().chain(&entry.except));
        self.errors()
            .flat_map(|error| &error.only)
            .chain(of_entries)
    }

    pub fn covers_webhooks(&self) -> bool {
        self.operations
            .iter()
            .flat_map(|entry| &entry.matches)
            .any(Selector::asks_for_webhooks)
    }
}
