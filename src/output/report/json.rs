//! The JSON report. Its fields are a promise to users' scripts, and their comments are its schema's descriptions.

use schemars::JsonSchema;
use serde::Serialize;

use crate::lint::finding::{self};
use crate::lint::outcome::{Outcome, TrafficSummary};
use crate::lint::severity::Severity;

/// What `errlint check`, `diff` and `verify` write with `--format json`.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "errlint report")]
struct Report<'o> {
    /// The version of this format: 1.
    version: u8,
    /// Sorted by file, position and rule. Suppressed findings are only counted.
    findings: Vec<Finding<'o>>,
    /// Totals for the run.
    summary: Summary<'o>,
}

#[derive(Serialize, JsonSchema)]
struct Finding<'o> {
    /// The rule's id.
    rule: &'o str,
    /// How severe it is.
    severity: Severity,
    /// What is wrong.
    message: &'o str,
    /// What to do about it.
    help: &'o str,
    /// The slug that it is about, if there is one.
    slug: Option<&'o str>,
    /// Unique in the report. It survives reformatting, reordering and edits elsewhere.
    fingerprint: &'o str,
    /// Whether `--fix` corrects it.
    fixable: bool,
    /// Where the fix goes.
    location: Location<'o>,
    /// Other places that explain it, such as the line of the catalog that is contradicted.
    related: Vec<Related<'o>>,
    /// The operations that it affects.
    uses: Vec<Use<'o>>,
    /// From `verify` only: how many recorded responses have it.
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u64>,
}

#[derive(Serialize, JsonSchema)]
struct Location<'o> {
    /// Relative to the current folder.
    file: &'o str,
    /// A JSON Pointer into that file.
    pointer: &'o str,
    /// From 1.
    line: u32,
    /// From 1, in characters.
    column: u32,
    /// The last line.
    end_line: u32,
    /// The column after the last character.
    end_column: u32,
}

#[derive(Serialize, JsonSchema)]
struct Related<'o> {
    /// What stands there.
    message: &'o str,
    /// Where.
    location: Location<'o>,
}

#[derive(Serialize, JsonSchema)]
struct Use<'o> {
    /// The method and the path.
    operation: &'o str,
    /// The response's key: a status, a range such as 4XX, or default. Null for the operation as a whole.
    status: Option<String>,
    /// Where the operation or its response is written.
    location: Location<'o>,
}

#[derive(Serialize, JsonSchema)]
struct Summary<'o> {
    /// The specs or recordings that were read.
    documents: usize,
    /// The operations in them.
    operations: usize,
    /// Their error responses, one for each operation and status.
    error_responses: usize,
    /// How many of those name a slug that was checked against a catalog.
    with_slugs: usize,
    /// Findings that are errors.
    errors: usize,
    /// Findings that are warnings.
    warnings: usize,
    /// Findings that are information.
    infos: usize,
    /// Findings that a suppression or the baseline holds back, wholly or for some operations.
    suppressed: usize,
    /// Under `--against` and `diff`, the files that were compared with an older version.
    compared: Vec<&'o str>,
    /// The files that were not, because they are new.
    not_compared: Vec<&'o str>,
    /// The baseline's entries that no longer match.
    stale_baseline: usize,
    /// From `verify` only.
    #[serde(flatten)]
    traffic: Option<&'o TrafficSummary>,
}

impl<'o> From<&'o crate::text::location::Location> for Location<'o> {
    fn from(at: &'o crate::text::location::Location) -> Self {
        Self {
            file: &at.file,
            pointer: &at.pointer,
            line: at.start.line,
            column: at.start.column,
            end_line: at.end.line,
            end_column: at.end.column,
        }
    }
}

impl<'o> From<&'o finding::Finding> for Finding<'o> {
    fn from(finding: &'o finding::Finding) -> Self {
        let related = finding.related.iter().map(|related| Related {
            message: &related.message,
            location: (&related.location).into(),
        });
        let uses = finding.uses.iter().map(|used| Use {
            operation: &used.operation,
            status: used.status.map(|key| key.to_string()),
            location: (&used.location).into(),
        });
        Self {
            rule: finding.rule.id,
            severity: finding.severity,
            message: &finding.message,
            help: &finding.help,
            slug: finding.slug.as_deref(),
            fingerprint: &finding.fingerprint,
            fixable: finding.fix.is_some(),
            location: (&finding.location).into(),
            related: related.collect(),
            uses: uses.collect(),
            count: finding.occurrences,
        }
    }
}

pub fn render(outcome: &Outcome) -> String {
    let summary = Summary {
        documents: outcome.documents,
        operations: outcome.operations,
        error_responses: outcome.error_responses,
        with_slugs: outcome.with_slugs,
        errors: outcome.count(Severity::Error),
        warnings: outcome.count(Severity::Warning),
        infos: outcome.count(Severity::Info),
        suppressed: outcome.suppressed.len(),
        compared: outcome.compared.iter().map(|name| &**name).collect(),
        not_compared: outcome.not_compared.iter().map(|name| &**name).collect(),
        stale_baseline: outcome.stale_baseline,
        traffic: outcome.traffic.as_ref(),
    };
    crate::text::json::to_pretty_json(&Report {
        version: 1,
        findings: outcome.findings.iter().map(Finding::from).collect(),
        summary,
    })
    .unwrap_or_default()
}

pub fn schema() -> serde_json::Value {
    schemars::generate::SchemaSettings::draft07()
        .for_serialize()
        .into_generator()
        .into_root_schema_for::<Report<'_>>()
        .to_value()
}
