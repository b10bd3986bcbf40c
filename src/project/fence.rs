//! Loads the files that references lead to, and only within the project.
//!
//! A spec in a pull request must not be able to quote other files into a CI log.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::files::Files;
use super::git::Repository;
use super::paths::true_path;

use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::model::resolve::{LoadError, Loader};
use crate::text::source::{Source, relative_name};

/// A longer path is refused unread, since resolving one costs a system call for each of its parts.
const MOST_PATH_PARTS: usize = 255;

/// What the loaders of all of a command's specs have in common.
#[derive(Clone, Copy)]
pub struct LoaderFactory<'a> {
    pub files: &'a Files,
    pub settings: &'a Settings,
    /// Further folders that the user allowed on the command line.
    pub roots: &'a [PathBuf],
}

pub struct DiskLoader<'a> {
    files: &'a Files,
    /// The true paths of the folders that references may lead into.
    roots: Vec<PathBuf>,
    /// The true path of each folder that was asked for, so that it is resolved once.
    true_folders: RwLock<FxHashMap<PathBuf, PathBuf>>,
}

impl<'a> LoaderFactory<'a> {
    /// `spec` is a true path.
    pub fn for_spec(self, spec: &Path, catalog: Option<&Catalog>) -> DiskLoader<'a> {
        DiskLoader {
            files: self.files,
            roots: self.allowed_roots(spec, catalog.and_then(Catalog::path)),
            true_folders: RwLock::default(),
        }
    }

    fn allowed_roots(self, spec: &Path, catalog: Option<&Path>) -> Vec<PathBuf> {
        let mut roots = Vec::new();
        if let Some(repository) = Repository::holding(spec) {
            roots.push(repository.top);
        } else {
            roots.push(self.files.current_folder().to_owned());
            roots.extend(spec.parent().map(Path::to_owned));
            roots.extend(catalog.and_then(Path::parent).map(Path::to_owned));
        }
        for root in self.roots.iter().chain(&self.settings.roots) {
            roots.push(self.files.true_path_of(root));
        }
        for mapping in &self.settings.url_mappings {
            roots.push(self.files.true_path_of(&mapping.folder));
        }
        roots
    }
}

impl DiskLoader<'_> {
    pub fn allows(&self, path: &Path) -> bool {
        for root in &self.roots {
            // A repository's `.git` holds credentials in CI, and is no part of the work tree.
            if let Ok(within) = path.strip_prefix(root)
                && within.iter().all(|part| part != ".git")
            {
                return true;
            }
        }
        false
    }

    fn true_folder(&self, folder: &Path) -> PathBuf {
        let known = self
            .true_folders
            .read()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(resolved) = known.get(folder) {
            return resolved.clone();
        }
        drop(known);

        let resolved = true_path(folder);
        let mut known = self
            .true_folders
            .write()
            .unwrap_or_else(PoisonError::into_inner);
        known.insert(folder.to_owned(), resolved.clone());
        resolved
    }
}

impl Loader for DiskLoader<'_> {
    fn locate(&self, path: &Path) -> Result<PathBuf, LoadError> {
        if path.iter().count() > MOST_PATH_PARTS {
            return Err(LoadError::NotAFile);
        }
        let folder = path.parent().ok_or(LoadError::NotAFile)?;
        let name = path.file_name().ok_or(LoadError::NotAFile)?;
        let mut path = self.true_folder(folder).join(name);
        let mut metadata = fs::symlink_metadata(&path);
        if metadata.as_ref().is_ok_and(fs::Metadata::is_symlink) {
            path = true_path(&path);
            metadata = fs::metadata(&path);
        }
        // Asked first, so that the answer does not tell whether a file outside exists.
        if !self.allows(&path) {
            return Err(LoadError::Forbidden);
        }
        if self.files.overlay.contains_key(&path) || metadata?.is_file() {
            Ok(path)
        } else {
            Err(LoadError::NotAFile)
        }
    }

    fn load(&self, path: &Path) -> Result<Source, LoadError> {
        self.files.add_input(path);
        let name = relative_name(path, self.files.current_folder());
        self.files.read_file(path, name.into())
    }
}
