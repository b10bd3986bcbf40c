//! Turns the paths of a request into the files that may be specs.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::git::Repository;
use super::recognise::{
    is_lfs_pointer, is_named_like_contract, lfs_pointer, spec_in, starts_like_spec,
};
use super::{Failure, STANDARD_INPUT, Workspace, parse, true_path};
use crate::lint::finding::Finding;
use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::model::resolve::LoadError;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::Document;

pub struct Candidate {
    /// Absolute, or `-`.
    pub path: PathBuf,
    pub true_path: PathBuf,
    /// Named by the user, and so bound to be a spec or a catalog.
    pub is_named: bool,
}

impl Candidate {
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
    pub candidates: Vec<Candidate>,
    /// The folders that were walked.
    pub folders: Vec<PathBuf>,
    /// The true paths of the git work trees within those folders.
    pub clones: Vec<PathBuf>,
    /// Whether it stands for whole APIs, and not for single files.
    pub is_whole: bool,
    pub failures: Failure,
    /// What was passed over and might have been a spec.
    pub notes: Vec<String>,
}

pub enum Opened {
    Spec(Box<Document>),
    Catalog,
    /// A fragment, or any other YAML or JSON.
    Other,
}

impl Workspace {
    pub fn discover(&self, paths: &[PathBuf], settings: &Settings) -> Discovery {
        let mut found = Discovery::default();
        let patterns = settings
            .apis
            .iter()
            .flat_map(|api| &api.specs)
            .filter(|_| paths.is_empty());
        for pattern in patterns {
            let before = found.candidates.len();
            match pattern.base.is_dir() {
                true => self.walk(
                    &pattern.base,
                    settings,
                    &|path| pattern.covers(path),
                    &mut found,
                ),
                false => found.candidates.extend(
                    pattern
                        .base
                        .exists()
                        .then(|| Candidate::named(pattern.base.clone())),
                ),
            }
            found.is_whole = true;
            let Some(node) = settings.node(pattern.node) else {
                continue;
            };
            if found.candidates.len() > before {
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
                found.failures.push(Finding::from(InvalidDocument::new(
                    Location::of(node),
                    message,
                    "Correct the path. It is relative to the settings file.",
                )));
            }
        }
        if found.is_whole && found.candidates.is_empty() && found.failures.is_empty() {
            found.failures = self.no_spec_in(&self.folder);
        }
        let here = [self.folder.clone()];
        for path in if paths.is_empty() && !found.is_whole {
            &here
        } else {
            paths
        } {
            match self.absolute(path) {
                _ if path == Path::new(STANDARD_INPUT) => {
                    found.candidates.push(Candidate::named(path.clone()))
                }
                folder if folder.is_dir() => self.walk(&folder, settings, &|_| true, &mut found),
                file => found.candidates.push(Candidate::named(file)),
            }
        }
        // A file is checked once, however many names lead to it, and as named if it is also walked to.
        found
            .candidates
            .sort_by_key(|candidate| !candidate.is_named);
        let mut seen = FxHashSet::default();
        found
            .candidates
            .retain(|candidate| seen.insert(candidate.true_path.clone()));
        found
    }

    pub fn open(&self, candidate: &Candidate) -> Result<Opened, Failure> {
        let opened = if candidate.is_named {
            self.open_named(candidate)
        } else {
            self.open_found(candidate)
        };
        if matches!(opened, Ok(Opened::Spec(_)) | Err(_)) {
            self.note_input(&candidate.path);
        }
        opened
    }

    fn open_named(&self, candidate: &Candidate) -> Result<Opened, Failure> {
        let document = parse(self.peek(&candidate.path)?)?;
        Ok(if Catalog::is_claimed_by(&document) {
            Opened::Catalog
        } else {
            Opened::Spec(Box::new(document))
        })
    }

    fn open_found(&self, candidate: &Candidate) -> Result<Opened, Failure> {
        match self.read_file(&candidate.true_path, self.name(&candidate.path)) {
            Ok(source) if is_lfs_pointer(&source) && is_named_like_contract(&candidate.path) => {
                Err(lfs_pointer(&source))
            }
            Ok(source) => {
                Ok(spec_in(source)?.map_or(Opened::Other, |spec| Opened::Spec(Box::new(spec))))
            }
            Err(LoadError::TooLarge) if !starts_like_spec(&candidate.path) => Ok(Opened::Other),
            Err(error) => Err(self.cannot_read(&candidate.path, &error)),
        }
    }

    pub fn no_spec_in(&self, folder: &Path) -> Failure {
        let name = if folder == self.folder {
            "the current folder".into()
        } else {
            self.name(folder)
        };
        let help = "A spec is a .yaml, .yml or .json file with an `openapi` or `swagger` key. Hidden \
            folders, installed dependencies, target and the settings' `exclude` are passed over.";
        self.fail(folder, format!("no spec was found in {name}"), help)
    }
}
