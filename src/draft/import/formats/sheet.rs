//! Reads CSV and TSV, as spreadsheets save them, as one table.

use csv::{ReaderBuilder, StringRecord};

use super::line::Line;
use crate::draft::import::block::{Block, Row, Table, Text};
use crate::draft::import::words::label::is_header_row;

/// Of separators that fit equally well, the first is taken.
const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
const MAX_ROWS_TO_HEADER: usize = 50;

/// How well a separator fits. An earlier field outweighs the later one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fitness {
    /// `None` unless it splits a header.
    header_width: Option<usize>,
    /// How many rows are split into as many cells as the last.
    regular_rows: usize,
}

pub fn blocks(text: &str) -> Vec<Block> {
    let mut rows = rows_by_best_separator(text);
    let mut header = None;
    // What comes above the header is a title.
    if let Some(position) = header_position(&rows) {
        header = rows.drain(..=position).next_back();
    }
    vec![Block::Table(Table { header, rows })]
}

/// The cells of one line, which may have spaces after its commas.
pub fn split_at_commas(line: Line<'_>) -> Vec<Text> {
    let rows = read_rows(&line.text.replace(", \"", ",\""), b',');
    let cells = rows.iter().flat_map(|row| &row.cells);
    cells
        .map(|cell| Text::new(line.offset, &cell.words))
        .collect()
}

fn rows_by_best_separator(text: &str) -> Vec<Row> {
    let mut best_rows = Vec::new();
    let mut best_fitness = None;
    for separator in SEPARATORS {
        let rows = read_rows(text, separator);
        let fitness = Some(fitness_of(&rows));
        if fitness > best_fitness {
            best_rows = rows;
            best_fitness = fitness;
        }
    }
    best_rows
}

fn fitness_of(rows: &[Row]) -> Fitness {
    let header_width = rows
        .iter()
        .take(MAX_ROWS_TO_HEADER)
        .filter(|row| row.cells.len() > 1 && is_header_row(row))
        .map(|row| row.cells.len())
        .max();
    let width = rows.last().map_or(0, |row| row.cells.len()).max(2);
    Fitness {
        header_width,
        regular_rows: rows.iter().filter(|row| row.cells.len() == width).count(),
    }
}

/// A title such as "Error codes" reads like a header of one cell, so a wider one is preferred.
fn header_position(rows: &[Row]) -> Option<usize> {
    let mut first_narrow = None;
    for (position, row) in rows.iter().take(MAX_ROWS_TO_HEADER).enumerate() {
        if !is_header_row(row) {
            continue;
        }
        if row.filled_cells().count() > 1 {
            return Some(position);
        }
        first_narrow.get_or_insert(position);
    }
    first_narrow
}

fn read_rows(text: &str, separator: u8) -> Vec<Row> {
    let reader = ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut rows = Vec::new();
    // Reading cannot fail: the text is in memory, is UTF-8, and may have rows of any length.
    for record in reader.into_records().flatten() {
        let row = row_of(&record, text);
        // Excel names its separator on a first line such as `sep=;`.
        if row.filled_cells().next().is_some() && !row.cell(0).starts_with("sep=") {
            rows.push(row);
        }
    }
    rows
}

fn row_of(record: &StringRecord, text: &str) -> Row {
    let mut offset = record
        .position()
        .map_or(0, |position| position.byte() as usize);
    // A record's position is before the empty lines that precede it.
    while text.as_bytes().get(offset) == Some(&b'\n') {
        offset += 1;
    }
    let mut row = Row::default();
    for cell in record {
        row.cells.push(Text::new(offset, cell_text(cell)));
        // Without its quotes, so the next cell starts here or a little later.
        offset += cell.len() + 1;
    }
    row
}

/// Spreadsheets keep text as text by writing `="007"` or `'007`.
fn cell_text(cell: &str) -> &str {
    let cell = cell.trim();
    if let Some(formula) = cell.strip_prefix("=\"")
        && let Some(text) = formula.strip_suffix('"')
    {
        return text;
    }
    if let Some(text) = cell.strip_prefix('\'')
        && !text.contains('\'')
    {
        return text;
    }
    cell
}

#[cfg(test)]
mod tests {
    use super::blocks;
    use crate::draft::import::block::sketch;

    #[test]
    fn the_separator_that_splits_the_header_wins() {
        let found = sketch(&blocks("Code;Meaning\ngone;Lost, deleted, or hidden\n"));
        assert_eq!(found, ["[Code|Meaning] / gone|Lost, deleted, or hidden"]);
    }

    #[test]
    fn titles_and_empty_lines_are_skipped() {
        let found = sketch(&blocks(
            "sep=,\nError codes,\n\nCode,Status\n\n\ngone,410\n,\n",
        ));
        assert_eq!(found, ["[Code|Status] / gone|410"]);
    }

    #[test]
    fn cells_lose_what_keeps_them_text_in_a_spreadsheet() {
        let found = sketch(&blocks("=\"007\",'008,'quoted'\n"));
        assert_eq!(found, ["007|008|'quoted'"]);
    }
}
