//! Checks the files of one `sources` entry against their catalog.

use std::path::Path;

use super::findings::Findings;
use super::options::Options;
use super::run_rules::{RuleViolation, run_rules};
use crate::lint::finding::{Finding, InSource, Suppression};
use crate::lint::rules::Input;
use crate::lint::settings::{Settings, Statuses};
use crate::lint::suppress::{Audience, IgnoreQuery, Suppressions, statuses_in_catalog};
use crate::model::sources::SourceSet;
use crate::text::location::Location;
use crate::text::source::relative_name;
use crate::text::syntax::Node;

pub fn check_sources(sources: &SourceSet<'_>, options: Options<'_>) -> Findings {
    let mut findings = Findings::default();
    let Some(entry) = sources.catalog.node_at(sources.entry.place) else {
        return findings;
    };
    findings
        .suppressions
        .note_document(entry.document, Audience::AnySpec);
    for found in run_rules(options.selection, Input::Sources(sources)) {
        let suppression =
            suppression_of(&found, entry, options.settings, &mut findings.suppressions);
        let mut finding = into_finding(found, sources);
        finding.suppression = suppression;
        findings.push(finding);
    }
    findings
}

/// One that the catalog has around the entry or the violation's place, or one of the settings.
fn suppression_of(
    found: &RuleViolation<'_>,
    entry: Node<'_>,
    settings: &Settings,
    suppressions: &mut Suppressions,
) -> Option<Suppression> {
    let around_place = suppressions.in_source(found.rule, found.place.value().ancestors());
    let around_entry = suppressions.in_source(found.rule, entry.ancestors());
    if let Some(written) = around_place.or(around_entry) {
        return Some(written);
    }

    let violation = &found.violation;
    let catalog_path = &entry.document.source.path;
    let mut shown = violation.related_text.first().map(|related| &related.place);
    let mut statuses = statuses_in_catalog(found.place);
    if let Some(statement) = &violation.statement {
        shown = Some(&statement.place);
        statuses = statement
            .codes
            .iter()
            .cloned()
            .map(Statuses::Codes)
            .collect();
    }
    let query = IgnoreQuery {
        rule: found.rule,
        slugs: found.slugs(),
        file: shown.map_or(catalog_path, |place| &place.source.path),
        checked_file: catalog_path,
        statuses: &statuses,
        operation: None,
    };
    suppressions.in_settings(settings, &query)
}

/// The finding belongs to the catalog, whose check found it. Its anchor names the source as the
/// catalog would, so that it is the same wherever errlint runs.
fn into_finding(mut found: RuleViolation<'_>, sources: &SourceSet<'_>) -> Finding {
    let catalog = &found.place.document.source;
    let Some(statement) = found.violation.statement.take() else {
        let location = Location::of(found.place);
        let mut finding = found.into_finding(location);
        finding.anchor = format!("{}\0sources > {}", catalog.name, sources.entry.name);
        return finding;
    };
    let folder = catalog.path.parent().unwrap_or(Path::new(""));
    let file = relative_name(&statement.place.source.path, folder);
    let mut finding = found.into_finding(statement.place.location());
    finding.anchor = format!("{}\0sources > {file} > {}", catalog.name, statement.words);
    finding.document = catalog.name.clone();
    finding.in_source = Some(InSource {
        only_status: statement.only_status(),
    });
    finding
}
