//! Compares a catalog with what it was at the revision.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::context::Context;
use super::gone::GoneCatalog;
use super::in_bases::ChangesInBases;
use super::pairing::{CatalogPair, read_old_catalog};
use super::spec_result::SpecResult;
use crate::lint::check::{self, ContractComparison, Findings, Side};
use crate::lint::suppress::SlugOperations;
use crate::project::against::comparison::Comparison;
use crate::project::catalogs::CatalogCache;
use crate::project::errors::InvalidDocuments;

pub fn compare_catalogs(
    context: &Context<'_>,
    pairs: &[CatalogPair<'_>],
    specs: &[SpecResult],
) -> Comparison {
    let mut by_catalog: FxHashMap<Option<&Path>, Vec<&SpecResult>> = FxHashMap::default();
    for spec in specs {
        by_catalog
            .entry(spec.catalog.as_deref())
            .or_default()
            .push(spec);
    }
    let mut all = Comparison::default();
    let mut in_bases = ChangesInBases::default();
    for pair in pairs {
        let specs = by_catalog.remove(&pair.current.path()).unwrap_or_default();
        let mut comparison = compare_catalog(context, pair, &specs);
        in_bases.take_from(comparison.findings_mut(), pair.current, &context.run.bases);
        all.merge(comparison);
    }
    all.add_findings(in_bases.into_findings());
    all
}

fn compare_catalog(
    context: &Context<'_>,
    pair: &CatalogPair<'_>,
    specs: &[&SpecResult],
) -> Comparison {
    let name = pair.current.name().into();
    let mut comparison = Comparison::default();
    let Some(old) = &pair.old else {
        comparison.add_new(name, context.revision());
        return comparison;
    };

    let old_version = specs.iter().find_map(|spec| spec.old_version.as_deref());
    let new_version = context.run.spec_version(pair.current);
    let sides = [
        Side::Catalog {
            catalog: old,
            spec_version: old_version,
        },
        Side::Catalog {
            catalog: pair.current,
            spec_version: new_version.as_deref(),
        },
    ];
    let slug_operations = merged_slug_operations(specs);
    let selection = context.selections.for_catalog(pair.current);
    match check::compare(
        sides,
        None,
        &slug_operations,
        context.request.options(&selection),
    ) {
        Ok(compared) => comparison.add(name, compared),
        Err(error) => comparison.fail([error]),
    }
    for base in &pair.current.bases {
        let source = &base.source;
        // One that was read from the disk both times has the same name.
        let mut old_sources = old.bases.iter().map(|old| &old.source);
        if old_sources.any(|old| old.path == source.path && old.name != source.name) {
            comparison.add(source.name.clone(), ContractComparison::default());
        }
    }
    comparison
}

fn merged_slug_operations(specs: &[&SpecResult]) -> SlugOperations {
    let mut merged = SlugOperations::default();
    for spec in specs {
        match &spec.slug_operations {
            Some(known) => merged.merge(known),
            None => merged.merge(&SlugOperations::unknown()),
        }
    }
    merged
}

/// A catalog without a spec is still a contract. Its spec may be one that a build writes, and that
/// this job has not built.
pub fn compare_unused_catalog(
    context: &Context<'_>,
    path: &Path,
) -> Result<Comparison, InvalidDocuments> {
    let current = CatalogCache::default().load(context.loaders(), path)?;
    let mut comparison = Comparison::default();
    let pair = CatalogPair {
        current: &current,
        old: read_old_catalog(context, &current, &mut comparison)?,
    };
    comparison.merge(compare_catalog(context, &pair, &[]));
    Ok(comparison)
}

pub fn report_deleted_catalog(context: &Context<'_>, deleted: &GoneCatalog) -> Findings {
    let name = context.files.name(&deleted.path);
    let request = context.request;
    check::deleted_catalog(&deleted.catalog, &name, request.options(&request.selection))
}
