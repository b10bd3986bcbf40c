//! What has been found on a page.

use indexmap::IndexMap;

use crate::draft::document::DraftedError;
use crate::model::http::Status;

/// What the page says of each field of the body, by the field's name. For a row of a table that is
/// the other cells, joined by [`CELL_SEPARATOR`].
pub type FieldDescriptions = IndexMap<String, String>;

pub const CELL_SEPARATOR: &str = " | ";

#[derive(Debug, Default)]
pub struct PageContents {
    pub entries: Vec<Entry>,
    pub remarks: Vec<Remark>,
    pub fields: FieldDescriptions,
}

/// One place where the page lists an error. A slug may have several.
#[derive(Debug)]
pub struct Entry {
    pub line: usize,
    pub origin: Origin,
    pub slug: String,
    pub error: DraftedError,
    /// The statuses of the heading above, which apply if it turns out to have none of its own.
    pub section_statuses: Vec<Status>,
}

/// How the page lists an error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    TableRow,
    Heading,
    /// A line of copied text that looks like a heading.
    ShortLine,
    /// An item of a list, or a paragraph written like one.
    ListItem,
}

/// Tells the user of something that was left out of the draft. Remarks sort by line.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Remark {
    pub line: usize,
    pub text: String,
}
