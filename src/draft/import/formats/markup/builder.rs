//! Gathers a stream of words and boundaries into blocks.

use std::mem;

use super::table_builder::{CellShape, TableBuilder};
use crate::draft::import::block::{Block, Container, Text};

/// What the words that are being gathered will become.
#[derive(Default, PartialEq)]
pub enum Role {
    #[default]
    Paragraph,
    Heading(usize),
    Title(Container),
    Code(String),
}

#[derive(Default)]
pub struct BlockBuilder {
    blocks: Vec<Block>,
    role: Role,
    text: Text,
    table: TableBuilder,
}

impl BlockBuilder {
    /// The words of the current block or cell so far.
    pub fn words(&self) -> &str {
        &self.text.words
    }

    pub fn is_in_code(&self) -> bool {
        matches!(self.role, Role::Code(_))
    }

    pub fn is_in_paragraph(&self) -> bool {
        self.role == Role::Paragraph && !self.table.is_in_cell()
    }

    pub fn write(&mut self, words: &str, offset: usize) {
        if self.text.words.is_empty() {
            let visible = words.trim_start();
            self.text.offset = offset + (words.len() - visible.len());
            self.text.words.push_str(visible);
        } else {
            self.text.words.push_str(words);
        }
    }

    /// Ends the current block, and starts one with this role. A cell has only lines.
    pub fn start(&mut self, role: Role) {
        if self.table.is_in_cell() {
            self.boundary();
            return;
        }
        self.end();
        self.role = role;
    }

    /// Where a paragraph starts or ends. A title may still be waiting for its words.
    pub fn boundary(&mut self) {
        if self.table.is_in_cell() || self.is_in_code() {
            self.write("\n", 0);
        } else if !self.text.words.is_empty() {
            self.end();
        }
    }

    /// Ends the current block, whatever its role.
    pub fn end(&mut self) {
        if self.table.is_in_cell() {
            self.boundary();
            return;
        }
        let text = self.take_text();
        let block = match mem::take(&mut self.role) {
            // It is kept even without words, since a `Close` will follow.
            Role::Title(container) => Block::Open {
                container,
                title: text,
            },
            _ if text.words.is_empty() => return,
            Role::Paragraph => Block::Paragraph(text),
            Role::Heading(level) => Block::Heading { level, title: text },
            Role::Code(info) => Block::Code { info, code: text },
        };
        self.blocks.push(block);
    }

    /// Makes a heading of the paragraph so far.
    pub fn end_as_heading(&mut self, level: usize) {
        self.role = Role::Heading(level);
        self.end();
    }

    /// Makes an item of the paragraph so far.
    pub fn end_as_item(&mut self) {
        self.role = Role::Title(Container::Item);
        self.close();
    }

    /// Ends the innermost container.
    pub fn close(&mut self) {
        self.end();
        if !self.table.is_in_cell() {
            self.blocks.push(Block::Close);
        }
    }

    pub fn start_cell(&mut self, shape: CellShape) {
        self.end_cell();
        self.end();
        self.table.start_cell(shape);
    }

    pub fn end_cell(&mut self) {
        if self.table.is_in_cell() {
            let text = self.take_text();
            self.table.end_cell(text);
        }
    }

    pub fn end_row(&mut self) {
        self.end_cell();
        self.table.end_row();
    }

    pub fn end_table(&mut self) {
        self.end_row();
        self.end();
        let table = mem::take(&mut self.table).finish();
        if table.header.is_some() || !table.rows.is_empty() {
            self.blocks.push(Block::Table(table));
        }
    }

    pub fn finish(mut self) -> Vec<Block> {
        self.end_table();
        self.blocks
    }

    fn take_text(&mut self) -> Text {
        let text = mem::take(&mut self.text);
        Text::new(text.offset, &text.words)
    }
}
