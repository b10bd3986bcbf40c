//! Finds the spec set that a file belongs to.

use std::path::{Path, PathBuf};

use super::Workspace;
use super::check::Coverage;
use super::file_kinds::{is_settings, may_be_catalog};
use crate::model::catalog::Catalog;
use crate::model::spec::Dialect;
use crate::project::{has_spec_extension, load_settings, nearest_catalog, true_path};

impl Workspace {
    /// Afterwards some set uses the file, unless errlint has nothing to say about it.
    pub(super) fn discover_set_of(&mut self, path: &Path) {
        let folder = path.parent().unwrap_or(path);
        if let Some(root) = self.folder_to_walk(path, folder) {
            self.walk_once(root, folder);
        }
        if !self.is_used(path) && self.may_be_input(path) && !self.is_excluded(path, folder) {
            self.add_single_file(path, folder);
        }
        if !self.is_used(path) {
            self.add_nearest_catalog(folder);
        }
    }

    /// A walk finds a catalog through its specs. One without any may still have this file as a source.
    fn add_nearest_catalog(&mut self, folder: &Path) {
        let Some(catalog) = nearest_catalog(self.files(), folder) else {
            return;
        };
        let catalog = true_path(&catalog);
        if !self.is_used(&catalog) && !self.is_excluded(&catalog, folder) {
            self.add_single_file(&catalog, catalog.parent().unwrap_or(folder));
        }
    }

    /// The innermost root that holds the file. Outside the roots, the specs that use a fragment or
    /// a catalog are looked for beside the nearest catalog.
    fn folder_to_walk(&self, path: &Path, folder: &Path) -> Option<PathBuf> {
        let roots = self.roots.iter().filter(|root| path.starts_with(root));
        if let Some(innermost) = roots.max() {
            return Some(innermost.clone());
        }
        if self
            .buffers
            .buffer(path)
            .is_some_and(Dialect::is_mentioned_in)
        {
            return None;
        }
        let catalog = nearest_catalog(self.files(), folder)?;
        Some(catalog.parent()?.to_owned())
    }

    fn walk_once(&mut self, root: PathBuf, settings_folder: &Path) {
        if !self.walked.insert(root.clone()) {
            return;
        }
        match self.run(vec![root], settings_folder, Coverage::MaybePartial) {
            Ok(run) => self.add_specs_of(run),
            // The settings or the baseline are invalid, which the check of a set will report.
            // The next change tries again.
            Err(_) => self.walked.clear(),
        }
    }

    fn may_be_input(&self, path: &Path) -> bool {
        let text = self.buffers.buffer(path).unwrap_or("");
        Dialect::is_mentioned_in(text) || may_be_catalog(text) || is_settings(path)
    }

    fn is_excluded(&self, path: &Path, folder: &Path) -> bool {
        load_settings(self.files(), None, folder).is_ok_and(|settings| settings.excludes(path))
    }

    /// For a file that no walk has found.
    fn add_single_file(&mut self, path: &Path, folder: &Path) {
        let is_unrelated = self.is_neither_spec_nor_catalog(path);
        if !is_unrelated
            && let Ok(run) = self.run(vec![path.to_owned()], folder, Coverage::MaybePartial)
        {
            self.add_specs_of(run);
        }
        // A file that is still in no set gets its own, whose check reports what is wrong.
        if !self.is_used(path) && (!is_unrelated || is_settings(path)) {
            let set = self.sets.entry(path.to_owned()).or_default();
            set.inputs.insert(path.to_owned());
        }
    }

    /// A YAML or JSON file that does not parse may still be either. A page or a program only quotes one.
    fn is_neither_spec_nor_catalog(&self, path: &Path) -> bool {
        let Ok(document) = self.files().parse_input(path) else {
            return !has_spec_extension(path);
        };
        !Dialect::is_claimed_by(&document) && !Catalog::is_claimed_by(&document)
    }
}
