//! `--against REV`: compares each of a run's contracts with what it was at that revision.

use std::path::Path;

use super::comparison::Comparison;
use super::gone::{Gone, GoneCatalog, GoneSpec};
use super::history::History;
use super::pairing::{CatalogPair, Comparer, SpecPair, old_settings};
use super::search::Search;
use super::specs::{SpecResult, compare_deleted_spec, compare_spec};
use crate::lint::check::{self, Side};
use crate::lint::suppress::SlugOperations;
use crate::project::catalogs::CatalogCache;
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::run::{CheckRequest, CheckRun};

pub fn compare_with_revision(
    files: &Files,
    against: &str,
    request: &CheckRequest,
    run: &CheckRun,
) -> Result<Comparison, InvalidDocuments> {
    let history = History::new(files, against)?;
    let old_settings = old_settings(&history, request)?;
    let old_settings = old_settings.as_ref();
    let comparer = Comparer {
        history: &history,
        files,
        request,
        run,
        old_settings,
    };
    comparer.demand_git()?;
    let mut comparison = Comparison::default();
    let mut catalogs = comparer.pair_catalogs(&mut comparison);
    let mut specs = comparer.pair_specs(&mut comparison);
    let has_new_contract =
        catalogs.iter().any(|pair| pair.old.is_none()) || specs.iter().any(SpecPair::is_new);
    let search = Search {
        history: &history,
        request,
        run,
        old_settings,
        looks_everywhere: has_new_contract,
    };
    let mut obstacles = Comparison::default();
    let mut gone = search.find(&mut obstacles);
    comparer.follow_moves(&mut catalogs, &mut specs, &mut gone)?;
    // What could not be read may be the older version of what seems new.
    if !obstacles.collected.findings.is_empty() {
        catalogs.retain(|pair| pair.old.is_some());
        specs.retain(|pair| !pair.is_new());
    }
    comparison.merge(obstacles);

    // The specs come first, since a catalog may take its version from them.
    let mut results =
        crate::text::threads::map(&specs, |pair| compare_spec(&comparer, pair, &catalogs));
    for spec in gone
        .specs
        .iter()
        .filter(|spec| spec.is_missed && !went_with_its_catalog(spec, &gone))
    {
        results.push(compare_deleted_spec(&comparer, &spec.file, &catalogs));
    }
    for pair in &catalogs {
        let own: Vec<&SpecResult> = results
            .iter()
            .filter(|result| result.catalog.as_deref() == pair.current.path())
            .collect();
        comparison.merge(compare_catalog(&comparer, pair, &own));
    }
    for result in results {
        comparison.merge(result.comparison);
    }
    for path in &gone.idle_catalogs {
        comparison
            .merge(compare_idle_catalog(&comparer, path).unwrap_or_else(Comparison::of_failure));
    }
    for old in gone.catalogs.iter().filter(|old| old.is_missed) {
        comparison.collected.merge(check::deleted_catalog(
            &old.catalog,
            &files.name(&old.path),
            request.options(),
        ));
    }
    Ok(comparison)
}

/// One finding is enough for an API that was deleted whole.
fn went_with_its_catalog(spec: &GoneSpec, gone: &Gone) -> bool {
    let is_above = |old: &GoneCatalog| {
        old.path
            .parent()
            .is_some_and(|folder| spec.file.path.starts_with(folder))
    };
    gone.catalogs
        .iter()
        .any(|old| old.is_missed && is_above(old))
}

/// Its spec may be one that a build writes, and that this job has not built.
fn compare_idle_catalog(
    comparer: &Comparer<'_>,
    path: &Path,
) -> Result<Comparison, InvalidDocuments> {
    let current = CatalogCache::default().load(comparer.files, path)?;
    let pair = CatalogPair {
        old: comparer.old_catalog(&current)?,
        current: &current,
    };
    Ok(compare_catalog(comparer, &pair, &[]))
}

fn compare_catalog(
    comparer: &Comparer<'_>,
    pair: &CatalogPair<'_>,
    specs: &[&SpecResult],
) -> Comparison {
    let name = pair.current.name().into();
    let Some(old) = &pair.old else {
        return comparer.new_contract(name);
    };
    let old_version = specs.iter().find_map(|spec| spec.old_version.as_deref());
    let new_version = comparer.run.spec_version(pair.current);
    let sides = [
        Side::Catalog(old, old_version),
        Side::Catalog(pair.current, new_version.as_deref()),
    ];
    let mut comparison = Comparison::default();
    let mut slug_operations = SlugOperations::default();
    for spec in specs {
        slug_operations.merge(
            spec.slug_operations
                .as_ref()
                .unwrap_or(&SlugOperations::unknown()),
        );
    }
    match check::compare(sides, None, &slug_operations, comparer.request.options()) {
        Ok(compared) => comparison.add(name, compared),
        Err(refusal) => comparison.fail([refusal]),
    }
    comparison
}
