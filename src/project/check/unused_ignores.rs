//! Finds the suppressions that a run shows to be unused. A smaller run proves less.

use std::path::Path;

use crate::lint::coverage::Coverage;
use crate::lint::finding::Finding;
use crate::lint::rules::UNUSED_IGNORE;
use crate::lint::suppress::Suppressions;
use crate::project::files::Files;
use crate::project::run::{CheckRequest, CheckRun, Selections};

pub fn unused_ignores(
    files: &Files,
    request: &CheckRequest,
    selections: &Selections<'_>,
    run: &CheckRun,
    suppressions: Suppressions,
) -> Vec<Finding> {
    // What could not be read may hold the very finding that an ignore is for.
    if run.outcome.could_not_finish() || run.leaves_out_a_source {
        return Vec::new();
    }
    // A user who selects the rule by name wants an answer from any run.
    let is_selected = request.selection.names(&UNUSED_IGNORE);
    let coverage = if is_selected {
        Coverage::WholeApis
    } else {
        run.coverage()
    };
    let has_run = |rule, file: &str| {
        let path = files.true_path_of(Path::new(file));
        selections.is_on(rule, &path) && run.has_input_for(rule, request)
    };

    let mut unused = Vec::new();
    for mut finding in suppressions.unused(has_run, coverage) {
        let path = files.true_path_of(Path::new(&*finding.location.file));
        if let Some(severity) = selections.for_file(&path).severity(&UNUSED_IGNORE)
            && (is_selected || !may_serve_other_api(&path, request, run))
        {
            finding.severity = severity;
            unused.push(finding);
        }
    }
    unused
}

fn may_serve_other_api(path: &Path, request: &CheckRequest, run: &CheckRun) -> bool {
    if let Some(base) = run.bases.get(path) {
        return !base.is_covered;
    }
    let settings = request.settings.document.as_ref();
    settings.is_some_and(|document| document.source.path == path)
        && !run.sees_all_that_settings_cover(request)
}
