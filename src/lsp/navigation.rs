//! Hover, go to definition and references, for the slug under the cursor.

use lsp_types::{Contents, Hover, ReferenceContext};

use super::cursor::Cursor;
use super::describe::describe;
use super::locator::Locator;
use super::protocol::outgoing::Location;
use super::workspace::{SpecSet, Workspace};
use crate::lint::check::SlugMention;
use crate::model::catalog::{Catalog, ErrorDefinition};

pub fn hover(workspace: &Workspace, cursor: &Cursor) -> Option<Hover> {
    let found = find_error(workspace, cursor)?;
    Some(Hover {
        contents: Contents::MarkupContent(describe(found.catalog, found.error)),
        range: Some(cursor.text.range(cursor.word_span())),
    })
}

pub fn definition(workspace: &Workspace, cursor: &Cursor) -> Option<Location> {
    let found = find_error(workspace, cursor)?;
    found.definition(&mut Locator::new(&workspace.buffers))
}

pub fn references(
    workspace: &Workspace,
    cursor: &Cursor,
    context: &ReferenceContext,
) -> Option<Vec<Location>> {
    let found = find_error(workspace, cursor)?;
    let mut locator = Locator::new(&workspace.buffers);
    let mut locations = Vec::new();
    if context.include_declaration {
        locations.extend(found.definition(&mut locator));
    }
    for mention in found.mentions() {
        let name = workspace.buffers.files().name(&mention.path);
        locations.push(locator.locate_span(&name, mention.span.clone()));
    }
    Some(locations)
}

/// The error that the cursor is on, and where it is from.
struct FoundError<'w> {
    set: &'w SpecSet,
    catalog: &'w Catalog,
    error: &'w ErrorDefinition,
}

impl FoundError<'_> {
    fn definition(&self, locator: &mut Locator<'_>) -> Option<Location> {
        let node = self.catalog.node_at(self.error.place)?;
        Some(locator.locate_span(&node.document.source.name, node.span()))
    }

    /// In order, and each place once, however many responses share it.
    fn mentions(&self) -> Vec<&SlugMention> {
        let slug = self.error.slug.as_str();
        let all = self.set.mentions();
        let mut mentions: Vec<_> = all
            .filter(|mention| mention.slug.as_deref() == Some(slug))
            .collect();
        mentions.sort_by_key(|mention| (&mention.path, mention.span.start, mention.span.end));
        mentions.dedup_by(|a, b| a.path == b.path && a.span == b.span);
        mentions
    }
}

/// It goes by the text first, so that it works while the file does not parse.
fn find_error<'w>(workspace: &'w Workspace, cursor: &'w Cursor) -> Option<FoundError<'w>> {
    for set in workspace.sets_using(&cursor.path) {
        let Some(catalog) = set.catalog.as_deref() else {
            continue;
        };
        let error = error_named(catalog, cursor.word())
            .or_else(|| error_mentioned_at(cursor, set, catalog));
        if let Some(error) = error {
            return Some(FoundError {
                set,
                catalog,
                error,
            });
        }
    }
    None
}

/// `word` is a bare slug, or a slug as an envelope writes it, such as in a URI.
fn error_named<'c>(catalog: &'c Catalog, word: &str) -> Option<&'c ErrorDefinition> {
    if let Some(error) = catalog.error(word) {
        return Some(error);
    }
    let envelopes = catalog.envelopes.iter();
    let mut slugs = envelopes.filter_map(|envelope| envelope.slug_format.extract(word));
    slugs.find_map(|slug| catalog.error(slug))
}

/// For a slug of several words, of which the cursor is on one.
fn error_mentioned_at<'c>(
    cursor: &Cursor,
    set: &SpecSet,
    catalog: &'c Catalog,
) -> Option<&'c ErrorDefinition> {
    let word = cursor.word();
    if word.is_empty() {
        return None;
    }
    let mention = set.mentions().find(|mention| {
        mention.path == cursor.path
            && mention.span.contains(&cursor.offset)
            && mention
                .slug
                .as_ref()
                .is_some_and(|slug| slug.contains(word))
    })?;
    catalog.error(mention.slug.as_ref()?)
}
