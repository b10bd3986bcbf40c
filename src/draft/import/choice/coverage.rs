//! Looks for slugs that a page names in ways that were not read, as in a piece of code.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::Choice;
use crate::draft::import::known::Known;
use crate::draft::import::outline::Outline;
use crate::draft::import::words::pattern::Pattern;
use crate::draft::import::words::spelling::{Style, is_distinctive};
use crate::draft::import::words::vocabulary::{is_placeholder, sounds_like_error};

/// Not a variable or a method, as in `client.on_error(`.
static NAME: Pattern =
    Pattern::new(r"(?<dot>\.)?(?<name>[A-Za-z][0-9A-Za-z_-]*)(?<use>\(| =|\.\w+)?");

/// The words that are spelled like the page's slugs and sound like errors, but are in no list.
/// Each has the offset of its text.
pub fn missed_slugs<'o>(
    outline: &'o Outline,
    choice: &Choice,
    known: &Known,
) -> IndexMap<&'o str, usize> {
    // Of a slug such as `/errors/gone`, only the end is a name.
    let found: FxHashSet<&str> = choice
        .entries
        .iter()
        .filter_map(|entry| entry.slug().rsplit(['/', '#', ':']).next())
        .collect();
    let style = Style::usual(choice.entries.iter().map(|entry| entry.slug()));
    let has_hyphens = found.iter().any(|slug| slug.contains('-'));
    let mut missed = IndexMap::new();
    for text in outline.texts() {
        for groups in NAME.all_matches(&text.words) {
            let name = groups.get("name");
            let is_in_program =
                !groups.either("dot", "use").is_empty() && style != Some(Style::Upper);
            if found.contains(name) || is_in_program || (name.contains('-') && !has_hyphens) {
                continue;
            }
            let is_class = name.ends_with("Error") || name.ends_with("Exception");
            let is_other = known.is_field_name(name)
                || known.is_other_value(name)
                || choice.other_names.contains(name);
            if !is_class
                && !is_other
                && Some(Style::of(name)) == style
                && is_distinctive(name)
                && sounds_like_error(name)
                && !is_placeholder(name)
            {
                missed.entry(name).or_insert(text.offset);
            }
        }
    }
    missed
}
