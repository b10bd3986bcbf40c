//! Turns the paths of a request into the files that may be specs.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use super::{Failure, STANDARD_INPUT, Workspace, cause_of, true_path};
use crate::catalog::Catalog;
use crate::contract::Dialect;
use crate::finding::{Finding, Location};
use crate::resolve::Loader;
use crate::settings::Settings;
use crate::syntax::Document;

pub fn is_passed_over(folder: &str) -> bool {
    folder.starts_with('.') || matches!(folder, "node_modules" | "target")
}

pub struct Candidate {
    /// Absolute, or `-`.
    pub path: PathBuf,
    /// Named by the user, and so bound to be a spec or a catalog.
    pub is_named: bool,
}

#[derive(Default)]
pub struct Discovery {
    pub candidates: Vec<Candidate>,
    /// The folders that were walked.
    pub folders: Vec<PathBuf>,
    /// Whether it stands for whole APIs, and not for single files.
    pub is_whole: bool,
    pub failures: Failure,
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
        let patterns = settings.apis.iter().flat_map(|api| &api.specs).filter(|_| paths.is_empty());
        for pattern in patterns {
            let before = found.candidates.len();
            match pattern.base.is_dir() {
                true => self.walk(&pattern.base, settings, &|path| pattern.covers(path), &mut found),
                false => found
                    .candidates
                    .extend(pattern.base.exists().then(|| Candidate { path: pattern.base.clone(), is_named: true })),
            }
            found.is_whole = true;
            if let Some(node) = settings.node(pattern.node).filter(|_| found.candidates.len() == before) {
                let message = format!("invalid settings: there is no spec at {}", crate::words::quote(node.text()));
                found.failures.push(Finding::invalid(
                    Location::of(node),
                    message,
                    "Correct the path. It is relative to the settings file.",
                ));
            }
        }
        let here = [self.folder.clone()];
        for path in if paths.is_empty() && !found.is_whole { &here } else { paths } {
            match self.absolute(path) {
                _ if path == Path::new(STANDARD_INPUT) => {
                    found.candidates.push(Candidate { path: path.clone(), is_named: true })
                }
                folder if folder.is_dir() => self.walk(&folder, settings, &|_| true, &mut found),
                file => found.candidates.push(Candidate { path: file, is_named: true }),
            }
        }
        // A file that is both named and walked to is checked once, as named.
        found.candidates.sort_by_key(|candidate| !candidate.is_named);
        let mut seen = FxHashSet::default();
        found.candidates.retain(|candidate| seen.insert(candidate.path.clone()));
        found
    }

    /// Symbolic links to folders are not followed, so no loop can hold a walk up.
    fn walk(&self, folder: &Path, settings: &Settings, is_wanted: &dyn Fn(&Path) -> bool, found: &mut Discovery) {
        found.is_whole = true;
        found.folders.push(folder.to_owned());
        let is_entered = |entry: &DirEntry| {
            let name = entry.file_name().to_string_lossy();
            let is_hidden = entry.file_type().is_dir() && is_passed_over(&name);
            entry.depth() == 0 || !(is_hidden || settings.excludes(entry.path()))
        };
        let fence = self.fence(&true_path(folder).join("spec"), None, settings, &[]);
        for entry in
            WalkDir::new(folder).sort_by(|a, b| a.file_name().cmp(b.file_name())).into_iter().filter_entry(is_entered)
        {
            match entry {
                Ok(entry) if !has_spec_extension(entry.path()) || !is_wanted(entry.path()) => {}
                Ok(entry) if entry.file_type().is_file() => {
                    found.candidates.push(Candidate { path: entry.into_path(), is_named: false })
                }
                // A link to a file that the walk finds anyway would only double it.
                Ok(entry)
                    if fence
                        .locate(entry.path())
                        .is_ok_and(|target| !target.starts_with(true_path(folder)) || !has_spec_extension(&target)) =>
                {
                    found.candidates.push(Candidate { path: entry.into_path(), is_named: false });
                }
                Ok(_) => {}
                Err(error) => {
                    let (path, cause) =
                        (error.path().unwrap_or(folder), error.io_error().map(cause_of).unwrap_or_default());
                    found.failures.extend(self.fail(
                        path,
                        format!("cannot read {}: {cause}", self.name(path)),
                        "Check its permissions, or list it under `exclude` in .errlint.yaml.",
                    ));
                }
            }
        }
    }

    pub fn open(&self, candidate: &Candidate) -> Result<Opened, Failure> {
        if candidate.is_named {
            let document = self.parse(&candidate.path)?;
            return Ok(if Catalog::is_claimed_by(&document) {
                Opened::Catalog
            } else {
                Opened::Spec(Box::new(document))
            });
        }
        let source = match self.read_file(&candidate.path, self.name(&candidate.path)) {
            Ok(source) if Dialect::is_mentioned_in(&source.text) => {
                crate::source::Source::moved(source, true_path(&candidate.path))
            }
            Err(error) if error != crate::resolve::LoadError::TooLarge || starts_like_spec(&candidate.path) => {
                return Err(self.cannot_read(&candidate.path, &error));
            }
            _ => return Ok(Opened::Other),
        };
        match Document::parse(source) {
            Ok(document) if Dialect::is_claimed_by(&document) => Ok(Opened::Spec(Box::new(document))),
            Err(error) if was_meant_as_spec(&error.source.text) => Err(vec![Finding::from(&error)]),
            _ => Ok(Opened::Other),
        }
    }

    pub fn no_spec_in(&self, folder: &Path) -> Failure {
        let name = if folder == self.folder { "the current folder".into() } else { self.name(folder) };
        let help = "A spec is a .yaml, .yml or .json file with an `openapi` or `swagger` key. Hidden \
            folders, node_modules, target and the settings' `exclude` are passed over.";
        self.fail(folder, format!("no spec was found in {name}"), help)
    }
}

fn has_spec_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| ["yaml", "yml", "json"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

/// A broken spec must fail the run, but not a template that holds one as indented text.
fn was_meant_as_spec(text: &str) -> bool {
    text.trim_start().starts_with(['{']) && !text.trim_start().starts_with("{{")
        || text.split(['\n', '\r']).any(|line| !line.starts_with([' ', '#']) && Dialect::is_mentioned_in(line))
}

/// A huge data file in the folder is no reason to stop.
fn starts_like_spec(path: &Path) -> bool {
    let mut start = Vec::new();
    let _ = std::fs::File::open(path)
        .and_then(|file| std::io::Read::read_to_end(&mut std::io::Read::take(file, 1 << 16), &mut start));
    Dialect::is_mentioned_in(&String::from_utf8_lossy(&start))
}
