//! What hover and completion say about an error of the catalog.

use lsp_types::{MarkupContent, MarkupKind};

use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::model::http::StatusKey;
use crate::output::export::advice;
use crate::text::markup::{code, prose};

/// Such as "404, not retryable".
pub fn headline(catalog: &Catalog, error: &ErrorDefinition) -> String {
    let mut facts = Vec::new();
    if !error.statuses.is_empty() {
        facts.push(error.status_list());
    }
    if let Some(retryable) = error.retryable(&catalog.policies, StatusKey::Default) {
        if retryable.value {
            facts.push("retryable".to_owned());
        } else {
            facts.push("not retryable".to_owned());
        }
    }
    if error.deprecated.is_some() {
        facts.push("deprecated".to_owned());
    }
    facts.join(", ")
}

/// The slug and its headline, and then a paragraph for each text that the catalog has.
pub fn describe(catalog: &Catalog, error: &ErrorDefinition) -> MarkupContent {
    let slug = code(error.slug.as_str());
    let mut paragraphs = vec![format!("{slug}: {}", headline(catalog, error))];
    if let Some(title) = &error.title {
        paragraphs.push(paragraph(&title.value));
    }
    if let Some(description) = &error.description {
        paragraphs.push(paragraph(description));
    }
    if let Some(cause) = &error.cause {
        paragraphs.push(labelled("Cause", cause));
    }
    if let Some(fix) = &error.fix {
        paragraphs.push(labelled("Fix", fix));
    }
    if let Some(reason) = &error.retry_reason {
        paragraphs.push(labelled("Retry", reason));
    }
    let retry_advice = advice(error.retry(&catalog.policies));
    if !retry_advice.is_empty() {
        paragraphs.push(labelled("Retry", &retry_advice));
    }
    if let Some(successor) = &error.replaced_by {
        paragraphs.push(labelled("Replaced by", &format!("`{successor}`")));
    }
    MarkupContent {
        kind: MarkupKind::Markdown,
        value: paragraphs.join("\n\n"),
    }
}

fn labelled(label: &str, text: &str) -> String {
    format!("**{label}:** {}", paragraph(text))
}

fn paragraph(text: &str) -> String {
    prose(&text.replace('\n', " "))
}
