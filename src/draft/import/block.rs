//! The pieces of a page, in the same terms for every format.

/// The column for the keys of a map in a data file. They are the slugs, unless records have better.
pub const KEY_COLUMN: &str = "key";

/// Words of the page without their markup. Code spans keep their backticks, which point to slugs.
#[derive(Clone, Debug, Default)]
pub struct Text {
    /// The byte of the page at which the words start.
    pub offset: usize,
    pub words: String,
}

impl Text {
    pub fn new(offset: usize, words: &str) -> Self {
        let words = words.trim().to_owned();
        Self { offset, words }
    }
}

#[derive(Debug)]
pub enum Block {
    /// Its section ends at the next heading of its level or above. Level 1 is the top.
    Heading {
        level: usize,
        title: Text,
    },
    /// Starts a section that lasts until its `Close`.
    Open {
        container: Container,
        title: Text,
    },
    Close,
    Paragraph(Text),
    Code {
        /// What the markup says of it, such as `json title="404"`.
        info: String,
        code: Text,
    },
    Table(Table),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Container {
    /// An item of a list. Its first paragraph is its title.
    Item,
    /// A defined term, or a component with a title, such as an accordion.
    Term,
}

#[derive(Debug, Default)]
pub struct Table {
    /// `None` where the markup does not tell. The first row may then be a header.
    pub header: Option<Row>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub cells: Vec<Text>,
}

impl Row {
    /// Empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.words)
    }

    pub fn filled_cells(&self) -> impl Iterator<Item = &Text> {
        self.cells.iter().filter(|cell| !cell.words.is_empty())
    }
}

impl Block {
    /// For a page that was rewritten before it was read.
    pub fn move_offsets(&mut self, new_offset: impl Fn(usize) -> usize) {
        match self {
            Self::Heading { title: text, .. }
            | Self::Open { title: text, .. }
            | Self::Paragraph(text)
            | Self::Code { code: text, .. } => text.offset = new_offset(text.offset),
            Self::Close => {}
            Self::Table(table) => {
                for row in table.header.iter_mut().chain(&mut table.rows) {
                    for cell in &mut row.cells {
                        cell.offset = new_offset(cell.offset);
                    }
                }
            }
        }
    }
}

/// The blocks in short, for tests to compare: `h2 Title`, `item Text`, `a|b / c|d`.
#[cfg(test)]
pub fn sketch(blocks: &[Block]) -> Vec<String> {
    let sketch_row = |row: &Row| {
        let cells: Vec<&str> = row.cells.iter().map(|cell| cell.words.as_str()).collect();
        cells.join("|")
    };
    let mut lines = Vec::new();
    for block in blocks {
        lines.push(match block {
            Block::Heading { level, title } => format!("h{level} {}", title.words),
            Block::Open { container, title } => format!("{container:?} {}", title.words),
            Block::Close => "end".to_owned(),
            Block::Paragraph(text) => text.words.clone(),
            Block::Code { code, .. } => format!("code {}", code.words),
            Block::Table(table) => {
                let header = table
                    .header
                    .iter()
                    .map(|row| format!("[{}]", sketch_row(row)));
                let rows: Vec<String> = header.chain(table.rows.iter().map(sketch_row)).collect();
                rows.join(" / ")
            }
        });
    }
    lines
}
