//! Lays out the cells of a table, some of which span several rows or columns.

use std::mem;

use crate::draft::import::block::{Row, Table, Text};

/// Bounds what a span can multiply.
const MAX_COLUMNS: usize = 32;
const LONGEST_REPEATED_CELL: usize = 200;

#[derive(Clone, Copy)]
pub struct CellShape {
    pub is_header: bool,
    pub rows: usize,
    pub columns: usize,
}

/// A cell that reaches down into later rows.
#[derive(Clone, Default)]
struct TallCell {
    text: Text,
    rows_left: usize,
}

#[derive(Default)]
pub struct TableBuilder {
    table: Table,
    row: Row,
    has_data_cell: bool,
    open_cell: Option<CellShape>,
    /// By column.
    tall_cells: [TallCell; MAX_COLUMNS],
}

impl TableBuilder {
    pub fn is_in_cell(&self) -> bool {
        self.open_cell.is_some()
    }

    pub fn start_cell(&mut self, shape: CellShape) {
        self.open_cell = Some(shape);
        self.has_data_cell |= !shape.is_header;
    }

    pub fn end_cell(&mut self, text: Text) {
        let Some(shape) = self.open_cell.take() else {
            return;
        };
        self.repeat_tall_cells();
        let column = self.row.cells.len();
        if let Some(tall) = self.tall_cells.get_mut(column)
            && shape.rows > 1
        {
            tall.rows_left = shape.rows - 1;
            let end = text.words.floor_char_boundary(LONGEST_REPEATED_CELL);
            tall.text = Text::new(text.offset, &text.words[..end]);
        }
        self.row.cells.push(text);
        let end = column.saturating_add(shape.columns).min(MAX_COLUMNS);
        while self.row.cells.len() < end {
            self.row.cells.push(Text::default());
        }
    }

    pub fn end_row(&mut self) {
        if self.row.cells.is_empty() {
            return;
        }
        self.repeat_tall_cells();
        let row = mem::take(&mut self.row);
        let is_header = !mem::take(&mut self.has_data_cell) && self.table.rows.is_empty();
        if is_header {
            // Of several header rows, the last names the columns.
            self.table.header = Some(row);
        } else {
            self.table.rows.push(row);
        }
    }

    pub fn finish(self) -> Table {
        self.table
    }

    fn repeat_tall_cells(&mut self) {
        while let Some(tall) = self.tall_cells.get_mut(self.row.cells.len())
            && tall.rows_left > 0
        {
            tall.rows_left -= 1;
            self.row.cells.push(tall.text.clone());
        }
    }
}
