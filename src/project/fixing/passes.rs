//! Fixes what can be fixed, and then does the same for the findings that are left.

use indexmap::IndexSet;

use super::neighbours::Neighbours;
use super::originals::Originals;
use super::search::Search;
use super::trial::{Improvement, Trials};
use crate::lint::fix::Fix;
use crate::project::files::Files;
use crate::project::run::{CheckRequest, CheckRun, SpecSummary};
use crate::text::source::Source;
use crate::text::words::count;

/// Of two fixes that touch the same text, the second has to wait for the next pass.
const MAX_PASSES: usize = 10;
/// For all passes together. Each trial is a whole run of `check`.
const MAX_TRIALS: usize = 64;

#[derive(Default)]
pub struct FixResult {
    /// The edited files as they were. The overlay has them as they are now.
    pub originals: Vec<Source>,
    /// How many fixes were applied.
    pub count: usize,
    /// The run over the fixed texts, if anything was fixed.
    pub run: Option<CheckRun>,
    /// Why some fixes were left.
    pub notes: IndexSet<String>,
}

/// Applies the harmless fixes of `first_run`, and leaves the fixed texts in `files.overlay`.
pub fn fix_in_memory(files: &mut Files, request: &CheckRequest, first_run: &CheckRun) -> FixResult {
    if offered_fixes(first_run).is_empty() {
        return FixResult::default();
    }

    let mut fixer = Fixer::new(files, request, first_run);
    let mut fixed_run = None;
    let mut fix_count = 0;
    for _ in 0..MAX_PASSES {
        let latest_run = fixed_run.as_ref().unwrap_or(first_run);
        let Some(improvement) = fixer.find_improvement(files, latest_run) else {
            break;
        };
        files.overlay = improvement.overlay;
        fixed_run = Some(improvement.run);
        fix_count += improvement.fix_count;
    }

    let last_run = fixed_run.as_ref().unwrap_or(first_run);
    let notes = fixer.notes_on_fixes_left(files, last_run);
    FixResult {
        originals: fixer.originals.into_edited(files),
        count: fix_count,
        run: fixed_run,
        notes,
    }
}

/// What is kept from one pass to the next.
struct Fixer<'r> {
    request: &'r CheckRequest,
    originals: Originals,
    neighbours: Neighbours,
    search: Search,
    /// Why the neighbours have ruled out fixes.
    objections: IndexSet<String>,
}

impl<'r> Fixer<'r> {
    fn new(files: &Files, request: &'r CheckRequest, first_run: &CheckRun) -> Self {
        let specs: Vec<&SpecSummary> = first_run.specs.iter().collect();
        Self {
            request,
            originals: Originals::default(),
            neighbours: Neighbours::find(files, request, &specs),
            search: Search::with_max_trials(MAX_TRIALS),
            objections: IndexSet::new(),
        }
    }

    /// One pass over the fixes that `run` offers. `None` if none of them can be kept.
    fn find_improvement(&mut self, files: &mut Files, run: &CheckRun) -> Option<Improvement> {
        let mut fixes = offered_fixes(run);
        fixes.retain(|fix| self.originals.may_apply(files, self.request, fix));
        if fixes.is_empty() {
            return None;
        }

        let review = self.neighbours.review(files, self.request, &fixes);
        self.objections.extend(review.objections);

        let mut trials = Trials::new(
            files,
            self.request,
            &self.originals,
            run,
            &review.other_affected_specs,
        );
        self.search
            .keep_what_passes(&review.allowed, |some_fixes| trials.try_fixes(some_fixes))
    }

    fn notes_on_fixes_left(&self, files: &Files, last_run: &CheckRun) -> IndexSet<String> {
        let mut notes = self.objections.clone();
        notes.extend(self.originals.notes_on_refusals(files));

        // Without a reason of the first two kinds, what is left has failed its trial.
        let fixes_left = offered_fixes(last_run).len();
        if fixes_left > 0 && notes.is_empty() {
            notes.insert(format!(
                "left {} that would have changed more of the text than was meant, or caused a new \
                 finding",
                count(fixes_left, "fix")
            ));
        }
        notes
    }
}

fn offered_fixes(run: &CheckRun) -> Vec<&Fix> {
    let findings = run.outcome.findings.iter();
    findings
        .filter_map(|finding| finding.fix.as_ref())
        .collect()
}
