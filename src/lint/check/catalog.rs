//! Checks a catalog by itself, against what its specs make use of, and beside those that share a base.

use super::collector::Collector;
use super::findings::Findings;
use super::options::Options;
use super::run_rules::{RuleViolation, run_rules};
use crate::lint::coverage::Coverage;
use crate::lint::rules::Input;
use crate::lint::suppress::Audience;
use crate::model::assess::Usage;
use crate::model::catalog::Catalog;

pub fn check_catalog(catalog: &Catalog, options: Options<'_>) -> Findings {
    let violations = run_rules(options.selection, Input::Catalog(catalog));
    collect(violations, &[catalog], options)
}

pub fn check_usage(
    catalog: &Catalog,
    usage: &Usage,
    coverage: Coverage,
    options: Options<'_>,
) -> Findings {
    let mut violations = run_rules(options.selection, Input::Usage(catalog, usage));
    if coverage == Coverage::SomeFiles {
        violations.retain(|found| options.selection.names(found.rule));
    }
    collect(violations, &[catalog], options)
}

pub fn check_family(catalogs: &[&Catalog], options: Options<'_>) -> Findings {
    let violations = run_rules(options.selection, Input::Family(catalogs));
    collect(violations, catalogs, options)
}

fn collect(
    violations: Vec<RuleViolation<'_>>,
    catalogs: &[&Catalog],
    options: Options<'_>,
) -> Findings {
    let mut findings = Findings::default();
    for document in catalogs.iter().flat_map(|catalog| catalog.documents()) {
        findings
            .suppressions
            .note_document(document, Audience::AnySpec);
    }
    let mut collector = Collector {
        findings: &mut findings,
        settings: options.settings,
        spec: None,
        slug_operations: &[],
    };
    collector.add_all(violations);
    findings
}
