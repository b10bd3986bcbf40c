//! Applies the safe fixes in memory, and keeps only those after which nothing new is found.

mod files;
mod neighbours;

use std::path::PathBuf;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::check::{check, check_paths};
use super::files::Files;
use super::run::{CheckRequest, CheckRun, SpecSummary};
use crate::lint::baseline::Baseline;
use crate::lint::fix::Fix;
use crate::text::source::Source;
use crate::text::syntax::Document;
use crate::text::words::count;
use files::Originals;
use neighbours::Neighbours;

pub use files::write_fixes;

/// A fix can make room for another, as when two touch the same line.
const MOST_PASSES: usize = 10;
/// Bounds the search for the one fix among many that does harm.
const MOST_TRIALS: usize = 64;

#[derive(Default)]
pub struct FixResult {
    /// The edited files as they were. The overlay holds them as they are now.
    pub originals: Vec<Source>,
    pub count: usize,
    /// The run over the fixed texts, if anything was fixed.
    pub run: Option<CheckRun>,
    /// Why some fixes were left.
    pub notes: IndexSet<String>,
}

/// Some fixes, applied and found harmless.
struct Improvement {
    overlay: FxHashMap<PathBuf, String>,
    run: CheckRun,
    count: usize,
}

/// What was found before a pass's fixes.
struct Before {
    in_run: Faults,
    /// The specs outside the run that use an edited file.
    affected: Vec<PathBuf>,
    in_affected: Faults,
}

/// A run's findings, in a form that no edit shifts.
#[derive(Default)]
struct Faults {
    entries: Baseline,
    unreadable: usize,
}

impl Faults {
    fn of(run: &CheckRun) -> Self {
        let findings = &run.outcome.findings;
        let unreadable = findings
            .iter()
            .filter(|finding| finding.stops_the_run())
            .count();
        Self {
            entries: Baseline::of(findings, &str::to_owned),
            unreadable,
        }
    }

    fn adds_nothing_to(&self, before: &Self) -> bool {
        self.entries.without(&before.entries).len() == 0 && self.unreadable == before.unreadable
    }
}

struct Fixer<'f> {
    files: &'f mut Files,
    request: &'f CheckRequest,
    neighbours: Neighbours,
    originals: Originals,
    notes: IndexSet<String>,
    trials: usize,
}

/// Leaves the fixed texts in the workspace's overlay.
pub fn fix_in_memory(files: &mut Files, request: &CheckRequest, first: &CheckRun) -> FixResult {
    let mut fixed = FixResult::default();
    if fixes_of(first).is_empty() {
        return fixed;
    }
    let neighbours = Neighbours::of(files, request, &Vec::from_iter(&first.specs));
    let mut fixer = Fixer {
        files,
        request,
        neighbours,
        originals: Originals::default(),
        notes: IndexSet::new(),
        trials: 0,
    };
    for _ in 0..MOST_PASSES {
        let Some(improvement) = fixer.pass(fixed.run.as_ref().unwrap_or(first)) else {
            break;
        };
        fixer.files.overlay = improvement.overlay;
        fixed.run = Some(improvement.run);
        fixed.count += improvement.count;
    }
    fixed.notes = fixer.notes;
    fixed.notes.extend(fixer.originals.refusals(fixer.files));
    let left = fixes_of(fixed.run.as_ref().unwrap_or(first)).len();
    if left > 0 && fixed.notes.is_empty() {
        let cause = "would have changed more of the text than was meant, or caused a new finding";
        fixed
            .notes
            .insert(format!("left {} that {cause}", count(left, "fix")));
    }
    fixed.originals = fixer.originals.into_edited(fixer.files);
    fixed
}

/// Whether one fix, as an editor offers it, leaves alone the requests and successes of these specs or their neighbours.
pub fn is_safe_fix(
    files: &Files,
    request: &CheckRequest,
    members: &[&SpecSummary],
    fix: &Fix,
) -> bool {
    Neighbours::of(files, request, members)
        .objections(files, request, &[fix])
        .harmful
        .is_empty()
}

fn fixes_of(run: &CheckRun) -> Vec<&Fix> {
    run.outcome
        .findings
        .iter()
        .filter_map(|finding| finding.fix.as_ref())
        .collect()
}

impl Fixer<'_> {
    fn pass(&mut self, run: &CheckRun) -> Option<Improvement> {
        let mut fixes = fixes_of(run);
        fixes.retain(|fix| {
            fix.edits.iter().all(|edit| {
                self.originals
                    .may_edit(self.files, self.request, &edit.path)
            })
        });
        if fixes.is_empty() {
            return None;
        }
        let objections = self.neighbours.objections(self.files, self.request, &fixes);
        self.notes.extend(objections.notes);
        let harmless = fixes
            .into_iter()
            .enumerate()
            .filter(|(index, _)| !objections.harmful.contains(index));
        let harmless: Vec<&Fix> = harmless.map(|(_, fix)| fix).collect();
        let in_affected = self.faults_in(&objections.affected);
        self.most_that_improve(
            &harmless,
            &Before {
                in_run: Faults::of(run),
                affected: objections.affected,
                in_affected,
            },
        )
    }

    fn faults_in(&self, specs: &[PathBuf]) -> Faults {
        if specs.is_empty() {
            return Faults::default();
        }
        Faults::of(&check_paths(self.files, self.request, specs))
    }

    /// Tries all at once, and halves a batch that fails.
    fn most_that_improve(&mut self, fixes: &[&Fix], before: &Before) -> Option<Improvement> {
        let mut kept: Vec<&Fix> = Vec::new();
        let mut best = None;
        let mut batches = vec![fixes];
        while let Some(batch) = batches.pop() {
            if batch.is_empty() || self.trials == MOST_TRIALS {
                break;
            }
            let trial = [&kept, batch].concat();
            match self.try_fixes(&trial, before) {
                Some(improvement) => {
                    kept = trial;
                    best = Some(improvement);
                }
                None if batch.len() > 1 => {
                    batches.extend(batch.chunks(batch.len().div_ceil(2)).rev())
                }
                None => {}
            }
        }
        best
    }

    /// The workspace's overlay is as it was afterwards.
    fn try_fixes(&mut self, fixes: &[&Fix], before: &Before) -> Option<Improvement> {
        self.trials += 1;
        let (overlay, count) = self.overlay_with(fixes)?;
        let unfixed = std::mem::replace(&mut self.files.overlay, overlay);
        let run = check(self.files, self.request);
        let in_affected = self.faults_in(&before.affected);
        let overlay = std::mem::replace(&mut self.files.overlay, unfixed);
        let in_run = Faults::of(&run);
        let is_better = in_run.adds_nothing_to(&before.in_run)
            && in_run.entries != before.in_run.entries
            && in_affected.adds_nothing_to(&before.in_affected);
        is_better.then_some(Improvement {
            overlay,
            run,
            count,
        })
    }

    /// With the number of fixes in it. `None` if a text would not mean what its edits intend.
    fn overlay_with(&self, fixes: &[&Fix]) -> Option<(FxHashMap<PathBuf, String>, usize)> {
        let mut overlay = self.files.overlay.clone();
        let (edits, count) = crate::lint::fix::plan(fixes);
        for (path, edits) in edits {
            let original = self.originals.get(&path)?;
            let text = overlay
                .remove(&path)
                .unwrap_or_else(|| original.text.to_owned());
            let edited = Document::parse(Source::new(path.clone(), original.name.clone(), text))
                .ok()?
                .edited(&edits)?;
            original.encoding.encode(&edited)?;
            overlay.insert(path, edited);
        }
        Some((overlay, count))
    }
}
