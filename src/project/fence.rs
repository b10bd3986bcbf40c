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
use super::run::CheckRequest;
use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::model::resolve::{LoadError, Loader};
use crate::text::source::Source;

pub struct DiskLoader<'w> {
    files: &'w Files,
    roots: Vec<PathBuf>,
    /// The true path of each folder, since resolving one costs a system call for each of its parts.
    folders: RwLock<FxHashMap<PathBuf, PathBuf>>,
}

pub fn fence_of<'w>(
    files: &'w Files,
    spec: &Path,
    catalog: Option<&Path>,
    request: &CheckRequest,
) -> DiskLoader<'w> {
    fence(files, spec, catalog, &request.settings, &request.roots)
}

/// `spec` and `catalog` are true paths.
pub fn fence<'w>(
    files: &'w Files,
    spec: &Path,
    catalog: Option<&Path>,
    settings: &Settings,
    further: &[PathBuf],
) -> DiskLoader<'w> {
    let mut roots = match Repository::holding(spec) {
        Some(repository) => vec![repository.top],
        None => [
            Some(files.current_folder()),
            spec.parent(),
            catalog.and_then(Path::parent),
        ]
        .into_iter()
        .flatten()
        .map(Path::to_owned)
        .collect(),
    };
    let given = further
        .iter()
        .chain(&settings.roots)
        .chain(settings.urls.iter().map(|mapping| &mapping.folder));
    roots.extend(given.map(|root| true_path(&files.absolute(root))));
    DiskLoader {
        files,
        roots,
        folders: RwLock::default(),
    }
}

impl DiskLoader<'_> {
    /// The repository's own folder holds credentials in CI, and is no part of the work tree.
    pub fn allows(&self, path: &Path) -> bool {
        self.roots.iter().any(|root| {
            path.strip_prefix(root)
                .is_ok_and(|rest| rest.iter().all(|part| part != ".git"))
        })
    }

    fn true_folder(&self, folder: &Path) -> PathBuf {
        let known = self
            .folders
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(folder)
            .cloned();
        known.unwrap_or_else(|| {
            let resolved = true_path(folder);
            self.folders
                .write()
                .unwrap_or_else(PoisonError::into_inner)
                .insert(folder.to_owned(), resolved.clone());
            resolved
        })
    }
}

impl Loader for DiskLoader<'_> {
    fn locate(&self, path: &Path) -> Result<PathBuf, LoadError> {
        let (folder, name) = path
            .parent()
            .zip(path.file_name())
            .filter(|_| path.iter().count() < 256)
            .ok_or(LoadError::NotAFile)?;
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
        self.files.read_file(
            path,
            crate::text::source::relative_name(path, self.files.current_folder()).into(),
        )
    }
}

/// What the loaders of all of a command's specs have in common.
#[derive(Clone, Copy)]
pub struct LoaderFactory<'a> {
    pub files: &'a Files,
    pub settings: &'a Settings,
    pub roots: &'a [PathBuf],
}

impl<'a> LoaderFactory<'a> {
    pub fn for_spec(self, spec: &Path, catalog: Option<&Catalog>) -> DiskLoader<'a> {
        fence(
            self.files,
            spec,
            catalog.and_then(Catalog::path),
            self.settings,
            self.roots,
        )
    }
}
