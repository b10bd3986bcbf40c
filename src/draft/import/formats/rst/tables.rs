//! Reads the four kinds of table that reStructuredText has.

use std::mem;

use super::inline::without_markup;
use super::nesting::{indented, item_at};
use crate::draft::import::block::{Block, Row, Table, Text};
use crate::draft::import::formats::line::{Found, Line, joined};
use crate::draft::import::formats::sheet::split_at_commas;
use crate::draft::import::words::pattern::Pattern;

const MAX_COLUMNS: usize = 64;

static SIMPLE_BORDER: Pattern = Pattern::new(r"^=+(?: +=+)+$");

/// A grid table or a simple table at the start of the lines.
pub fn drawn_table(lines: &[Line<'_>]) -> Option<Found> {
    let border = lines.first()?.text;
    if border.starts_with("+-") || border.starts_with("+=") {
        return Some(grid_table(lines));
    }
    if SIMPLE_BORDER.is_match(border) {
        return Some(simple_table(lines));
    }
    None
}

fn grid_table(lines: &[Line<'_>]) -> Found {
    let is_drawn = |line: &&Line<'_>| line.text.starts_with(['+', '|']);
    let length = lines.iter().take_while(is_drawn).count();
    let mut table = Table::default();
    let mut row = Row::default();
    for line in &lines[1..length] {
        if !line.text.contains("+-") && !line.text.contains("+=") {
            add_line_to_row(grid_cells(*line), &mut row);
            continue;
        }
        let finished = mem::take(&mut row);
        // A border that starts further right leaves the cells before it open for the next row.
        if line.text.starts_with('|') {
            let open_cells = line
                .text
                .split('+')
                .next()
                .unwrap_or("")
                .matches('|')
                .count();
            row.cells
                .extend(finished.cells.iter().take(open_cells).cloned());
        }
        if line.text.contains("+=") {
            table.header = Some(finished);
        } else {
            table.rows.push(finished);
        }
    }
    let block = Block::Table(table);
    Found { block, length }
}

/// A bar that follows a cell's border starts a line of that cell, and no new cell.
fn grid_cells(line: Line<'_>) -> Row {
    let text = line.text.replace("| | ", "|   ");
    let offset = line.offset;
    Line {
        offset,
        text: &text,
    }
    .split_into_cells('|')
}

fn simple_table(lines: &[Line<'_>]) -> Found {
    let border = lines[0].text;
    let mut starts = vec![0];
    let gaps = border.match_indices(" =").take(MAX_COLUMNS);
    starts.extend(gaps.map(|(offset, _)| offset + 1));

    let mut table = Table::default();
    let mut length = 1;
    for (index, line) in lines.iter().enumerate().skip(1) {
        length = index + 1;
        if SIMPLE_BORDER.is_match(line.text) {
            if lines.get(length).is_none_or(|next| next.is_blank()) {
                break;
            }
            table.header = table.rows.pop();
        } else if line.text.contains(char::is_alphanumeric) {
            let cells = cut_at_columns(*line, &starts);
            if !cells.cell(0).is_empty() || table.rows.is_empty() {
                table.rows.push(Row::default());
            }
            if let Some(row) = table.rows.last_mut() {
                add_line_to_row(cells, row);
            }
        }
    }
    let block = Block::Table(table);
    Found { block, length }
}

/// `starts` count characters.
fn cut_at_columns(line: Line<'_>, starts: &[usize]) -> Row {
    let byte_of = |column: usize| match line.text.char_indices().nth(column) {
        Some((offset, _)) => offset,
        None => line.text.len(),
    };
    let mut row = Row::default();
    for (index, &start) in starts.iter().enumerate() {
        let end = starts
            .get(index + 1)
            .map_or(line.text.len(), |&end| byte_of(end));
        let start = byte_of(start);
        row.cells
            .push(Text::new(line.offset + start, &line.text[start..end]));
    }
    row
}

/// The words of a cell may go on for several lines.
fn add_line_to_row(line: Row, row: &mut Row) {
    for (column, piece) in line.cells.iter().enumerate() {
        let piece = if is_comment(&piece.words) {
            Text::default()
        } else {
            without_markup(piece)
        };
        match row.cells.get_mut(column) {
            None => row.cells.push(piece),
            Some(cell) if cell.words.is_empty() => *cell = piece,
            Some(_) if piece.words.is_empty() => {}
            Some(cell) => cell.words += &format!("\n{}", piece.words),
        }
    }
}

/// A list of rows, each a list of cells.
pub fn list_table(options: &[Line<'_>], body: &[Line<'_>]) -> Table {
    let mut table = Table::default();
    for row in items_in(body) {
        let cells = items_in(&row);
        table.rows.push(Row {
            cells: cells.into_iter().map(text_of_cell).collect(),
        });
    }
    let header_rows = option(options, ":header-rows:");
    if header_rows.is_some_and(|count| count.text != "0") && !table.rows.is_empty() {
        table.header = Some(table.rows.remove(0));
    }
    table
}

fn text_of_cell(mut lines: Vec<Line<'_>>) -> Text {
    lines.retain(|line| !line.is_blank() && !is_comment(line.text));
    without_markup(&joined(&lines, "\n"))
}

/// The target of a link is written like one.
fn is_comment(line: &str) -> bool {
    line.starts_with(".. ")
}

fn items_in<'t>(mut lines: &[Line<'t>]) -> Vec<Vec<Line<'t>>> {
    let mut items = Vec::new();
    while !lines.is_empty() {
        match item_at(lines) {
            Some(item) => {
                lines = &lines[item.len()..];
                items.push(item);
            }
            None => lines = &lines[indented(lines).len().max(1)..],
        }
    }
    items
}

pub fn csv_table(options: &[Line<'_>], body: &[Line<'_>]) -> Table {
    let row_of = |line: Line<'_>| Row {
        cells: split_at_commas(line).iter().map(without_markup).collect(),
    };
    let filled = body.iter().filter(|line| !line.is_blank());
    Table {
        header: option(options, ":header:").map(row_of),
        rows: filled.copied().map(row_of).collect(),
    }
}

fn option<'t>(options: &[Line<'t>], name: &str) -> Option<Line<'t>> {
    let line = options.iter().find(|line| line.text.starts_with(name))?;
    Some(line.after(name.len()).trimmed())
}
