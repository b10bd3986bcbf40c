//! Looks through the files that git says have changed, for contracts that the run no longer has.

use std::path::Path;

use super::context::Context;
use super::gone::{Gone, GoneCatalog, GoneSpec, Relevance};
use super::repositories::revisions_to_search;
use super::scope::{would_check_spec, would_use_catalog, would_walk_to};
use crate::project::against::comparison::Comparison;
use crate::project::against::history::{Lookup, OldFile};
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::git::{Change, ChangeKind, Repository};
use crate::project::inputs::is_spec_or_catalog;
use crate::project::recognise::{is_lfs_pointer, is_named_like_contract, lfs_pointer, spec_in};
use crate::project::walk::has_spec_extension;
use crate::text::source::Source;

#[derive(Clone, Copy, PartialEq)]
pub enum SearchArea {
    /// Only the files that the run would have read.
    WithinRun,
    /// Every changed file of the run's repositories.
    Everywhere,
}

/// A changed file that may have been a contract.
struct Candidate<'a> {
    context: &'a Context<'a>,
    repository: &'a Repository,
    path: &'a Path,
    kind: ChangeKind,
    /// Whether the run would check a spec at this path.
    in_run_as_spec: bool,
    /// Whether the run would use a catalog at this path.
    in_run_as_catalog: bool,
}

/// What cannot be searched is reported to `problems`.
pub fn find_gone(context: &Context<'_>, area: SearchArea, problems: &mut Comparison) -> Gone {
    let mut gone = Gone::default();
    for revision in revisions_to_search(context, problems) {
        let repository = &revision.repository;
        let changes = match revision.changes() {
            Ok(changes) => changes,
            Err(error) => {
                problems.fail(context.history.explain.failure_in(repository, &error));
                continue;
            }
        };
        for change in changes
            .iter()
            .filter(|change| may_be_gone_contract(context, change))
        {
            let candidate = Candidate::new(context, repository, change);
            if area == SearchArea::WithinRun && !candidate.is_in_run() {
                continue;
            }
            if let Err(failure) = candidate.examine(&mut gone) {
                problems.fail(failure);
            }
        }
    }
    gone
}

fn may_be_gone_contract(context: &Context<'_>, change: &Change) -> bool {
    if !has_spec_extension(&change.path) {
        return false;
    }
    // Git still has it, but a sparse checkout left it off the disk.
    if change.kind == ChangeKind::Modified && !change.path.exists() {
        return false;
    }
    !context
        .run
        .contract_paths()
        .any(|path| *path == change.path)
}

impl<'a> Candidate<'a> {
    fn new(context: &'a Context<'a>, repository: &'a Repository, change: &'a Change) -> Self {
        Self {
            context,
            repository,
            path: &change.path,
            kind: change.kind,
            in_run_as_spec: would_check_spec(context, &change.path),
            in_run_as_catalog: would_use_catalog(context, &change.path),
        }
    }

    fn is_in_run(&self) -> bool {
        self.in_run_as_spec || self.in_run_as_catalog
    }

    /// Compares what the file was with what it is, and adds it to `gone` if it belongs there.
    fn examine(&self, gone: &mut Gone) -> Result<(), InvalidDocuments> {
        let files = self.context.files;
        let Lookup::Found(file) = self.context.history.look_up(self.path)? else {
            return Ok(());
        };
        // It was a link. The file that it led to has its own change.
        if file.path != self.path {
            return Ok(());
        }
        let Some(old) = self.read_old(&file)? else {
            return Ok(());
        };

        // A pointer does not say whether the file is still a contract.
        if let Some(pointer) = lfs_pointer_at(files, self.path) {
            if is_valid_contract(self.context, old) {
                return Err(lfs_pointer(&pointer).into());
            }
            return Ok(());
        }
        if !is_spec_or_catalog(files, self.path) {
            return self.add_if_contract(file, old, gone);
        }
        if self.is_changed_catalog(&old)? {
            gone.unused_catalogs.push(self.path.to_owned());
        }
        Ok(())
    }

    /// `None` if git cannot give the file, and the run can do without it.
    fn read_old(&self, file: &OldFile) -> Result<Option<Source>, InvalidDocuments> {
        let failure = match self.context.history.read(file) {
            Ok(source) => return Ok(Some(source)),
            Err(failure) => failure,
        };
        // A partial clone lacks the older version of every changed file. Most never were contracts.
        if self.kind == ChangeKind::Modified && !is_named_like_contract(self.path) {
            return Ok(None);
        }
        if self.is_outside_sparse_checkout()? {
            return Ok(None);
        }
        Err(failure)
    }

    /// Whether it was a catalog, lies in the run's folders, and has another text today.
    fn is_changed_catalog(&self, old: &Source) -> Result<bool, InvalidDocuments> {
        let is_in_run = self.in_run_as_catalog && would_walk_to(self.context, self.path);
        if !is_in_run || self.context.catalog_in(old).is_none() {
            return Ok(false);
        }
        let current = self.context.files.read(self.path)?;
        Ok(*current.text != *old.text)
    }

    /// What was invalid at the revision promised nothing, and is left out.
    fn add_if_contract(
        &self,
        file: OldFile,
        old: Source,
        gone: &mut Gone,
    ) -> Result<(), InvalidDocuments> {
        if let Some(catalog) = self.context.catalog_in(&old) {
            let mut relevance = Relevance::OutsideRun;
            if self.in_run_as_catalog && !self.is_outside_sparse_checkout()? {
                relevance = Relevance::InRun;
            }
            gone.catalogs.push(GoneCatalog {
                catalog,
                path: file.path,
                relevance,
            });
        } else if let Ok(Some(spec)) = spec_in(old) {
            let mut relevance = Relevance::OutsideRun;
            if self.in_run_as_spec && !self.is_outside_sparse_checkout()? {
                relevance = Relevance::InRun;
            }
            gone.specs.push(GoneSpec::new(file, &spec, relevance));
        }
        Ok(())
    }

    fn is_outside_sparse_checkout(&self) -> Result<bool, InvalidDocuments> {
        let explain = &self.context.history.explain;
        self.repository
            .sparse_rules_exclude(self.path)
            .map_err(|error| explain.failure_in(self.repository, &error))
    }
}

/// `None` for a deleted file too.
fn lfs_pointer_at(files: &Files, path: &Path) -> Option<Source> {
    files.read(path).ok().filter(is_lfs_pointer)
}

fn is_valid_contract(context: &Context<'_>, source: Source) -> bool {
    context.catalog_in(&source).is_some() || matches!(spec_in(source), Ok(Some(_)))
}
