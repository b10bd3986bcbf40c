//! Hides a sentence in the slug's field. Reports show slugs, but a server that puts an exception's
//! text there may put a secret there too.

use std::collections::BTreeMap;

use crate::model::assess::Assessment;

/// What findings show in its place. It must itself pass for harmless.
const STAND_IN: &str = "\"(free text)\"";
/// A few plain words, such as "Not Found", are shown.
const LONGEST_PHRASE: usize = 32;

/// The recorded body with a stand-in for each such value. `None` if it has none.
pub fn body_without_free_text(api: &Assessment<'_>) -> Option<String> {
    let mut body = None;
    let mut ends_by_start = BTreeMap::new();
    for occurrence in api
        .all_responses()
        .flat_map(|response| response.all_slugs())
    {
        if occurrence.error.is_none() && is_free_text(occurrence.stated.text()) {
            let place = occurrence.place();
            body = Some(&place.document.source.text);
            ends_by_start.insert(place.span().start, place.span().end);
        }
    }
    let body = body?;
    let mut hidden = String::new();
    let mut copied = 0;
    for (start, end) in ends_by_start {
        hidden += body.get(copied..start).unwrap_or("");
        hidden += STAND_IN;
        copied = end;
    }
    Some(hidden + body.get(copied..).unwrap_or(""))
}

fn is_free_text(value: &str) -> bool {
    let is_plain = |character: char| character.is_alphabetic() || " .,'()-".contains(character);
    let is_phrase = value.len() <= LONGEST_PHRASE && value.chars().all(is_plain);
    value.trim().contains(char::is_whitespace) && !is_phrase
}
