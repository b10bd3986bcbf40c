//! Completion of slugs. The file is half-typed, so indentation and not a parser tells where the cursor is.

use serde_json::{Value, json};

use super::Cursor;
use super::navigation::{describe, headline};
use super::project::Project;
use crate::model::catalog::{ErrorDefinition, FieldRole};
use crate::model::http::StatusKey;
use crate::text::syntax::Literal;

/// Keys whose values are bare slugs, in a spec or a catalog.
const BARE: [&str; 4] = ["x-error-slugs", "require", "replaced_by", "slug"];
const VALUES: [&str; 4] = ["enum", "const", "example", "examples"];
const ENUM_MEMBER: u8 = 20;

/// The keys around the end of a text, innermost first.
fn keys_around(before: &str) -> Vec<&str> {
    let (mut keys, mut depth) = (Vec::new(), usize::MAX);
    for line in before.rsplit(['\n', '\r']).take(40_000) {
        let content = line.trim_start_matches(' ');
        // A list's dash may stand in the same column as its key.
        let indent = line.len() - content.len() + usize::from(content.starts_with('-'));
        if indent < depth
            && (depth == usize::MAX || !content.trim().is_empty())
            && !content.starts_with('#')
        {
            depth = indent;
            let before_colons = content
                .match_indices(':')
                .filter(|(at, _)| !content[at + 1..].starts_with('/'))
                .map(|(at, _)| &content[..at]);
            let names = before_colons.map(|start| {
                start
                    .rsplit([' ', '{', '[', ','])
                    .next()
                    .unwrap_or_default()
                    .trim_matches(['"', '\''])
            });
            keys.extend(names.collect::<Vec<_>>().into_iter().rev().take(32));
        }
    }
    keys
}

pub fn complete(project: &Project, cursor: &Cursor) -> Option<Value> {
    let (group, catalog) = project
        .groups_using(&cursor.path)
        .find_map(|group| Some((group, group.catalog.as_deref()?)))?;
    let word = cursor.text.word(cursor.offset);
    let word = if (word.start..=word.end).contains(&cursor.offset) {
        word
    } else {
        cursor.offset..cursor.offset
    };
    let before = &cursor.text.as_str()[..word.start];
    let keys = keys_around(before);
    let envelope = catalog.envelopes.first()?;
    let is_slug_field = |key: &&str| {
        envelope
            .path_of(FieldRole::Slug)
            .is_some_and(|path| path.name() == *key)
    };
    let (innermost, is_bare) = (keys.first()?, BARE.contains(keys.first()?));
    let is_in_example = keys
        .iter()
        .any(|key| key.starts_with("example") || key.to_lowercase().ends_with("value"));
    if !(is_bare
        || *innermost == "mapping"
        || (VALUES.contains(innermost) && keys.iter().take(4).any(is_slug_field))
        || (is_slug_field(innermost) && is_in_example))
    {
        return None;
    }
    // A shared response has no key around it, so its users give the status.
    let mentions = group.members.values().flat_map(|member| &member.mentions);
    let nearest = || {
        mentions
            .filter(|mention| mention.path == cursor.path && mention.span.start <= cursor.offset)
            .max_by_key(|mention| mention.span.start)
    };
    let status = keys
        .iter()
        .find_map(|key| StatusKey::parse(key))
        .or_else(|| Some(nearest()?.key));
    let mut errors: Vec<&ErrorDefinition> = catalog.errors().collect();
    errors.sort_by_key(|error| {
        (
            error.statuses.is_empty() || !status.is_some_and(|key| error.fits(key)),
            error.deprecated.is_some(),
        )
    });
    let item = |(rank, error): (usize, &&ErrorDefinition)| {
        let value = if is_bare {
            error.slug.to_string()
        } else {
            envelope.slug_format.apply(error.slug.as_str())
        };
        let is_quoted = before.ends_with(['"', '\''])
            || error.slug.is_integer() && envelope.slug_format.is_plain();
        let written = if is_quoted {
            value.clone()
        } else {
            Literal::text(&value).inline(cursor.text.as_str().trim_start().starts_with('{'))
        };
        json!({
            "label": error.slug.as_str(),
            "kind": ENUM_MEMBER,
            "detail": headline(catalog, error),
            "documentation": describe(catalog, error),
            "deprecated": error.deprecated.is_some(),
            "sortText": format!("{rank:06}"),
            "filterText": value,
            "textEdit": { "range": cursor.text.range(word.clone()), "newText": written },
        })
    };
    Some(errors.iter().enumerate().map(item).collect())
}
