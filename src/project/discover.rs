//! Turns the paths of a request into the files that may be specs.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::files::{Files, STANDARD_INPUT};
use super::git::Repository;

use super::possible_spec::PossibleSpec;
use super::walk::{Walked, walk};
use crate::lint::settings::{Pattern, Settings};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::words::quote;

#[derive(Default)]
pub struct Discovery {
    pub possible_specs: Vec<PossibleSpec>,
    /// The folders that were walked.
    pub folders: Vec<PathBuf>,
    /// The true paths of the git work trees within those folders.
    pub clones: Vec<PathBuf>,
    /// Whether it stands for whole APIs, and not for single files.
    pub covers_whole_apis: bool,
    pub errors: Vec<InvalidDocument>,
    /// What was passed over and might have been a spec.
    pub notes: Vec<String>,
}

/// Without `paths`, it takes the specs that the settings list, or else the current folder.
pub fn discover(files: &Files, paths: &[PathBuf], settings: &Settings) -> Discovery {
    let mut discovery = Discovery::default();
    let settings_list_specs = settings.apis.iter().any(|api| !api.specs.is_empty());
    if !paths.is_empty() {
        for path in paths {
            discovery.add_path(files, path, settings);
        }
    } else if settings_list_specs {
        discovery.add_listed_specs(files, settings);
    } else {
        discovery.add_path(files, files.current_folder(), settings);
    }
    discovery.remove_repeats();
    discovery
}

impl Discovery {
    fn add_path(&mut self, files: &Files, path: &Path, settings: &Settings) {
        if path == Path::new(STANDARD_INPUT) {
            self.possible_specs
                .push(PossibleSpec::named(path.to_owned()));
            return;
        }
        let path = files.absolute(path);
        if path.is_dir() {
            let walked = walk(files, &path, settings, &|_| true);
            self.add_folder(path, walked);
        } else {
            self.possible_specs.push(PossibleSpec::named(path));
        }
    }

    fn add_listed_specs(&mut self, files: &Files, settings: &Settings) {
        self.covers_whole_apis = true;
        for pattern in settings.apis.iter().flat_map(|api| &api.specs) {
            let found_before = self.possible_specs.len();
            if pattern.base.is_dir() {
                let walked = walk(files, &pattern.base, settings, &|path| pattern.covers(path));
                self.add_folder(pattern.base.clone(), walked);
            } else if pattern.base.exists() {
                self.possible_specs
                    .push(PossibleSpec::named(pattern.base.clone()));
            }
            if self.possible_specs.len() == found_before {
                self.report_unmatched(pattern, settings);
            }
        }
        if self.possible_specs.is_empty() && self.errors.is_empty() {
            self.errors.push(no_spec_in(files, files.current_folder()));
        }
    }

    fn add_folder(&mut self, folder: PathBuf, walked: Walked) {
        self.covers_whole_apis = true;
        self.folders.push(folder);
        self.possible_specs.extend(walked.possible_specs);
        self.clones.extend(walked.clones);
        self.errors.extend(walked.errors);
        self.notes.extend(walked.notes);
    }

    fn report_unmatched(&mut self, pattern: &Pattern, settings: &Settings) {
        let Some(node) = settings.node(pattern.node) else {
            return;
        };
        let written = node.text();
        if is_left_out_of_checkout(&pattern.true_base) {
            self.notes.push(format!(
                "{written} was not checked: this sparse checkout leaves it out"
            ));
        } else {
            self.errors.push(InvalidDocument::new(
                Location::of(node),
                format!("invalid settings: there is no spec at {}", quote(written)),
                "Correct the path. It is relative to the settings file.",
            ));
        }
    }

    /// A file is checked once, however many names lead to it. If it is both named and walked to, it
    /// counts as named.
    fn remove_repeats(&mut self) {
        self.possible_specs.sort_by_key(|file| !file.is_named);
        let mut seen = FxHashSet::default();
        self.possible_specs
            .retain(|file| seen.insert(file.true_path.clone()));
    }
}

/// If git cannot tell, the path counts as missing, and that is reported.
pub(super) fn is_left_out_of_checkout(path: &Path) -> bool {
    Repository::holding(path)
        .is_some_and(|repository| matches!(repository.has_skipped(path), Ok(true)))
}

pub fn no_spec_in(files: &Files, folder: &Path) -> InvalidDocument {
    let name = if folder == files.current_folder() {
        "the current folder".into()
    } else {
        files.name(folder)
    };
    let help = "A spec is a .yaml, .yml or .json file with an `openapi` or `swagger` key. Hidden \
            folders, installed dependencies, target and the settings' `exclude` are passed over. \
            To check only a catalog and its sources, name the catalog.";
    files.invalid(folder, format!("no spec was found in {name}"), help)
}
