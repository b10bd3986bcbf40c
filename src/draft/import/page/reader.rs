//! Goes through a page from top to bottom, and takes everything that could be an error.

use super::details::{Subsection, TextKind, add_table_details, add_text_details, labelled_text};
use super::heading::Heading;
use super::slug_line::SlugLine;
use super::topics;
use crate::draft::document::DraftedError;
use crate::draft::import::block::{Block, BlockKind, HeadingLevel, Row};
use crate::draft::import::contents::{Entry, Origin, PageContents};
use crate::draft::import::table::read_table;
use crate::draft::import::words::cell::says_deprecated;
use crate::draft::import::words::label::Label;
use crate::model::http::Status;

pub fn find_entries(blocks: &[Block]) -> PageContents {
    let mut reader = Reader::default();
    for (index, block) in blocks.iter().enumerate() {
        let earlier_entries = reader.contents.entries.len();
        match &block.kind {
            BlockKind::Heading { level, text } => {
                reader.read_heading(&Heading::new(text, *level, blocks, index));
            }
            BlockKind::Paragraph(text) => reader.read_text(block.line, text, TextKind::Paragraph),
            BlockKind::ListItem(text) => reader.read_text(block.line, text, TextKind::ListItem),
            BlockKind::Table(rows) => reader.read_table(rows),
            BlockKind::Code(_) => {}
        }
        if reader.is_off_topic && reader.error_section.is_none() {
            reader.drop_entries_without_status(earlier_entries);
        }
    }
    reader.contents
}

#[derive(Default)]
struct Reader {
    contents: PageContents,
    status_section: StatusSection,
    error_section: Option<ErrorSection>,
    /// Whether the section describes fields or headers.
    is_about_fields: bool,
    /// Whether the section is about something else than errors. Only a status makes an error there.
    is_off_topic: bool,
}

/// The part of the page under a heading such as "404 Not Found". Elsewhere it has no statuses.
#[derive(Default)]
struct StatusSection {
    statuses: Vec<Status>,
    level: HeadingLevel,
}

/// The part of the page under a heading that is a slug. Its error is always the last entry.
#[derive(Clone, Copy)]
struct ErrorSection {
    level: HeadingLevel,
    subsection: Subsection,
}

impl Reader {
    fn read_heading(&mut self, heading: &Heading<'_>) {
        let has_distinctive_slug = heading.has_distinctive_slug();
        if !has_distinctive_slug && self.continue_error_section(heading) {
            return;
        }
        self.error_section = None;
        self.is_off_topic = !has_distinctive_slug && topics::is_off_topic(heading.text);
        if heading.ends_section(self.status_section.level) {
            self.status_section = StatusSection::default();
        }

        if let Some(slug_line) = heading.error() {
            self.start_error_section(heading, slug_line);
        } else if let Some(statuses) = &heading.statuses {
            self.start_status_section(heading, statuses);
        } else {
            self.is_about_fields = topics::is_about_fields(heading.text);
        }
    }

    /// Reads a heading that belongs to the current error. Returns whether it is one.
    fn continue_error_section(&mut self, heading: &Heading<'_>) -> bool {
        let (Some(section), Some(entry)) =
            (&mut self.error_section, self.contents.entries.last_mut())
        else {
            return false;
        };
        let label = heading.label();
        let is_level_lost = !heading.level.is_known();
        if heading.level.is_below(section.level) || (is_level_lost && label.is_some()) {
            if heading.statuses.is_some() {
                Label::Status.assign(heading.text, &mut entry.error);
                section.subsection = Subsection::Main;
            } else {
                section.subsection = label.map_or(Subsection::Other, Subsection::Labelled);
            }
            return true;
        }
        // On a page that heads nothing with a status, one under a slug is that slug's.
        if is_level_lost
            && self.status_section.statuses.is_empty()
            && !entry.error.has_status()
            && let Some(statuses) = &heading.statuses
        {
            entry.error.statuses = statuses.clone();
            return true;
        }
        false
    }

