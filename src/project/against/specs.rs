//! Compares one spec with what it was at a revision.

use std::path::{Path, PathBuf};

use super::comparison::{Comparison, cannot_compare_ignored, cannot_compare_outside_git};
use super::history::{Lookup, OldFile};
use super::loader::AtRevision;
use super::named::{Contract, compare};
use super::pairing::{CatalogPair, Comparer, SpecPair};
use crate::lint::check::{self, CataloguedSpec, CurrentCatalog};
use crate::lint::suppress::SlugOperations;
use crate::model::catalog::Catalog;
use crate::model::spec::Dialect;
use crate::project::catalogs::CatalogCache;
use crate::project::errors::InvalidDocuments;
use crate::project::fence::fence_of;
use crate::project::files::parse;
use crate::project::paths::true_path;
use crate::project::run::{CheckRequest, SpecSummary};

/// With what the spec adds to the comparison of its catalog.
#[derive(Default)]
pub struct SpecResult {
    pub comparison: Comparison,
    /// The true path of its catalog.
    pub catalog: Option<PathBuf>,
    pub old_version: Option<String>,
    /// `None` if one of its versions was not read through the catalog.
    pub slug_operations: Option<SlugOperations>,
}

impl From<Comparison> for SpecResult {
    fn from(comparison: Comparison) -> Self {
        Self {
            comparison,
            ..Self::default()
        }
    }
}

/// A spec whose catalog lists errors, and did so at the revision.
struct Catalogued<'c> {
    pair: &'c CatalogPair<'c>,
    old_catalog: &'c Catalog,
    /// `None` for a new spec.
    old: Option<&'c OldFile>,
    /// `None` for a deleted one.
    member: Option<&'c SpecSummary>,
    path: &'c Path,
}

