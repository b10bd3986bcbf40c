//! Reads CSV and TSV, as spreadsheets save them, as one table.

use std::sync::Arc;

use csv::{ReaderBuilder, StringRecord};

use crate::draft::import::block::{Block, BlockKind, Row};
use crate::draft::import::error::ImportError;
use crate::draft::import::words::label::is_header_row;
use crate::text::source::Source;

/// Of separators that fit equally well, the first is taken.
const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
const MAX_ROWS_TO_HEADER: usize = 50;

/// How well a separator fits. An earlier field outweighs the later one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fitness {
    /// `None` unless it splits a header.
    header_width: Option<usize>,
    split_rows: usize,
}

pub fn blocks(file: &Arc<str>, text: &str) -> Result<Vec<Block>, ImportError> {
    let source = Source::detached(text.to_owned());
    let mut rows = rows_by_best_separator(&source).map_err(|cause| ImportError::Sheet {
        file: file.clone(),
        cause,
    })?;
    // What comes above the header is a title.
    if let Some(header) = header_position(&rows) {
        rows.drain(..header);
    }
    let kind = BlockKind::Table(rows);
    Ok(vec![Block { line: 1, kind }])
}

fn rows_by_best_separator(source: &Source) -> csv::Result<Vec<Row>> {
    let mut best_rows = Vec::new();
    let mut best_fitness = None;
    for separator in SEPARATORS {
        let rows = read_rows(source, separator)?;
        let fitness = Some(fitness_of(&rows));
        if fitness > best_fitness {
            best_rows = rows;
            best_fitness = fitness;
        }
    }
    Ok(best_rows)
}

fn fitness_of(rows: &[Row]) -> Fitness {
    let header_width = rows
        .iter()
        .take(MAX_ROWS_TO_HEADER)
        .filter(|row| row.cells.len() > 1 && is_header_row(&row.cells))
        .map(|row| row.cells.len())
        .max();
    Fitness {
        header_width,
        split_rows: rows.iter().filter(|row| row.cells.len() > 1).count(),
    }
}

/// A title such as "Error codes" reads like a header of one cell, so a wider one is preferred.
fn header_position(rows: &[Row]) -> Option<usize> {
    let mut first_narrow = None;
    for (position, row) in rows.iter().take(MAX_ROWS_TO_HEADER).enumerate() {
        if !is_header_row(&row.cells) {
            continue;
        }
        if row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1 {
            return Some(position);
        }
        first_narrow.get_or_insert(position);
    }
    first_narrow
}

fn read_rows(source: &Source, separator: u8) -> csv::Result<Vec<Row>> {
    let mut reader = ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(source.text.as_bytes());
    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record?;
        let cells: Vec<String> = record.iter().map(cell_text).collect();
        // Excel names its separator on a first line such as `sep=;`.
        if cells.iter().all(String::is_empty) || cells[0].starts_with("sep=") {
            continue;
        }
        let line = line_of(&record, source);
        rows.push(Row { line, cells });
    }
    Ok(rows)
}

fn line_of(record: &StringRecord, source: &Source) -> usize {
    let mut offset = record
        .position()
        .map_or(0, |position| position.byte() as usize);
    // A record's position is before the empty lines that precede it.
    while source.text.as_bytes().get(offset) == Some(&b'\n') {
        offset += 1;
    }
    source.position(offset).line as usize
}

/// Spreadsheets keep text as text by writing `="007"` or `'007`.
fn cell_text(cell: &str) -> String {
    let cell = cell.trim();
    if let Some(formula) = cell.strip_prefix("=\"")
        && let Some(text) = formula.strip_suffix('"')
    {
        return text.to_owned();
    }
    if let Some(text) = cell.strip_prefix('\'')
        && !text.contains('\'')
    {
        return text.to_owned();
    }
    cell.to_owned()
}

#[cfg(test)]
mod tests {
    use super::blocks;
    use crate::draft::import::block::BlockKind;

    /// Each row as its line and its cells.
    fn rows(text: &str) -> Vec<String> {
        let blocks = blocks(&"errors.csv".into(), text).unwrap();
        let BlockKind::Table(rows) = &blocks[0].kind else {
            panic!("no table in {blocks:?}");
        };
        let rows = rows.iter();
        rows.map(|row| format!("{}: {}", row.line, row.cells.join("|")))
            .collect()
    }

    #[test]
    fn the_separator_that_splits_the_header_wins() {
        let found = rows("Code;Meaning\ngone;Lost, deleted, or hidden\n");
        assert_eq!(
            found,
            ["1: Code|Meaning", "2: gone|Lost, deleted, or hidden"]
        );
    }

    #[test]
    fn titles_and_empty_lines_are_skipped_but_counted() {
        let found = rows("sep=,\nError codes,\n\nCode,Status\n\n\ngone,410\n,\n");
        assert_eq!(found, ["4: Code|Status", "7: gone|410"]);
    }

    #[test]
    fn cells_lose_what_keeps_them_text_in_a_spreadsheet() {
        assert_eq!(rows("=\"007\",'008,'quoted'\n"), ["1: 007|008|'quoted'"]);
    }
}
