//! Points at the row of a description that names a slug, and not at the whole description.

use crate::text::location::Location;
use crate::text::syntax::Node;

/// These keep the search short, however many findings a huge description has.
const LONGEST_SEARCHED: usize = 1 << 18;
const MOST_MATCHES: usize = 32;

/// Where a finding about `slug` at `place` is reported.
pub(super) fn location_of(place: Node<'_>, slug: Option<&str>) -> Location {
    let source = &place.document.source;
    let span = place.span();
    if let Some(slug) = slug
        && place.key().is_some_and(|key| key.text() == "description")
        && span.len() <= LONGEST_SEARCHED
        && place.text().trim().contains(char::is_whitespace)
        && let Some(written) = source.text.get(span.clone())
        && let Some(offset) = find_in_row(written, slug)
    {
        let start = span.start + offset;
        return Location {
            pointer: place.pointer(),
            ..Location::in_source(source, start..start + slug.len())
        };
    }
    Location::of(place)
}

/// `written` is the description as the file has it, where a line may end in the two characters `\n`.
fn find_in_row(written: &str, slug: &str) -> Option<usize> {
    let is_word_character = |character: char| character.is_alphanumeric() || character == '_';
    let mut first = None;
    for (offset, _) in written.match_indices(slug).take(MOST_MATCHES) {
        let line = written[..offset]
            .rsplit('\n')
            .next()?
            .rsplit("\\n")
            .next()?;
        if line.ends_with(is_word_character)
            || written[offset + slug.len()..].starts_with(is_word_character)
        {
            continue;
        }
        // Prose may name the slug before its row does.
        if line.contains(['|', '<']) || !line.contains(char::is_alphabetic) {
            return Some(offset);
        }
        first = first.or(Some(offset));
    }
    first
}
