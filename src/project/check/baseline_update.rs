//! What one run means for the baseline: which entries it adds, and which it shows to be stale.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::lint::baseline::Baseline;
use crate::lint::rules::Rule;
use crate::project::catalogs::{CatalogCache, CatalogChoice};
use crate::project::files::Files;
use crate::project::run::{BaselineFile, BaselineUpdate, CheckRequest, CheckRun, Selections};

/// The baseline with this run's findings in it, and without its stale entries.
pub fn updated_baseline(
    files: &Files,
    request: &CheckRequest,
    run: &CheckRun,
    file: &BaselineFile,
) -> BaselineUpdate {
    // A breaking change is accepted with a reason, one at a time, and never in bulk.
    let found = Baseline::of(&run.outcome.findings, &file.renamer(files))
        .only(|_, rule_id| !Rule::named(rule_id).is_some_and(Rule::needs_older_contract));

    let mut stale = Baseline::default();
    let has_read_all = !run.outcome.could_not_finish() && !run.leaves_out_a_source;
    if has_read_all && !leaves_out_a_catalog(files, request, run) {
        let coverage = Coverage::of(request, run);
        let unmatched = file.baseline.without(&found);
        let recorded = unmatched.recorded();
        stale = unmatched
            .without(&recorded)
            .only(|name, rule_id| coverage.includes(&file.true_path_of(name), rule_id))
            .with(recorded.only(|name, _| coverage.is_deleted(&file.true_path_of(name))));
    }
    file.updated(found, stale)
}

/// With `--no-catalog`, a spec that has a catalog lacks the findings that it usually gets.
fn leaves_out_a_catalog(files: &Files, request: &CheckRequest, run: &CheckRun) -> bool {
    if !matches!(request.catalog, CatalogChoice::None) {
        return false;
    }
    let catalogs = CatalogCache::default();
    run.specs.iter().any(|spec| {
        catalogs
            .path_for(
                files,
                &spec.path,
                &CatalogChoice::Nearest,
                &request.settings,
            )
            .is_some()
    })
}

/// The entries that a run could have matched. Only those can be stale.
struct Coverage<'a> {
    request: &'a CheckRequest,
    run: &'a CheckRun,
    selections: Selections<'a>,
    files_read: FxHashSet<&'a Path>,
}

impl<'a> Coverage<'a> {
    fn of(request: &'a CheckRequest, run: &'a CheckRun) -> Self {
        let mut files_read: FxHashSet<&Path> = run.contract_paths().map(PathBuf::as_path).collect();
        for spec in &run.specs {
            files_read.extend(spec.files.iter().map(PathBuf::as_path));
        }
        if let Some(settings) = &request.settings.document {
            files_read.insert(&settings.source.path);
        }
        Self {
            request,
            run,
            selections: Selections::of(request, run),
            files_read,
        }
    }

    fn is_deleted(&self, path: &Path) -> bool {
        !path.exists() && self.run.has_walked(path)
    }

    fn includes(&self, path: &Path, rule_id: &str) -> bool {
        if self.is_deleted(path) {
            return true;
        }
        if !self.files_read.contains(path) {
            return false;
        }
        // No run will ever match the entry of a rule that does not exist.
        let Some(rule) = Rule::named(rule_id) else {
            return true;
        };
        self.selections.is_on(rule, path)
            && self.run.has_input_for(rule, self.request)
            && (!rule.checks_suppressions || self.run.sees_all_that_settings_cover(self.request))
    }
}
