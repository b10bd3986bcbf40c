//! Finds the bases of a run's catalogs, and which of them the run covers.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::project::catalogs::CatalogCache;
use crate::project::files::Files;
use crate::project::paths::true_path;
use crate::project::run::{Base, CheckRequest, CheckRun, SpecSummary};
use crate::project::walk::is_found_by_walk;

/// A base that the run covers becomes one of its catalogs, so that its sources are checked too.
pub fn add_bases(files: &Files, request: &CheckRequest, run: &mut CheckRun) {
    let with_specs: FxHashSet<&Path> = run
        .specs
        .iter()
        .filter(|spec| spec.has_operations)
        .filter_map(SpecSummary::catalog_path)
        .collect();
    let mut bases = BTreeMap::new();
    for catalog in run.valid_catalogs() {
        for document in &catalog.bases {
            let path = &document.source.path;
            let base = bases.entry(path.clone()).or_insert_with(|| Base {
                heirs: Vec::new(),
                is_covered: is_covered(files, request, run, path),
                has_specs: with_specs.contains(path.as_path()),
            });
            base.heirs.push(Arc::clone(catalog));
        }
    }
    for (path, base) in &bases {
        if base.is_covered && !run.catalogs.contains_key(path) {
            let loaded = CatalogCache::default().load(request.loaders(files), path);
            run.catalogs.insert(path.clone(), loaded);
        }
    }
    run.bases = bases;
}

/// A copy of another repository's base is not covered: most of its heirs are elsewhere.
fn is_covered(files: &Files, request: &CheckRequest, run: &CheckRun, base: &Path) -> bool {
    let settings = &request.settings;
    let mut mappings = settings.url_mappings.iter();
    if settings.excludes(base)
        || mappings.any(|mapping| base.starts_with(files.true_path_of(&mapping.folder)))
    {
        return false;
    }
    let is_within = |folder: &Path| is_found_by_walk(base, &true_path(folder));
    let checks_listed_apis = request.paths.is_empty() && !settings.apis.is_empty();
    (checks_listed_apis && is_within(&settings.folder))
        || run.folders.iter().any(|folder| is_within(folder))
}
