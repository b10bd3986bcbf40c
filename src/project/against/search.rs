//! Looks through what git says has changed, for contracts that are not part of the run any more.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::comparison::Comparison;
use super::gone::{Gone, GoneCatalog, GoneSpec};
use super::history::{History, Lookup};
use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::project::catalogs::CatalogChoice;
use crate::project::errors::InvalidDocuments;
use crate::project::git::{Change, Repository, Revision};
use crate::project::inputs::is_spec_or_catalog;
use crate::project::paths::true_path;
use crate::project::recognise::{
    catalog_in, is_lfs_pointer, is_named_like_contract, lfs_pointer, spec_in,
};
use crate::project::run::{CheckRequest, CheckRun, SpecSummary};
use crate::project::walk::{has_spec_extension, is_found_by_walk};

pub struct Search<'s> {
    pub history: &'s History<'s>,
    pub request: &'s CheckRequest,
    pub run: &'s CheckRun,
    /// A spec or a catalog may have left their `apis` as it was deleted.
    pub old_settings: Option<&'s Settings>,
    /// A new contract may have come from a folder that the run does not cover.
    pub looks_everywhere: bool,
}

impl Search<'_> {
    /// What stands in the way goes to `comparison`.
    pub fn find(&self, comparison: &mut Comparison) -> Gone {
        let mut gone = Gone::default();
        for revision in self.revisions(comparison) {
            let changes = revision.changes().unwrap_or_else(|error| {
                comparison.fail(
                    self.history
                        .remedies()
                        .explain(&error, &revision.repository),
                );
                Vec::new()
            });
            for change in changes
                .iter()
                .filter(|change| self.may_be_gone_contract(change))
            {
                if let Err(failure) = self.examine(change, &revision.repository, &mut gone) {
                    comparison.fail(failure);
                }
            }
        }
        gone
    }

    /// Of the repositories that hold the run's files, and of the submodules in its folders.
    fn revisions(&self, comparison: &mut Comparison) -> Vec<Arc<Revision>> {
        let places = self
            .run
            .specs
            .iter()
            .map(|member| &member.path)
            .chain(self.run.catalogs.keys())
            .chain(&self.run.folders);
        let mut pending = Vec::new();
        for repository in places.filter_map(|path| Repository::holding(&true_path(path))) {
            match self.history.revision_of(&repository) {
                Ok(revision) => pending.push(revision),
                Err(failure) => comparison.fail(failure),
            }
        }
        // A clone that holds no contract today need not know the revision.
        let clones = self
            .run
            .clones
            .iter()
            .filter_map(|top| Repository::holding(top));
        pending.extend(clones.filter_map(|clone| self.history.revision_of(&clone).ok()));
        let mut by_top = BTreeMap::new();
        while let Some(revision) = pending.pop() {
            if by_top
                .insert(revision.repository.top.clone(), revision.clone())
                .is_some()
            {
                continue;
            }
            for folder in revision
                .submodules()
                .iter()
                .filter(|folder| self.is_walked(&folder.join("spec")))
            {
                match self.submodule(&revision, folder) {
                    Some(submodule) => pending.push(submodule),
                    // If it holds one of the run's contracts, that has failed already.
                    None => comparison.notes.push(format!(
                        "the submodule {} cannot be read at {}, so a contract deleted from it would not be seen",
                        self.history.files.name(folder),
                        self.history.name
                    )),
                }
            }
        }
        by_top.into_values().collect()
    }

    fn submodule(&self, outer: &Revision, folder: &Path) -> Option<Arc<Revision>> {
        if let Some(checked_out) =
            Repository::holding(folder).filter(|repository| repository.top == folder)
        {
            return self.history.revision_of(&checked_out).ok();
        }
        let was_removed = outer.repository.has_submodule(folder) == Ok(false);
        if was_removed {
            self.history.former_submodule(outer, folder)
        } else {
            None
        }
    }

    fn may_be_gone_contract(&self, change: &Change) -> bool {
        let is_off_the_disk = !change.is_deleted && !change.path.exists();
        has_spec_extension(&change.path)
            && !is_off_the_disk
            && !self.run.contract_paths().any(|path| *path == change.path)
    }

    fn examine(
        &self,
        change: &Change,
        repository: &Repository,
        gone: &mut Gone,
    ) -> Result<(), InvalidDocuments> {
        let path = &change.path;
        let misses_spec = self.would_have_checked(path);
        let misses_catalog = self.would_have_used(path);
        if !(misses_spec || misses_catalog || self.looks_everywhere) {
            return Ok(());
        }
        // Behind a link, the file that it led to has its own change.
        let Lookup::Found(file) = self.history.look_up(path)? else {
            return Ok(());
        };
        if file.path != *path {
            return Ok(());
        }
        let is_checked_out = || match repository.leaves_out(path) {
            Ok(is_left_out) => Ok(!is_left_out),
            Err(error) => Err(self.history.remedies().explain(&error, repository)),
        };
        let source = match self.history.read(&file) {
            Ok(source) => source,
            // A partial clone lacks the older version of every changed file, and most never were contracts.
            Err(_) if !change.is_deleted && !is_named_like_contract(path) => return Ok(()),
            Err(failure) => {
                return if is_checked_out()? {
                    Err(failure)
                } else {
                    Ok(())
                };
            }
        };
        let files = self.history.files;
        // A pointer is neither deleted nor readable.
        if let Ok(pointer) = files.read(path)
            && is_lfs_pointer(&pointer)
        {
            let was_contract =
                catalog_in(&source).is_some() || matches!(spec_in(source), Ok(Some(_)));
            return if was_contract {
                Err(lfs_pointer(&pointer).into())
            } else {
                Ok(())
            };
        }
        // What was invalid at the revision promised nothing.
        match (catalog_in(&source), is_spec_or_catalog(files, path)) {
            (Some(_), true)
                if self.is_walked(path)
                    && misses_catalog
                    && *files.read(path)?.text != *source.text =>
            {
                gone.idle_catalogs.push(path.clone());
            }
            (_, true) => {}
            (Some(catalog), false) => {
                let is_missed = misses_catalog && is_checked_out()?;
                gone.catalogs.push(GoneCatalog {
                    catalog,
                    path: path.clone(),
                    is_missed,
                });
            }
            (None, false) => {
                if let Ok(Some(spec)) = spec_in(source) {
                    let is_missed = misses_spec && is_checked_out()?;
                    gone.specs.push(GoneSpec::new(file, &spec, is_missed));
                }
            }
        }
        Ok(())
    }

    fn is_walked(&self, path: &Path) -> bool {
        !self.request.settings.excludes(path)
            && self
                .run
                .folders
                .iter()
                .any(|folder| is_found_by_walk(path, &true_path(folder)))
    }

    fn would_have_checked(&self, spec: &Path) -> bool {
        let CheckRequest {
            paths, settings, ..
        } = self.request;
        if !paths.is_empty() || settings.apis.is_empty() {
            return self.is_walked(spec);
        }
        let apis = [Some(settings), self.old_settings]
            .into_iter()
            .flatten()
            .flat_map(|settings| &settings.apis);
        let mut patterns = apis.flat_map(|api| &api.specs);
        !settings.excludes(spec)
            && patterns
                .any(|pattern| pattern.covers(spec) && is_found_by_walk(spec, &pattern.true_base))
    }

    fn would_have_used(&self, catalog: &Path) -> bool {
        let is_nearer = |member: &SpecSummary| {
            let own = member.catalog.as_deref().and_then(Catalog::path);
            catalog
                .parent()
                .is_some_and(|folder| member.true_path.starts_with(folder))
                && own.is_none_or(|own| own.iter().count() < catalog.iter().count())
        };
        let old_settings = if self.request.paths.is_empty() {
            self.old_settings
        } else {
            None
        };
        let mut listed = old_settings
            .into_iter()
            .flat_map(|settings| &settings.apis)
            .filter_map(|api| api.catalog.as_ref());
        matches!(self.request.catalog, CatalogChoice::Nearest)
            && !self.request.settings.excludes(catalog)
            && (self.is_walked(catalog)
                || listed.any(|path| true_path(path) == catalog)
                || self.run.specs.iter().any(is_nearer))
    }
}
