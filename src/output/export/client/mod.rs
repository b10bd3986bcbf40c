//! What a client module says, in any language. The templates read these types by field name, and
//! every text in them is already code of the language.

mod language;
mod python;
mod retry;
mod typescript;

use serde::Serialize;
use serde_json::{Value, json};

use super::body::{ErrorBody, envelope_tree};
use super::error::ExportError;
use super::names::Names;
use super::other_envelopes;
use super::tree::FieldTree;
use crate::model::catalog::{Catalog, Envelope, ErrorDefinition, FieldPath, FieldRole, Step};
use language::{Language, comment_text};
use retry::{StatusRule, error_rule, status_rules};

pub use python::Python;
pub use typescript::TypeScript;

/// The templates use the types of these names.
const ENVELOPE_TYPE: &str = "ErrorBody";
const UNION_TYPE: &str = "KnownErrorBody";

#[derive(Serialize)]
pub struct Module {
    envelope_declaration: String,
    /// Sentences for a comment.
    other_envelopes: Vec<String>,
    errors: Vec<ErrorType>,
    status_rules: Vec<StatusRule>,
    required_fields: Vec<FieldCheck>,
    slug_path: String,
    slug_prefix: String,
    slug_suffix: String,
}

/// The type of one error's body, and the error's rows in the module's tables.
#[derive(Serialize)]
struct ErrorType {
    slug: String,
    type_name: String,
    /// The statuses and the title, for a comment.
    summary: String,
    deprecated: bool,
    declaration: String,
    statuses: String,
    retry_rule: String,
}

/// A field that the module's type guard looks for.
#[derive(Serialize)]
struct FieldCheck {
    path: String,
    /// The names of the JSON types that it may have.
    types: String,
}

impl Module {
    /// Only the catalog's first envelope is used.
    pub fn new(catalog: &Catalog, language: &impl Language) -> Result<Self, ExportError> {
        let no_envelope = Envelope::default();
        let envelope = catalog.envelopes.first().unwrap_or(&no_envelope);
        let mut names = Names::with_reserved(&[ENVELOPE_TYPE, UNION_TYPE]);

        let mut errors = Vec::new();
        for error in catalog.errors() {
            let error_type = ErrorType::new(catalog, envelope, error, language, &mut names)?;
            errors.push(error_type);
        }

        let tree = envelope_tree(envelope);
        let slug_path = match envelope.path_of(FieldRole::Slug) {
            Some(path) => path_as_list(path),
            None => json!([]),
        };
        Ok(Self {
            envelope_declaration: language.declare_type(ENVELOPE_TYPE, &tree, &mut names)?,
            other_envelopes: other_envelopes::sentences(catalog)
                .iter()
                .map(|text| comment_text(text))
                .collect(),
            errors,
            status_rules: status_rules(&catalog.policies, language)?,
            required_fields: field_checks(&tree, language)?,
            slug_path: language.literal(&slug_path)?,
            slug_prefix: language.literal(&json!(envelope.slug_format.prefix))?,
            slug_suffix: language.literal(&json!(envelope.slug_format.suffix))?,
        })
    }
}

impl ErrorType {
    fn new(
        catalog: &Catalog,
        envelope: &Envelope,
        error: &ErrorDefinition,
        language: &impl Language,
        names: &mut Names,
    ) -> Result<Self, ExportError> {
        let body = ErrorBody {
            catalog,
            envelope,
            error: Some(error),
            status: None,
        };
        let type_name = names.take(error.slug.as_str(), "Body");
        let declaration = language.declare_type(&type_name, &body.tree(), names)?;
        let summary = match body.title() {
            Some(title) => format!("{} {title}", error.status_list()),
            None => error.status_list(),
        };
        let statuses: Value = error.statuses.iter().map(|status| status.code()).collect();
        Ok(Self {
            slug: language.literal(&json!(error.slug.as_str()))?,
            type_name,
            summary: comment_text(&summary),
            deprecated: error.deprecated.is_some(),
            declaration,
            statuses: language.literal(&statuses)?,
            retry_rule: error_rule(error, &catalog.policies, language)?,
        })
    }
}

fn field_checks(
    tree: &FieldTree,
    language: &impl Language,
) -> Result<Vec<FieldCheck>, ExportError> {
    let mut checks = Vec::new();
    for field in tree.required_fields() {
        checks.push(FieldCheck {
            path: language.literal(&path_as_list(&field.path))?,
            types: language.literal(&json!(field.types.names()))?,
        });
    }
    Ok(checks)
}

/// `errors[].code` is `["errors", null, "code"]`.
fn path_as_list(path: &FieldPath) -> Value {
    let steps = path.steps().iter().map(|step| match step {
        Step::Key(name) => Value::from(&**name),
        Step::Items => Value::Null,
    });
    steps.collect()
}
