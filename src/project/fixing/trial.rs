//! Tries out a set of fixes: applies them in memory, checks again, and compares the findings.

use std::mem;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::originals::Originals;
use crate::lint::baseline::Baseline;
use crate::lint::fix::{Fix, Plan};
use crate::project::check::{check, check_paths};
use crate::project::files::Files;
use crate::project::run::{CheckRequest, CheckRun};
use crate::text::source::Source;
use crate::text::syntax::{Document, Edit};

/// Texts that take the place of files, by true path.
type Overlay = FxHashMap<PathBuf, String>;

/// What a set of fixes that has passed its trial would give.
pub struct Improvement {
    pub overlay: Overlay,
    /// The run over the texts of `overlay`.
    pub run: CheckRun,
    /// It does not count the fixes that wait for the next pass.
    pub fix_count: usize,
}

/// The trials of one pass. Each starts from the same texts, and is compared with the same findings.
pub struct Trials<'t> {
    files: &'t mut Files,
    request: &'t CheckRequest,
    originals: &'t Originals,
    /// The specs outside the run that use a file which may be edited.
    other_specs: &'t [PathBuf],
    before_in_run: FindingSet,
    before_in_other_specs: FindingSet,
}

impl<'t> Trials<'t> {
    /// `run` is the run over `files` as they are now.
    pub fn new(
        files: &'t mut Files,
        request: &'t CheckRequest,
        originals: &'t Originals,
        run: &CheckRun,
        other_specs: &'t [PathBuf],
    ) -> Self {
        let before_in_other_specs = check_other_specs(files, request, other_specs);
        Self {
            files,
            request,
            originals,
            other_specs,
            before_in_run: FindingSet::of(run),
            before_in_other_specs,
        }
    }

    /// The fixes pass if they remove a finding of the run, and add none to any spec. Whether they
    /// pass or not, the files are left as they were.
    pub fn try_fixes(&mut self, fixes: &[&Fix]) -> Option<Improvement> {
        let plan = Plan::of(fixes);
        let fixed_overlay = self.overlay_after(&plan)?;

        // Swap the fixed texts in, check them, and swap them out again.
        let unfixed_overlay = mem::replace(&mut self.files.overlay, fixed_overlay);
        let run = check(self.files, self.request);
        let in_other_specs = check_other_specs(self.files, self.request, self.other_specs);
        let fixed_overlay = mem::replace(&mut self.files.overlay, unfixed_overlay);

        let has_passed = FindingSet::of(&run).is_better_than(&self.before_in_run)
            && in_other_specs.is_no_worse_than(&self.before_in_other_specs);
        if !has_passed {
            return None;
        }
        Some(Improvement {
            overlay: fixed_overlay,
            run,
            fix_count: plan.fix_count,
        })
    }

    /// `None` if one of the files cannot take its edits.
    fn overlay_after(&self, plan: &Plan<'_>) -> Option<Overlay> {
        let mut overlay = self.files.overlay.clone();
        for (path, edits) in &plan.edits_by_file {
            let original = self.originals.get(path)?;
            let current_text = match overlay.remove(path) {
                Some(text_of_earlier_pass) => text_of_earlier_pass,
                None => original.text.to_owned(),
            };
            overlay.insert(path.clone(), edited_text(original, current_text, edits)?);
        }
        Some(overlay)
    }
}

/// `None` if the result would not mean what the edits intend, or not fit the file's encoding.
fn edited_text(original: &Source, current_text: String, edits: &[&Edit]) -> Option<String> {
    let source = Source::new(original.path.clone(), original.name.clone(), current_text);
    let Ok(document) = Document::parse(source) else {
        // The file has changed since it was checked, so the edits no longer fit it.
        return None;
    };
    let text = document.edited(edits)?;
    let can_be_written = original.encoding.encode(&text).is_some();
    if !can_be_written {
        return None;
    }
    Some(text)
}

fn check_other_specs(files: &Files, request: &CheckRequest, specs: &[PathBuf]) -> FindingSet {
    // Given no paths, `check_paths` would look for specs itself.
    if specs.is_empty() {
        return FindingSet::default();
    }
    FindingSet::of(&check_paths(files, request, specs))
}

/// A run's findings, in a form that can be compared before and after an edit.
#[derive(Default)]
struct FindingSet {
    /// A baseline knows a finding by what it is about and not by its line, which edits shift.
    ordinary: Baseline,
    /// How many findings stop the run, as an unreadable file does. A baseline leaves those out.
    fatal_count: usize,
}

impl FindingSet {
    fn of(run: &CheckRun) -> Self {
        let findings = &run.outcome.findings;
        let fatal = findings.iter().filter(|finding| finding.stops_the_run());
        let keep_file_name = str::to_owned;
        Self {
            ordinary: Baseline::of(findings, &keep_file_name),
            fatal_count: fatal.count(),
        }
    }

    fn is_no_worse_than(&self, before: &Self) -> bool {
        let new_findings = self.ordinary.without(&before.ordinary);
        new_findings.len() == 0 && self.fatal_count == before.fatal_count
    }

    fn is_better_than(&self, before: &Self) -> bool {
        self.is_no_worse_than(before) && self.ordinary != before.ordinary
    }
}
