//! CSV and TSV as spreadsheets save them.

use super::table::is_header;
use super::{Block, Lined};
use crate::text::source::Source;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

pub fn blocks(text: &str) -> Vec<Lined<Block>> {
    let source = Source::detached(text.to_owned());
    let fitness = |rows: &Vec<Lined<Vec<String>>>| {
        let header = rows
            .iter()
            .take(50)
            .filter(|(_, cells)| is_header(cells))
            .map(|(_, cells)| cells.len())
            .max();
        (
            header.filter(|width| *width > 1),
            rows.iter().filter(|(_, cells)| cells.len() > 1).count(),
        )
    };
    let mut rows = SEPARATORS
        .iter()
        .rev()
        .map(|separator| rows(&source, *separator))
        .max_by_key(fitness)
        .unwrap_or_default();
    // What stands above the header is a title.
    let filled = |cells: &[String]| cells.iter().filter(|cell| !cell.is_empty()).count();
    let header = [2, 1].iter().find_map(|least| {
        rows.iter()
            .take(50)
            .position(|(_, cells)| is_header(cells) && filled(cells) >= *least)
    });
    rows.drain(..header.unwrap_or(0));
    vec![(1, Block::Table(rows))]
}

fn rows(source: &Source, separator: u8) -> Vec<Lined<Vec<String>>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(source.text.as_bytes());
    let row = |record: csv::StringRecord| {
        // A record's position is before the empty lines that precede it.
        let start = record
            .position()
            .map_or(0, |position| position.byte() as usize);
        let skipped = source
            .text
            .get(start..)
            .map_or(0, |rest| rest.len() - rest.trim_start_matches('\n').len());
        (
            source.position(start + skipped).line as usize,
            record.iter().map(unwrap_cell).collect::<Vec<_>>(),
        )
    };
    reader
        .records()
        .flatten()
        .map(row)
        .filter(|(_, cells)| {
            cells.iter().any(|cell| !cell.is_empty()) && !cells[0].starts_with("sep=")
        })
        .collect()
}

/// Spreadsheets keep text as text by writing `="007"` or `'007`.
fn unwrap_cell(cell: &str) -> String {
    let cell = cell.trim();
    let formula = cell
        .strip_prefix("=\"")
        .and_then(|rest| rest.strip_suffix('"'));
    formula
        .or(cell.strip_prefix('\'').filter(|rest| !rest.contains('\'')))
        .unwrap_or(cell)
        .to_owned()
}
