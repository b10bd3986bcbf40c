//! The pieces of a page, in the same terms for every format.

#[derive(Debug)]
pub struct Block {
    /// Lines start at 1.
    pub line: usize,
    pub kind: BlockKind,
}

#[derive(Debug)]
pub enum BlockKind {
    Heading {
        level: HeadingLevel,
        text: String,
    },
    Paragraph(String),
    ListItem(String),
    Code(String),
    /// The first row may be a header.
    Table(Vec<Row>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum HeadingLevel {
    /// 1 is the top.
    Known(usize),
    /// In text copied from a browser, any short line may be a heading, and levels are lost.
    #[default]
    Unknown,
}

impl HeadingLevel {
    pub fn is_known(self) -> bool {
        self != Self::Unknown
    }

    /// Whether a heading of this level is surely a subheading of one of the other.
    pub fn is_below(self, other: Self) -> bool {
        matches!((self, other), (Self::Known(own), Self::Known(other)) if own > other)
    }
}

#[derive(Debug)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    /// Trimmed, and empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    /// The cells that are not blank, trimmed.
    pub fn filled_cells(&self) -> impl Iterator<Item = &str> {
        let cells = self.cells.iter().map(|cell| cell.trim());
        cells.filter(|cell| !cell.is_empty())
    }
}
