//! Applies the safe fixes in memory, and keeps only those after which nothing new is found.

mod files;
mod neighbours;

use std::path::PathBuf;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{Member, Request, Run, Workspace};
use crate::lint::baseline::Baseline;
use crate::lint::fix;
use crate::lint::fix::Fix;
use crate::text::source::Source;
use crate::text::syntax::Document;
use crate::text::words::count;
use files::Originals;
use neighbours::Neighbours;

pub use files::write_all as write_fixes;

/// A fix can make room for another, as when two touch the same line.
const MOST_PASSES: usize = 10;
/// Bounds the search for the one fix among many that does harm.
const MOST_TRIALS: usize = 64;

#[derive(Default)]
pub struct Fixed {
    /// The edited files as they were. The overlay holds them as they are now.
    pub originals: Vec<Source>,
    pub count: usize,
    /// The run over the fixed texts, if anything was fixed.
    pub run: Option<Run>,
    /// Why some fixes were left.
    pub notes: IndexSet<String>,
}

/// Some fixes, applied and found harmless.
struct Improvement {
    overlay: FxHashMap<PathBuf, String>,
    run: Run,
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
    fn of(run: &Run) -> Self {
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
    workspace: &'f mut Workspace,
    request: &'f Request,
    neighbours: Neighbours,
    originals: Originals,
    notes: IndexSet<String>,
    trials: usize,
}

/// Leaves the fixed texts in the workspace's overlay.
pub fn fix(workspace: &mut Workspace, request: &Request, first: &Run) -> Fixed {
    let mut fixed = Fixed::default();
    if fixes_of(first).is_empty() {
        return fixed;
    }
    let neighbours = Neighbours::of(workspace, request, &Vec::from_iter(&first.members));
    let mut fixer = Fixer {
        workspace,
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
        fixer.workspace.overlay = improvement.overlay;
        fixed.run = Some(improvement.run);
        fixed.count += improvement.count;
    }
    fixed.notes = fixer.notes;
    fixed
        .notes
        .extend(fixer.originals.refusals(fixer.workspace));
    let left = fixes_of(fixed.run.as_ref().unwrap_or(first)).len();
    if left > 0 && fixed.notes.is_empty() {
        let cause = "would have changed more of the text than was meant, or caused a new finding";
        fixed
            .notes
            .insert(format!("left {} that {cause}", count(left, "fix")));
    }
    fixed.originals = fixer.originals.into_edited(fixer.workspace);
    fixed
}

/// Whether one fix, as an editor offers it, would change a request or a success of these specs or their neighbours.
pub fn harms_a_spec(
    workspace: &Workspace,
    request: &Request,
    members: &[&Member],
    fix: &Fix,
) -> bool {
    !Neighbours::of(workspace, request, members)
        .objections(workspace, request, &[fix])
        .harmful
        .is_empty()
}

fn fixes_of(run: &Run) -> Vec<&Fix> {
    run.outcome
        .findings
        .iter()
        .filter_map(|finding| finding.fix.as_ref())
        .collect()
}

impl Fixer<'_> {
    fn pass(&mut self, run: &Run) -> Option<Improvement> {
        let mut fixes = fixes_of(run);
        fixes.retain(|fix| {
            fix.edits.iter().all(|edit| {
                self.originals
                    .may_edit(self.workspace, self.request, &edit.path)
            })
        });
        if fixes.is_empty() {
            return None;
        }
        let objections = self
            .neighbours
            .objections(self.workspace, self.request, &fixes);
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
        Faults::of(&self.workspace.run_over(specs, self.request, &|_| {}))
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
        let unfixed = std::mem::replace(&mut self.workspace.overlay, overlay);
        let run = self.workspace.run(self.request, &|_| {});
        let in_affected = self.faults_in(&before.affected);
        let overlay = std::mem::replace(&mut self.workspace.overlay, unfixed);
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
        let mut overlay = self.workspace.overlay.clone();
        let (edits, count) = fix::plan(fixes);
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