    fn start_error_section(&mut self, heading: &Heading<'_>, slug_line: &SlugLine<'_>) {
        let origin = if heading.level.is_known() {
            Origin::Heading
        } else {
            Origin::ShortLine
        };
        let error = DraftedError {
            statuses: slug_line.statuses.clone(),
            title: slug_line.rest_as_prose(),
            is_deprecated: says_deprecated(heading.text),
            ..DraftedError::default()
        };
        self.add_entry(heading.line, origin, slug_line.slug(), error);
        self.error_section = Some(ErrorSection {
            level: heading.level,
            subsection: Subsection::Main,
        });
    }

    fn start_status_section(&mut self, heading: &Heading<'_>, statuses: &[Status]) {
        if heading.is_in_list_of_statuses() {
            self.status_section = StatusSection::default();
            return;
        }
        self.status_section = StatusSection {
            statuses: statuses.to_vec(),
            level: heading.level,
        };
        self.is_about_fields = false;
    }

    fn read_text(&mut self, line: usize, text: &str, kind: TextKind) {
        if let Some(section) = self.error_section
            && let Some(entry) = self.contents.entries.last_mut()
        {
            add_text_details(text, kind, section.subsection, &mut entry.error);
            return;
        }
        // "status: …" is a label, but in a list of fields it is a field.
        if !self.is_about_fields && labelled_text(text).is_some() {
            return;
        }
        let Some(slug_line) = SlugLine::parse(text) else {
            return;
        };
        if self.is_about_fields && slug_line.statuses.is_empty() {
            let name = slug_line.slug().to_owned();
            self.contents.fields.insert(name, slug_line.rest.to_owned());
            return;
        }
        let is_definition = slug_line.has_distinctive_slug() && !slug_line.rest.is_empty();
        if kind == TextKind::ListItem || is_definition {
            self.add_list_item(line, &slug_line);
        }
    }

    fn add_list_item(&mut self, line: usize, slug_line: &SlugLine<'_>) {
        let mut error = DraftedError {
            statuses: slug_line.statuses.clone(),
            description: slug_line.rest_as_prose(),
            ..DraftedError::default()
        };
        if !error.has_status() {
            error.statuses = self.status_section.statuses.clone();
        }
        self.add_entry(line, Origin::ListItem, slug_line.slug(), error);
    }

    fn read_table(&mut self, rows: &[Row]) {
        if self.error_section.is_some()
            && let Some(heading_entry) = self.contents.entries.pop()
        {
            self.read_table_below_slug(rows, heading_entry);
        } else {
            read_table(rows, &self.status_section.statuses, &mut self.contents);
        }
    }

    /// A heading over a table of errors is their category, and not one of them. Any other table
    /// tells more of the heading's error, which is then put back among the entries.
    fn read_table_below_slug(&mut self, rows: &[Row], mut heading_entry: Entry) {
        let statuses = if heading_entry.error.has_status() {
            &heading_entry.error.statuses
        } else {
            &self.status_section.statuses
        };
        let earlier_entries = self.contents.entries.len();
        read_table(rows, statuses, &mut self.contents);
        if self.contents.entries.len() > earlier_entries {
            self.error_section = None;
            return;
        }
        add_table_details(rows, &mut heading_entry.error);
        self.contents.entries.push(heading_entry);
    }

    fn add_entry(&mut self, line: usize, origin: Origin, slug: &str, error: DraftedError) {
        self.contents.entries.push(Entry {
            line,
            origin,
            slug: slug.to_owned(),
            error,
            section_statuses: self.status_section.statuses.clone(),
        });
    }

    /// The first `kept` entries stay in any case.
    fn drop_entries_without_status(&mut self, kept: usize) {
        let entries = &mut self.contents.entries;
        let mut later = entries.split_off(kept.min(entries.len()));
        later.retain(|entry| entry.error.has_status());
        entries.append(&mut later);
    }
}
