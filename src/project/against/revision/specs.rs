//! Compares each spec with what it was at the revision.
//!
//! If its catalog lists errors, and did so then, the catalog is the contract and `catalogued` does
//! the work. Otherwise the spec is the contract itself.

use std::path::Path;

use super::catalogued::{CatalogVersions, SpecVersions, compare_catalogued, had_catalog};
use super::context::Context;
use super::gone::Gone;
use super::pairing::{CatalogPair, Pairs, SpecPair};
use super::spec_result::SpecResult;
use crate::lint::check;
use crate::lint::suppress::SlugOperations;
use crate::model::catalog::Catalog;
use crate::model::spec::Dialect;
use crate::project::against::comparison::Comparison;
use crate::project::against::contract::{Contract, compare_contracts};
use crate::project::against::failures;
use crate::project::against::history::{Lookup, OldFile};
use crate::project::catalogs::CatalogCache;
use crate::project::errors::InvalidDocuments;
use crate::project::files::parse;
use crate::project::run::SpecSummary;
use crate::text::threads;

/// A result for each of the run's specs, and then for each deleted one.
pub fn compare_specs(context: &Context<'_>, pairs: &Pairs<'_>, gone: &Gone) -> Vec<SpecResult> {
    let catalogs = &pairs.catalogs;
    let mut results = threads::map(&pairs.specs, |spec| compare_spec(context, spec, catalogs));
    for file in gone.deleted_specs() {
        results.push(compare_deleted_spec(context, file, catalogs));
    }
    results
}

fn compare_spec(
    context: &Context<'_>,
    pair: &SpecPair<'_>,
    catalogs: &[CatalogPair<'_>],
) -> SpecResult {
    let spec = pair.current;
    let catalog = catalogs
        .iter()
        .find(|catalog| spec.has_catalog(catalog.current));
    // Its catalog could not be paired, and that has been reported.
    if spec.catalog.is_some() && catalog.is_none() {
        return SpecResult::default();
    }

    let versions = catalog.and_then(CatalogVersions::if_both_list_errors);
    let result = match &pair.old {
        Lookup::Found(old) => compare_kept_spec(context, old, spec, versions),
        Lookup::New => compare_new_spec(context, spec, versions),
        Lookup::Ignored | Lookup::OutsideGit(_) if has_catalog_with_errors(spec) => {
            Ok(note_not_in_git(context, spec))
        }
        Lookup::Ignored => Err(failures::ignored_by_git(context.files, &spec.path)),
        Lookup::OutsideGit(_) => Err(failures::outside_git(
            context.files,
            &spec.path,
            context.revision(),
        )),
    };
    for_catalog(result, catalog)
}

fn compare_deleted_spec(
    context: &Context<'_>,
    old: &OldFile,
    catalogs: &[CatalogPair<'_>],
) -> SpecResult {
    let files = context.files;
    let request = context.request;
    // The catalog that the spec would have if it were still there.
    let catalog_path = CatalogCache::default()
        .path_for(files, &old.path, &request.catalog, &request.settings)
        .map(|path| files.true_path_of(&path));
    let catalog = catalogs
        .iter()
        .find(|catalog| catalog.current.path() == catalog_path.as_deref());

    let result = match catalog.and_then(CatalogVersions::if_both_list_errors) {
        Some(versions) => compare_catalogued(context, SpecVersions::Deleted(old), versions),
        None => report_deleted_contract(context, old, catalog.map(|catalog| catalog.current)),
    };
    for_catalog(result, catalog)
}

/// Marks a result as one of this catalog's. A failure is marked too, so that the catalog's
/// comparison knows that it has not seen all of its specs.
fn for_catalog(
    result: Result<SpecResult, InvalidDocuments>,
    catalog: Option<&CatalogPair<'_>>,
) -> SpecResult {
    let mut result = result.unwrap_or_else(|failure| Comparison::of_failure(failure).into());
    if let Some(catalog) = catalog {
        result.catalog = catalog.current.path().map(Path::to_owned);
    }
    result
}

fn compare_kept_spec(
    context: &Context<'_>,
    old: &OldFile,
    current: &SpecSummary,
    catalog: Option<CatalogVersions<'_>>,
) -> Result<SpecResult, InvalidDocuments> {
    if let Some(catalog) = catalog
        && had_catalog(context, old, current, catalog.old)?
    {
        return compare_catalogued(context, SpecVersions::Kept(old, current), catalog);
    }
    compare_as_contract(context, old, current)
}

/// A new spec has nothing to keep, but it may return a slug that its catalog changes.
fn compare_new_spec(
    context: &Context<'_>,
    spec: &SpecSummary,
    catalog: Option<CatalogVersions<'_>>,
) -> Result<SpecResult, InvalidDocuments> {
    let mut result = SpecResult::default();
    if let Some(catalog) = catalog
        && SlugOperations::are_needed(&context.request.settings)
    {
        result = compare_catalogued(context, SpecVersions::New(spec), catalog)?;
    }
    let name = context.files.name(&spec.path);
    result.comparison.add_new(name, context.revision());
    Ok(result)
}

fn has_catalog_with_errors(spec: &SpecSummary) -> bool {
    spec.catalog.as_deref().is_some_and(Catalog::has_errors)
}

fn note_not_in_git(context: &Context<'_>, spec: &SpecSummary) -> SpecResult {
    let name = context.files.name(&spec.path);
    let note =
        format!("{name} was not compared, since it is not in git. Its catalog is the contract");
    Comparison::of_note(note).into()
}

fn compare_as_contract(
    context: &Context<'_>,
    file: &OldFile,
    current: &SpecSummary,
) -> Result<SpecResult, InvalidDocuments> {
    let files = context.files;
    let request = context.request;
    let revision = context.revision();

    let source = context.history.read(file)?;
    let document = parse(source).map_err(|error| failures::was_invalid(error, revision))?;
    if !Dialect::is_claimed_by(&document) {
        return Err(failures::was_something_else(
            files,
            &current.path,
            revision,
            "spec",
        ));
    }
    let old_version = check::version_of(&document, &context.loader_for(file), &request.settings);

    let old = Contract::Spec {
        document: Box::new(document),
        history: Some(context.history),
    };
    let new = Contract::from_disk(request.loaders(files), &current.path)?;
    let catalog = current.catalog.as_deref();
    let selection = context.selections.for_file(&current.true_path);
    let comparison = compare_contracts(
        &old,
        &new,
        catalog,
        request.loaders(files),
        request.options(&selection),
    )?;
    Ok(SpecResult {
        comparison,
        old_version,
        ..SpecResult::default()
    })
}

/// The spec is read through the envelope of `envelope_catalog`, if there is one.
fn report_deleted_contract(
    context: &Context<'_>,
    file: &OldFile,
    envelope_catalog: Option<&Catalog>,
) -> Result<SpecResult, InvalidDocuments> {
    let document = parse(context.history.read(file)?)?;
    let loader = context.loader_for(file);
    let name = context.files.name(&file.path);
    let selection = context.request.selection_for_spec(&[&file.path]);
    let options = context.request.options(&selection);
    let findings = check::deleted_spec(&document, &loader, envelope_catalog, &name, options)?;

    let mut comparison = Comparison::default();
    comparison.add_findings(findings);
    comparison.add_gaps(context.files, loader.into_gaps());
    Ok(comparison.into())
}
