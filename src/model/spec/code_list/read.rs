//! Goes through a description, and reads each table or list with the line that announces it.

use super::blocks::{Block, blocks_of};
use super::list::{self, codes_in_list};
use super::table::{self, codes_in_table};
use super::words::{self, ListedCode, sounds_like_error};

/// The codes in a text that is about errors as a whole: the description of an error response, or of
/// the slug's field.
pub fn listed_codes(description: &str) -> Vec<ListedCode> {
    let mut codes = Vec::new();
    let mut lead_in = String::new();
    for block in blocks_of(description) {
        codes.extend(codes_in(&block, &lead_in));
        if let Block::Heading { text, .. } | Block::Line(text) = block {
            lead_in = text;
        }
    }
    codes
}

/// The codes in a text about the whole API. Only its sections about errors are read.
pub fn codes_in_error_sections(description: &str) -> Vec<ListedCode> {
    let mut codes = Vec::new();
    let mut headings: Vec<OpenHeading> = Vec::new();
    let mut lead_in = String::new();
    for block in blocks_of(description) {
        match block {
            Block::Heading { level, text } => {
                headings.retain(|open| open.level < level);
                lead_in.clone_from(&text);
                headings.push(OpenHeading { level, text });
            }
            Block::Line(text) => lead_in = text,
            Block::List(_) | Block::Table(_) => {
                codes.extend(codes_under_headings(&block, &headings, &lead_in));
            }
        }
    }
    codes
}

struct OpenHeading {
    level: usize,
    text: String,
}

fn codes_under_headings(block: &Block, headings: &[OpenHeading], lead_in: &str) -> Vec<ListedCode> {
    let is_under_errors = headings
        .iter()
        .any(|open| words::announces_errors(&open.text));
    let has_error_column = matches!(block, Block::Table(rows) if table::has_error_column(rows));
    if !is_under_errors && !has_error_column && !words::announces_errors(lead_in) {
        return Vec::new();
    }
    let mut codes = codes_in(block, lead_in);
    // Such a section also lists the body's fields, client libraries and much else.
    let is_list = matches!(block, Block::List(_));
    let error_like = codes
        .iter()
        .filter(|listed| sounds_like_error(&listed.code))
        .count();
    if is_list && error_like * 2 < codes.len() && !words::announces_codes(lead_in) {
        return Vec::new();
    }
    let heading_status = headings
        .last()
        .and_then(|open| words::leading_status(&open.text));
    for listed in &mut codes {
        if listed.statuses.is_empty() {
            listed
                .statuses
                .extend(heading_status.filter(|status| status.is_error()));
        }
    }
    codes
}

/// `lead_in` is the last line or heading before the block.
fn codes_in(block: &Block, lead_in: &str) -> Vec<ListedCode> {
    match block {
        Block::Table(rows) => codes_in_table(rows),
        Block::List(items) => codes_in_list(items, lead_in),
        Block::Line(text) => Vec::from_iter(list::labelled_code(text)),
        Block::Heading { .. } => Vec::new(),
    }
}
