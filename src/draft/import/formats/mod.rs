//! Turns a file into blocks, choosing the format by the file's name or else by its text.

mod copied_text;
mod data;
mod markdown;
mod sheet;

use super::block::{Block, BlockKind};
use super::error::ImportError;
use super::page::read_page;
use super::words::label::is_header_row;
use crate::text::source::Source;

const NO_BREAK_SPACE: char = '\u{a0}';
/// The zero-width space, the byte order mark and NUL.
const INVISIBLE: [char; 3] = ['\u{200b}', '\u{feff}', '\0'];
const MARKDOWN_LINE_STARTS: [&str; 3] = ["```", "# ", "## "];

pub fn read_blocks(source: Source) -> Result<Vec<Block>, ImportError> {
    let extension = match source.path.extension() {
        Some(extension) => extension.to_string_lossy().to_lowercase(),
        None => String::new(),
    };
    match extension.as_str() {
        "yaml" | "yml" | "json" => Ok(data::blocks(source)?),
        "csv" | "tsv" | "tab" => sheet::blocks(&source.name, &cleaned(&source.text)),
        "md" | "mdx" | "markdown" => Ok(markdown::blocks(&cleaned(&source.text))),
        _ => Ok(blocks_of_unknown_format(source)),
    }
}

/// With plain line ends and spaces, and without the invisible characters that copying leaves.
fn cleaned(text: &str) -> String {
    text.replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace(NO_BREAK_SPACE, " ")
        .replace(INVISIBLE, "")
}

/// Tries each format that the text could be in, and takes the one that yields the most errors. A
/// reader that fails only shows that the text is not in its format.
fn blocks_of_unknown_format(source: Source) -> Vec<Block> {
    let name = source.name.clone();
    let text = cleaned(&source.text);
    let mut readings = Vec::new();
    if text.lines().any(looks_like_markdown) {
        readings.push(markdown::blocks(&text));
    } else {
        readings.push(copied_text::blocks(&text));
    }
    if let Ok(blocks) = data::blocks(source)
        && is_one_regular_table(&blocks)
    {
        readings.push(blocks);
    }
    // A Markdown table or a sample body would split into cells too.
    let could_be_sheet = !text.contains("---") && !text.contains('{');
    if could_be_sheet
        && let Ok(blocks) = sheet::blocks(&name, &text)
        && is_one_regular_table(&blocks)
    {
        readings.push(blocks);
    }
    // Of equals the last is taken, so a table beats prose.
    readings
        .into_iter()
        .max_by_key(|blocks| read_page(blocks).entries.len())
        .unwrap_or_default()
}

fn looks_like_markdown(line: &str) -> bool {
    MARKDOWN_LINE_STARTS
        .iter()
        .any(|start| line.starts_with(start))
}

/// Whether there is just a table, with a header of several cells and four rows in five as wide.
fn is_one_regular_table(blocks: &[Block]) -> bool {
    let [block] = blocks else {
        return false;
    };
    let BlockKind::Table(rows) = &block.kind else {
        return false;
    };
    let Some(header) = rows.first().filter(|row| is_header_row(&row.cells)) else {
        return false;
    };
    let width = header.cells.len();
    let regular_rows = rows.iter().filter(|row| row.cells.len() == width).count();
    width > 1 && regular_rows > 1 && regular_rows * 5 >= rows.len() * 4
}
