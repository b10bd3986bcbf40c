//! Reads the rows of a table as entries.

use super::columns::{Columns, slugs_in_cell};
use super::list::{List, ListKind};
use crate::draft::import::block::{KEY_COLUMN, Row, Table, Text};
use crate::draft::import::claim::{Claim, Remark};
use crate::draft::import::entry::{Details, Entry, share_statuses};
use crate::draft::import::known::Known;
use crate::draft::import::outline::{Outline, SectionId};
use crate::draft::import::words::cell::{says_deprecated, unquoted};
use crate::draft::import::words::label::{Label, SlugHint, is_header_row};
use crate::draft::import::words::slug_line::SlugLine;
use crate::draft::import::words::spelling::{Style, is_distinctive};
use crate::draft::import::words::statuses::{is_status_list, statuses_of_heading};
use crate::draft::import::words::vocabulary::means_success;
use crate::model::http::Status;
use crate::model::listing::StatedStatuses;
use crate::text::words::quote;

/// `None` if no column could have slugs.
pub fn list_in_table(
    table: &Table,
    section: SectionId,
    outline: &Outline,
    known: &Known,
) -> Option<List> {
    let columns = Columns::of(table);
    let slug_column = columns.slug_column(known)?;
    let status_column = columns
        .find(Label::Status)
        .filter(|&column| column != slug_column);
    let mut reader = RowReader {
        known,
        slug_column,
        status_column,
        has_merged_statuses: status_column
            .is_some_and(|column| is_merged(&columns, column, slug_column)),
        statuses_are_codes: has_numbers(&columns, slug_column)
            && (status_column.is_some() || !names_its_statuses(&columns, slug_column)),
        statuses_above: outline.sections[section].statuses.clone(),
        list: List::new(ListKind::Table, section),
        columns: &columns,
    };
    columns.name(slug_column).clone_into(&mut reader.list.name);
    for row in columns.body {
        reader.read(row);
    }
    Some(reader.list)
}

fn has_numbers(columns: &Columns<'_>, slug_column: usize) -> bool {
    let cells = columns.body.iter().map(|row| row.cell(slug_column));
    Style::usual(cells.flat_map(slugs_in_cell)) == Some(Style::Number)
}

/// Whether most rows whose code is a status go on with its name, as in `404 | Not Found`.
fn names_its_statuses(columns: &Columns<'_>, slug_column: usize) -> bool {
    let mut statuses = 0;
    let mut named = 0;
    for row in columns.body {
        let status = Status::parse(unquoted(row.cell(slug_column)));
        if let Some(reason) = status.and_then(Status::reason) {
            statuses += 1;
            named += usize::from(row.cell(slug_column + 1).starts_with(reason));
        }
    }
    named * 2 > statuses
}

/// Whether a status is written only in the first of its rows, as in a merged cell.
fn is_merged(columns: &Columns<'_>, column: usize, slug_column: usize) -> bool {
    let mut has_gap = false;
    for pair in columns.body.windows(2) {
        let above = pair[0].cell(column);
        let below = pair[1].cell(column);
        if !above.is_empty() && above == below {
            return false;
        }
        has_gap |= above.is_empty() && !below.is_empty();
    }
    has_gap && column < slug_column
}

struct RowReader<'r> {
    columns: &'r Columns<'r>,
    known: &'r Known,
    slug_column: usize,
    status_column: Option<usize>,
    has_merged_statuses: bool,
    /// Among other numbers, 404 may be a code too.
    statuses_are_codes: bool,
    /// For a row that has none: those of the heading, the subheading or the merged cell above.
    statuses_above: Option<Claim<StatedStatuses>>,
    list: List,
}

