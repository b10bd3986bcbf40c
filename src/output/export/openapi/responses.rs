//! The responses under `components`: one for each status, and one more for each error that only
//! some operations return.

use indexmap::IndexMap;
use openapiv3::{
    AnySchema, Components, Example, Header, HeaderStyle, MediaType, ParameterSchemaOrContent,
    ReferenceOr, Response, Schema,
};

use super::schema::with_keywords;
use super::schemas::{NamedSchemas, reference};
use crate::model::catalog::{Catalog, Envelope, ErrorDefinition, FieldRole, Step};
use crate::model::http::{HeaderName, RETRY_AFTER, Status, StatusKey};
use crate::output::export::body::ErrorBody;
use crate::output::export::other_envelopes;
use crate::output::export::sample::sample;
use crate::text::markup::code;

/// The responses, and the schemas that they refer to.
pub fn components(catalog: &Catalog) -> Components {
    let mut builder = Builder {
        catalog,
        responses: IndexMap::new(),
        schemas: NamedSchemas::default(),
    };
    builder.add_response("ErrorDefault".to_owned(), None, &[]);
    for status in Status::errors() {
        builder.add_status(status);
    }
    Components {
        responses: builder.responses,
        schemas: builder.schemas.by_name,
        ..Components::default()
    }
}

struct Builder<'c> {
    catalog: &'c Catalog,
    responses: IndexMap<String, ReferenceOr<Response>>,
    schemas: NamedSchemas<'c>,
}

impl<'c> Builder<'c> {
    fn add_status(&mut self, status: Status) {
        let key = StatusKey::Exact(status);
        if self.catalog.policies.never_sent(key).is_some() {
            return;
        }
        let errors = self.catalog.errors_under(key);
        // A catalog without errors can name its statuses only by their policies.
        let is_named_by_policy = !self.catalog.has_errors() && has_own_policy(self.catalog, status);
        let (general, scoped): (Vec<_>, Vec<_>) =
            errors.into_iter().partition(|error| error.only.is_empty());
        if !general.is_empty() || is_named_by_policy {
            self.add_response(format!("Error{status}"), Some(status), &general);
        } else if has_own_policy(self.catalog, status) && !self.other_envelopes(key).is_empty() {
            // No error of the catalog has this status, so only the other envelope is left.
            let mut response = Response {
                description: status.describe(),
                headers: headers(self.catalog, Some(status), &[]),
                ..Response::default()
            };
            self.add_other_bodies(&mut response, key);
            self.responses
                .insert(format!("Error{status}"), ReferenceOr::Item(response));
        }

        // An operation has one response for a status, so the response for a scoped error must
        // also have every other error that its operations may return.
        for error in &scoped {
            let mut possible = general.clone();
            possible.extend(scoped.iter().filter(|other| has_selectors_of(other, error)));
            let words = format!("Error{status}_{}", error.slug);
            let name = self.schemas.names.take(&words, "");
            self.add_response(name, Some(status), &possible);
        }
    }

    /// `status` is `None` for the default response.
    fn add_response(
        &mut self,
        name: String,
        status: Option<Status>,
        errors: &[&'c ErrorDefinition],
    ) {
        let catalog = self.catalog;
        let mut content = IndexMap::new();
        for envelope in &catalog.envelopes {
            let any_error = ErrorBody {
                catalog,
                envelope,
                error: None,
                status,
            };
            let media = self.media(any_error, errors);
            content.insert(envelope.main_media_type().to_string(), media);
        }
        let mut response = Response {
            description: describe(status, errors),
            headers: headers(catalog, status, errors),
            content,
            ..Response::default()
        };
        let key = status.map_or(StatusKey::Default, StatusKey::Exact);
        if let Some(other) = catalog.policies.other_envelope(key) {
            response.description += &format!(". It {}.", other_envelopes::describe(&other.value));
        }
        self.add_other_bodies(&mut response, key);
        self.responses.insert(name, ReferenceOr::Item(response));
    }

    fn other_envelopes(&self, key: StatusKey) -> &'c [Envelope] {
        match self.catalog.policies.other_envelope(key) {
            Some(other) => other.value.envelopes(),
            None => &[],
        }
    }

    /// Each becomes a media type of its own, or a further branch of one that the response has.
    fn add_other_bodies(&mut self, response: &mut Response, key: StatusKey) {
        for envelope in self.other_envelopes(key) {
            let media = response
                .content
                .entry(envelope.main_media_type().to_string())
                .or_default();
            if envelope.fields.is_empty() {
                continue;
            }
            let other = reference(&self.schemas.name_for_other_envelope(envelope));
            media.schema = Some(match media.schema.take() {
                Some(own) => ReferenceOr::Item(with_keywords(AnySchema {
                    any_of: vec![own, other],
                    ..AnySchema::default()
                })),
                None => other,
            });
        }
    }

