//! Hover, go to definition and references, for the slug under the cursor.

use serde_json::{Value, json};

use super::Cursor;
use super::diagnostics::Places;
use super::project::{Group, Project};
use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::model::http::StatusKey;
use crate::text::markup::{code, prose};

/// It goes by the text, so that it works while the file does not parse.
fn error_at<'p>(
    project: &'p Project,
    cursor: &'p Cursor,
) -> Option<(&'p Group, &'p Catalog, &'p ErrorDefinition)> {
    let word = &cursor.text.as_str()[cursor.text.word(cursor.offset)];
    project.groups_using(&cursor.path).find_map(|group| {
        let catalog = group.catalog.as_deref()?;
        let mut mentions = group.members.values().flat_map(|member| &member.mentions);
        let mentioned = || {
            mentions.find(|mention| {
                mention.path == cursor.path
                    && mention.span.contains(&cursor.offset)
                    && mention.slug.contains(word)
                    && !word.is_empty()
            })
        };
        let formatted = catalog
            .envelopes
            .iter()
            .filter_map(|envelope| envelope.slug_format.extract(word));
        let error = [word]
            .into_iter()
            .chain(formatted)
            .find_map(|slug| catalog.error(slug))
            .or_else(|| catalog.error(&{ mentioned }()?.slug))?;
        Some((group, catalog, error))
    })
}

/// "404, not retryable".
pub fn headline(catalog: &Catalog, error: &ErrorDefinition) -> String {
    let answer = error
        .retryable(&catalog.policies, StatusKey::Default)
        .map(|answer| {
            if answer.value {
                "retryable"
            } else {
                "not retryable"
            }
        });
    let parts = [
        (!error.statuses.is_empty()).then(|| error.status_list()),
        answer.map(str::to_owned),
        error.deprecated.map(|_| "deprecated".to_owned()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

pub fn describe(catalog: &Catalog, error: &ErrorDefinition) -> Value {
    let advice = Some(crate::output::export::advice(
        error.retry(&catalog.policies),
    ))
    .filter(|advice| !advice.is_empty());
    let successor = error.replaced_by.as_ref().map(|slug| format!("`{slug}`"));
    let texts = [
        ("", error.title.as_ref().map(|title| &title.value)),
        ("", error.description.as_ref()),
        ("**Cause:** ", error.cause.as_ref()),
        ("**Fix:** ", error.fix.as_ref()),
        ("**Retry:** ", error.retry_reason.as_ref()),
        ("**Retry:** ", advice.as_ref()),
        ("**Replaced by:** ", successor.as_ref()),
    ];
    let paragraphs: String = texts
        .into_iter()
        .filter_map(|(label, text)| {
            Some(format!("\n\n{label}{}", prose(&text?.replace('\n', " "))))
        })
        .collect();
    json!({ "kind": "markdown", "value": format!("{}: {}{paragraphs}", code(error.slug.as_str()), headline(catalog, error)) })
}

pub fn hover(project: &Project, cursor: &Cursor) -> Option<Value> {
    let (_, catalog, error) = error_at(project, cursor)?;
    Some(
        json!({ "contents": describe(catalog, error), "range": cursor.text.range(cursor.text.word(cursor.offset)) }),
    )
}

pub fn definition(project: &Project, cursor: &Cursor) -> Option<Value> {
    let (_, catalog, error) = error_at(project, cursor)?;
    Some(Places::new(project).location(catalog.name(), catalog.node_at(error.place)?.span()))
}

pub fn references(project: &Project, cursor: &Cursor, with_definition: bool) -> Option<Value> {
    let (group, _, error) = error_at(project, cursor)?;
    let mentions = group
        .members
        .values()
        .flat_map(|member| &member.mentions)
        .filter(|mention| mention.slug == error.slug.as_str());
    let spans: std::collections::BTreeSet<_> = mentions
        .map(|mention| (&mention.path, mention.span.start, mention.span.end))
        .collect();
    let mut places = Places::new(project);
    let found = spans
        .into_iter()
        .map(|(path, start, end)| places.location(&project.files.name(path), start..end));
    Some(
        definition(project, cursor)
            .filter(|_| with_definition)
            .into_iter()
            .chain(found)
            .collect(),
    )
}
