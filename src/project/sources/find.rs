//! Finds the files that one item of `files` stands for. They have the limits of references.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::lint::settings::Settings;
use crate::model::catalog::{FileGlob, Wildcards};
use crate::model::resolve::{LoadError, Loader};
use crate::project::fence::DiskLoader;
use crate::project::paths::true_path;
use crate::project::walk::is_passed_over;

pub struct Finder<'f> {
    /// The catalog's, as a true path.
    pub folder: &'f Path,
    pub loader: &'f DiskLoader<'f>,
    pub settings: &'f Settings,
}

/// A file or a folder that is named or matched, and cannot be had.
pub struct Unreachable {
    pub path: PathBuf,
    pub error: LoadError,
}

impl Finder<'_> {
    /// True paths, in the order of their names. Empty if a glob matches nothing.
    pub fn find(&self, glob: &FileGlob) -> Result<Vec<PathBuf>, Unreachable> {
        let base = glob.base_in(self.folder);
        let Some(wildcards) = &glob.wildcards else {
            return match self.loader.locate(&base) {
                Ok(path) => Ok(vec![path]),
                Err(error) => Err(Unreachable { path: base, error }),
            };
        };
        let true_base = true_path(&base);
        if !self.loader.allows(&true_base) {
            let error = LoadError::Forbidden;
            return Err(Unreachable { path: base, error });
        }
        if !true_base.is_dir() {
            return Ok(Vec::new());
        }
        self.walk(&true_base, wildcards)
    }

    /// Symbolic links to folders are not followed, so no loop can hold it up.
    fn walk(&self, base: &Path, wildcards: &Wildcards) -> Result<Vec<PathBuf>, Unreachable> {
        let mut found = Vec::new();
        let entries = WalkDir::new(base).min_depth(1).into_iter();
        for entry in entries.filter_entry(|entry| self.is_wanted(entry, base, wildcards)) {
            let entry = entry.map_err(|error| Unreachable {
                path: error.path().unwrap_or(base).to_owned(),
                error: error
                    .into_io_error()
                    .map_or(LoadError::NotAFile, LoadError::from),
            })?;
            let kind = entry.file_type();
            let path = entry.into_path();
            if kind.is_file() {
                found.push(path);
            } else if kind.is_symlink() {
                match self.loader.locate(&path) {
                    Ok(target) => found.push(target),
                    Err(LoadError::Missing | LoadError::NotAFile) => {}
                    Err(error) => return Err(Unreachable { path, error }),
                }
            }
        }
        found.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        Ok(found)
    }

    fn is_wanted(&self, entry: &DirEntry, base: &Path, wildcards: &Wildcards) -> bool {
        let path = entry.path();
        let within = path.strip_prefix(base).unwrap_or(path);
        let is_matched = if entry.file_type().is_dir() {
            wildcards.may_match_within(within)
                && (wildcards.spells_out(entry.file_name()) || !is_passed_over(path))
        } else {
            wildcards.matches(within)
        };
        is_matched && entry.file_name() != ".git" && !self.settings.excludes(path)
    }
}