    /// The schema and the examples for one envelope of a response.
    fn media(&mut self, any_error: ErrorBody<'c>, errors: &[&'c ErrorDefinition]) -> MediaType {
        let mut schema_names = Vec::new();
        let mut examples = IndexMap::new();
        for error in errors {
            let body = ErrorBody {
                error: Some(error),
                ..any_error
            };
            schema_names.push(self.schemas.name_for(body));
            examples.insert(error.slug.to_string(), ReferenceOr::Item(example(body)));
        }
        schema_names.dedup();

        let schema = match schema_names.as_slice() {
            [] => reference(&self.schemas.name_for(any_error)),
            [only] => reference(only),
            several => ReferenceOr::Item(union(any_error.envelope, several)),
        };
        MediaType {
            schema: Some(schema),
            examples,
            ..MediaType::default()
        }
    }
}

fn has_own_policy(catalog: &Catalog, status: Status) -> bool {
    let only_this = status.code()..=status.code();
    let policies = catalog.policies.all();
    policies.iter().any(|policy| policy.range == only_this)
}

/// Whether `error` has every selector under `only` that `other` has.
fn has_selectors_of(error: &ErrorDefinition, other: &ErrorDefinition) -> bool {
    for wanted in &other.only {
        if !error.only.iter().any(|own| own.text == wanted.text) {
            return false;
        }
    }
    true
}

fn example(body: ErrorBody<'_>) -> Example {
    Example {
        summary: body.title().map(str::to_owned),
        value: Some(sample(body)),
        ..Example::default()
    }
}

fn union(envelope: &Envelope, schema_names: &[String]) -> Schema {
    let branches = schema_names.iter().map(|name| reference(name)).collect();
    // The branches exclude each other only where a body holds exactly one slug.
    let slug_path = envelope.path_of(FieldRole::Slug);
    let has_one_slug = slug_path.is_some_and(|path| !path.steps().contains(&Step::Items));
    let mut keywords = AnySchema::default();
    if has_one_slug {
        keywords.one_of = branches;
    } else {
        keywords.any_of = branches;
    }
    with_keywords(keywords)
}

/// The status, and the operations that the response is for if that is not all of them.
fn describe(status: Option<Status>, errors: &[&ErrorDefinition]) -> String {
    let Some(status) = status else {
        return "Any other error".to_owned();
    };
    let scopes = errors.iter().map(|error| &error.only);
    let narrowest = scopes
        .filter(|selectors| !selectors.is_empty())
        .min_by_key(|selectors| selectors.len());
    let Some(selectors) = narrowest else {
        return status.describe();
    };
    let operations: Vec<String> = selectors.iter().map(|only| code(&only.text)).collect();
    format!("{}, for {}", status.describe(), operations.join(" and "))
}

/// The headers of the status and of the errors. One is required only if every error has it.
fn headers(
    catalog: &Catalog,
    status: Option<Status>,
    errors: &[&ErrorDefinition],
) -> IndexMap<String, ReferenceOr<Header>> {
    let key = status.map_or(StatusKey::Default, StatusKey::Exact);
    let mut names_by_error: Vec<Vec<&HeaderName>> = Vec::new();
    for error in errors {
        let of_error = error.headers(&catalog.policies, key);
        names_by_error.push(of_error.iter().map(|header| &header.value).collect());
    }
    let of_status = catalog.policies.headers(key);
    let mut names: Vec<&HeaderName> = of_status.iter().map(|header| &header.value).collect();
    names.extend(names_by_error.iter().flatten());

    let mut headers = IndexMap::new();
    for name in names {
        let is_always_sent = names_by_error.iter().all(|sent| sent.contains(&name));
        let header = Header {
            required: is_always_sent && !name.is_family(),
            ..optional_header(name)
        };
        headers.insert(name.to_string(), ReferenceOr::Item(header));
    }
    headers
}

fn optional_header(name: &HeaderName) -> Header {
    let type_name = if name.matches(RETRY_AFTER) {
        "integer"
    } else {
        "string"
    };
    let schema = with_keywords(AnySchema {
        typ: Some(type_name.to_owned()),
        ..AnySchema::default()
    });
    let description = if name.is_family() {
        Some("One or more headers with a name of this form.".to_owned())
    } else {
        None
    };
    Header {
        description,
        style: HeaderStyle::default(),
        required: false,
        deprecated: None,
        format: ParameterSchemaOrContent::Schema(ReferenceOr::Item(schema)),
        example: None,
        examples: IndexMap::new(),
        extensions: IndexMap::new(),
    }
}
