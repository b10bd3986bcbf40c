//! Finds the older contract that `--against` or `diff` names, and compares with it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::git::{AtRevision, Revision};
use super::run::Member;
use super::{Failure, Request, Run, Workspace, true_path};
use crate::catalog::Catalog;
use crate::check::{Collected, Side, compare, version_of};
use crate::finding::Finding;
use crate::resolve::{LoadError, Loader};
use crate::source::Source;
use crate::syntax::Document;

/// One side of a comparison.
pub enum Contract {
    /// With the version of its spec.
    Catalog(Arc<Catalog>, Option<String>),
    Spec(Box<Document>, Option<Arc<Revision>>),
}

type Compared = (Collected, Vec<String>);

impl Contract {
    fn of(source: Source, revision: Option<Arc<Revision>>) -> Result<Self, Failure> {
        let document = Document::parse(source).map_err(|error| vec![Finding::from(&error)])?;
        Ok(if Catalog::is_claimed_by(&document) {
            Self::Catalog(Arc::new(Catalog::read(document)?), None)
        } else {
            Self::Spec(Box::new(document), revision)
        })
    }
}

impl Workspace {
    /// A file, or `REV:PATH`. As in git, the path is from the top of the work tree; the current folder is tried too.
    pub fn contract(&self, argument: &str) -> Result<Contract, Failure> {
        let file = Path::new(argument);
        if !argument.contains([':', '.', '/']) && argument != "-" && !self.absolute(file).exists() {
            return Err(self.fail(
                file,
                format!("cannot read {argument}: there is no such file"),
                format!("For a git revision, add a path, as in `{argument}:errors.yaml`."),
            ));
        }
        let Some((name, path)) = argument.split_once(':').filter(|_| !self.absolute(file).exists()) else {
            return Contract::of(self.read(file)?, None);
        };
        let revision = self.revision(&self.folder, name)?;
        let mut places = [self.absolute(&revision.top.join(path)), self.absolute(Path::new(path))];
        if path.starts_with('.') {
            places.reverse();
        }
        let source = revision.read(self, &places[0]).or_else(|_| revision.read(self, &places[1]));
        let source = source.map_err(|error| {
            self.fail(
                Path::new(path),
                format!("cannot read {argument}: {} at that revision", error.cause()),
                "Check the path, which is from the top of the repository.",
            )
        })?;
        Contract::of(source, Some(revision))
    }

    fn revision(&self, folder: &Path, name: &str) -> Result<Arc<Revision>, Failure> {
        Revision::open(folder, name).map(Arc::new).map_err(|(cause, remedy)| self.fail(&self.folder, cause, remedy))
    }

