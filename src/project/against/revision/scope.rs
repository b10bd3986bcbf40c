//! Whether a file would be a part of this run if it still existed.
//!
//! A deleted contract is reported only then: a run over one API must not fail for another.

use std::path::Path;

use super::context::Context;
use crate::lint::settings::Settings;
use crate::project::catalogs::CatalogChoice;
use crate::project::paths::true_path;
use crate::project::run::SpecSummary;
use crate::project::walk::is_found_by_walk;

/// Whether the walk of the run's folders would find a file at this path.
pub fn would_walk_to(context: &Context<'_>, path: &Path) -> bool {
    if context.request.settings.excludes(path) {
        return false;
    }
    let folders = &context.run.folders;
    folders
        .iter()
        .any(|folder| is_found_by_walk(path, &true_path(folder)))
}

pub fn would_check_spec(context: &Context<'_>, path: &Path) -> bool {
    let settings = &context.request.settings;
    let checks_listed_apis = context.request.paths.is_empty() && !settings.apis.is_empty();
    if !checks_listed_apis {
        return would_walk_to(context, path);
    }
    if settings.excludes(path) {
        return false;
    }
    // The change that deleted the spec may have taken it out of `apis` too.
    let old_settings = context.old_settings.as_ref();
    lists_spec(settings, path) || old_settings.is_some_and(|old| lists_spec(old, path))
}

pub fn would_use_catalog(context: &Context<'_>, path: &Path) -> bool {
    let request = context.request;
    if !matches!(request.catalog, CatalogChoice::Nearest) || request.settings.excludes(path) {
        return false;
    }
    if would_walk_to(context, path) {
        return true;
    }
    if request.paths.is_empty()
        && let Some(old_settings) = &context.old_settings
        && lists_catalog(old_settings, path)
    {
        return true;
    }
    context
        .run
        .specs
        .iter()
        .any(|spec| would_be_nearest(path, spec))
}

fn lists_spec(settings: &Settings, path: &Path) -> bool {
    let mut patterns = settings.apis.iter().flat_map(|api| &api.specs);
    patterns.any(|pattern| pattern.covers(path) && is_found_by_walk(path, &pattern.true_base))
}

fn lists_catalog(settings: &Settings, path: &Path) -> bool {
    let mut catalogs = settings.apis.iter().filter_map(|api| api.catalog.as_ref());
    catalogs.any(|listed| true_path(listed) == path)
}

/// Whether a catalog at this path lies above the spec, and deeper than the one that it has now.
fn would_be_nearest(catalog: &Path, spec: &SpecSummary) -> bool {
    let is_above = catalog
        .parent()
        .is_some_and(|folder| spec.true_path.starts_with(folder));
    let depth = |path: &Path| path.iter().count();
    is_above
        && spec
            .catalog_path()
            .is_none_or(|own| depth(own) < depth(catalog))
}
