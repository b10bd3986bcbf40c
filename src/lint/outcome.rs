//! Everything that one run found, and how much it checked.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::{xxh3_128, xxh3_128_with_seed};

use super::finding::Finding;
use super::severity::Severity;

#[derive(Debug, Default)]
pub struct Outcome {
    pub findings: Vec<Finding>,
    pub suppressed: Vec<Finding>,
    pub documents: usize,
    pub operations: usize,
    pub error_responses: usize,
    /// The error responses that name a slug which was checked against a catalog.
    pub with_slugs: usize,
    pub slug_check: SlugCheck,
    /// How many files of the catalogs' `sources` were read.
    pub sources: usize,
    /// The files that were compared with an older version.
    pub compared: Vec<Arc<str>>,
    /// Those that have none, because they are new.
    pub not_compared: Vec<Arc<str>>,
    /// The baseline's entries that no longer match.
    pub stale_baseline: usize,
    /// Remarks on the run as a whole, for standard error.
    pub notes: Vec<String>,
    pub traffic: Option<TrafficSummary>,
}

/// Whether a run could check slugs at all. Of several specs, the last in this order counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum SlugCheck {
    #[default]
    NoCatalogOfErrors,
    RulesOff,
    On,
}

/// What `verify` saw in the recordings.
#[derive(Clone, Debug, Default, serde::Serialize, schemars::JsonSchema)]
pub struct TrafficSummary {
    /// Responses read, successes included.
    pub responses: u64,
    /// Responses left out by `--host` or `--base-url`, or that never arrived.
    pub skipped: u64,
    /// Error responses that could not be judged in full.
    pub unchecked: u64,
    /// The catalog's slugs that were seen.
    pub seen: Vec<String>,
    /// The catalog's slugs that were not.
    pub never_seen: Vec<String>,
    /// With `--spec` only.
    #[serde(flatten)]
    pub operations: Option<OperationSummary>,
}

/// How the recordings fit the specs' operations.
#[derive(Clone, Debug, Default, serde::Serialize, schemars::JsonSchema)]
pub struct OperationSummary {
    /// Responses, successes included, whose request matches an operation.
    pub matched: u64,
    /// Those whose request matches none, or was not recorded.
    pub unmatched: u64,
    /// The errors that the operations declare, and that no response showed.
    pub declared_never_seen: Vec<DeclaredError>,
}

#[derive(Clone, Debug, serde::Serialize, schemars::JsonSchema)]
pub struct DeclaredError {
    /// The spec.
    pub document: String,
    /// Such as `GET /pets/{id}`.
    pub operation: String,
    /// Such as `404`, `4XX` or `default`.
    pub status: String,
    /// Left out if the response names none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slug: Option<String>,
}

impl Outcome {
    /// A run that got no further than these findings.
    pub fn of_failure(findings: Vec<Finding>) -> Self {
        let mut outcome = Self {
            findings,
            ..Self::default()
        };
        outcome.sort_and_fingerprint();
        outcome
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.findings
            .iter()
            .filter(|finding| finding.severity == severity)
            .count()
    }

    pub fn could_not_finish(&self) -> bool {
        self.findings.iter().any(Finding::stops_the_run)
    }

    /// Puts the findings in their final order, and gives each a fingerprint of its own.
    pub fn sort_and_fingerprint(&mut self) {
        self.findings.sort_by(|a, b| order(a).cmp(&order(b)));
        self.suppressed.sort_by(|a, b| order(a).cmp(&order(b)));

        // Findings with the same identity are told apart by how many came before.
        let mut times_seen: FxHashMap<u128, u64> = FxHashMap::default();
        for finding in self.findings.iter_mut().chain(&mut self.suppressed) {
            let identity = identity(finding);
            let earlier = times_seen.entry(xxh3_128(identity.as_bytes())).or_default();
            let hash = xxh3_128_with_seed(identity.as_bytes(), *earlier);
            finding.fingerprint = format!("{hash:032x}");
            *earlier += 1;
        }
    }
}

fn order(finding: &Finding) -> impl Ord {
    let location = &finding.location;
    (
        &location.file,
        location.start,
        finding.rule,
        &finding.message,
    )
}

/// Users store fingerprints, so this text must never change.
fn identity(finding: &Finding) -> String {
    let subjects = finding.subjects.join("\0");
    format!("{}\0{}\0{subjects}", finding.rule, finding.anchor)
}
