//! Checks the catalogs of a run, once its specs have been checked.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::lint::check::{Findings, check_catalog, check_family, check_usage};
use crate::lint::rules::SLUG_CONFLICT;
use crate::lint::severity::Severity;
use crate::model::assess::Usage;
use crate::model::catalog::Catalog;
use crate::project::run::{CheckRequest, CheckRun, Selections};

/// An invalid catalog is reported here, once, however many specs it blocks.
pub fn check_catalogs(
    request: &CheckRequest,
    selections: &Selections<'_>,
    run: &CheckRun,
    findings: &mut Findings,
) {
    for (path, catalog) in &run.catalogs {
        let catalog = match catalog {
            Ok(catalog) => catalog,
            Err(invalid) => {
                findings.findings.extend(invalid.clone().into_findings());
                continue;
            }
        };
        let selection = selections.for_catalog(catalog);
        let options = request.options(&selection);
        if !run.is_only_a_base(catalog) {
            findings.merge(check_catalog(catalog, options));
        }
        if let Some(usage) = usage_of(path, run) {
            findings.merge(check_usage(catalog, &usage, run.coverage(), options));
        }
    }
    for family in families(run) {
        findings.merge(check_together(family, request, selections));
    }
}

/// A catalog for which the rule is off takes no part. Of two that disagree, the one with the
/// milder level gets the finding, at that level.
fn check_together(
    mut family: Vec<&Catalog>,
    request: &CheckRequest,
    selections: &Selections<'_>,
) -> Findings {
    let mut severities: FxHashMap<&str, Severity> = FxHashMap::default();
    for catalog in &family {
        if let Some(severity) = selections.for_catalog(catalog).severity(&SLUG_CONFLICT) {
            severities.insert(catalog.name(), severity);
        }
    }
    family.retain(|catalog| severities.contains_key(catalog.name()));
    family.sort_by_key(|catalog| Reverse(severities[catalog.name()]));

    let strictest = selections.for_files(family.iter().filter_map(|catalog| catalog.path()));
    let mut found = check_family(&family, request.options(&strictest));
    for finding in &mut found.findings {
        if let Some(severity) = severities.get(&*finding.location.file) {
            finding.severity = *severity;
        }
    }
    found
}

/// For a base, that of all the specs that inherit from it. `None` if the run has no such spec, or
/// may lack some.
fn usage_of<'r>(path: &Path, run: &'r CheckRun) -> Option<Cow<'r, Usage>> {
    let own = run.usages.get(path);
    let Some(base) = run.bases.get(path) else {
        return own.map(Cow::Borrowed);
    };
    if !base.is_covered {
        return None;
    }
    let of_heirs = base
        .heirs
        .iter()
        .filter_map(|heir| run.usages.get(heir.path()?));
    let mut usages = own.into_iter().chain(of_heirs).cloned();
    let mut all = usages.next()?;
    for usage in usages {
        all.merge(usage);
    }
    // A catalog that could not be read may extend this one.
    all.is_partial |= !run.blocked_specs.is_empty();
    Some(Cow::Owned(all))
}

/// The heirs of each base. Those that are all in a larger family are left out.
fn families(run: &CheckRun) -> Vec<Vec<&Catalog>> {
    let mut bases: Vec<_> = run.bases.values().collect();
    bases.sort_by_key(|base| Reverse(base.heirs.len()));
    let mut families = Vec::new();
    let mut checked: Vec<BTreeSet<&str>> = Vec::new();
    for base in bases.into_iter().filter(|base| base.heirs.len() > 1) {
        let names: BTreeSet<&str> = base.heirs.iter().map(|heir| heir.name()).collect();
        if checked.iter().all(|larger| !larger.is_superset(&names)) {
            families.push(base.heirs.iter().map(Arc::as_ref).collect());
            checked.push(names);
        }
    }
    families
}
