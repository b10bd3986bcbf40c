//! Finds the files under a folder that may be specs.

use std::path::Path;

use walkdir::{DirEntry, WalkDir};

use super::discover::{Discovery, PossibleSpec};
use super::errors::cause_of;
use super::fence::fence;
use super::files::Files;
use super::git::Repository;
use super::paths::true_path;
use crate::lint::settings::Settings;
use crate::model::resolve::{LoadError, Loader};

/// What a folder holds if a tool made it: a Python environment, a conda one, or a cache.
const MARKERS: [&str; 3] = ["pyvenv.cfg", "conda-meta", "CACHEDIR.TAG"];

/// Hidden folders, and those of installed dependencies. `folder` is a true path.
fn is_passed_over(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.')
        || matches!(
            &*name,
            "node_modules" | "target" | "site-packages" | "dist-packages"
        )
        || MARKERS.iter().any(|marker| folder.join(marker).exists())
        || (matches!(&*name, "venv" | "vendor") && is_ignored(folder))
}

/// If git cannot tell, the folder is walked: checking too much shows, and checking too little does not.
fn is_ignored(folder: &Path) -> bool {
    let repository = folder.parent().and_then(Repository::holding);
    repository.is_some_and(|repository| repository.ignores(folder) == Ok(true))
}

/// Whether a walk from `start` would come to this file.
pub fn is_found_by_walk(file: &Path, start: &Path) -> bool {
    let mut between = file
        .ancestors()
        .skip(1)
        .take_while(|folder| *folder != start);
    file == start || (file.starts_with(start) && !between.any(is_passed_over))
}

pub fn has_spec_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        ["yaml", "yml", "json"]
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
    })
}

/// Symbolic links to folders are not followed, so no loop can hold a walk up.
pub(super) fn walk(
    files: &Files,
    folder: &Path,
    settings: &Settings,
    is_wanted: &dyn Fn(&Path) -> bool,
    found: &mut Discovery,
) {
    found.covers_whole_apis = true;
    found.folders.push(folder.to_owned());
    let true_folder = true_path(folder);
    let true_place = |path: &Path| true_folder.join(path.strip_prefix(folder).unwrap_or(path));
    let is_entered = |entry: &DirEntry| {
        let is_others = entry.file_type().is_dir() && is_passed_over(&true_place(entry.path()));
        let is_excluded =
            || settings.excludes(entry.path()) || settings.excludes(&true_place(entry.path()));
        entry.depth() == 0 || !(is_others || is_excluded())
    };
    let fence = fence(files, &true_folder.join("spec"), None, settings, &[]);
    let mut links = Vec::new();
    let entries = WalkDir::new(folder).sort_by(|a, b| a.file_name().cmp(b.file_name()));
    for entry in entries.into_iter().filter_entry(is_entered) {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                let path = error.path().unwrap_or(folder);
                let cause = error.io_error().map_or_else(|| error.to_string(), cause_of);
                let help = "Check its permissions, or list it under `exclude` in .errlint.yaml.";
                found.errors.push(files.invalid(
                    path,
                    format!("cannot read {}: {cause}", files.name(path)),
                    help,
                ));
                continue;
            }
        };
        let path = entry.path();
        if entry.file_type().is_dir() && path.join(".git").exists() {
            found.clones.push(true_place(path));
        }
        if !has_spec_extension(path) || !is_wanted(path) {
            continue;
        }
        let target = if entry.file_type().is_file() {
            Ok(true_place(path))
        } else {
            fence.locate(path)
        };
        match target {
            Ok(target) if settings.excludes(&target) => {}
            Ok(true_path) => {
                let list = if entry.path_is_symlink() {
                    &mut links
                } else {
                    &mut found.possible_specs
                };
                list.push(PossibleSpec {
                    path: path.to_owned(),
                    true_path,
                    is_named: false,
                });
            }
            Err(LoadError::NotAFile) => {}
            Err(error) => {
                found.notes.push(format!(
                    "{} was passed over: it is a link, and {}",
                    files.name(path),
                    error.cause()
                ));
            }
        }
    }
    // Last, so that a file which the walk finds anyway keeps its own name.
    found.possible_specs.extend(links);
}
