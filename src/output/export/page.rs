//! What an error page says, for the Markdown and the HTML template alike.

use serde::Serialize;

use super::sample::sample;
use crate::model::catalog::{
    Backoff, Catalog, Envelope, ErrorDefinition, Field, FieldRole, Policy, Retry, SlugFormat,
};
use crate::model::http::{Status, StatusKey};

#[derive(Serialize)]
pub struct Page<'c> {
    title: &'c str,
    version: Option<&'c str>,
    envelopes: Vec<Body>,
    policies: Vec<PolicyRow>,
    groups: Vec<Group<'c>>,
    /// Operations that answer in another form.
    exceptions: Vec<(Vec<&'c str>, String)>,
    retired: Vec<&'c str>,
}

#[derive(Serialize)]
struct Body {
    media_type: String,
    slug: Option<String>,
    slug_format: Option<String>,
    sample: String,
    fields: Vec<FieldRow>,
}

#[derive(Serialize)]
struct FieldRow {
    path: String,
    types: String,
    required: bool,
    description: String,
    values: Vec<String>,
}

#[derive(Serialize)]
struct PolicyRow {
    statuses: String,
    answer: &'static str,
    advice: String,
    headers: Vec<String>,
    fields: Vec<FieldRow>,
}

#[derive(Serialize)]
struct Group<'c> {
    heading: String,
    errors: Vec<Entry<'c>>,
}

#[derive(Serialize)]
struct Entry<'c> {
    slug: &'c str,
    anchor: String,
    statuses: String,
    retryable: Option<&'static str>,
    advice: String,
    retry_reason: Option<&'c str>,
    title: Option<&'c str>,
    description: Option<&'c str>,
    example: Option<&'c str>,
    cause: Option<&'c str>,
    fix: Option<&'c str>,
    fields: Vec<FieldRow>,
    headers: Vec<String>,
    only: Vec<&'c str>,
    deprecated: bool,
    /// Its slug and its anchor.
    replaced_by: Option<(&'c str, String)>,
    /// Only where extra fields make it differ from the envelope's.
    sample: Option<String>,
}

impl<'c> Page<'c> {
    pub fn of(catalog: &'c Catalog, title: &'c str) -> Self {
        let mut errors: Vec<&ErrorDefinition> = catalog.errors().collect();
        errors.sort_by_key(|error| (error.statuses.is_empty(), error.statuses.first().copied()));
        let group = |errors: &[&'c ErrorDefinition]| Group {
            heading: errors[0]
                .statuses
                .first()
                .map_or("Other errors".to_owned(), |status| status.describe()),
            errors: errors
                .iter()
                .map(|error| Entry::of(catalog, error))
                .collect(),
        };
        let mut policies: Vec<&Policy> = catalog.policies.all().iter().collect();
        policies.sort_by_key(|policy| {
            (
                *policy.range.start(),
                std::cmp::Reverse(*policy.range.end()),
            )
        });
        let exception = |entry: &'c crate::model::catalog::OperationEntry| {
            let form = entry.envelopes.as_ref()?.first().map(|envelope| {
                envelope
                    .fields
                    .iter()
                    .map(|field| {
                        format!(
                            "`{}`{}",
                            field.path,
                            if field.required { "" } else { " (optional)" }
                        )
                    })
                    .collect::<Vec<_>>()
                    .join(", ")
            });
            let selectors = entry
                .matches
                .iter()
                .map(|selector| selector.text.as_str())
                .collect();
            Some((
                selectors,
                form.map_or("the body has no fixed form".to_owned(), |fields| {
                    format!("the body has {fields} instead")
                }),
            ))
        };
        Self {
            title,
            version: catalog
                .version
                .as_ref()
                .map(|version| version.value.as_str()),
            envelopes: catalog
                .envelopes
                .iter()
                .map(|envelope| {
                    Body::of(
                        catalog,
                        envelope,
                        errors
                            .iter()
                            .copied()
                            .find(|error| error.deprecated.is_none()),
                    )
                })
                .collect(),
            policies: policies
                .into_iter()
                .map(|policy| PolicyRow::of(catalog, policy))
                .collect(),
            groups: errors
                .chunk_by(|a, b| a.statuses.first() == b.statuses.first())
                .map(group)
                .collect(),
            exceptions: catalog.operations.iter().filter_map(exception).collect(),
            retired: catalog.retired.keys().map(|slug| slug.as_str()).collect(),
        }
    }
}

fn show(catalog: &Catalog, envelope: &Envelope, error: Option<&ErrorDefinition>) -> String {
    let status = error.map_or(Status::new(400), |error| error.statuses.first().copied());
    crate::text::json::to_pretty_json(&sample(catalog, envelope, error, status))
        .unwrap_or_default()
        .trim_end()
        .to_owned()
}

impl Body {
    fn of(catalog: &Catalog, envelope: &Envelope, example: Option<&ErrorDefinition>) -> Self {
        let meanings = [
            "Which error this is. Branch on it: it is stable.",
            "The HTTP status, repeated.",
            "A short summary of the error.",
            "Whether the request may be sent again.",
            "How long to wait before a retry.",
        ];
        let row = |field: &Field| {
            let meaning = FieldRole::ALL
                .into_iter()
                .find(|part| envelope.path_of(*part) == Some(&field.path))
                .map(|part| meanings[part as usize].to_owned());
            FieldRow {
                description: field
                    .description
                    .clone()
                    .or(meaning)
                    .or_else(|| {
                        matches!(field.path.name(), "message" | "detail")
                            .then(|| "For people to read.".to_owned())
                    })
                    .unwrap_or_default(),
                ..FieldRow::of(field)
            }
        };
        Self {
            media_type: envelope.main_media_type().to_string(),
            slug: envelope.path_of(FieldRole::Slug).map(ToString::to_string),
            slug_format: (!envelope.slug_format.is_plain())
                .then(|| envelope.slug_format.to_string()),
            sample: show(catalog, envelope, example),
            fields: envelope.fields.iter().map(row).collect(),
        }
    }
}

