//! Finds the files under a folder that may be specs.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::errors::cause_of;
use super::fence::{DiskLoader, LoaderFactory};
use super::files::Files;
use super::git::Repository;
use super::paths::true_path;
use super::possible_spec::PossibleSpec;
use crate::lint::settings::Settings;
use crate::model::resolve::{LoadError, Loader};
use crate::text::invalid::InvalidDocument;

const SPEC_EXTENSIONS: [&str; 3] = ["yaml", "yml", "json"];

const DEPENDENCY_FOLDERS: [&str; 4] = ["node_modules", "target", "site-packages", "dist-packages"];
/// A team may keep its own files under these names, so git is asked whether it ignores them.
const POSSIBLE_DEPENDENCY_FOLDERS: [&str; 2] = ["venv", "vendor"];
/// What a folder holds if a tool made it: a Python environment, a conda one, or a cache.
const TOOL_MARKERS: [&str; 3] = ["pyvenv.cfg", "conda-meta", "CACHEDIR.TAG"];

#[derive(Default)]
pub struct Walked {
    pub possible_specs: Vec<PossibleSpec>,
    /// The true paths of the git work trees on the way.
    pub clones: Vec<PathBuf>,
    pub errors: Vec<InvalidDocument>,
    /// What was passed over and might have been a spec.
    pub notes: Vec<String>,
}

/// Symbolic links to folders are not followed, so no loop can hold a walk up.
pub(super) fn walk(
    files: &Files,
    folder: &Path,
    settings: &Settings,
    is_wanted: &dyn Fn(&Path) -> bool,
) -> Walked {
    let walker = Walker::new(files, folder, settings);
    let mut walked = Walked::default();
    let mut links = Vec::new();
    let entries = WalkDir::new(folder).sort_by(|a, b| a.file_name().cmp(b.file_name()));
    for entry in entries
        .into_iter()
        .filter_entry(|entry| walker.enters(entry))
    {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                walked.errors.push(walker.cannot_read(&error));
                continue;
            }
        };
        let path = entry.path();
        if entry.file_type().is_dir() && path.join(".git").exists() {
            walked.clones.push(walker.true_place(path));
        }
        if !has_spec_extension(path) || !is_wanted(path) {
            continue;
        }
        match walker.possible_spec(&entry) {
            Ok(Some(file)) if entry.path_is_symlink() => links.push(file),
            Ok(Some(file)) => walked.possible_specs.push(file),
            Ok(None) | Err(LoadError::NotAFile) => {}
            Err(error) => walked.notes.push(format!(
                "{} was passed over: it is a link, and {error}",
                files.name(path)
            )),
        }
    }
    // Last, so that a file which the walk finds anyway keeps its own name.
    walked.possible_specs.extend(links);
    walked
}

struct Walker<'w> {
    files: &'w Files,
    settings: &'w Settings,
    folder: &'w Path,
    true_folder: PathBuf,
    /// A link may lead only where a reference may.
    loader: DiskLoader<'w>,
}

impl<'w> Walker<'w> {
    fn new(files: &'w Files, folder: &'w Path, settings: &'w Settings) -> Self {
        let true_folder = true_path(folder);
        let loaders = LoaderFactory {
            files,
            settings,
            roots: &[],
        };
        let loader = loaders.for_spec(&true_folder.join("spec"), None);
        Self {
            files,
            settings,
            folder,
            true_folder,
            loader,
        }
    }

    /// Where an entry really lies. If the entry itself is a link, that link is not followed.
    fn true_place(&self, path: &Path) -> PathBuf {
        self.true_folder
            .join(path.strip_prefix(self.folder).unwrap_or(path))
    }

    fn enters(&self, entry: &DirEntry) -> bool {
        // The folder that the user named is walked, whatever it is called.
        if entry.depth() == 0 {
            return true;
        }
        let true_place = self.true_place(entry.path());
        if entry.file_type().is_dir() && is_passed_over(&true_place) {
            return false;
        }
        !self.settings.excludes(entry.path()) && !self.settings.excludes(&true_place)
    }

    /// `None` if the entry leads to a file that the settings exclude.
    fn possible_spec(&self, entry: &DirEntry) -> Result<Option<PossibleSpec>, LoadError> {
        let true_path = if entry.file_type().is_file() {
            self.true_place(entry.path())
        } else {
            self.loader.locate(entry.path())?
        };
        if self.settings.excludes(&true_path) {
            return Ok(None);
        }
        Ok(Some(PossibleSpec {
            path: entry.path().to_owned(),
            true_path,
            is_named: false,
        }))
    }

    fn cannot_read(&self, error: &walkdir::Error) -> InvalidDocument {
        let path = error.path().unwrap_or(self.folder);
        let cause = match error.io_error() {
            Some(error) => cause_of(error),
            None => error.to_string(),
        };
        self.files.invalid(
            path,
            format!("cannot read {}: {cause}", self.files.name(path)),
            "Check its permissions, or list it under `exclude` in .errlint.yaml.",
        )
    }
}

/// Hidden folders, and those of installed dependencies. `folder` is a true path.
pub(super) fn is_passed_over(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.')
        || DEPENDENCY_FOLDERS.contains(&&*name)
        || TOOL_MARKERS
            .iter()
            .any(|marker| folder.join(marker).exists())
        || (POSSIBLE_DEPENDENCY_FOLDERS.contains(&&*name) && is_ignored_by_git(folder))
}

/// If git cannot tell, the folder is walked: users notice when too much is checked, but not when
/// too little is.
fn is_ignored_by_git(folder: &Path) -> bool {
    let repository = folder.parent().and_then(Repository::holding);
    repository.is_some_and(|repository| matches!(repository.ignores(folder), Ok(true)))
}

/// Whether a walk from `start` would come to this file.
pub fn is_found_by_walk(file: &Path, start: &Path) -> bool {
    if file == start {
        return true;
    }
    let mut folders_between = file
        .ancestors()
        .skip(1)
        .take_while(|folder| *folder != start);
    file.starts_with(start) && !folders_between.any(is_passed_over)
}

pub fn has_spec_extension(path: &Path) -> bool {
    let Some(extension) = path.extension() else {
        return false;
    };
    SPEC_EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}
