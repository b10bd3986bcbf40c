//! A finding as a SARIF result.

use percent_encoding::utf8_percent_encode;
use serde::Serialize;

use super::message::{Level, Message};
use super::tool::rule_index;
use crate::lint::finding::{Finding, Suppression};
use crate::output::report::describe::full_text;
use crate::output::report::options::Options;
use crate::text::location::Location;
use crate::text::source::URI_PATH;

/// How many of a finding's uses become related locations.
const MOST_USES: usize = 10;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SarifResult<'o> {
    rule_id: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule_index: Option<usize>,
    level: Level,
    message: Message,
    locations: [MainLocation; 1],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_locations: Vec<RelatedLocation>,
    partial_fingerprints: Fingerprints<'o>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub suppressions: Option<Vec<SarifSuppression<'o>>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct MainLocation {
    physical_location: PhysicalLocation,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RelatedLocation {
    /// Counts from 1 within the result.
    id: usize,
    physical_location: PhysicalLocation,
    message: Message,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PhysicalLocation {
    artifact_location: ArtifactLocation,
    region: Region,
}

#[derive(Serialize)]
struct ArtifactLocation {
    uri: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Region {
    start_line: u32,
    start_column: u32,
    end_line: u32,
    end_column: u32,
}

#[derive(Serialize)]
struct Fingerprints<'o> {
    #[serde(rename = "errlint/v1")]
    errlint: &'o str,
}

#[derive(Serialize)]
pub struct SarifSuppression<'o> {
    kind: &'static str,
    justification: &'o str,
}

impl<'o> SarifResult<'o> {
    pub fn new(finding: &'o Finding, options: Options<'_>) -> Self {
        let file = (options.rooted_name)(&finding.location.file);
        let physical_location = PhysicalLocation::new(&file.path, &finding.location);
        let suppression = finding.suppression.as_ref().map(SarifSuppression::new);
        Self {
            rule_id: finding.rule.id,
            rule_index: rule_index(finding.rule),
            level: Level::from(finding.severity),
            message: Message::new(&full_text(finding, " ")),
            locations: [MainLocation { physical_location }],
            related_locations: related_locations(finding, options),
            partial_fingerprints: Fingerprints {
                errlint: &finding.fingerprint,
            },
            suppressions: suppression.map(|only| vec![only]),
        }
    }
}

/// The places that explain the finding, and then the responses that it affects.
fn related_locations(finding: &Finding, options: Options<'_>) -> Vec<RelatedLocation> {
    let mut locations = Vec::new();
    for related in &finding.related {
        locations.push(RelatedLocation {
            id: locations.len() + 1,
            physical_location: PhysicalLocation::with_revision(&related.location, options),
            message: Message::new(&related.message),
        });
    }
    let responses = finding.uses.iter().filter(|used| used.status.is_some());
    for used in responses.take(MOST_USES) {
        locations.push(RelatedLocation {
            id: locations.len() + 1,
            physical_location: PhysicalLocation::with_revision(&used.location, options),
            message: Message::new(&used.to_string()),
        });
    }
    locations
}

impl PhysicalLocation {
    fn new(path: &str, location: &Location) -> Self {
        Self {
            artifact_location: ArtifactLocation {
                uri: utf8_percent_encode(path, URI_PATH).to_string(),
            },
            region: Region {
                start_line: location.start.line,
                start_column: location.start.column,
                end_line: location.end.line,
                end_column: location.end.column,
            },
        }
    }

    /// An older version keeps its revision in its path, since its lines are not those of the
    /// current file.
    fn with_revision(location: &Location, options: Options<'_>) -> Self {
        let file = (options.rooted_name)(&location.file);
        match file.revision {
            Some(revision) => Self::new(&format!("{revision}:{}", file.path), location),
            None => Self::new(&file.path, location),
        }
    }
}

impl<'o> SarifSuppression<'o> {
    fn new(suppression: &'o Suppression) -> Self {
        let kind = match suppression {
            Suppression::InSource(_) => "inSource",
            Suppression::Settings(_) | Suppression::Baseline => "external",
        };
        let justification = match suppression {
            Suppression::InSource(reason) | Suppression::Settings(reason) => reason,
            Suppression::Baseline => "It is in the baseline.",
        };
        Self {
            kind,
            justification,
        }
    }
}
