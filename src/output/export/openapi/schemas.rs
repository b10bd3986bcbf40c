//! The named schemas under `components`. Each is made when a response first refers to it.

use indexmap::IndexMap;
use openapiv3::{AnySchema, ReferenceOr, Schema};
use rustc_hash::FxHashMap;

use super::schema::{schema_of, with_keywords};
use crate::model::catalog::{Envelope, EnvelopeId};
use crate::model::http::Status;
use crate::output::export::body::{ErrorBody, envelope_tree};
use crate::output::export::names::Names;

#[derive(Default)]
pub struct NamedSchemas<'c> {
    pub by_name: IndexMap<String, ReferenceOr<Schema>>,
    /// Responses take their names from here too.
    pub names: Names,
    name_by_key: FxHashMap<SchemaKey<'c>, String>,
}

/// What a schema describes. With neither a slug nor a status, that is the envelope itself.
#[derive(PartialEq, Eq, Hash)]
struct SchemaKey<'c> {
    envelope: EnvelopeId,
    slug: Option<&'c str>,
    status: Option<Status>,
}

impl<'c> NamedSchemas<'c> {
    /// The name of the body's schema. That is the envelope's, if nothing sets the body apart.
    pub fn name_for(&mut self, body: ErrorBody<'c>) -> String {
        if body.error.is_none() && body.status.is_none() {
            return self.name_for_envelope(body.envelope);
        }
        let key = SchemaKey {
            envelope: body.envelope.id,
            slug: body.error.map(|error| error.slug.as_str()),
            status: body.status,
        };
        if let Some(name) = self.name_by_key.get(&key) {
            return name.clone();
        }

        let envelope_name = self.name_for_envelope(body.envelope);
        let differences = body.differences();
        if !differences.has_children() {
            return envelope_name;
        }
        let mut schema = with_keywords(AnySchema {
            all_of: vec![
                reference(&envelope_name),
                ReferenceOr::Item(schema_of(&differences)),
            ],
            ..AnySchema::default()
        });
        if let Some(error) = body.error {
            schema.schema_data.title = body.title().map(str::to_owned);
            schema.schema_data.description = error.description.clone();
            schema.schema_data.deprecated = error.deprecated.is_some();
        }
        self.add(key, &words_for_name(body), schema)
    }

    fn name_for_envelope(&mut self, envelope: &Envelope) -> String {
        self.name_for_bare(envelope, "Error")
    }

    /// For the `other_envelope` of a status.
    pub fn name_for_other_envelope(&mut self, envelope: &Envelope) -> String {
        self.name_for_bare(envelope, "Other")
    }

    fn name_for_bare(&mut self, envelope: &Envelope, words: &str) -> String {
        let key = SchemaKey {
            envelope: envelope.id,
            slug: None,
            status: None,
        };
        if let Some(name) = self.name_by_key.get(&key) {
            return name.clone();
        }
        self.add(key, words, schema_of(&envelope_tree(envelope)))
    }

    /// Returns the schema's name, which is made of the words and ends in "Error".
    fn add(&mut self, key: SchemaKey<'c>, words: &str, schema: Schema) -> String {
        let lower_case = words.trim_end_matches('_').to_lowercase();
        let suffix = if lower_case.ends_with("error") {
            ""
        } else {
            "Error"
        };
        let name = self.names.take(words, suffix);
        self.by_name.insert(name.clone(), ReferenceOr::Item(schema));
        self.name_by_key.insert(key, name.clone());
        name
    }
}

pub fn reference(name: &str) -> ReferenceOr<Schema> {
    ReferenceOr::ref_(&format!("#/components/schemas/{name}"))
}

/// The slug, followed by the status unless the slug alone implies it.
fn words_for_name(body: ErrorBody<'_>) -> String {
    let slug = body.error.map_or("Status", |error| error.slug.as_str());
    let needs_status = body.error.is_none_or(|error| error.statuses.len() > 1);
    if needs_status && let Some(status) = body.status {
        return format!("{slug}_{status}");
    }
    slug.to_owned()
}
