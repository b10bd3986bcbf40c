//! Chooses the repositories that are searched for gone contracts.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::context::Context;
use super::scope::would_walk_to;
use crate::project::against::comparison::Comparison;
use crate::project::git::{Repository, Revision};
use crate::project::paths::true_path;

/// The revision of each repository that holds the run's files, and of each submodule in the run's
/// folders. They are sorted by their folders.
pub fn revisions_to_search(context: &Context<'_>, problems: &mut Comparison) -> Vec<Arc<Revision>> {
    let mut pending = revisions_of_run(context, problems);
    let mut by_top = BTreeMap::new();
    while let Some(revision) = pending.pop() {
        let top = revision.repository.top.clone();
        let is_first_visit = by_top.insert(top, Arc::clone(&revision)).is_none();
        if is_first_visit {
            pending.extend(walked_submodules(context, &revision, problems));
        }
    }
    by_top.into_values().collect()
}

fn revisions_of_run(context: &Context<'_>, problems: &mut Comparison) -> Vec<Arc<Revision>> {
    let run = context.run;
    let mut revisions = Vec::new();
    for path in run.contract_paths().chain(&run.folders) {
        let Some(repository) = Repository::holding(&true_path(path)) else {
            continue;
        };
        match context.history.revisions.of(&repository) {
            Ok(revision) => revisions.push(revision),
            Err(failure) => problems.fail(failure),
        }
    }
    for top in &run.clones {
        // A clone that holds no contract today need not know the revision.
        if let Some(clone) = Repository::holding(top)
            && let Ok(revision) = context.history.revisions.of(&clone)
        {
            revisions.push(revision);
        }
    }
    revisions
}

fn walked_submodules(
    context: &Context<'_>,
    outer: &Revision,
    problems: &mut Comparison,
) -> Vec<Arc<Revision>> {
    let mut revisions = Vec::new();
    for folder in outer.submodules() {
        // Any file name will do to ask whether the walk enters the folder.
        if !would_walk_to(context, &folder.join("spec")) {
            continue;
        }
        match open_submodule(context, outer, &folder) {
            Some(revision) => revisions.push(revision),
            // A note is enough. If it holds one of the run's contracts, that has failed already.
            None => problems.note(format!(
                "the submodule {} cannot be read at {}, so a contract deleted from it would not \
                 be seen",
                context.files.name(&folder),
                context.revision()
            )),
        }
    }
    revisions
}

fn open_submodule(context: &Context<'_>, outer: &Revision, folder: &Path) -> Option<Arc<Revision>> {
    let revisions = &context.history.revisions;
    if let Some(checked_out) = Repository::holding(folder)
        && checked_out.top == folder
    {
        return revisions.of(&checked_out).ok();
    }
    // If it is still a submodule and only not checked out, nothing says which files it has today.
    let was_removed = outer.repository.has_submodule(folder) == Ok(false);
    if was_removed {
        revisions.of_former_submodule(outer, folder)
    } else {
        None
    }
}
