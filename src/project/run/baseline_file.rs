//! Reads the baseline, and translates between its names for files and a report's.
//!
//! A report names a file from the current folder. A baseline names it from its own folder, so that
//! it works wherever errlint is run.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::lint::baseline::{self, Baseline};
use crate::lint::outcome::Outcome;
use crate::lint::rules::STALE_BASELINE;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::git::Repository;
use crate::project::paths::true_path;
use crate::text::source::{normalize, relative_name};
use crate::text::syntax::Document;

pub struct BaselineFile {
    pub path: PathBuf,
    pub baseline: Baseline,
    /// As it was read. `None` if there was no file.
    document: Option<Document>,
    /// The true path of the folder that its names are relative to.
    folder: PathBuf,
    /// What it calls each file, by true path. A file keeps that name, however a run names it.
    stored_names: FxHashMap<PathBuf, String>,
}

/// A baseline as one run would rewrite it.
pub struct BaselineUpdate {
    pub baseline: Baseline,
    /// The stale entries.
    pub dropped: Baseline,
}

/// What to do if the baseline's file does not exist.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MissingBaseline {
    /// Go on with an empty one, as when it is about to be written.
    StartEmpty,
    /// Fail if the user or the settings named it, and otherwise go on without one.
    FailIfNamed,
    /// Go on without one, unless the user named it.
    FailIfGiven,
}

/// Reads the baseline that was `given`, or the one in the settings, or the one beside them.
pub fn load_baseline(
    files: &Files,
    given: Option<&Path>,
    settings: &Settings,
    if_missing: MissingBaseline,
) -> Result<Option<BaselineFile>, InvalidDocuments> {
    let named = match given {
        Some(path) => Some(files.absolute(path)),
        None => settings.baseline.clone(),
    };
    let is_named = named.is_some();
    let path = named.unwrap_or_else(|| settings.folder.join(baseline::DEFAULT_NAME));
    files.add_input(&path);

    if path.exists() {
        let document = files.parse_input(&path)?;
        let mut file = BaselineFile::new(path, &Baseline::read(&document)?);
        file.document = Some(document);
        return Ok(Some(file));
    }
    if if_missing == MissingBaseline::StartEmpty {
        return Ok(Some(BaselineFile::new(path, &Baseline::default())));
    }
    if !is_named || (if_missing == MissingBaseline::FailIfGiven && given.is_none()) {
        return Ok(None);
    }
    let name = files.name(&path);
    let message = format!("cannot read the baseline {name}: there is no such file");
    let help = "Write it with `--update-baseline`.";
    Err(files.invalid(&path, message, help).into())
}

impl BaselineFile {
    /// If `stored` has several names for one file, all of its entries get the first of them.
    fn new(path: PathBuf, stored: &Baseline) -> Self {
        let mut file = Self {
            folder: true_path(path.parent().unwrap_or(&path)),
            path,
            baseline: Baseline::default(),
            document: None,
            stored_names: FxHashMap::default(),
        };
        let mut first_names = FxHashMap::default();
        for name in stored.documents() {
            let path = file.true_path_of(name);
            let first = file.stored_names.entry(path).or_insert(name.to_owned());
            first_names.insert(name, first.clone());
        }
        file.baseline = stored.renamed(&|name| first_names[name].clone());
        file
    }

    pub fn updated(&self, found: Baseline, stale: Baseline) -> BaselineUpdate {
        BaselineUpdate {
            baseline: self.baseline.without(&stale).with(found),
            dropped: stale,
        }
    }

    /// Counts the entries of `stale`, and reports them if that rule is on. `command` is the one
    /// whose run they did not match.
    pub fn add_stale(
        &self,
        stale: &Baseline,
        selection: &Selection,
        command: &str,
        outcome: &mut Outcome,
    ) {
        outcome.stale_baseline = stale.len();
        if let Some(severity) = selection.severity(&STALE_BASELINE)
            && let Some(document) = &self.document
            && outcome.stale_baseline > 0
        {
            let first_name = |name: &str| match self.stored_names.get(&self.true_path_of(name)) {
                Some(first) => first.clone(),
                None => name.to_owned(),
            };
            let findings = stale.report_as_stale(document, &first_name, severity, command);
            outcome.findings.extend(findings);
        }
    }

    /// The file that one of the baseline's names stands for.
    pub fn true_path_of(&self, stored_name: &str) -> PathBuf {
        let from_true_folder = normalize(&self.folder.join(stored_name));
        // A baseline that was written through a link may count its `..` from the link.
        let from_link = normalize(&self.path.with_file_name(stored_name));
        if !from_true_folder.exists() && from_link.exists() {
            true_path(&from_link)
        } else {
            true_path(&from_true_folder)
        }
    }

    /// A function from a report's name for a file to the baseline's. It asks the disk only once for
    /// each file.
    pub fn renamer(&self, files: &Files) -> impl Fn(&str) -> String {
        let known: RefCell<FxHashMap<String, String>> = RefCell::default();
        move |reported_name| {
            if let Some(name) = known.borrow().get(reported_name) {
                return name.clone();
            }
            let name = self.name_for(files, reported_name);
            known
                .borrow_mut()
                .insert(reported_name.to_owned(), name.clone());
            name
        }
    }

    fn name_for(&self, files: &Files, reported_name: &str) -> String {
        let named = files.absolute(Path::new(reported_name));
        let resolved = true_path(&named);
        if let Some(stored) = self.stored_names.get(&resolved) {
            return stored.clone();
        }
        let project = match Repository::holding(&self.folder) {
            Some(repository) => repository.top,
            None => self.folder.clone(),
        };
        // A link out of the project, as into a build's cache, leads elsewhere on another machine.
        if resolved.starts_with(project) {
            relative_name(&resolved, &self.folder)
        } else {
            relative_name(&named, &self.folder)
        }
    }
}
