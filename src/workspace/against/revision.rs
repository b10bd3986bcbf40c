//! `--against REV`: compares each of a run's contracts with what it was at that revision.

use std::path::Path;
use std::sync::Arc;

use super::comparison::{Comparison, cannot_compare_ignored, cannot_compare_outside_git};
use super::gone::{Gone, GoneCatalog, GoneSpec, Search};
use super::history::{History, Lookup, OldFile};
use super::loader::AtRevision;
use super::named::{self, Contract};
use crate::catalog::Catalog;
use crate::check::{self, Side};
use crate::contract::Dialect;
use crate::workspace::git::Repository;
use crate::workspace::{Catalogs, Failure, Member, Request, Run, Workspace, parse, true_path};

/// One of the run's catalogs, and its older version if it is not new.
struct CatalogPair<'r> {
    current: &'r Arc<Catalog>,
    old: Option<Arc<Catalog>>,
}

/// One of the run's specs, and what the revision has of it.
struct SpecPair<'r> {
    member: &'r Member,
    old: Lookup,
}

/// What a spec tells of its catalog's older version.
#[derive(Default)]
struct SpecResult {
    comparison: Comparison,
    old_version: Option<String>,
}

struct Comparer<'c> {
    history: &'c History<'c>,
    workspace: &'c Workspace,
    request: &'c Request,
    run: &'c Run,
}

pub fn compare_run(workspace: &Workspace, against: &str, request: &Request, run: &Run) -> Result<Comparison, Failure> {
    let history = History::new(workspace, against)?;
    let comparer = Comparer { history: &history, workspace, request, run };
    comparer.demand_git()?;
    let mut comparison = Comparison::default();
    let mut catalogs = comparer.pair_catalogs(&mut comparison);
    let mut specs = comparer.pair_specs(&mut comparison);
    let has_new_contract = catalogs.iter().any(|pair| pair.old.is_none()) || specs.iter().any(SpecPair::is_new);
    let mut gone = Search { history: &history, request, run, looks_everywhere: has_new_contract }.find(&mut comparison);
    comparer.follow_moves(&mut catalogs, &mut specs, &mut gone)?;

    let results = crate::threads::map(&specs, |pair| comparer.compare_spec(pair, &catalogs));
    for pair in &catalogs {
        let own = specs.iter().zip(&results).filter(|(spec, _)| spec.member.has_catalog(pair.current));
        let own: Vec<&SpecResult> = own.map(|(_, result)| result).collect();
        comparison.merge(comparer.compare_catalog(pair, &own));
    }
    for result in results {
        comparison.merge(result.comparison);
    }
    comparer.report_deleted(&gone, &catalogs, &mut comparison);
    Ok(comparison)
}

impl SpecPair<'_> {
    fn is_new(&self) -> bool {
        matches!(self.old, Lookup::New)
    }
}

impl CatalogPair<'_> {
    /// The older catalog, if both list errors. They are then the contract, and the specs are not.
    fn old_with_errors(&self) -> Option<&Catalog> {
        self.old.as_deref().filter(|old| old.has_errors() && self.current.has_errors())
    }
}

impl<'c> Comparer<'c> {
    /// One failure says it better than one for each contract.
    fn demand_git(&self) -> Result<(), Failure> {
        let contracts = self.run.members.iter().map(|member| &member.path).chain(self.run.catalogs.keys());
        let mut places = contracts.chain([&self.workspace.folder]);
        if places.any(|path| Repository::holding(&true_path(path)).is_some()) {
            return Ok(());
        }
        Err(self.history.explain_outside_git())
    }

