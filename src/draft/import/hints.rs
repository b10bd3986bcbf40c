//! What is known of the API's slugs before the page is read.

use rustc_hash::FxHashSet;

use crate::model::catalog::{Catalog, Envelope, FieldPath, FieldRole, SlugFormat};

/// From the catalog, or from the specs that are given with the page. Hints tell which of a page's
/// lists and columns have the slugs. They never hide a slug that is new.
#[derive(Clone, Default)]
pub struct Hints {
    pub(super) slug_field: Option<FieldPath>,
    pub(super) slug_format: SlugFormat,
    pub(super) slugs: FxHashSet<String>,
}

impl Hints {
    pub fn of_catalog(catalog: &Catalog) -> Self {
        let mut hints = Self::default();
        if let Some(envelope) = catalog.envelopes.first() {
            hints.set_envelope(envelope);
        }
        hints.add_slugs(catalog.slugs());
        hints
    }

    pub fn set_envelope(&mut self, envelope: &Envelope) {
        self.slug_field = envelope.path_of(FieldRole::Slug).cloned();
        self.slug_format = envelope.slug_format.clone();
    }

    pub fn add_slugs<'s>(&mut self, slugs: impl Iterator<Item = &'s str>) {
        self.slugs.extend(slugs.map(str::to_owned));
    }
}
