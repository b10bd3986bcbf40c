//! Adds up the results of a run's files: their findings, their counts and the notes about them.

use std::path::Path;
use std::sync::Arc;

use super::file::FileResult;
use crate::lint::check::{CheckedSpec, Findings};
use crate::model::catalog::Catalog;
use crate::project::catalogs::unmarked_catalog_beside;
use crate::project::discover::{Discovery, no_spec_in};
use crate::project::files::Files;
use crate::project::paths::true_path;
use crate::project::possible_spec::PossibleSpec;
use crate::project::run::{BlockedSpec, CheckRun, SpecSummary};
use crate::text::invalid::InvalidDocument;
use crate::text::words::count;

/// If more specs than this have no catalog, one note speaks of them all.
const MOST_NOTES_ON_MISSING_CATALOGS: usize = 5;

/// A run whose specs are checked, and whose catalogs are still to come.
pub struct Gathered {
    pub run: CheckRun,
    pub findings: Findings,
}

/// `results` has one entry for each of the discovery's possible specs, in their order.
pub fn gather(files: &Files, discovery: Discovery, results: Vec<FileResult>) -> Gathered {
    let mut gatherer = Gatherer::default();
    if discovery.errors.is_empty()
        && let Some(folder) = folder_without_spec(&discovery, &results)
    {
        gatherer.add_error(no_spec_in(files, folder));
    }
    for error in discovery.errors {
        gatherer.add_error(error);
    }
    gatherer.run.folders = discovery.folders;
    gatherer.run.clones = discovery.clones;
    gatherer.run.covers_whole_apis = discovery.covers_whole_apis;
    gatherer.run.outcome.notes = discovery.notes;

    for (file, result) in discovery.possible_specs.into_iter().zip(results) {
        gatherer.add_file(files, file, result);
    }
    gatherer.finish()
}

/// The first folder that was walked in vain. A mistyped path must not pass for a clean API.
fn folder_without_spec<'d>(discovery: &'d Discovery, results: &[FileResult]) -> Option<&'d Path> {
    for folder in &discovery.folders {
        let true_folder = true_path(folder);
        let mut files = discovery.possible_specs.iter().zip(results);
        let has_spec = files.any(|(file, result)| {
            let is_inside =
                file.path.starts_with(folder) || file.true_path.starts_with(&true_folder);
            (is_inside && !matches!(result, FileResult::NotASpec))
                || has_base_in(result, &true_folder)
        });
        if !has_spec {
            return Some(folder);
        }
    }
    None
}

/// A base's folder is worth naming without a spec: the run then covers the base.
fn has_base_in(result: &FileResult, folder: &Path) -> bool {
    let FileResult::Checked {
        catalog: Some(catalog),
        ..
    } = result
    else {
        return false;
    };
    catalog.base_paths().any(|base| base.starts_with(folder))
}

#[derive(Default)]
struct Gatherer {
    run: CheckRun,
    findings: Findings,
    /// One for each spec without a catalog. They come after all other notes.
    missing_catalog_notes: Vec<String>,
    has_invalid_spec: bool,
}

impl Gatherer {
    fn add_error(&mut self, error: InvalidDocument) {
        self.findings.findings.push(error.into());
    }

    fn add_note(&mut self, note: String) {
        self.run.outcome.notes.push(note);
    }

    fn add_file(&mut self, files: &Files, file: PossibleSpec, result: FileResult) {
        match result {
            FileResult::Checked { mut spec, catalog } => {
                if catalog.is_none() {
                    self.note_unmarked_catalog(files, &file);
                }
                self.take_notes(files, &file, &mut spec);
                self.add_counts(&spec);
                self.add_spec(file, *spec, catalog);
            }
            FileResult::Blocked { catalog_path } => self.run.blocked_specs.push(BlockedSpec {
                path: file.path,
                catalog: catalog_path,
            }),
            FileResult::Invalid(error) => {
                self.has_invalid_spec = true;
                self.add_error(error);
            }
            FileResult::NotASpec => {}
        }
    }

    fn note_unmarked_catalog(&mut self, files: &Files, file: &PossibleSpec) {
        if let Some(path) = unmarked_catalog_beside(files, &file.path) {
            let name = files.name(&path);
            self.add_note(format!(
                "{name} was passed over, because it lacks the line `errlint: 1`"
            ));
        }
    }

    fn take_notes(&mut self, files: &Files, file: &PossibleSpec, checked: &mut CheckedSpec) {
        let name = files.name(&file.path);
        self.run.outcome.notes.append(&mut checked.notes);
        if checked.operations == 0 && file.is_named {
            self.add_note(format!("{name} has no operations"));
        }
        if let Some(how) = &checked.inferred {
            let note = format!("{name} was checked without a catalog, {how}");
            self.missing_catalog_notes.push(note);
        }
    }

    fn add_counts(&mut self, checked: &CheckedSpec) {
        let outcome = &mut self.run.outcome;
        outcome.documents += 1;
        outcome.operations += checked.operations;
        outcome.error_responses += checked.error_responses;
        outcome.with_slugs += checked.with_slugs;
        outcome.slug_check = outcome.slug_check.max(checked.slug_check);
    }

    fn add_spec(
        &mut self,
        file: PossibleSpec,
        checked: CheckedSpec,
        catalog: Option<Arc<Catalog>>,
    ) {
        let spec = SpecSummary {
            path: file.path,
            true_path: file.true_path,
            catalog,
            has_operations: checked.operations > 0,
            version: checked.version,
            files: checked.files,
            mentions: checked.mentions,
        };
        // A spec without operations says nothing about which errors are in use.
        if checked.operations > 0
            && let Some(path) = spec.catalog_path()
        {
            let usage = self.run.usages.entry(path.to_owned()).or_default();
            usage.merge(checked.usage);
        }
        self.findings.merge(checked.found);
        self.run.specs.push(spec);
    }

    fn finish(self) -> Gathered {
        let mut run = self.run;
        let outcome = &mut run.outcome;
        if outcome.operations == 0 && outcome.notes.is_empty() && !run.specs.is_empty() {
            let specs = count(run.specs.len(), "spec");
            outcome
                .notes
                .push(format!("found {specs}, with no operations"));
        }
        outcome.notes.extend(shortened(self.missing_catalog_notes));

        // A spec that could not be read may use any error of any catalog.
        for usage in run.usages.values_mut() {
            usage.is_partial |= self.has_invalid_spec;
        }
        Gathered {
            run,
            findings: self.findings,
        }
    }
}

/// The notes on specs without a catalog, as the user sees them: few, and with advice at the end.
fn shortened(mut notes: Vec<String>) -> Vec<String> {
    if notes.len() > MOST_NOTES_ON_MISSING_CATALOGS {
        notes = vec![format!(
            "{} were checked without a catalog, each against the envelope that prevails in it",
            count(notes.len(), "spec")
        )];
    }
    if let Some(last) = notes.last_mut() {
        last.push_str(". `errlint init` drafts a catalog.");
    }
    notes
}
