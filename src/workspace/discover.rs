//! Turns the paths of a request into the files that may be specs.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::git::Repository;
use super::{Failure, STANDARD_INPUT, Workspace, is_lfs_pointer, lfs_pointer, parse, true_path};
use crate::catalog::Catalog;
use crate::contract::Dialect;
use crate::finding::{Finding, Location};
use crate::resolve::LoadError;
use crate::settings::Settings;
use crate::source::Source;
use crate::syntax::Document;

pub struct Candidate {
    /// Absolute, or `-`.
    pub path: PathBuf,
    pub true_path: PathBuf,
    /// Named by the user, and so bound to be a spec or a catalog.
    pub is_named: bool,
}

impl Candidate {
    fn named(path: PathBuf) -> Self {
        Self { true_path: true_path(&path), path, is_named: true }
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
        let patterns = settings.apis.iter().flat_map(|api| &api.specs).filter(|_| paths.is_empty());
        for pattern in patterns {
            let before = found.candidates.len();
            match pattern.base.is_dir() {
                true => self.walk(&pattern.base, settings, &|path| pattern.covers(path), &mut found),
                false => found.candidates.extend(pattern.base.exists().then(|| Candidate::named(pattern.base.clone()))),
            }
            found.is_whole = true;
            let Some(node) = settings.node(pattern.node) else { continue };
            if found.candidates.len() > before {
                continue;
            }
            let repository = Repository::holding(&pattern.true_base);
            if repository.is_some_and(|repository| repository.has_skipped(&pattern.true_base) == Ok(true)) {
                found.notes.push(format!("{} was not checked: this sparse checkout leaves it out", node.text()));
            } else {
                let message = format!("invalid settings: there is no spec at {}", crate::words::quote(node.text()));
                found.failures.push(Finding::invalid(
                    Location::of(node),
                    message,
                    "Correct the path. It is relative to the settings file.",
                ));
            }
        }
        if found.is_whole && found.candidates.is_empty() && found.failures.is_empty() {
            found.failures = self.no_spec_in(&self.folder);
        }
        let here = [self.folder.clone()];
        for path in if paths.is_empty() && !found.is_whole { &here } else { paths } {
            match self.absolute(path) {
                _ if path == Path::new(STANDARD_INPUT) => found.candidates.push(Candidate::named(path.clone())),
                folder if folder.is_dir() => self.walk(&folder, settings, &|_| true, &mut found),
                file => found.candidates.push(Candidate::named(file)),
            }
        }
        // A file is checked once, however many names lead to it, and as named if it is also walked to.
        found.candidates.sort_by_key(|candidate| !candidate.is_named);
        let mut seen = FxHashSet::default();
        found.candidates.retain(|candidate| seen.insert(candidate.true_path.clone()));
        found
    }

    pub fn open(&self, candidate: &Candidate) -> Result<Opened, Failure> {
        let opened = if candidate.is_named { self.open_named(candidate) } else { self.open_found(candidate) };
        if matches!(opened, Ok(Opened::Spec(_)) | Err(_)) {
            self.note_input(&candidate.path);
        }
        opened
    }

    fn open_named(&self, candidate: &Candidate) -> Result<Opened, Failure> {
        let document = parse(self.peek(&candidate.path)?)?;
        Ok(if Catalog::is_claimed_by(&document) { Opened::Catalog } else { Opened::Spec(Box::new(document)) })
    }

    fn open_found(&self, candidate: &Candidate) -> Result<Opened, Failure> {
        match self.read_file(&candidate.true_path, self.name(&candidate.path)) {
            Ok(source) if is_lfs_pointer(&source) && is_named_like_contract(&candidate.path) => {
                Err(lfs_pointer(&source))
            }
            Ok(source) => Ok(spec_in(source)?.map_or(Opened::Other, |spec| Opened::Spec(Box::new(spec)))),
            Err(LoadError::TooLarge) if !starts_like_spec(&candidate.path) => Ok(Opened::Other),
            Err(error) => Err(self.cannot_read(&candidate.path, &error)),
        }
    }

    pub fn no_spec_in(&self, folder: &Path) -> Failure {
        let name = if folder == self.folder { "the current folder".into() } else { self.name(folder) };
        let help = "A spec is a .yaml, .yml or .json file with an `openapi` or `swagger` key. Hidden \
            folders, installed dependencies, target and the settings' `exclude` are passed over.";
        self.fail(folder, format!("no spec was found in {name}"), help)
    }
}

/// `None` for any other YAML or JSON.
pub(super) fn spec_in(source: Source) -> Result<Option<Document>, Failure> {
    if !Dialect::is_mentioned_in(&source.text) && !may_have_unknown_version(&source.text) {
        return Ok(None);
    }
    match Document::parse(source) {
        Ok(document) if is_spec(&document) => Ok(Some(document)),
        Ok(document) => spec_in_second_document(&document).map_or(Ok(None), |finding| Err(vec![finding])),
        Err(error) if was_meant_as_spec(&error.source.text) => Err(vec![Finding::from(&error)]),
        Err(_) => Ok(None),
    }
}

/// Told without parsing, as for `openapi: ${VERSION}`.
fn may_have_unknown_version(text: &str) -> bool {
    let has_key = |key: &str| {
        let mut ends = memchr::memmem::find_iter(text.as_bytes(), key).map(|at| &text[at + key.len()..]);
        ends.any(|rest| rest.trim_start_matches(['"', '\'', ' ']).starts_with(':'))
    };
    (has_key("openapi") || has_key("swagger")) && has_key("paths")
}

/// One whose version errlint does not know is a spec too, and fails the run.
fn is_spec(document: &Document) -> bool {
    let root = document.root();
    let version = root.get("openapi").or(root.get("swagger"));
    let has_paths = root.entries_of("paths").any(|(path, _)| path.text().starts_with('/'));
    let is_known = Dialect::is_claimed_by(document) && Dialect::is_mentioned_in(&document.source.text);
    is_known || (has_paths && version.is_some_and(|version| !version.is_map()))
}

fn spec_in_second_document(document: &Document) -> Option<Finding> {
    let source = &document.source;
    let offset = document.further_document()?;
    if !has_version_line(source.text.get(offset..)?) {
        return None;
    }
    let message = format!("cannot read {}: its spec is not its first YAML document", source.name);
    let help = "Keep the spec alone in its file, or list the file under `exclude` in .errlint.yaml.";
    Some(Finding::invalid(Location::in_source(source, offset..offset + 1), message, help))
}

fn has_version_line(text: &str) -> bool {
    text.split(['\n', '\r']).any(|line| !line.starts_with([' ', '#']) && Dialect::is_mentioned_in(line))
}

/// A broken spec must fail the run, but not a template that holds one as indented text.
fn was_meant_as_spec(text: &str) -> bool {
    let is_json = text.trim_start().starts_with('{') && !text.trim_start().starts_with("{{");
    (is_json && Dialect::is_mentioned_in(text)) || has_version_line(text)
}

/// A huge data file in the folder is no reason to stop.
fn starts_like_spec(path: &Path) -> bool {
    let mut start = Vec::new();
    let _ = std::fs::File::open(path)
        .and_then(|file| std::io::Read::read_to_end(&mut std::io::Read::take(file, 1 << 16), &mut start));
    Dialect::is_mentioned_in(&String::from_utf8_lossy(&start))
}

/// For a file whose text cannot be had.
pub(super) fn is_named_like_contract(path: &Path) -> bool {
    let name = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    ["errors", "openapi", "swagger"].contains(&name.as_str())
}
