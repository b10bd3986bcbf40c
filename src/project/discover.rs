//! Turns the paths of a request into the files that may be specs.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::files::{Files, STANDARD_INPUT, parse};
use super::git::Repository;
use super::paths::true_path;
use super::recognise::{
    is_lfs_pointer, is_named_like_contract, lfs_pointer, spec_in, starts_like_spec,
};
use super::walk::walk;
use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::model::resolve::LoadError;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::Document;

pub struct PossibleSpec {
    /// Absolute, or `-`.
    pub path: PathBuf,
    pub true_path: PathBuf,
    /// Named by the user, and so bound to be a spec or a catalog.
    pub is_named: bool,
}

impl PossibleSpec {
    pub fn open(&self, files: &Files) -> Result<Opened, InvalidDocument> {
        open(files, self)
    }

    fn named(path: PathBuf) -> Self {
        Self {
            true_path: true_path(&path),
            path,
            is_named: true,
        }
    }
}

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

pub enum Opened {
    Spec(Box<Document>),
    Catalog,
    /// A fragment, or any other YAML or JSON.
    Other,
}

pub fn discover(files: &Files, paths: &[PathBuf], settings: &Settings) -> Discovery {
    let mut found = Discovery::default();
    let patterns = settings
        .apis
        .iter()
        .flat_map(|api| &api.specs)
        .filter(|_| paths.is_empty());
    for pattern in patterns {
        let before = found.possible_specs.len();
        match pattern.base.is_dir() {
            true => walk(
                files,
                &pattern.base,
                settings,
                &|path| pattern.covers(path),
                &mut found,
            ),
            false => found.possible_specs.extend(
                pattern
                    .base
                    .exists()
                    .then(|| PossibleSpec::named(pattern.base.clone())),
            ),
        }
        found.covers_whole_apis = true;
        let Some(node) = settings.node(pattern.node) else {
            continue;
        };
        if found.possible_specs.len() > before {
            continue;
        }
        let repository = Repository::holding(&pattern.true_base);
        if repository
            .is_some_and(|repository| repository.has_skipped(&pattern.true_base) == Ok(true))
        {
            found.notes.push(format!(
                "{} was not checked: this sparse checkout leaves it out",
                node.text()
            ));
        } else {
            let message = format!(
                "invalid settings: there is no spec at {}",
                crate::text::words::quote(node.text())
            );
            found.errors.push(InvalidDocument::new(
                Location::of(node),
                message,
                "Correct the path. It is relative to the settings file.",
            ));
        }
    }
    if found.covers_whole_apis && found.possible_specs.is_empty() && found.errors.is_empty() {
        found.errors.push(no_spec_in(files, files.current_folder()));
    }
    let here = [files.current_folder().to_owned()];
    for path in if paths.is_empty() && !found.covers_whole_apis {
        &here
    } else {
        paths
    } {
        match files.absolute(path) {
            _ if path == Path::new(STANDARD_INPUT) => {
                found.possible_specs.push(PossibleSpec::named(path.clone()))
            }
            folder if folder.is_dir() => walk(files, &folder, settings, &|_| true, &mut found),
            file => found.possible_specs.push(PossibleSpec::named(file)),
        }
    }
    // A file is checked once, however many names lead to it, and as named if it is also walked to.
    found
        .possible_specs
        .sort_by_key(|candidate| !candidate.is_named);
    let mut seen = FxHashSet::default();
    found
        .possible_specs
        .retain(|candidate| seen.insert(candidate.true_path.clone()));
    found
}

pub fn open(files: &Files, candidate: &PossibleSpec) -> Result<Opened, InvalidDocument> {
    let opened = if candidate.is_named {
        open_named(files, candidate)
    } else {
        open_found(files, candidate)
    };
    if matches!(opened, Ok(Opened::Spec(_)) | Err(_)) {
        files.add_input(&candidate.path);
    }
    opened
}

fn open_named(files: &Files, candidate: &PossibleSpec) -> Result<Opened, InvalidDocument> {
    let document = parse(files.read(&candidate.path)?)?;
    Ok(if Catalog::is_claimed_by(&document) {
        Opened::Catalog
    } else {
        Opened::Spec(Box::new(document))
    })
}

fn open_found(files: &Files, candidate: &PossibleSpec) -> Result<Opened, InvalidDocument> {
    match files.read_file(&candidate.true_path, files.name(&candidate.path)) {
        Ok(source) if is_lfs_pointer(&source) && is_named_like_contract(&candidate.path) => {
            Err(lfs_pointer(&source))
        }
        Ok(source) => {
            Ok(spec_in(source)?.map_or(Opened::Other, |spec| Opened::Spec(Box::new(spec))))
        }
        Err(LoadError::TooLarge) if !starts_like_spec(&candidate.path) => Ok(Opened::Other),
        Err(error) => Err(files.cannot_read(&candidate.path, &error)),
    }
}

pub fn no_spec_in(files: &Files, folder: &Path) -> InvalidDocument {
    let name = if folder == files.current_folder() {
        "the current folder".into()
    } else {
        files.name(folder)
    };
    let help = "A spec is a .yaml, .yml or .json file with an `openapi` or `swagger` key. Hidden \
            folders, installed dependencies, target and the settings' `exclude` are passed over.";
    files.invalid(folder, format!("no spec was found in {name}"), help)
}
