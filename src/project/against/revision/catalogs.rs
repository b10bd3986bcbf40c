//! Compares a catalog with what it was at the revision.

use std::path::Path;

use super::context::Context;
use super::gone::GoneCatalog;
use super::pairing::{CatalogPair, read_old_catalog};
use super::spec_result::SpecResult;
use crate::lint::check::{self, Findings, Side};
use crate::lint::suppress::SlugOperations;
use crate::project::against::comparison::Comparison;
use crate::project::catalogs::CatalogCache;
use crate::project::errors::InvalidDocuments;

/// `all_specs` may hold the results of other catalogs' specs too.
pub fn compare_catalog(
    context: &Context<'_>,
    pair: &CatalogPair<'_>,
    all_specs: &[SpecResult],
) -> Comparison {
    let name = pair.current.name().into();
    let mut comparison = Comparison::default();
    let Some(old) = &pair.old else {
        comparison.add_new(name, context.revision());
        return comparison;
    };

    let specs: Vec<&SpecResult> = all_specs
        .iter()
        .filter(|spec| spec.catalog.as_deref() == pair.current.path())
        .collect();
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
    let slug_operations = merged_slug_operations(&specs);
    match check::compare(sides, None, &slug_operations, context.request.options()) {
        Ok(compared) => comparison.add(name, compared),
        Err(error) => comparison.fail([error]),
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
    let current = CatalogCache::default().load(context.files, path)?;
    let pair = CatalogPair {
        current: &current,
        old: read_old_catalog(context, &current)?,
    };
    Ok(compare_catalog(context, &pair, &[]))
}

pub fn report_deleted_catalog(context: &Context<'_>, deleted: &GoneCatalog) -> Findings {
    let name = context.files.name(&deleted.path);
    check::deleted_catalog(&deleted.catalog, &name, context.request.options())
}
