//! Finds everything on a page that could be a list of errors. `choice` then says which are.

mod columns;
mod details;
mod list;
mod prose;
mod rows;
mod titles;

use rustc_hash::FxHashSet;

use super::known::Known;
use super::outline::{Content, Outline};
use super::words::slug_line::SlugLine;
pub use columns::Columns;
pub use details::{DetailsReader, Prose};
pub use list::{List, ListKind};
pub use prose::mentions_in;

pub fn find_lists(outline: &Outline, known: &Known, prose: Prose) -> Vec<List> {
    let mut lists = titles::titled_lists(outline, known, prose);
    for part in &outline.parts {
        if let Content::Table(table) = &part.content {
            lists.extend(rows::list_in_table(table, part.section, outline, known));
        }
    }
    if prose == Prose::Read {
        lists.extend(prose::lists_in_prose(outline));
    }
    lists
}

/// The words that cells, titles and items start with.
pub fn listed_words(outline: &Outline) -> FxHashSet<&str> {
    let mut words = FxHashSet::default();
    for part in &outline.parts {
        if let Content::Table(table) = &part.content {
            for cell in table.rows.iter().flat_map(|row| &row.cells) {
                words.extend(columns::slugs_in_cell(&cell.words));
            }
        } else if let Some(text) = outline.line_of(part)
            && let Some(line) = SlugLine::parse_heading(&text.words)
        {
            words.extend(line.slugs);
        }
    }
    words
}
