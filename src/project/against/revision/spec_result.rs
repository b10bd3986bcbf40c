//! The result of comparing one spec, with what the comparison of its catalog needs from it.

use std::path::PathBuf;

use crate::lint::suppress::SlugOperations;
use crate::project::against::comparison::Comparison;

#[derive(Default)]
pub struct SpecResult {
    pub comparison: Comparison,
    /// The true path of its catalog.
    pub catalog: Option<PathBuf>,
    /// Its `info.version` at the revision.
    pub old_version: Option<String>,
    /// `None` if one of its versions was not read through the catalog.
    pub slug_operations: Option<SlugOperations>,
}

impl From<Comparison> for SpecResult {
    fn from(comparison: Comparison) -> Self {
        Self {
            comparison,
            ..Self::default()
        }
    }
}
