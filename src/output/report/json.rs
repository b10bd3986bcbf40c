//! The JSON report. Users' scripts rely on its fields. The names and the doc comments of the types
//! here are output too: `errlint schema report` prints them.

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::Serialize;
use serde_json::Value;

use super::error::RenderError;
use crate::lint::finding;
use crate::lint::outcome::{Outcome, TrafficSummary};
use crate::lint::severity::Severity;
use crate::text::json::to_pretty_json;
use crate::text::location;

const FORMAT_VERSION: u8 = 1;

pub fn render(outcome: &Outcome) -> Result<String, RenderError> {
    let report = Report {
        version: FORMAT_VERSION,
        findings: outcome.findings.iter().map(Finding::from).collect(),
        summary: Summary::from(outcome),
    };
    Ok(to_pretty_json(&report)?)
}

/// The JSON Schema of the report.
pub fn schema() -> Value {
    SchemaSettings::draft07()
        .for_serialize()
        .into_generator()
        .into_root_schema_for::<Report<'_>>()
        .to_value()
}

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
    /// How many files of the catalogs' `sources` were read.
    sources: usize,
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

impl<'o> From<&'o finding::Finding> for Finding<'o> {
    fn from(finding: &'o finding::Finding) -> Self {
        Self {
            rule: finding.rule.id,
            severity: finding.severity,
            message: &finding.message,
            help: &finding.help,
            slug: finding.slug.as_deref(),
            fingerprint: &finding.fingerprint,
            fixable: finding.fix.is_some(),
            location: Location::from(&finding.location),
            related: finding.related.iter().map(Related::from).collect(),
            uses: finding.uses.iter().map(Use::from).collect(),
            count: finding.occurrences,
        }
    }
}

impl<'o> From<&'o location::Location> for Location<'o> {
    fn from(location: &'o location::Location) -> Self {
        Self {
            file: &location.file,
            pointer: &location.pointer,
            line: location.start.line,
            column: location.start.column,
            end_line: location.end.line,
            end_column: location.end.column,
        }
    }
}

impl<'o> From<&'o finding::Related> for Related<'o> {
    fn from(related: &'o finding::Related) -> Self {
        Self {
            message: &related.message,
            location: Location::from(&related.location),
        }
    }
}

impl<'o> From<&'o finding::ReportedUse> for Use<'o> {
    fn from(used: &'o finding::ReportedUse) -> Self {
        Self {
            operation: &used.operation,
            status: used.status.as_ref().map(ToString::to_string),
            location: Location::from(&used.location),
        }
    }
}

impl<'o> From<&'o Outcome> for Summary<'o> {
    fn from(outcome: &'o Outcome) -> Self {
        Self {
            documents: outcome.documents,
            operations: outcome.operations,
            error_responses: outcome.error_responses,
            with_slugs: outcome.with_slugs,
            sources: outcome.sources,
            errors: outcome.count(Severity::Error),
            warnings: outcome.count(Severity::Warning),
            infos: outcome.count(Severity::Info),
            suppressed: outcome.suppressed.len(),
            compared: outcome.compared.iter().map(AsRef::as_ref).collect(),
            not_compared: outcome.not_compared.iter().map(AsRef::as_ref).collect(),
            stale_baseline: outcome.stale_baseline,
            traffic: outcome.traffic.as_ref(),
        }
    }
}
