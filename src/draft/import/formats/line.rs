//! The lines of a page, for the formats that are read a line at a time.

use crate::draft::import::block::{Block, Row, Text};

#[derive(Clone, Copy, Debug)]
pub struct Line<'t> {
    pub offset: usize,
    /// Without the line end and the spaces before it.
    pub text: &'t str,
}

/// The block at the start of some lines, and how many of them it takes.
pub struct Found {
    pub block: Block,
    pub length: usize,
}

pub fn lines_of(text: &str) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        let text = line.trim_end();
        lines.push(Line { offset, text });
        offset += line.len();
    }
    lines
}

impl Line<'_> {
    pub fn is_blank(self) -> bool {
        self.text.is_empty()
    }

    /// In bytes, so a tab counts as one.
    pub fn indent(self) -> usize {
        self.text.len() - self.text.trim_start_matches([' ', '\t']).len()
    }

    /// The rest of the line after `length` bytes, which end at a character.
    pub fn after(self, length: usize) -> Self {
        Self {
            offset: self.offset + length,
            text: &self.text[length..],
        }
    }

    /// Without at most this much of its indentation.
    pub fn dedented(self, indent: usize) -> Self {
        self.after(indent.min(self.indent()))
    }

    pub fn trimmed(self) -> Self {
        self.after(self.indent())
    }

    pub fn to_text(self) -> Text {
        Text::new(self.trimmed().offset, self.text)
    }

    /// Bars at the ends are a frame. Any other separator at the start follows an empty cell.
    pub fn split_into_cells(self, separator: char) -> Row {
        let mut line = self;
        if separator == '|' {
            line = self.trimmed();
            line = line.after(usize::from(line.text.starts_with('|')));
            line.text = line.text.strip_suffix('|').unwrap_or(line.text);
        }
        let mut row = Row::default();
        let mut offset = line.offset;
        for text in line.text.split(separator) {
            row.cells.push(Line { offset, text }.to_text());
            offset += text.len() + separator.len_utf8();
        }
        row
    }
}

/// The lines as one text, with `separator` between them.
pub fn joined(lines: &[Line<'_>], separator: &str) -> Text {
    let first = lines.iter().find(|line| !line.is_blank());
    let offset = first.map_or(0, |line| line.trimmed().offset);
    let texts: Vec<&str> = lines.iter().map(|line| line.text.trim()).collect();
    Text::new(offset, &texts.join(separator))
}
