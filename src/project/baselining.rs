//! The baseline's file, and what one run means for its entries.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::git::Repository;
use super::{
    CatalogCache, CatalogChoice, CheckRequest, CheckRun, Files, InvalidDocuments, SpecSummary,
    true_path,
};
use crate::lint::baseline::{self, Baseline};
use crate::lint::rules::Rule;
use crate::lint::settings::Settings;

use crate::text::source::{normalize, relative_name};

pub struct BaselineFile {
    pub path: PathBuf,
    pub baseline: Baseline,
    /// What its documents are relative to.
    folder: PathBuf,
    /// What it calls each file, by true path. A file keeps the name that it has there, however a run names it.
    stored_names: FxHashMap<PathBuf, String>,
}

/// What to do if the baseline's file does not exist.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MissingBaseline {
    /// Go on with an empty one, as when it is about to be written.
    StartEmpty,
    /// Fail if the user or the settings named it, and otherwise go on without one.
    FailIfNamed,
}

/// A baseline as one run would rewrite it.
pub struct BaselineUpdate {
    pub baseline: Baseline,
    /// How many stale entries were dropped.
    pub dropped: usize,
}

/// A baseline that was asked for must exist, unless it is about to be written.
pub fn load_baseline(
    files: &Files,
    given: Option<&Path>,
    settings: &Settings,
    if_missing: MissingBaseline,
) -> Result<Option<BaselineFile>, InvalidDocuments> {
    let asked_for = given
        .map(|path| files.absolute(path))
        .or_else(|| settings.baseline.clone());
    let path = asked_for
        .clone()
        .unwrap_or_else(|| settings.folder.join(baseline::DEFAULT_NAME));
    files.add_input(&path);
    let baseline = match path.exists() {
        true => Baseline::read(&files.parse_input(&path)?)?,
        false if if_missing == MissingBaseline::StartEmpty => Baseline::default(),
        false if asked_for.is_none() => return Ok(None),
        false => {
            return Err(files
                .invalid(
                    &path,
                    format!(
                        "cannot read the baseline {}: there is no such file",
                        files.name(&path)
                    ),
                    "Write it with `errlint check --update-baseline`.",
                )
                .into());
        }
    };
    Ok(Some(BaselineFile::new(path, baseline)))
}

impl BaselineFile {
    fn new(path: PathBuf, stored: Baseline) -> Self {
        let folder = true_path(path.parent().unwrap_or(&path));
        let mut file = Self {
            path,
            baseline: Baseline::default(),
            folder,
            stored_names: FxHashMap::default(),
        };
        let mut first_names: FxHashMap<String, String> = FxHashMap::default();
        for document in stored.documents() {
            let true_place = file.true_path_of(document);
            let first = file
                .stored_names
                .entry(true_place)
                .or_insert_with(|| document.to_owned());
            first_names.insert(document.to_owned(), first.clone());
        }
        file.baseline = stored.renamed(&|document| first_names[document].clone());
        file
    }

    fn true_path_of(&self, document: &str) -> PathBuf {
        let from_true_folder = normalize(&self.folder.join(document));
        // A baseline that was written through a link may count its `..` from the link.
        let as_named = normalize(&self.path.with_file_name(document));
        true_path(if !from_true_folder.exists() && as_named.exists() {
            &as_named
        } else {
            &from_true_folder
        })
    }

    /// Turns the name that reports give a document into the baseline's, on which the current folder has no bearing.
    fn renamer(&self, files: &Files) -> impl Fn(&str) -> String {
        let known: RefCell<FxHashMap<String, String>> = RefCell::default();
        move |name| {
            known
                .borrow_mut()
                .entry(name.to_owned())
                .or_insert_with(|| self.name_of(files, name))
                .clone()
        }
    }

    fn name_of(&self, files: &Files, name: &str) -> String {
        let named = files.absolute(Path::new(name));
        let true_place = true_path(&named);
        if let Some(stored) = self.stored_names.get(&true_place) {
            return stored.clone();
        }
        // A link that leads out of the project, as into a build's cache, leads elsewhere on another machine.
        let project = Repository::holding(&self.folder)
            .map_or(self.folder.clone(), |repository| repository.top);
        relative_name(
            if true_place.starts_with(project) {
                &true_place
            } else {
                &named
            },
            &self.folder,
        )
    }
}

impl CheckRun {
    /// The baseline's entries that this run could have matched and did not.
    fn stale_entries(
        &self,
        files: &Files,
        request: &CheckRequest,
        file: &BaselineFile,
        current: &Baseline,
    ) -> Baseline {
        let read = self
            .specs
            .iter()
            .flat_map(|member| member.files.iter().chain([&member.path]))
            .chain(self.catalogs.keys());
        let read: FxHashSet<&Path> = read
            .map(PathBuf::as_path)
            .chain(
                request
                    .settings
                    .document
                    .iter()
                    .map(|document| document.source.path.as_path()),
            )
            .collect();
        let has_catalog = |member: &SpecSummary| {
            CatalogCache::default()
                .path_for(
                    files,
                    &member.path,
                    &CatalogChoice::Nearest,
                    &request.settings,
                )
                .is_some()
        };
        if matches!(request.catalog, CatalogChoice::None) && self.specs.iter().any(has_catalog) {
            return Baseline::default();
        }
        file.baseline.without(current).only(|document, rule| {
            let path = file.true_path_of(document);
            let is_gone = !path.exists() && self.has_walked(&path);
            !self.outcome.could_not_finish()
                && (is_gone
                    || (read.contains(path.as_path())
                        && Rule::named(rule).is_none_or(|rule| {
                            self.ran(rule, request)
                                && (!rule.checks_suppressions || self.sees_every_api(request))
                        })))
        })
    }
}

/// The baseline with this run's findings in it and its stale entries dropped, and how many those were.
pub fn updated_baseline(
    files: &Files,
    request: &CheckRequest,
    run: &CheckRun,
    file: &BaselineFile,
) -> BaselineUpdate {
    // A breaking change is accepted with a reason, one at a time, and never in bulk.
    let current = Baseline::of(&run.outcome.findings, &file.renamer(files));
    let current =
        current.only(|_, rule| Rule::named(rule).is_none_or(|rule| !rule.needs_older_contract()));
    let stale = run.stale_entries(files, request, file, &current);
    BaselineUpdate {
        baseline: file.baseline.without(&stale).with(current),
        dropped: stale.len(),
    }
}

/// Applies the baseline, and puts the findings in order.
pub fn finish_check(files: &Files, request: &CheckRequest, run: &mut CheckRun) {
    if let Some(file) = &request.baseline {
        run.outcome.stale_baseline = updated_baseline(files, request, run, file).dropped;
        file.baseline.apply(&mut run.outcome, &file.renamer(files));
    }
    run.outcome.sort_and_fingerprint();
}
