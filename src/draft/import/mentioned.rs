//! The statuses that a page gives for a slug only in passing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::block::Table;
use super::claim::Claim;
use super::entry::Entry;
use super::lists::{Columns, mentions_in};
use super::outline::{Content, Outline};
use super::words::label::Label;
use super::words::pattern::Pattern;
use crate::model::listing::StatedStatuses;

/// `` `conflict` `` or `` `code=conflict` ``.
static QUOTED_WORD: Pattern = Pattern::new(r#"`(?:[\w."]+ ?[=:] ?)?"?(?<word>[\w.:/-]+)"?`"#);

type StatusesBySlug<'o> = FxHashMap<&'o str, Vec<Claim<StatedStatuses>>>;

/// They count only for a slug that has no other status.
pub fn add_mentioned_statuses(entries: &mut [Entry], outline: &Outline) {
    let mut by_slug = StatusesBySlug::default();
    for part in &outline.parts {
        if let Content::Table(table) = &part.content {
            add_mentions_in_rows(table, &mut by_slug);
        } else if let Some(text) = outline.line_of(part) {
            for mention in mentions_in(text) {
                by_slug
                    .entry(mention.slug)
                    .or_default()
                    .push(mention.status);
            }
        }
    }
    for entry in entries.iter_mut() {
        if let Some(claims) = by_slug.remove(entry.slug()) {
            entry.details.mentioned_statuses.extend(claims);
        }
    }
    let stated = entries
        .iter()
        .filter(|entry| entry.details.has_exact_status());
    let with_status: FxHashSet<String> = stated.map(|entry| entry.slug().to_owned()).collect();
    for entry in entries {
        let mentioned = std::mem::take(&mut entry.details.mentioned_statuses);
        if !with_status.contains(entry.slug()) {
            entry.details.statuses.extend(mentioned);
        }
    }
}

/// A table of statuses may name the slugs of each. In a table of errors, a mention is a reference.
fn add_mentions_in_rows<'o>(table: &'o Table, by_slug: &mut StatusesBySlug<'o>) {
    let columns = Columns::of(table);
    let Some(status_column) = columns.find(Label::Status) else {
        return;
    };
    if columns.labels.iter().flatten().any(|label| label.is_slug()) {
        return;
    }
    for row in columns.body {
        let cell = row.cells.get(status_column);
        let Some(status) = cell.and_then(|cell| Claim::of_statuses(cell, &cell.words)) else {
            continue;
        };
        for cell in &row.cells {
            for groups in QUOTED_WORD.all_matches(&cell.words) {
                by_slug
                    .entry(groups.get("word"))
                    .or_default()
                    .push(status.clone().shared());
            }
        }
    }
}