    fn pair_catalogs(&self, comparison: &mut Comparison) -> Vec<CatalogPair<'c>> {
        let mut pairs = Vec::new();
        for current in self.run.catalogs.values().flatten() {
            match self.old_catalog(current) {
                Ok(old) => pairs.push(CatalogPair { current, old }),
                Err(failure) => comparison.fail(failure),
            }
        }
        pairs
    }

    fn old_catalog(&self, catalog: &Catalog) -> Result<Option<Arc<Catalog>>, Failure> {
        let path = self.workspace.absolute(Path::new(catalog.name()));
        let file = match self.history.look_up(&path)? {
            Lookup::Found(file) => file,
            Lookup::New => return Ok(None),
            Lookup::Ignored => return Err(cannot_compare_ignored(self.workspace, &path)),
            Lookup::OutsideGit(_) => return Err(cannot_compare_outside_git(self.workspace, &path, &self.history.name)),
        };
        let document = parse(self.history.read(&file)?)?;
        if !Catalog::is_claimed_by(&document) {
            return Err(self.was_something_else(&path, "catalog"));
        }
        Ok(Some(Arc::new(Catalog::read(document)?)))
    }

    fn was_something_else(&self, path: &Path, kind: &str) -> Failure {
        let name = self.workspace.name(path);
        let message = format!("cannot compare {name}: at {} that file is no {kind}", self.history.name);
        let help = format!(
            "If git stores it through a filter, set the filter up. If it has only now become a {kind}, leave `--against` \
                out for this one change."
        );
        self.workspace.fail(path, message, help)
    }

    fn pair_specs(&self, comparison: &mut Comparison) -> Vec<SpecPair<'c>> {
        let mut pairs = Vec::new();
        for member in &self.run.members {
            // Standard input and pipes have no past.
            let old = if member.path.is_absolute() && member.path.is_file() {
                self.history.look_up(&member.path)
            } else {
                Ok(Lookup::OutsideGit(member.path.clone()))
            };
            match old {
                Ok(old) => pairs.push(SpecPair { member, old }),
                Err(failure) => comparison.fail(failure),
            }
        }
        pairs
    }

    /// A contract that seems new may be a gone one under another name.
    fn follow_moves(
        &self,
        catalogs: &mut [CatalogPair<'_>],
        specs: &mut [SpecPair<'_>],
        gone: &mut Gone,
    ) -> Result<(), Failure> {
        for pair in catalogs.iter_mut().filter(|pair| pair.old.is_none()) {
            pair.old = gone.take_former_catalog(pair.current, self.run);
        }
        for pair in specs.iter_mut().filter(|pair| pair.is_new()) {
            if !gone.specs.is_empty()
                && let Some(file) = gone.take_former_spec(&self.workspace.parse(&pair.member.path)?)
            {
                pair.old = Lookup::Found(file);
            }
        }
        Ok(())
    }

    fn compare_catalog(&self, pair: &CatalogPair<'_>, specs: &[&SpecResult]) -> Comparison {
        let mut comparison = Comparison::default();
        let name: Arc<str> = pair.current.name().into();
        let Some(old) = &pair.old else { return self.new_contract(name) };
        let old_version = specs.iter().find_map(|spec| spec.old_version.as_deref());
        let new_version = self.run.spec_version(pair.current);
        let sides = [Side::Catalog(old, old_version), Side::Catalog(pair.current, new_version.as_deref())];
        match check::compare(sides, None, self.request.options()) {
            Ok(compared) => comparison.add(name, compared),
            Err(refusal) => comparison.fail(vec![*refusal]),
        }
        comparison
    }

    fn new_contract(&self, name: Arc<str>) -> Comparison {
        let note = format!("{name} is new since {}, so it has nothing to keep", self.history.name);
        Comparison { notes: vec![note], new: [name].into(), ..Comparison::default() }
    }

    fn compare_spec(&self, pair: &SpecPair<'_>, catalogs: &[CatalogPair<'_>]) -> SpecResult {
        let member = pair.member;
        let catalog = catalogs.iter().find(|catalog| member.has_catalog(catalog.current));
        let result = match (&pair.old, catalog) {
            // Its catalog could not be paired, which has its finding.
            (_, None) if member.catalog.is_some() => Ok(SpecResult::default()),
            (Lookup::Found(file), Some(catalog)) if catalog.old_with_errors().is_some() => {
                self.compare_catalogued(member, file)
            }
            (Lookup::Found(file), _) => self.compare_as_contract(member, file),
            (Lookup::New, _) => Ok(self.new_contract(self.workspace.name(&member.path)).into()),
            (Lookup::Ignored | Lookup::OutsideGit(_), _) => Ok(self.without_past(pair).into()),
        };
        result.unwrap_or_else(|failure| Comparison::of_failure(failure).into())
    }

    fn without_past(&self, pair: &SpecPair<'_>) -> Comparison {
        let path = &pair.member.path;
        if pair.member.catalog.as_ref().is_some_and(|catalog| catalog.has_errors()) {
            let note = format!(
                "{} was not compared, since it is not in git. Its catalog is the contract",
                self.workspace.name(path)
            );
            return Comparison { notes: vec![note], ..Comparison::default() };
        }
        Comparison::of_failure(match pair.old {
            Lookup::Ignored => cannot_compare_ignored(self.workspace, path),
            _ => cannot_compare_outside_git(self.workspace, path, &self.history.name),
        })
    }

    /// Where no catalog lists the errors on both sides, the spec is the contract.
    fn compare_as_contract(&self, member: &Member, file: &OldFile) -> Result<SpecResult, Failure> {
        let old = parse(self.history.read(file)?)?;
        if !Dialect::is_claimed_by(&old) {
            return Err(self.was_something_else(&member.path, "spec"));
        }
        let loader = AtRevision::new(self.history, &file.path, self.request);
        let old_version = check::version_of(&old, &loader, &self.request.settings);
        let old = Contract::Spec(Box::new(old), Some(self.history));
        let new = Contract::of(self.workspace.read(&member.path)?, None)?;
        let comparison = named::compare(self.workspace, [&old, &new], member.catalog.as_deref(), self.request)?;
        Ok(SpecResult { comparison, old_version })
    }

    fn compare_catalogued(&self, _: &Member, file: &OldFile) -> Result<SpecResult, Failure> {
        let loader = AtRevision::new(self.history, &file.path, self.request);
        let old = parse(self.history.read(file)?).ok();
        let old_version = old.and_then(|old| check::version_of(&old, &loader, &self.request.settings));
        Ok(SpecResult { old_version, ..SpecResult::default() })
    }

    fn report_deleted(&self, gone: &Gone, catalogs: &[CatalogPair<'_>], comparison: &mut Comparison) {
        let deleted: Vec<_> = gone.catalogs.iter().filter(|old| old.is_missed).collect();
        for old in &deleted {
            let name = self.workspace.name(&old.path);
            comparison.collected.merge(check::deleted_catalog(&old.catalog, &name, self.request.options()));
        }
        for spec in gone.specs.iter().filter(|spec| spec.is_missed) {
            let went_with_its_catalog = |old: &&GoneCatalog| {
                old.catalog.has_errors() && old.path.parent().is_some_and(|folder| spec.file.path.starts_with(folder))
            };
            if !deleted.iter().any(went_with_its_catalog) {
                comparison.merge(self.deleted_spec(spec, catalogs).unwrap_or_else(Comparison::of_failure));
            }
        }
    }

    fn deleted_spec(&self, spec: &GoneSpec, catalogs: &[CatalogPair<'_>]) -> Result<Comparison, Failure> {
        let Request { catalog: choice, settings, .. } = self.request;
        let path = &spec.file.path;
        let catalog_path = Catalogs::default().path_for(self.workspace, path, choice, settings);
        let catalog_path = catalog_path.map(|path| true_path(&self.workspace.absolute(&path)));
        let catalog = catalogs.iter().find(|pair| pair.current.path() == catalog_path.as_deref());
        let mut comparison = Comparison::default();
        if catalog.and_then(CatalogPair::old_with_errors).is_some() {
            return Ok(comparison);
        }
        let old = parse(self.history.read(&spec.file)?)?;
        let loader = AtRevision::new(self.history, path, self.request);
        let lens = catalog.map(|pair| &**pair.current);
        let name = self.workspace.name(path);
        let deleted = check::deleted_spec(&old, &loader, lens, &name, self.request.options());
        comparison.collected = deleted.map_err(|refusal| vec![*refusal])?;
        comparison.add_gaps(self.workspace, loader.into_gaps());
        Ok(comparison)
    }
}

impl From<Comparison> for SpecResult {
    fn from(comparison: Comparison) -> Self {
        Self { comparison, ..Self::default() }
    }
}
