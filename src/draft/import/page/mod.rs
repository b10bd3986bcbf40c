//! Finds the errors in a page's blocks: in tables, under headings and in lists.

mod details;
mod heading;
mod mentions;
mod plausible;
mod reader;
mod slug_line;
mod topics;

use super::block::Block;
use super::contents::PageContents;
use mentions::add_mentioned_statuses;
use plausible::keep_plausible_entries;
use reader::find_entries;

/// First takes everything that could be an error, and then drops what does not fit the page.
pub fn read_page(blocks: &[Block]) -> PageContents {
    let mut contents = find_entries(blocks);
    keep_plausible_entries(&mut contents, blocks);
    for entry in &mut contents.entries {
        if !entry.error.has_status() {
            entry.error.statuses = entry.section_statuses.clone();
        }
    }
    add_mentioned_statuses(&mut contents.entries, blocks);
    contents
}
