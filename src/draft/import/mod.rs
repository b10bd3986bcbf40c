//! Reads the error page or table that a team already has.
//!
//! Each format becomes a list of blocks, and one reader finds the errors in those.

mod cells;
mod data;
mod envelope;
mod markdown;
mod page;
mod sheet;
mod table;
mod text;

use indexmap::IndexMap;

use crate::draft::document::{Draft, DraftError};
use crate::model::catalog::Slug;
use crate::text::invalid::InvalidDocument;
use crate::text::source::Source;
use crate::text::words::{list, quote};

#[derive(Debug)]
enum Block {
    /// In text copied from a browser the level is lost, and is `None`.
    Heading(Option<usize>, String),
    Paragraph(String),
    Item(String),
    Code(String),
    /// The first row may be a header.
    Table(Vec<Lined<Vec<String>>>),
}

/// With its line number.
type Lined<T> = (usize, T);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    Row,
    Heading,
    /// A line of copied text that looks like a heading.
    Line,
    Item,
}

#[derive(Debug)]
struct Entry {
    line: usize,
    origin: Origin,
    slug: String,
    error: DraftError,
    /// The statuses of the heading above, which hold unless its own section gives others.
    inherited: Vec<crate::model::http::Status>,
}

#[derive(Debug, Default)]
struct Findings {
    entries: Vec<Entry>,
    /// The rows that could not be placed, and why.
    remarks: Vec<Lined<String>>,
    /// The body's fields that the page describes: the name, and what it says of each.
    fields: IndexMap<String, String>,
}

pub struct Imported {
    pub draft: Draft,
    /// Whether the page shows a body, so that the envelope is more than a guess.
    pub shows_envelope: bool,
    pub remarks: Vec<String>,
}

pub fn read(source: Source) -> Result<Imported, InvalidDocument> {
    let name = source.name.clone();
    let extension = source
        .path
        .extension()
        .map(|extension| extension.to_string_lossy().to_lowercase())
        .unwrap_or_default();
    let text = source
        .text
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace('\u{a0}', " ")
        .replace(['\u{200b}', '\u{feff}', '\0'], "");
    let blocks = match extension.as_str() {
        "yaml" | "yml" | "json" => data::blocks(source)?,
        "csv" | "tsv" | "tab" => sheet::blocks(&text),
        "md" | "mdx" | "markdown" => markdown::blocks(&text),
        _ => sniff(source, &text),
    };
    let mut found = page::read(&blocks);
    let (mut draft, shows_envelope) = envelope::draft(&blocks, &mut found);
    let mut first_seen: IndexMap<Slug, (usize, Vec<Origin>)> = IndexMap::new();
    for entry in std::mem::take(&mut found.entries) {
        let slug = Slug::new(&entry.slug);
        let (line, origins) = first_seen
            .entry(slug.clone())
            .or_insert((entry.line, Vec::new()));
        let known = draft.errors.entry(slug).or_default();
        let clashes = !known.statuses.is_empty()
            && !entry.error.statuses.is_empty()
            && known.statuses != entry.error.statuses;
        // An index of the errors, and a section for each, list every slug twice on purpose.
        if origins.contains(&entry.origin) || clashes {
            let other = if clashes {
                format!(" with the status {}", list(&entry.error.statuses, "or"))
            } else {
                String::new()
            };
            found.remarks.push((
                entry.line,
                format!(
                    "{} is listed twice{}; the first, on line {line}, was kept",
                    quote(&entry.slug),
                    if clashes {
                        ", with different statuses"
                    } else {
                        ""
                    }
                ),
            ));
            known
                .remarks
                .push(format!("listed twice: again on line {}{other}", entry.line));
        } else {
            origins.push(entry.origin);
            known.complete_with(entry.error);
        }
    }
    found.remarks.sort();
    Ok(Imported {
        draft,
        shows_envelope,
        remarks: found
            .remarks
            .iter()
            .map(|(line, remark)| format!("{name}:{line}: {remark}"))
            .collect(),
    })
}

/// Where the name does not tell the format, the text does.
fn sniff(source: Source, text: &str) -> Vec<Lined<Block>> {
    let is_table = |blocks: &Vec<Lined<Block>>| match &blocks[..] {
        [(_, Block::Table(rows))] => {
            let width = rows
                .first()
                .filter(|(_, cells)| table::is_header(cells))
                .map_or(0, |(_, cells)| cells.len());
            let even = rows
                .iter()
                .filter(|(_, cells)| cells.len() == width)
                .count();
            width > 1 && even > 1 && even * 10 >= rows.len() * 8
        }
        _ => false,
    };
    let has_markup = text.lines().any(|line| {
        ["```", "# ", "## "]
            .iter()
            .any(|mark| line.starts_with(mark))
    });
    let as_page = if has_markup {
        markdown::blocks(text)
    } else {
        text::blocks(text)
    };
    let as_sheet = Some(sheet::blocks(text))
        .filter(|blocks| is_table(blocks) && !text.contains("---") && !text.contains('{'));
    let others = data::blocks(source)
        .ok()
        .filter(is_table)
        .into_iter()
        .chain(as_sheet);
    [as_page]
        .into_iter()
        .chain(others)
        .max_by_key(|blocks| page::read(blocks).entries.len())
        .unwrap_or_default()
}