impl RowReader<'_> {
    fn read(&mut self, row: &Row) {
        let slugs = self.slugs_of(row);
        // A long table may repeat its header.
        if self.is_header(row) {
            return;
        }
        if self.columns.is_subheading(row) && !self.known.is_slug(unquoted(row.cell(0))) {
            let written = statuses_of_heading(row.cell(0)).unwrap_or("");
            if let Some(claim) = Claim::of_statuses(&row.cells[0], written) {
                self.statuses_above = Some(claim.shared());
            }
            return;
        }
        let (Some(first_slug), Some(cell)) = (slugs.first(), row.cells.get(self.slug_column))
        else {
            self.remark_on_missing_slug(row);
            return;
        };
        let mut details = self.read_cells(row, first_slug);
        let written_statuses = self.add_statuses(row, cell, &mut details);
        let says_success = row
            .filled_cells()
            .any(|cell| means_success(unquoted(&cell.words)) && !self.is_flag(cell, row));
        if says_success && !details.has_error_status() && !self.known.is_slug(first_slug) {
            return;
        }
        let mut entries: Vec<Entry> = slugs
            .iter()
            .map(|slug| Entry::new(slug, cell, details.clone()))
            .collect();
        share_statuses(&mut entries, written_statuses);
        self.list.entries.append(&mut entries);
    }

    fn is_header(&self, row: &Row) -> bool {
        let cell = row.cell(self.slug_column);
        let labels = row.cells.iter().filter_map(|cell| Label::of(&cell.words));
        let is_plain_word = !slugs_in_cell(cell).into_iter().any(is_distinctive);
        let is_name = cell == self.list.name || (is_plain_word && labels.count() > 1);
        is_name && !self.known.is_slug(unquoted(cell)) && is_header_row(row)
    }

    /// `0` and `None` also fill columns that are about something else.
    fn is_flag(&self, cell: &Text, row: &Row) -> bool {
        let is_slug_cell = cell.words == row.cell(self.slug_column);
        !is_slug_cell && (cell.words.starts_with('0') || cell.words.eq_ignore_ascii_case("none"))
    }

    fn slugs_of<'c>(&self, row: &'c Row) -> Vec<&'c str> {
        let cell = row.cell(self.slug_column);
        let without_remark = cell.strip_suffix(" (deprecated)").unwrap_or(cell);
        for whole in [without_remark, unquoted(without_remark)] {
            if self.known.is_slug(whole) {
                return vec![whole];
            }
        }
        if self.statuses_are_codes && Style::of(unquoted(cell)) == Style::Number {
            return vec![unquoted(cell)];
        }
        let slugs = slugs_in_cell(cell);
        // A key of a data file has no remark after it.
        if self.list.name == KEY_COLUMN && slugs.len() == 1 {
            return vec![cell];
        }
        // Under "Slug", whatever looks like code is one, however it is spelled.
        let is_named_slug = Label::of(&self.list.name) == Some(Label::Slug(SlugHint::Certain));
        let is_code = (without_remark.starts_with('`') && without_remark.ends_with('`'))
            || cell.contains(['|', '<']);
        if slugs.is_empty() && is_named_slug && is_code {
            return vec![unquoted(without_remark)];
        }
        slugs
    }

    fn read_cells(&mut self, row: &Row, slug: &str) -> Details {
        let mut details = Details::default();
        details.texts.is_deprecated = says_deprecated(row.cell(self.slug_column));
        for (column, (cell, label)) in row.cells.iter().zip(&self.columns.labels).enumerate() {
            let Some(label) = *label else {
                continue;
            };
            if column == self.slug_column
                || (label == Label::Status && Some(column) != self.status_column)
            {
                continue;
            }
            details.add(label, cell, &cell.words);
            let expected = match label {
                Label::Status if details.statuses.is_empty() => "an error status",
                Label::Retryable if details.retryable.is_none() => "a yes or a no",
                _ => continue,
            };
            if cell.words.contains(char::is_alphanumeric) {
                let text = format!(
                    "{} is not {expected}, so it was not used for {}",
                    quote(&cell.words),
                    quote(slug)
                );
                self.remark(cell, text);
            }
        }
        details
    }

    /// For a row without a status in the column for it. Returns how its statuses are written.
    fn add_statuses<'c>(
        &mut self,
        row: &'c Row,
        slug_cell: &'c Text,
        details: &mut Details,
    ) -> &'c str {
        let in_column = self.status_column.map_or("", |column| row.cell(column));
        if !in_column.is_empty() {
            if self.has_merged_statuses {
                self.statuses_above = details.statuses.first().cloned();
            }
            return in_column;
        }
        if let Some(written) = SlugLine::parse(&slug_cell.words).and_then(|line| line.statuses)
            && !self.known.is_slug(unquoted(&slug_cell.words))
        {
            details
                .statuses
                .extend(Claim::of_statuses(slug_cell, written));
            return written;
        }
        if self.status_column.is_none() || self.has_merged_statuses {
            details.statuses.extend(self.statuses_above.clone());
        }
        ""
    }

    /// A row that only describes a status, with a dash for its slug, leaves nothing out.
    fn remark_on_missing_slug(&mut self, row: &Row) {
        let Some(first_cell) = row.filled_cells().next() else {
            return;
        };
        let cell = row.cell(self.slug_column);
        let reason = if cell.is_empty() {
            format!(
                "it has no slug, and starts with {}",
                quote(&first_cell.words)
            )
        } else if cell.contains(char::is_alphanumeric) && !is_status_list(cell) {
            format!("{} is not a slug", quote(unquoted(cell)))
        } else {
            return;
        };
        self.remark(first_cell, format!("this row was left out: {reason}"));
    }

    fn remark(&mut self, cell: &Text, text: String) {
        let offset = cell.offset;
        self.list.remarks.push(Remark { offset, text });
    }
}
