//! Completion of slugs, with those of the response's status first.

mod keys;

use std::ops::Range;

use lsp_types::{CompletionItemKind, CompletionItemTextEdit, Documentation, TextEdit};

use super::cursor::Cursor;
use super::describe::{describe, headline};
use super::protocol::outgoing::CompletionItem;
use super::workspace::{SpecSet, Workspace};
use crate::model::catalog::{Catalog, Envelope, ErrorDefinition, FieldRole};
use crate::model::http::StatusKey;
use crate::text::syntax::Literal;
use keys::enclosing_keys;

/// Keys whose values are bare slugs, in a spec or a catalog.
const KEYS_OF_BARE_SLUGS: [&str; 4] = ["x-error-slugs", "require", "replaced_by", "slug"];
/// Keywords with which a schema gives the values of a field.
const VALUE_KEYWORDS: [&str; 4] = ["enum", "const", "example", "examples"];
/// Among how many of the innermost keys that field is looked for. `oneOf` may come between.
const FIELD_DISTANCE: usize = 4;

/// `None` where no slug belongs.
pub fn complete(workspace: &Workspace, cursor: &Cursor) -> Option<Vec<CompletionItem>> {
    let mut sets = workspace.sets_using(&cursor.path);
    let set = sets.find(|set| set.catalog.is_some())?;
    let catalog = set.catalog.as_deref()?;
    let envelope = catalog.envelopes.first()?;

    let replaced = replaced_span(cursor);
    let keys = enclosing_keys(&cursor.text.as_str()[..replaced.start]);
    let completion = Completion {
        cursor,
        catalog,
        envelope,
        spelling: expected_spelling(&keys, envelope)?,
        replaced,
    };
    let errors = ranked_errors(catalog, status_at(cursor, &keys, set));
    let ranked = errors.into_iter().enumerate();
    Some(
        ranked
            .map(|(rank, error)| completion.item(error, rank))
            .collect(),
    )
}

#[derive(Clone, Copy)]
enum Spelling {
    Bare,
    /// As the envelope's slug field holds it, such as in a URI.
    AsInBody,
}

/// The word that is being typed. Right after a key's colon, there is none yet.
fn replaced_span(cursor: &Cursor) -> Range<usize> {
    let word = cursor.word_span();
    if cursor.offset <= word.end {
        word
    } else {
        cursor.offset..cursor.offset
    }
}

/// How a slug is written under these keys, if one belongs there.
fn expected_spelling(keys: &[&str], envelope: &Envelope) -> Option<Spelling> {
    let innermost = *keys.first()?;
    if KEYS_OF_BARE_SLUGS.contains(&innermost) {
        return Some(Spelling::Bare);
    }
    // A discriminator's `mapping` has the slug field's values as its keys.
    if innermost == "mapping" {
        return Some(Spelling::AsInBody);
    }
    let slug_field = envelope.path_of(FieldRole::Slug)?.name();
    let mut nearest = keys.iter().take(FIELD_DISTANCE);
    let is_in_schema = VALUE_KEYWORDS.contains(&innermost) && nearest.any(|key| *key == slug_field);
    let is_in_example = innermost == slug_field && keys.iter().copied().any(holds_an_example);
    if is_in_schema || is_in_example {
        Some(Spelling::AsInBody)
    } else {
        None
    }
}

fn holds_an_example(key: &str) -> bool {
    key.starts_with("example") || key.to_lowercase().ends_with("value")
}

/// The status of the response that the cursor is in.
fn status_at(cursor: &Cursor, keys: &[&str], set: &SpecSet) -> Option<StatusKey> {
    if let Some(status) = keys.iter().find_map(|key| StatusKey::parse(key)) {
        return Some(status);
    }
    // A shared response has no status around it, so the operations that use it give one.
    let nearest = set
        .mentions()
        .filter(|mention| mention.path == cursor.path && mention.span.start <= cursor.offset)
        .max_by_key(|mention| mention.span.start)?;
    Some(nearest.status)
}

/// Those with this status come first. Within each half, the deprecated ones come last.
fn ranked_errors(catalog: &Catalog, status: Option<StatusKey>) -> Vec<&ErrorDefinition> {
    let mut errors: Vec<&ErrorDefinition> = catalog.errors().collect();
    errors.sort_by_key(|error| (!has_status(error, status), error.deprecated.is_some()));
    errors
}

fn has_status(error: &ErrorDefinition, status: Option<StatusKey>) -> bool {
    !error.statuses.is_empty() && status.is_some_and(|status| error.fits(status))
}

/// What all the items of one answer share.
struct Completion<'c> {
    cursor: &'c Cursor,
    catalog: &'c Catalog,
    envelope: &'c Envelope,
    spelling: Spelling,
    replaced: Range<usize>,
}

impl Completion<'_> {
    fn item(&self, error: &ErrorDefinition, rank: usize) -> CompletionItem {
        let value = match self.spelling {
            Spelling::Bare => error.slug.to_string(),
            Spelling::AsInBody => self.envelope.slug_format.apply(error.slug.as_str()),
        };
        let edit = TextEdit {
            range: self.cursor.text.range(self.replaced.clone()),
            new_text: self.quoted_if_needed(&value, error),
        };
        let documentation = describe(self.catalog, error);
        CompletionItem {
            base: lsp_types::CompletionItem {
                label: error.slug.as_str().to_owned(),
                kind: Some(CompletionItemKind::EnumMember),
                detail: Some(headline(self.catalog, error)),
                documentation: Some(Documentation::MarkupContent(documentation)),
                // Editors compare it as text.
                sort_text: Some(format!("{rank:06}")),
                filter_text: Some(value),
                text_edit: Some(CompletionItemTextEdit::TextEdit(edit)),
                ..lsp_types::CompletionItem::default()
            },
            deprecated: error.deprecated.is_some(),
        }
    }

    fn quoted_if_needed(&self, value: &str, error: &ErrorDefinition) -> String {
        let text = self.cursor.text.as_str();
        let is_in_quotes = text[..self.replaced.start].ends_with(['"', '\'']);
        let is_number = error.slug.is_integer() && self.envelope.slug_format.is_plain();
        if is_in_quotes || is_number {
            return value.to_owned();
        }
        let is_json = text.trim_start().starts_with('{');
        let literal = Literal::text(value);
        if is_json {
            literal.inline_json()
        } else {
            literal.inline_yaml()
        }
    }
}
