//! A whole catalog, and the questions that can be put to it.

use std::path::Path;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::envelope::Envelope;
use super::error::ErrorDefinition;
use super::place::{CatalogPlace, Placed};
use super::policy::Policies;
use super::retry::RetryAnswer;
use super::scope::{OperationEntry, Scope};
use super::selector::{Selectable, Selector};
use super::slug::Slug;
use super::slug_case::SlugCase;
use super::source::SourceEntry;
use crate::model::http::{Status, StatusKey};
use crate::text::syntax::{Document, Node};

/// How many of a document's first keys are searched for `errlint`.
const KEYS_SEARCHED_FOR_FORMAT: usize = 64;

#[derive(Debug, Default)]
pub struct Catalog {
    /// `None` for a catalog that only holds an envelope inferred from a spec.
    pub document: Option<Document>,
    /// The files that it inherits from, each after those that it inherits from itself.
    pub bases: Vec<Document>,
    pub version: Option<Placed<String>>,
    /// The main envelopes. An entry of `operations` may have others.
    pub envelopes: Vec<Envelope>,
    pub slug_case: Option<Placed<SlugCase>>,
    /// Whether a table or a list in a response's description names slugs.
    pub slugs_in_descriptions: bool,
    pub policies: Policies,
    /// The slugs that must never be used again.
    pub retired: IndexMap<Slug, CatalogPlace, FxBuildHasher>,
    pub operations: Vec<OperationEntry>,
    pub sources: Vec<SourceEntry>,
    pub duplicates: Vec<DuplicateSlug>,
    pub contradictions: Vec<Contradiction>,
    /// In the order written, with the inherited ones first.
    pub(super) errors: IndexMap<Slug, ErrorDefinition, FxBuildHasher>,
    /// For each status, the positions in `errors` of the errors that have it.
    pub(super) positions_by_status: FxHashMap<Status, Vec<usize>>,
    pub(super) has_error_without_status: bool,
}

/// A slug that repeats an earlier one, exactly or apart from letter case and separators.
#[derive(Debug)]
pub struct DuplicateSlug {
    pub first: Placed<Slug>,
    pub second: Placed<Slug>,
}

/// Where a catalog says something else than a base does.
#[derive(Debug)]
pub enum Contradiction {
    Statuses {
        slug: Slug,
        inherited: Placed<Vec<Status>>,
        own: Placed<Vec<Status>>,
    },
    ErrorRetryable {
        slug: Slug,
        inherited: Placed<bool>,
        own: Placed<bool>,
    },
    StatusRetryable {
        /// The key of the catalog's own entry under `statuses`.
        key: CatalogPlace,
        inherited: Placed<RetryAnswer>,
        own: Placed<RetryAnswer>,
    },
}

impl Catalog {
    /// Whether a document claims to be a catalog: it has the key `errlint`, and is not a spec.
    pub fn is_claimed_by(document: &Document) -> bool {
        let root = document.root();
        let mut first_entries = root.entries().take(KEYS_SEARCHED_FOR_FORMAT);
        first_entries.any(|(key, _)| key.text().eq_ignore_ascii_case("errlint"))
            && root.get("openapi").is_none()
            && root.get("swagger").is_none()
    }

    /// The same catalog without its document, so that no finding points into it.
    pub fn unwritten(self) -> Self {
        Self {
            document: None,
            ..self
        }
    }

    pub fn path(&self) -> Option<&Path> {
        Some(&self.document.as_ref()?.source.path)
    }

    /// The file's name as reports show it. Empty if there is no file.
    pub fn name(&self) -> &str {
        match &self.document {
            Some(document) => &document.source.name,
            None => "",
        }
    }

    /// The version that the catalog itself gives, as opposed to the spec's.
    pub fn own_version(&self) -> Option<&str> {
        Some(&self.version.as_ref()?.value)
    }

    pub fn node_at(&self, place: CatalogPlace) -> Option<Node<'_>> {
        self.documents()
            .find_map(|document| place.node_in(document))
    }

    /// Its own file, and then its bases.
    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        self.document.iter().chain(&self.bases)
    }

    /// The true paths of its bases.
    pub fn base_paths(&self) -> impl Iterator<Item = &Path> {
        self.bases.iter().map(|base| base.source.path.as_path())
    }

    /// Whether it inherits from the file at this true path, directly or not.
    pub fn extends(&self, path: &Path) -> bool {
        self.base_paths().any(|base| base == path)
    }

    pub fn is_inherited(&self, place: CatalogPlace) -> bool {
        self.bases.iter().any(|base| place.node_in(base).is_some())
    }

    pub fn errors(&self) -> impl ExactSizeIterator<Item = &ErrorDefinition> + Clone {
        self.errors.values()
    }

    pub fn error(&self, slug: &str) -> Option<&ErrorDefinition> {
        self.errors.get(slug)
    }

    /// Outside a body, a slug may be written alone, or as a body would write it.
    pub fn slug_written_as<'t>(&self, text: &'t str) -> &'t str {
        if self.error(text).is_some() {
            return text;
        }
        let mut envelopes = self.envelopes.iter();
        envelopes
            .find_map(|envelope| envelope.slug_format.extract(text))
            .unwrap_or(text)
    }

    pub fn slugs(&self) -> impl Iterator<Item = &str> {
        self.errors.keys().map(Slug::as_str)
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether every error has a status. If one has none, any status may turn out to be its.
    pub fn knows_every_status(&self) -> bool {
        !self.has_error_without_status
    }

    /// The errors that have a status under `key`.
    pub fn errors_under(&self, key: StatusKey) -> Vec<&ErrorDefinition> {
        if let Some(status) = key.exact() {
            let positions = self.positions_by_status.get(&status).into_iter().flatten();
            return positions.map(|position| &self.errors[*position]).collect();
        }
        self.errors()
            .filter(|error| !error.statuses.is_empty() && error.fits(key))
            .collect()
    }

    /// What the catalog asks of one operation.
    pub fn scope(&self, operation: &dyn Selectable) -> Scope<'_> {
        Scope::new(&self.envelopes, &self.operations, operation)
    }

    /// Every selector in the catalog: those of the errors, then those under `operations`.
    pub fn selectors(&self) -> impl Iterator<Item = &Selector> {
        let of_errors = self.errors().flat_map(|error| &error.only);
        let of_entries = self.operations.iter().flat_map(OperationEntry::selectors);
        of_errors.chain(of_entries)
    }

    /// Whether an entry of `operations` asks for webhooks and callbacks to be checked.
    pub fn covers_webhooks(&self) -> bool {
        self.operations
            .iter()
            .flat_map(|entry| &entry.matches)
            .any(Selector::asks_for_webhooks)
    }
}
