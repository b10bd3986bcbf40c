//! Applies the safe fixes in memory, and keeps only those after which nothing new is found.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{Request, Run, Workspace};
use crate::baseline::Baseline;
use crate::finding::Fix;
use crate::fix;
use crate::source::Source;
use crate::syntax::Document;

/// A fix can make room for another, as when two touch the same line.
const MOST_PASSES: usize = 10;
/// Bounds the search for the one fix among many that does harm.
const MOST_TRIALS: usize = 64;

#[derive(Default)]
pub struct Fixed {
    /// The files as they were, by true path. The overlay holds them as they are now.
    pub originals: BTreeMap<PathBuf, Source>,
    pub count: usize,
    /// The run over the fixed texts, if anything was fixed.
    pub run: Option<Run>,
}

/// The paths of the other specs that may share a file, and their findings before any fix.
type Neighbours = (Vec<PathBuf>, Baseline);

impl Workspace {
    pub fn fix(&mut self, request: &Request, first: &Run) -> Fixed {
        let (neighbours, mut fixed, mut trials) = (self.neighbours(request, first), Fixed::default(), 0);
        for _ in 0..MOST_PASSES {
            let run = fixed.run.as_ref().unwrap_or(first);
            let mut fixes: Vec<&Fix> = run.outcome.findings.iter().filter_map(|finding| finding.fix.as_ref()).collect();
            fixes.retain(|fix| fix.edits.iter().all(|edit| self.remember(&edit.path, &mut fixed.originals)));
            let (base, mut kept) = (self.overlay.clone(), Vec::new());
            let mut batches = vec![&fixes[..]];
            let mut best = None;
            while let Some(batch) = batches.pop().filter(|batch| !batch.is_empty() && trials < MOST_TRIALS) {
                trials += 1;
                let trial = [&kept, batch].concat();
                match self.try_fixes(&trial, request, run, &fixed.originals, neighbours.as_ref()) {
                    Some(result) => (kept, best) = (trial, Some((result, self.overlay.clone()))),
                    None if batch.len() > 1 => batches.extend(batch.chunks(batch.len().div_ceil(2)).rev()),
                    None => {}
                }
                self.overlay = base.clone();
            }
            let Some(((after, applied), overlay)) = best else { break };
            (fixed.run, self.overlay) = (Some(after), overlay);
            fixed.count += applied;
        }
        fixed.originals.retain(|path, _| self.overlay.contains_key(path));
        fixed
    }

    /// A fix in a fragment must not harm a spec outside the run: those of the settings, or else beside the catalog.
    fn neighbours(&self, request: &Request, run: &Run) -> Option<Neighbours> {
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
    fn remember(&self, path: &Path, originals: &mut BTreeMap<PathBuf, Source>) -> bool {
        if !originals.contains_key(path) {
            let Ok(bytes) = std::fs::read(path) else { return false };
            let source = Source::from_bytes(path.to_owned(), self.name(path), bytes.clone());
            if source.encoding.encode(&source.text) != Some(bytes) {
                return false;
            }
            originals.insert(path.to_owned(), source);
        }
        true
    }

    /// Leaves the fixed texts in the overlay. Returns the run over them and how many fixes they hold, if it is better.
    fn try_fixes(
        &mut self,
        fixes: &[&Fix],
        request: &Request,
        before: &Run,
        originals: &BTreeMap<PathBuf, Source>,
        neighbours: Option<&Neighbours>,
    ) -> Option<(Run, usize)> {
        let (edits, applied) = fix::plan(fixes);
        for (path, edits) in edits {
            let original = originals.get(&path)?;
            let current = self.overlay.get(&path).map_or(&*original.text, String::as_str);
            let document =
                Document::parse(Source::new(path.clone(), original.name.clone(), current.to_owned())).ok()?;
            let text = document.edited(&edits)?;
            original.encoding.encode(&text)?;
            self.overlay.insert(path, text);
        }
        if let Some((paths, before)) = neighbours {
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
