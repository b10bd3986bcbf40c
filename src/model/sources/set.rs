//! What one entry's files list, and which of the catalog's errors they lack.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::file::{ListedFile, TextPlace};
use super::misspellings::Misspellings;
use crate::model::catalog::{Catalog, ErrorDefinition, SourceEntry};
use crate::model::http::Status;
use crate::model::listing::{ListedError, StatedStatuses};

pub struct SourceSet<'a> {
    pub catalog: &'a Catalog,
    pub entry: &'a SourceEntry,
    pub files: &'a [ListedFile],
    /// Whether every file of the entry could be read. One that could not may list any error.
    pub is_whole: bool,
    pub mentions: Vec<Mention<'a>>,
    /// The catalog's errors that no file lists, by slug.
    missing: IndexMap<&'a str, &'a ErrorDefinition, FxBuildHasher>,
    /// For a slug of the catalog, the position in `mentions` of its first misspelling.
    misspelled_at: FxHashMap<&'a str, usize>,
}

/// One place where a file lists a slug.
pub struct Mention<'a> {
    pub file: &'a ListedFile,
    pub listed: &'a ListedError,
    /// Without what `slug_format` puts around it.
    pub slug: &'a str,
    pub error: Option<&'a ErrorDefinition>,
    /// For a slug that the catalog lacks, the error that it most likely misspells.
    pub meant: Option<&'a ErrorDefinition>,
}

impl<'a> SourceSet<'a> {
    pub fn new(catalog: &'a Catalog, entry: &'a SourceEntry, files: &'a [ListedFile]) -> Self {
        let mentions = mentions_in(files, catalog);
        let mut missing = IndexMap::default();
        for error in catalog.errors() {
            missing.insert(error.slug.as_str(), error);
        }
        for mention in &mentions {
            missing.swap_remove(mention.slug);
        }
        let mut set = Self {
            catalog,
            entry,
            files,
            is_whole: true,
            mentions,
            missing,
            misspelled_at: FxHashMap::default(),
        };
        set.find_misspellings();
        set
    }

    fn find_misspellings(&mut self) {
        let mut misspellings =
            Misspellings::new(self.catalog, self.missing.keys().copied().collect());
        for (position, mention) in self.mentions.iter_mut().enumerate() {
            if mention.error.is_some() || self.catalog.retired.contains_key(mention.slug) {
                continue;
            }
            mention.meant = misspellings.meant_by(mention.slug);
            if let Some(meant) = mention.meant {
                self.misspelled_at
                    .entry(meant.slug.as_str())
                    .or_insert(position);
            }
        }
    }

    pub fn lacks(&self, error: &ErrorDefinition) -> bool {
        self.is_whole && self.missing.contains_key(error.slug.as_str())
    }

    /// The first unknown slug that resembles this error's.
    pub fn misspelling_of(&self, error: &ErrorDefinition) -> Option<&Mention<'a>> {
        self.mentions
            .get(*self.misspelled_at.get(error.slug.as_str())?)
    }

    /// The last slug of the file that lists the most, after which another could go.
    pub fn end_of_longest_list(&self) -> Option<TextPlace<'a>> {
        let file = self
            .files
            .iter()
            .max_by_key(|file| file.listing.errors.len())?;
        let last = file
            .listing
            .errors
            .iter()
            .max_by_key(|listed| listed.slug.span.start)?;
        Some(file.place(&last.slug.span))
    }
}

fn mentions_in<'a>(files: &'a [ListedFile], catalog: &'a Catalog) -> Vec<Mention<'a>> {
    let mut mentions = Vec::new();
    for file in files {
        for listed in &file.listing.errors {
            let slug = catalog.slug_written_as(&listed.slug.value);
            mentions.push(Mention {
                file,
                listed,
                slug,
                error: catalog.error(slug),
                meant: None,
            });
        }
    }
    mentions
}

impl<'a> Mention<'a> {
    pub fn place(&self) -> TextPlace<'a> {
        self.file.place(&self.listed.slug.span)
    }

    /// The statuses that the file gives the slug, or of which it gives one. Empty if it is silent.
    pub fn statuses(&self) -> &'a [Status] {
        match self.listed.statuses.as_ref().map(|stated| &stated.value) {
            Some(StatedStatuses::Each(statuses) | StatedStatuses::OneOf(statuses)) => statuses,
            None => &[],
        }
    }
}
