//! Says why an entry of `sources` stops the run, at its line in the catalog.

use std::path::{Path, PathBuf};

use super::find::Unreachable;
use crate::model::catalog::{Catalog, CatalogPlace, FileGlob, Placed, SourceEntry};
use crate::model::resolve::LoadError;
use crate::project::files::Files;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::words::{count, quote};

const ADD_A_PATTERN: &str = "To read a file of any other form, give this entry a `pattern`.";

pub struct Failures<'f> {
    pub files: &'f Files,
    pub catalog: &'f Catalog,
    pub entry: &'f SourceEntry,
}

impl Failures<'_> {
    pub fn unreadable_page(&self, invalid: InvalidDocument) -> InvalidDocument {
        let mut message = invalid.message;
        if invalid.location.excerpt.is_some() {
            message += &format!(", at {}", invalid.location);
        }
        let help = format!("{} {ADD_A_PATTERN}", invalid.help);
        self.error_at(self.entry.place, message, help)
    }

    pub fn cannot_reach(
        &self,
        item: &Placed<FileGlob>,
        unreachable: &Unreachable,
    ) -> InvalidDocument {
        let help = match unreachable.error {
            LoadError::Forbidden => "If that folder is yours to read, allow it with `--root DIR`.",
            LoadError::Missing => "Correct the path. It is relative to the catalog.",
            LoadError::NotAFile => {
                "Name a file. For those in a folder, write a glob such as `docs/*.md`."
            }
            LoadError::TooLarge | LoadError::Unreadable(_) => "Check the path and its permissions.",
        };
        let name = self.files.name(&unreachable.path);
        let message = format!(
            "cannot read the source {}: {}",
            quote(name),
            unreachable.error
        );
        self.error_at(item.place, message, help)
    }

    pub fn nothing_found(&self, paths: &[PathBuf]) -> InvalidDocument {
        let entry = self.entry;
        let files = match paths {
            [] => {
                let message = format!("no file matches the source {}", quote(&entry.name));
                let help = "Correct the glob. It is relative to the catalog. Hidden folders, installed \
                            dependencies, target and the settings' `exclude` are passed over.";
                return self.error_at(entry.place, message, help);
            }
            [only] => self.files.name(only).to_string(),
            _ => format!(
                "the {} of {}",
                count(paths.len(), "file"),
                quote(&entry.name)
            ),
        };
        if entry.pattern.is_some() {
            let message = format!("the pattern finds no slug in {files}");
            let help =
                "Correct the pattern. In YAML, write it in single quotes, which keep each `\\`.";
            return self.error_at(entry.place, message, help);
        }
        let message = format!("no slug was found in {files}");
        let help = format!(
            "errlint reads the tables, lists and headings of an error page. {ADD_A_PATTERN}"
        );
        self.error_at(entry.place, message, help)
    }

    pub fn error_at(
        &self,
        place: CatalogPlace,
        message: String,
        help: impl Into<String>,
    ) -> InvalidDocument {
        match self.catalog.node_at(place) {
            Some(node) => InvalidDocument::new(Location::of(node), message, help),
            None => self
                .files
                .invalid(Path::new(self.catalog.name()), message, help),
        }
    }
}
