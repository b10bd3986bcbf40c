//! What the TypeScript and the Python module have in common. Every text in it is a literal of the language.

use serde::Serialize;
use serde_json::{Value, json};

use super::Names;
use super::tree::Tree;
use crate::model::catalog::{Backoff, Catalog, Envelope, FieldPath, FieldRole, Retry, Step};
use crate::model::http::{Status, StatusKey};
use crate::text::words::printable;

pub trait Language {
    fn literal(&self, value: &Value) -> String;
    /// Declares a type for a body, and any that it needs.
    fn declare(&self, name: &str, tree: &Tree, names: &mut Names) -> String;
    fn rule(&self, entries: &[(&str, Value)]) -> String;
}

#[derive(Serialize)]
pub struct Module {
    envelope: String,
    errors: Vec<Member>,
    /// The first and last status, and the rule.
    status_rules: Vec<(u16, u16, String)>,
    /// Each a path and the JSON types that it may have.
    required: Vec<String>,
    slug_path: String,
    slug_prefix: String,
    slug_suffix: String,
}

#[derive(Serialize)]
struct Member {
    slug: String,
    name: String,
    /// One line, safe in a comment of either language.
    summary: String,
    deprecated: bool,
    declaration: String,
    statuses: String,
    rule: String,
}

/// JSON's strings and numbers are literals in both languages.
pub fn json_literal(value: &Value) -> String {
    crate::text::json::to_json_line(value)
        .unwrap_or_default()
        .trim_end()
        .to_owned()
}

pub fn comment(text: &str) -> String {
    printable(&text.split_whitespace().collect::<Vec<_>>().join(" "))
        .replace("*/", "* /")
        .replace('@', "(at)")
}

pub fn module(catalog: &Catalog, language: &impl Language) -> Module {
    let fallback = Envelope::default();
    let (envelope, policies) = (
        catalog.envelopes.first().unwrap_or(&fallback),
        &catalog.policies,
    );
    let (body, mut names) = (
        Tree::of_envelope(envelope),
        Names::besides(&["ErrorBody", "KnownErrorBody"]),
    );
    let member = |error: &crate::model::catalog::ErrorDefinition| {
        let (name, mut tree) = (names.take(error.slug.as_str(), "Body"), body.clone());
        tree.narrow(catalog, envelope, Some(error), None);
        Member {
            slug: language.literal(&json!(error.slug.as_str())),
            summary: comment(&format!(
                "{}{}",
                error.status_list(),
                error
                    .title
                    .as_ref()
                    .map(|title| format!(" {}", title.value))
                    .unwrap_or_default()
            )),
            deprecated: error.deprecated.is_some(),
            declaration: language.declare(&name, &tree, &mut names),
            name,
            statuses: language
                .literal(&error.statuses.iter().map(|status| status.code()).collect()),
            rule: rule(
                language,
                error
                    .retryable(policies, StatusKey::Default)
                    .map(|answer| answer.value),
                error.retry(policies),
            ),
        }
    };
    let errors = catalog.errors().map(member).collect();
    let of_status = |status: Status| {
        let answer = policies
            .retryable(status)
            .map(|answer| answer.value)
            .filter(|_| policies.never_sent(StatusKey::Exact(status)).is_none());
        (
            status.code(),
            answer.map(|answer| {
                rule(
                    language,
                    Some(answer),
                    policies.retry(status).unwrap_or_default().given(answer),
                )
            }),
        )
    };
    let by_status: Vec<_> = Status::errors().map(of_status).collect();
    let path = |path: &FieldPath| {
        path.steps()
            .iter()
            .map(|step| {
                if let Step::Key(name) = step {
                    json!(**name)
                } else {
                    Value::Null
                }
            })
            .collect::<Value>()
    };
    let required = body.required_paths(&FieldPath::default());
    Module {
        envelope: language.declare("ErrorBody", &body, &mut names),
        errors,
        status_rules: by_status
            .chunk_by(|a, b| a.1 == b.1)
            .filter_map(|run| Some((run[0].0, run[run.len() - 1].0, run[0].1.clone()?)))
            .collect(),
        required: required
            .iter()
            .map(|(at, types)| {
                format!(
                    "{}, {}",
                    language.literal(&path(at)),
                    language.literal(&json!(types.names()))
                )
            })
            .collect(),
        slug_path: language.literal(&envelope.path_of(FieldRole::Slug).map_or(json!([]), path)),
        slug_prefix: language.literal(&json!(envelope.slug_format.prefix)),
        slug_suffix: language.literal(&json!(envelope.slug_format.suffix)),
    }
}

fn rule(language: &impl Language, answer: Option<bool>, retry: Retry) -> String {
    let backoff = retry.backoff.map(|backoff| {
        if backoff == Backoff::Exponential {
            "exponential"
        } else {
            "retry-after"
        }
    });
    let details = [
        ("backoff", json!(backoff)),
        ("jitter", json!(retry.jitter)),
        ("max_attempts", json!(retry.max_attempts)),
        ("max_delay", json!(retry.max_delay)),
        (
            "after_reauthentication",
            json!(retry.after_reauthentication),
        ),
    ];
    let details = details
        .into_iter()
        .filter(|(_, value)| !matches!(value, Value::Null | Value::Bool(false)));
    language.rule(
        &[("retryable", json!(answer))]
            .into_iter()
            .chain(details)
            .collect::<Vec<_>>(),
    )
}
