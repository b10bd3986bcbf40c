//! Applies the safe fixes in memory, and keeps only those after which nothing new is found.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{Request, Run, Workspace};
use crate::baseline::Baseline;
use crate::finding::Fix;
use crate::fix;
use crate::source::Source;

/// A fix can make room for another, as when two touch the same line.
const MOST_PASSES: usize = 10;
/// Bounds the search for the one fix among many that does harm.
const MOST_TRIALS: usize = 64;

#[derive(Default)]
pub struct Fixed {
    /// The files as they were, by true path. The overlay holds them as they are now.
    pub originals: BTreeMap<PathBuf, Source>,
    pub count: usize,
    trials: usize,
    /// The paths of the other specs that may share a file, and their findings before any fix.
    neighbours: Option<(Vec<PathBuf>, Baseline)>,
}

impl Workspace {
    /// `run` becomes the run over the fixed texts.
    pub fn fix(&mut self, request: &Request, run: &mut Run) -> Fixed {
        let mut fixed = Fixed { neighbours: self.neighbours(request, run), ..Fixed::default() };
        for _ in 0..MOST_PASSES {
            let mut fixes: Vec<Fix> = run.outcome.findings.iter().filter_map(|finding| finding.fix.clone()).collect();
            fixes.retain(|fix| fix.edits.iter().all(|edit| self.remember(&edit.path, &mut fixed)));
            let (base, mut kept) = (self.overlay.clone(), Vec::new());
            let mut batches = vec![&fixes[..]];
            let mut best = None;
            while let Some(batch) = batches.pop().filter(|batch| !batch.is_empty() && fixed.trials < MOST_TRIALS) {
                fixed.trials += 1;
                let trial: Vec<&Fix> = kept.iter().copied().chain(batch).collect();
                match self.try_fixes(&trial, request, run, &fixed) {
                    Some(result) => (kept, best) = (trial, Some((result, self.overlay.clone()))),
                    None if batch.len() > 1 => batches.extend(batch.chunks(batch.len().div_ceil(2)).rev()),
                    None => {}
                }
                self.overlay = base.clone();
            }
            let Some(((after, applied), overlay)) = best else { break };
            (*run, self.overlay) = (after, overlay);
            fixed.count += applied;
        }
        run.outcome.findings.iter_mut().for_each(|finding| finding.fix = None);
        fixed.originals.retain(|path, _| self.overlay.contains_key(path));
        fixed
    }

    /// A fix in a fragment must not harm a spec outside the run: those of the settings, or else beside the catalog.
    fn neighbours(&self, request: &Request, run: &Run) -> Option<(Vec<PathBuf>, Baseline)> {
        let mut edits =
            run.outcome.findings.iter().filter_map(|finding| finding.fix.as_ref()).flat_map(|fix| &fix.edits);
        edits
            .find(|edit| run.members.iter().all(|member| member.path != edit.path))
            .filter(|_| !request.paths.is_empty())?;
        let homes = run.members.iter().filter_map(|member| {
            Some(
                member
                    .catalog
                    .as_deref()
                    .and_then(|catalog| catalog.path())
                    .filter(|path| path.parent().is_some_and(|folder| member.path.starts_with(folder)))
                    .unwrap_or(&member.path)
                    .parent()?
                    .to_owned(),
            )
        });
        let paths: Vec<PathBuf> = homes
            .filter(|_| request.settings.apis.is_empty())
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect();
        let before = Baseline::of(&self.run_over(&paths, request, &|_| {}).outcome.findings, &str::to_owned);
        Some((paths, before))
    }

    /// Whether the file can be written back without changing a byte that is not edited.
    fn remember(&self, path: &Path, fixed: &mut Fixed) -> bool {
        if !fixed.originals.contains_key(path) {
            let Ok(bytes) = std::fs::read(path) else { return false };
            let source = Source::from_bytes(path.to_owned(), self.name(path), bytes.clone());
            if source.encoding.encode(&source.text) != Some(bytes) {
                return false;
            }
            fixed.originals.insert(path.to_owned(), source);
        }
        true
    }

    /// Leaves the fixed texts in the overlay. Returns the run over them and how many fixes they hold, if it is better.
    fn try_fixes(&mut self, fixes: &[&Fix], request: &Request, before: &Run, fixed: &Fixed) -> Option<(Run, usize)> {
        let (edits, applied) = fix::plan(fixes);
        for (path, edits) in edits {
            let original = fixed.originals.get(&path)?;
            let text = fix::apply(self.overlay.get(&path).map_or(&*original.text, String::as_str), &edits)?;
            original.encoding.encode(&text)?;
            self.overlay.insert(path, text);
        }
        if let Some((paths, before)) = &fixed.neighbours {
            let now = Baseline::of(&self.run_over(paths, request, &|_| {}).outcome.findings, &str::to_owned);
            (now.without(before).len() == 0).then_some(())?;
        }
        let after = self.run(request, &|_| {});
        let [was, is] = [before, &after].map(|run| Baseline::of(&run.outcome.findings, &str::to_owned));
        let unreadable = |run: &Run| {
            run.outcome
                .findings
                .iter()
                .filter(|finding| finding.rule == crate::finding::RuleId::INVALID_DOCUMENT)
                .count()
        };
        (is.without(&was).len() == 0 && is != was && unreadable(&after) == unreadable(before))
            .then_some((after, applied))
    }
}
