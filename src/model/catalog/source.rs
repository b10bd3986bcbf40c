//! The other places that list a catalog's errors: `sources`.

use super::file_glob::FileGlob;
use super::place::{CatalogPlace, Placed};
use super::slug_case::SlugCase;
use crate::model::listing::SlugPattern;

/// One entry under `sources`.
#[derive(Debug)]
pub struct SourceEntry {
    /// Its `files` as written, which no other entry of the catalog is called. Baselines hold it.
    pub name: String,
    pub files: Vec<Placed<FileGlob>>,
    /// Without one, the files are error pages.
    pub pattern: Option<Placed<SlugPattern>>,
    /// Converts what the pattern's `slug` matched.
    pub case: Option<SlugCase>,
    /// Whether it need not list every error.
    pub is_partial: bool,
    pub place: CatalogPlace,
}