    fn loader<'l>(
        &'l self,
        spec: &Document,
        revision: Option<&'l Revision>,
        request: &Request,
    ) -> Box<dyn Loader + 'l> {
        let fence = self.fence(&spec.source.path, None, &request.settings, &request.roots);
        match revision {
            Some(revision) => Box::new(AtRevision { workspace: self, revision, fence }),
            None => Box::new(fence),
        }
    }

    /// `lens` is the catalog through whose envelope specs are read.
    pub fn compare(
        &self,
        contracts: [&Contract; 2],
        lens: Option<&Catalog>,
        request: &Request,
    ) -> Result<Compared, Failure> {
        let loaders = contracts.map(|contract| match contract {
            Contract::Spec(spec, revision) => Some(self.loader(spec, revision.as_deref(), request)),
            Contract::Catalog(..) => None,
        });
        let sides = [0, 1].map(|index| match (contracts[index], &loaders[index]) {
            (Contract::Spec(spec, _), Some(loader)) => Some(Side::Spec(spec, &**loader)),
            (Contract::Catalog(catalog, version), _) => Some(Side::Catalog(catalog, version.as_deref())),
            _ => None,
        });
        let [Some(old), Some(new)] = sides else { return Ok(Compared::default()) };
        let (collected, remark) = compare([old, new], lens, request.options()).map_err(|refusal| vec![*refusal])?;
        Ok((collected, remark.into_iter().collect()))
    }

    pub(super) fn compare_with(&self, against: &str, request: &Request, run: &Run) -> Result<Compared, Failure> {
        let mut all = Compared::default();
        let mut add = |(collected, notes): Compared| {
            all.0.merge(collected);
            all.1.extend(notes);
        };
        let catalogs: Vec<&Arc<Catalog>> = run.catalogs.values().flatten().collect();
        let file = self.absolute(Path::new(against));
        if (file.exists() && !file.is_dir()) || (against.contains(':') && !against.starts_with([':', '-'])) {
            match (self.contract(against)?, &catalogs[..], &run.members[..]) {
                (old @ Contract::Catalog(..), [catalog], _) => {
                    add(self.compare([&old, &current(catalog, run)], None, request)?)
                }
                (old, _, [member]) => add(self.compare(
                    [&old, &Contract::of(self.read(&member.path)?, None)?],
                    member.catalog.as_deref(),
                    request,
                )?),
                _ if run.members.is_empty() => {}
                _ => {
                    return Err(self.fail(
                        &file,
                        format!("cannot tell which of the run's contracts to compare with {against}"),
                        "Name one spec or one catalog as the path, or give `--against` a git revision.",
                    ));
                }
            }
            return Ok(all);
        }
        let first = run
            .members
            .iter()
            .map(|member| &member.path)
            .chain(run.catalogs.keys())
            .chain(&run.folders)
            .find(|path| path.exists());
        let first = first.map(|path| true_path(path));
        let revision = self.revision(
            first.as_ref().and_then(|path| path.ancestors().find(|path| path.is_dir())).unwrap_or(&self.folder),
            against,
        )?;
        let mut gone = self.gone_catalogs(&revision);
        for catalog in catalogs {
            match self.former_catalog(catalog, &revision, &mut gone, run)? {
                Some(old) => {
                    let version = members_of(catalog, run)
                        .find_map(|member| self.former_version(member, [&old, catalog], &revision, request));
                    add(self.compare([&Contract::Catalog(old, version), &current(catalog, run)], None, request)?);
                }
                None => add((
                    Collected::default(),
                    vec![format!("{} is new since {against}, so it has nothing to keep", catalog.name())],
                )),
            }
        }
        let is_relevant =
            |old: &&Arc<Catalog>| old.path().is_some_and(|path| self.would_have_applied(path, request, run));
        gone.iter().filter(is_relevant).for_each(|old| {
            add((
                crate::check::deleted_catalog(old, &self.name(old.path().unwrap_or(&self.folder)), request.options()),
                Vec::new(),
            ))
        });
        // Where no catalog lists the errors, the spec is the contract.
        for member in
            run.members.iter().filter(|member| member.catalog.as_ref().is_none_or(|catalog| !catalog.has_errors()))
        {
            if let Some(old) = self.former_spec(&member.path, None, &revision) {
                let [old, new] =
                    [Contract::of(old, Some(revision.clone())), Contract::of(self.read(&member.path)?, None)];
                add(self.compare([&old?, &new?], member.catalog.as_deref(), request)?);
            }
        }
        Ok(all)
    }

    /// The revision's catalogs that the work tree no longer has.
    fn gone_catalogs(&self, revision: &Revision) -> Vec<Arc<Catalog>> {
        let is_gone = |path: &PathBuf| {
            !self.is_file(path) || self.parse(path).is_ok_and(|document| !Catalog::is_claimed_by(&document))
        };
        let read = |path: PathBuf| match Contract::of(revision.read(self, &path).ok()?, None) {
            Ok(Contract::Catalog(catalog, _)) => Some(catalog),
            _ => None,
        };
        revision.possible_catalogs().into_iter().filter(is_gone).filter_map(read).collect()
    }

    /// A catalog that was renamed or moved is the gone one with most of its slugs, or the one that its specs had.
    fn former_catalog(
        &self,
        catalog: &Arc<Catalog>,
        revision: &Revision,
        gone: &mut Vec<Arc<Catalog>>,
        run: &Run,
    ) -> Result<Option<Arc<Catalog>>, Failure> {
        let path = catalog.path().unwrap_or(&self.folder);
        match revision.read(self, path).map(|source| Contract::of(source, None)) {
            Ok(Ok(Contract::Catalog(old, _))) => return Ok(Some(old)),
            Ok(Err(failure)) => return Err(failure),
            Err(error @ (LoadError::TooLarge | LoadError::Unreadable(_))) => return Err(self.cannot_read(path, &error)),
            _ => {}
        }
        let renamed = (!gone.is_empty()).then(|| revision.former_path(path)).flatten();
        let kinship = |old: &Catalog| {
            let shared = old.slugs().filter(|slug| catalog.error(slug).is_some()).count();
            let had_its_specs = old.path().and_then(Path::parent).is_some_and(|folder| {
                path.parent() == Some(folder) || members_of(catalog, run).any(|member| member.path.starts_with(folder))
            });
            (
                old.path() == renamed.as_deref(),
                had_its_specs,
                if shared * 2 >= old.errors().len() { shared + 1 } else { 0 },
            )
        };
        let best = gone
            .iter()
            .enumerate()
            .map(|(index, old)| (kinship(old), index))
            .max()
            .filter(|(kinship, _)| *kinship > (false, false, 0));
        Ok(best.map(|(_, index)| gone.remove(index)))
    }

    fn former_spec(&self, path: &Path, moved_with: Option<PathBuf>, revision: &Revision) -> Option<Source> {
        let read = |path: &Path| revision.read(self, &true_path(path)).ok();
        read(path).or_else(|| read(&moved_with?)).or_else(|| read(&revision.former_path(&true_path(path))?))
    }

    fn former_version(
        &self,
        member: &Member,
        catalogs: [&Catalog; 2],
        revision: &Revision,
        request: &Request,
    ) -> Option<String> {
        let [old_folder, new_folder] = catalogs.map(|catalog| catalog.path().and_then(Path::parent));
        let moved_with = old_folder
            .zip(new_folder.and_then(|folder| member.path.strip_prefix(folder).ok()))
            .map(|(folder, rest)| folder.join(rest));
        let source = self
            .former_spec(&member.path, moved_with, revision)
            .filter(|_| catalogs[0].version.is_none() && member.version.is_some())?;
        let document = Document::parse(source).ok()?;
        version_of(&document, &*self.loader(&document, Some(revision), request), &request.settings)
    }

    fn would_have_applied(&self, catalog: &Path, request: &Request, run: &Run) -> bool {
        let is_above = |member: &Member| {
            catalog.parent().is_some_and(|folder| member.path.starts_with(folder))
                && member
                    .catalog
                    .as_deref()
                    .and_then(Catalog::path)
                    .is_none_or(|own| own.iter().count() < catalog.iter().count())
        };
        let is_walked = |folder: &PathBuf| {
            catalog
                .strip_prefix(folder)
                .is_ok_and(|rest| rest.iter().all(|part| !super::walk::is_passed_over(&part.to_string_lossy())))
        };
        matches!(request.catalog, super::CatalogChoice::Nearest)
            && !request.settings.excludes(catalog)
            && (run.members.iter().any(is_above) || run.folders.iter().any(is_walked))
    }
}

fn members_of<'r>(catalog: &'r Arc<Catalog>, run: &'r Run) -> impl Iterator<Item = &'r Member> {
    run.members.iter().filter(|member| member.catalog.as_ref().is_some_and(|own| Arc::ptr_eq(own, catalog)))
}

fn current(catalog: &Arc<Catalog>, run: &Run) -> Contract {
    Contract::Catalog(catalog.clone(), members_of(catalog, run).find_map(|member| member.version.clone()))
}