pub fn compare_spec(
    comparer: &Comparer<'_>,
    spec: &SpecPair<'_>,
    catalogs: &[CatalogPair<'_>],
) -> SpecResult {
    let member = spec.member;
    let pair = catalogs
        .iter()
        .find(|pair| member.has_catalog(pair.current));
    let catalogued = |old| {
        let pair = pair?;
        Some(Catalogued {
            pair,
            old_catalog: pair.old_with_errors()?,
            old,
            member: Some(member),
            path: &member.path,
        })
    };
    let result = match &spec.old {
        // Its catalog could not be paired, which has its finding.
        _ if member.catalog.is_some() && pair.is_none() => Ok(SpecResult::default()),
        Lookup::Found(file) => kept_spec(comparer, member, file, catalogued(Some(file))),
        Lookup::New => new_spec(comparer, member, catalogued(None)),
        Lookup::Ignored | Lookup::OutsideGit(_) => Ok(without_past(comparer, spec).into()),
    };
    finish(result, pair)
}

pub fn compare_deleted_spec(
    comparer: &Comparer<'_>,
    file: &OldFile,
    catalogs: &[CatalogPair<'_>],
) -> SpecResult {
    let files = comparer.files;
    let CheckRequest {
        catalog: choice,
        settings,
        ..
    } = comparer.request;
    let catalog = CatalogCache::default().path_for(files, &file.path, choice, settings);
    let catalog = catalog.map(|path| true_path(&files.absolute(&path)));
    let pair = catalogs
        .iter()
        .find(|pair| pair.current.path() == catalog.as_deref());
    let result = match pair.zip(pair.and_then(CatalogPair::old_with_errors)) {
        Some((pair, old_catalog)) => compare_catalogued(
            comparer,
            &Catalogued {
                pair,
                old_catalog,
                old: Some(file),
                member: None,
                path: &file.path,
            },
        ),
        None => deleted_contract(comparer, file, pair.map(|pair| &**pair.current)),
    };
    finish(result, pair)
}

fn finish(
    result: Result<SpecResult, InvalidDocuments>,
    pair: Option<&CatalogPair<'_>>,
) -> SpecResult {
    let result = result.unwrap_or_else(|failure| Comparison::of_failure(failure).into());
    SpecResult {
        catalog: pair
            .and_then(|pair| pair.current.path())
            .map(Path::to_owned),
        ..result
    }
}

fn kept_spec(
    comparer: &Comparer<'_>,
    member: &SpecSummary,
    file: &OldFile,
    catalogued: Option<Catalogued<'_>>,
) -> Result<SpecResult, InvalidDocuments> {
    match catalogued {
        Some(spec) if comparer.had_catalog(member, file, spec.old_catalog)? => {
            compare_catalogued(comparer, &spec)
        }
        _ => compare_as_contract(comparer, member, file),
    }
}

/// It has nothing to keep, but it may return a slug that the catalog changes.
fn new_spec(
    comparer: &Comparer<'_>,
    member: &SpecSummary,
    catalogued: Option<Catalogued<'_>>,
) -> Result<SpecResult, InvalidDocuments> {
    let mut result = match catalogued {
        Some(spec) if SlugOperations::are_needed(&comparer.request.settings) => {
            compare_catalogued(comparer, &spec)?
        }
        _ => SpecResult::default(),
    };
    result
        .comparison
        .merge(comparer.new_contract(comparer.files.name(&member.path)));
    Ok(result)
}

fn without_past(comparer: &Comparer<'_>, spec: &SpecPair<'_>) -> Comparison {
    let files = comparer.files;
    let path = &spec.member.path;
    if spec
        .member
        .catalog
        .as_ref()
        .is_some_and(|catalog| catalog.has_errors())
    {
        return Comparison::of_note(format!(
            "{} was not compared, since it is not in git. Its catalog is the contract",
            files.name(path)
        ));
    }
    Comparison::of_failure(match spec.old {
        Lookup::Ignored => cannot_compare_ignored(files, path),
        _ => cannot_compare_outside_git(files, path, &comparer.history.name),
    })
}

/// Where no catalog lists the errors on both sides, the spec is the contract.
fn compare_as_contract(
    comparer: &Comparer<'_>,
    member: &SpecSummary,
    file: &OldFile,
) -> Result<SpecResult, InvalidDocuments> {
    let Comparer {
        history,
        files,
        request,
        ..
    } = *comparer;
    let old =
        parse(history.read(file)?).map_err(|failure| history.remedies().in_the_past(failure))?;
    if !Dialect::is_claimed_by(&old) {
        return Err(comparer.was_something_else(&member.path, "spec"));
    }
    let old_version = check::version_of(
        &old,
        &AtRevision::new(history, &file.path, &request.settings, &request.roots),
        &request.settings,
    );
    let old = Contract::Spec(Box::new(old), Some(history));
    let new = Contract::of(files.read_input(&member.path)?, None)?;
    let comparison = compare(
        files,
        [&old, &new],
        member.catalog.as_deref(),
        request.options(),
        &request.roots,
    )?;
    Ok(SpecResult {
        old_version,
        ..comparison.into()
    })
}

fn deleted_contract(
    comparer: &Comparer<'_>,
    file: &OldFile,
    lens: Option<&Catalog>,
) -> Result<SpecResult, InvalidDocuments> {
    let Comparer {
        history,
        files,
        request,
        ..
    } = *comparer;
    let old = parse(history.read(file)?)?;
    let loader = AtRevision::new(history, &file.path, &request.settings, &request.roots);
    let deleted = check::deleted_spec(
        &old,
        &loader,
        lens,
        &files.name(&file.path),
        request.options(),
    );
    let mut comparison = Comparison {
        collected: deleted?,
        ..Comparison::default()
    };
    comparison.add_gaps(files, loader.into_gaps());
    Ok(comparison.into())
}

/// The spec is not the contract here, so an older version that nobody can mend is only a remark.
fn compare_catalogued(
    comparer: &Comparer<'_>,
    spec: &Catalogued<'_>,
) -> Result<SpecResult, InvalidDocuments> {
    let Comparer {
        history,
        files,
        request,
        run,
        ..
    } = *comparer;
    let catalog = spec.pair.current;
    let name = files.name(spec.path);
    let mut old = None;
    if let Some(file) = spec.old {
        let Some(document) = parse(history.read(file)?)
            .ok()
            .filter(|document| Dialect::of(document).is_ok())
        else {
            let note = format!(
                "{name} was not compared, since it was no readable spec at {}",
                history.name
            );
            return Ok(Comparison::of_note(note).into());
        };
        old = Some((
            document,
            AtRevision::new(history, &file.path, &request.settings, &request.roots),
        ));
    }
    let mut new = None;
    if let Some(member) = spec.member {
        let document = files.parse_input(&member.path)?;
        let fence = fence_of(files, &document.source.path, catalog.path(), request);
        new = Some((document, fence));
    }
    let spec_version = run.spec_version(catalog);
    let usage = catalog.path().and_then(|path| run.usages.get(path));
    let found = check::compare_catalogued(
        old.as_ref().map(|(document, loader)| CataloguedSpec {
            document,
            loader,
            catalog: spec.old_catalog,
        }),
        new.as_ref().map(|(document, loader)| CataloguedSpec {
            document,
            loader,
            catalog,
        }),
        CurrentCatalog {
            catalog,
            usage,
            spec_version: spec_version.as_deref(),
            name: &name,
        },
        request.options(),
    );
    let found = found?;
    let mut comparison = Comparison::default();
    if let Some((_, loader)) = old {
        let gaps = loader.into_gaps();
        if gaps.failures.is_empty() {
            comparison.add(name, found.compared);
        }
        comparison.add_gaps(files, gaps);
    }
    if spec.member.is_none() {
        comparison.compared.clear();
    }
    Ok(SpecResult {
        old_version: found.old_version,
        slug_operations: Some(found.slug_operations),
        ..comparison.into()
    })
}
