//! Checks a catalog by itself, and against what its specs make use of.

use super::collector::Collector;
use super::findings::Findings;
use super::options::Options;
use super::run_rules::run_rules;
use crate::lint::coverage::Coverage;
use crate::lint::rules::Input;
use crate::lint::suppress::Audience;
use crate::model::assess::Usage;
use crate::model::catalog::Catalog;

/// `usage` is `None` if the run has none of the catalog's specs.
pub fn check_catalog(
    catalog: &Catalog,
    usage: Option<&Usage>,
    coverage: Coverage,
    options: Options<'_>,
) -> Findings {
    let mut violations = run_rules(options.selection, Input::Catalog { catalog, usage });
    if coverage == Coverage::SomeFiles {
        violations
            .retain(|found| !found.rule.needs_whole_run() || options.selection.names(found.rule));
    }
    let mut findings = Findings::default();
    if let Some(document) = &catalog.document {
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
