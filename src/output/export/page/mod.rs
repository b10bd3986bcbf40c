//! What an error page says. The Markdown and the HTML template read these types by field name.

mod entry;
mod envelope;
mod fields;
mod policy;

use serde::Serialize;

use super::error::ExportError;
use super::other_envelopes;
use crate::model::catalog::{Catalog, ErrorDefinition, Slug};
use entry::ErrorEntry;
use envelope::{EnvelopeSection, Exception, exceptions};
use policy::{PolicyRow, policy_rows};

#[derive(Serialize)]
pub struct Page<'c> {
    title: &'c str,
    version: Option<&'c str>,
    envelopes: Vec<EnvelopeSection<'c>>,
    exceptions: Vec<Exception<'c>>,
    other_envelopes: Vec<String>,
    policies: Vec<PolicyRow<'c>>,
    groups: Vec<StatusGroup<'c>>,
    retired: Vec<&'c str>,
}

/// The errors that have the same first status.
#[derive(Serialize)]
struct StatusGroup<'c> {
    heading: String,
    errors: Vec<ErrorEntry<'c>>,
}

impl<'c> Page<'c> {
    pub fn new(catalog: &'c Catalog, title: &'c str) -> Result<Self, ExportError> {
        let errors = errors_by_status(catalog);

        let example = errors.iter().find(|error| error.deprecated.is_none());
        let mut envelopes = Vec::new();
        for envelope in &catalog.envelopes {
            envelopes.push(EnvelopeSection::new(catalog, envelope, example.copied())?);
        }

        let mut groups = Vec::new();
        for group in errors.chunk_by(|a, b| a.statuses.first() == b.statuses.first()) {
            groups.push(StatusGroup::new(catalog, group)?);
        }

        Ok(Self {
            title,
            version: catalog.own_version(),
            envelopes,
            exceptions: exceptions(catalog),
            other_envelopes: other_envelopes::sentences(catalog),
            policies: policy_rows(catalog),
            groups,
            retired: catalog.retired.keys().map(Slug::as_str).collect(),
        })
    }
}

impl<'c> StatusGroup<'c> {
    fn new(catalog: &'c Catalog, errors: &[&'c ErrorDefinition]) -> Result<Self, ExportError> {
        let heading = match errors.first().and_then(|error| error.statuses.first()) {
            Some(status) => status.describe(),
            None => "Other errors".to_owned(),
        };
        let mut entries = Vec::new();
        for error in errors {
            entries.push(ErrorEntry::new(catalog, error)?);
        }
        Ok(Self {
            heading,
            errors: entries,
        })
    }
}

/// The errors in the order of their first status. Those without a status come last.
fn errors_by_status(catalog: &Catalog) -> Vec<&ErrorDefinition> {
    let mut errors: Vec<&ErrorDefinition> = catalog.errors().collect();
    errors.sort_by_key(|error| (error.statuses.is_empty(), error.statuses.first().copied()));
    errors
}
