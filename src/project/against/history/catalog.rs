//! Reads a catalog of a revision, with its bases as they were then.

use std::sync::Arc;

use super::loader::RevisionLoader;
use super::lookup::History;
use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::project::against::failures::was_invalid;
use crate::project::errors::InvalidDocuments;
use crate::project::fence::LoaderFactory;
use crate::text::syntax::Document;

pub struct OldCatalog {
    pub catalog: Arc<Catalog>,
    /// On the bases that git has no version of, and that were read as they are today.
    pub notes: Vec<String>,
}

impl OldCatalog {
    /// A URL leads where `old_settings` mapped it, or without those, where today's do.
    pub fn read(
        history: &History<'_>,
        loaders: LoaderFactory<'_>,
        old_settings: Option<&Settings>,
        document: Document,
    ) -> Result<Self, InvalidDocuments> {
        // A base that a package manager installs is one that git ignores.
        let loader =
            RevisionLoader::new(history, &document.source.path, loaders).reading_ignored_files();
        let settings = old_settings.unwrap_or(loaders.settings);
        let result = Catalog::read_with_bases(document, &loader, &settings.url_mappings);
        let gaps = loader.into_gaps();
        InvalidDocuments::fail_if_any(gaps.failures)?;
        let catalog = result.map_err(|error| was_invalid(error, history.name))?;

        let mut notes = Vec::new();
        for path in &gaps.from_disk {
            notes.push(format!(
                "the base {} was not compared: git has no version of it",
                loaders.files.name(path)
            ));
        }
        let catalog = Arc::new(catalog);
        Ok(Self { catalog, notes })
    }
}
