//! How a page shows a body: as a table of its fields, and as a sample.

use serde::Serialize;

use crate::model::catalog::{Catalog, Envelope, ErrorDefinition, Field};
use crate::model::http::Status;
use crate::output::export::body::ErrorBody;
use crate::output::export::error::ExportError;
use crate::output::export::sample::sample;
use crate::text::json::to_pretty_json;

/// The status in a sample where the catalog has no error to show.
const FALLBACK_STATUS: u16 = 400;

#[derive(Serialize)]
pub struct FieldRow<'c> {
    pub path: String,
    pub types: String,
    pub required: bool,
    pub description: &'c str,
    pub allowed_values: &'c [String],
}

impl<'c> FieldRow<'c> {
    pub fn new(field: &'c Field) -> Self {
        Self {
            path: field.path.to_string(),
            types: field.types.names().join(" or "),
            required: field.required,
            description: field.description.as_deref().unwrap_or(""),
            allowed_values: &field.values,
        }
    }
}

/// A sample of the error under its first status, with no line end after it.
pub fn sample_json(
    catalog: &Catalog,
    envelope: &Envelope,
    error: Option<&ErrorDefinition>,
) -> Result<String, ExportError> {
    let status = match error {
        Some(error) => error.statuses.first().copied(),
        None => Status::new(FALLBACK_STATUS),
    };
    let body = ErrorBody {
        catalog,
        envelope,
        error,
        status,
    };
    let json = to_pretty_json(&sample(body))?;
    Ok(json.trim_end().to_owned())
}