impl FieldRow {
    fn of(field: &Field) -> Self {
        let (path, types) = (field.path.to_string(), field.types.names().join(" or "));
        Self {
            path,
            types,
            required: field.required,
            description: field.description.clone().unwrap_or_default(),
            values: field.values.clone(),
        }
    }
}

impl PolicyRow {
    fn of(catalog: &Catalog, policy: &Policy) -> Self {
        let first = Status::errors().find(|status| policy.covers(*status));
        let inherited = first
            .and_then(|status| catalog.policies.retryable(status))
            .map(|answer| answer.value);
        let answer = policy.retryable.map_or(inherited, |answer| answer.value);
        let is_sent = policy.emitted.is_none_or(|emitted| emitted.value);
        let retry = policy.retry.map(|retry| retry.value).or_else(|| {
            catalog
                .policies
                .retry(first?)
                .filter(|_| answer == Some(true) && policy.range.len() == 1)
        });
        Self {
            statuses: catalog
                .node_at(policy.place)
                .map(|key| key.text().to_uppercase())
                .unwrap_or_default(),
            answer: if is_sent {
                answer.map_or("It depends on the error", yes_or_no)
            } else {
                "Never sent"
            },
            advice: retry.filter(|_| is_sent).map(advice).unwrap_or_default(),
            headers: policy
                .headers
                .iter()
                .flatten()
                .map(|header| header.value.to_string())
                .collect(),
            fields: policy.fields.iter().flatten().map(FieldRow::of).collect(),
        }
    }
}

impl<'c> Entry<'c> {
    fn of(catalog: &'c Catalog, error: &'c ErrorDefinition) -> Self {
        let (policies, key, envelope) = (
            &catalog.policies,
            StatusKey::Default,
            catalog.envelopes.first(),
        );
        let format = envelope
            .map(|envelope| envelope.slug_format.clone())
            .unwrap_or_default();
        let fields = error.fields(policies, key);
        Self {
            slug: error.slug.as_str(),
            anchor: anchor(&format, error.slug.as_str()),
            statuses: error
                .statuses
                .iter()
                .map(Status::to_string)
                .collect::<Vec<_>>()
                .join(", "),
            retryable: error
                .retryable(policies, key)
                .map(|answer| yes_or_no(answer.value)),
            advice: advice(error.retry(policies)),
            retry_reason: error.retry_reason.as_deref(),
            title: error.title.as_ref().map(|title| title.value.as_str()),
            description: error.description.as_deref(),
            example: error.example.as_deref(),
            cause: error.cause.as_deref(),
            fix: error.fix.as_deref(),
            sample: envelope
                .filter(|_| !fields.is_empty())
                .map(|envelope| show(catalog, envelope, Some(error))),
            fields: fields.into_iter().map(FieldRow::of).collect(),
            headers: error
                .headers(policies, key)
                .iter()
                .map(|header| header.value.to_string())
                .collect(),
            only: error
                .only
                .iter()
                .map(|selector| selector.text.as_str())
                .collect(),
            deprecated: error.deprecated.is_some(),
            replaced_by: error
                .replaced_by
                .as_ref()
                .map(|slug| (slug.as_str(), anchor(&format, slug.as_str()))),
        }
    }
}

/// The fragment of the URL that a body gives for the slug, so that the URL leads to its entry.
fn anchor(format: &SlugFormat, slug: &str) -> String {
    const UNSAFE: &percent_encoding::AsciiSet = &percent_encoding::NON_ALPHANUMERIC
        .remove(b'_')
        .remove(b'-')
        .remove(b'.')
        .remove(b':')
        .remove(b'/');
    let fragment = format
        .prefix
        .split_once('#')
        .map_or(slug.to_owned(), |(_, before)| {
            format!("{before}{slug}{}", format.suffix)
        });
    percent_encoding::utf8_percent_encode(&fragment, UNSAFE).to_string()
}

fn yes_or_no(answer: bool) -> &'static str {
    if answer { "Yes" } else { "No" }
}

pub fn advice(retry: Retry) -> String {
    let backoff = retry.backoff.map(|backoff| match backoff {
        Backoff::Exponential => "Back off exponentially",
        Backoff::RetryAfter => "Wait for as long as the response says",
    });
    let sentences = [
        retry
            .after_reauthentication
            .then(|| "Get new credentials, then try once more.".to_owned()),
        backoff.map(|backoff| {
            format!(
                "{backoff}{}.",
                if retry.jitter { ", with jitter" } else { "" }
            )
        }),
        retry.max_attempts.map(|most| {
            format!(
                "Make at most {}.",
                crate::text::words::count(most.into(), "attempt")
            )
        }),
        retry
            .max_delay
            .map(|most| format!("Wait at most {most} s between attempts.")),
    ];
    sentences
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ")
}
