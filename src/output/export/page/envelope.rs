//! The section of a page that describes the envelopes, and the operations that do not use them.

use serde::Serialize;

use super::fields::{FieldRow, sample_json};
use crate::model::catalog::{Catalog, Envelope, ErrorDefinition, Field, FieldRole};
use crate::output::export::error::ExportError;

#[derive(Serialize)]
pub struct EnvelopeSection<'c> {
    media_type: String,
    slug_path: Option<String>,
    /// `None` if the field holds the bare slug.
    slug_format: Option<String>,
    sample: String,
    fields: Vec<FieldRow<'c>>,
}

impl<'c> EnvelopeSection<'c> {
    /// `example` is the error that the sample shows.
    pub fn new(
        catalog: &Catalog,
        envelope: &'c Envelope,
        example: Option<&ErrorDefinition>,
    ) -> Result<Self, ExportError> {
        let slug_format = if envelope.slug_format.is_plain() {
            None
        } else {
            Some(envelope.slug_format.to_string())
        };
        let mut fields = Vec::new();
        for field in &envelope.fields {
            let mut row = FieldRow::new(field);
            if field.description.is_none() {
                row.description = default_description(envelope, field);
            }
            fields.push(row);
        }
        Ok(Self {
            media_type: envelope.main_media_type().to_string(),
            slug_path: envelope.path_of(FieldRole::Slug).map(ToString::to_string),
            slug_format,
            sample: sample_json(catalog, envelope, example)?,
            fields,
        })
    }
}

/// What the field's role or name tells of it. Empty if they tell nothing.
fn default_description(envelope: &Envelope, field: &Field) -> &'static str {
    for role in FieldRole::ALL {
        if envelope.path_of(role) == Some(&field.path) {
            return describe_role(role);
        }
    }
    match field.path.name() {
        "message" | "detail" => "For people to read.",
        _ => "",
    }
}

fn describe_role(role: FieldRole) -> &'static str {
    match role {
        FieldRole::Slug => "Which error this is. Branch on it: it is stable.",
        FieldRole::Status => "The HTTP status, repeated.",
        FieldRole::Title => "A short summary of the error.",
        FieldRole::Retryable => "Whether the request may be sent again.",
        FieldRole::RetryAfter => "How long to wait before a retry.",
    }
}

/// Operations that have an envelope of their own, or none.
#[derive(Serialize)]
pub struct Exception<'c> {
    selectors: Vec<&'c str>,
    /// Ends the sentence "For these operations, …".
    description: String,
}

pub fn exceptions(catalog: &Catalog) -> Vec<Exception<'_>> {
    let mut exceptions = Vec::new();
    for entry in &catalog.operations {
        let Some(envelopes) = &entry.envelopes else {
            continue;
        };
        let description = match envelopes.first() {
            Some(envelope) => format!("the body has {} instead", envelope.describe_fields()),
            None => "the body has no fixed form".to_owned(),
        };
        let selectors = entry.matches.iter().map(|selector| selector.text.as_str());
        exceptions.push(Exception {
            selectors: selectors.collect(),
            description,
        });
    }
    exceptions
}
