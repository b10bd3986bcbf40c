//! Entries that stand side by side on a page, and so are all errors or all something else.

use crate::draft::import::claim::Remark;
use crate::draft::import::entry::Entry;
use crate::draft::import::outline::SectionId;

pub struct List {
    pub kind: ListKind,
    /// The section that it is in.
    pub section: SectionId,
    /// What the page calls its members, such as the name of a table's column. It may be empty.
    pub name: String,
    pub entries: Vec<Entry>,
    /// Whether its sentence says that these are sent too.
    pub adds_errors: bool,
    /// On the rows that could not be read, wholly or in part.
    pub remarks: Vec<Remark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ListKind {
    Table,
    /// Headings, defined terms or components, each with a section of its own.
    Headings,
    /// Sections that each have a line such as "Code: `not_found`".
    Labelled,
    /// The items of a list, or lines that are written like them.
    Items,
    /// Slugs that a sentence runs through, or names together with their statuses.
    Prose,
}

impl List {
    pub fn new(kind: ListKind, section: SectionId) -> Self {
        Self {
            kind,
            section,
            name: String::new(),
            entries: Vec::new(),
            adds_errors: false,
            remarks: Vec::new(),
        }
    }

    pub fn slugs(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(Entry::slug)
    }

    /// How many percent of the entries pass the test.
    pub fn percent(&self, test: impl Fn(&Entry) -> bool) -> usize {
        let passed = self.entries.iter().filter(|entry| test(entry)).count();
        passed * 100 / self.entries.len().max(1)
    }
}
