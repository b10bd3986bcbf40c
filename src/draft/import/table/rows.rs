//! Reads the rows of a table of errors, once its columns are known.

use super::columns::ErrorColumns;
use crate::draft::document::DraftedError;
use crate::draft::import::block::Row;
use crate::draft::import::contents::{Entry, Origin, PageContents, Remark};
use crate::draft::import::words::cell::{says_deprecated, slugs_in, unquoted};
use crate::draft::import::words::label::{Label, is_header_row};
use crate::draft::import::words::statuses::heading_statuses;
use crate::model::http::Status;
use crate::text::words::quote;

/// Without a column of statuses, rows have those of the heading or the subheading row above.
pub fn read_rows(
    rows: &[Row],
    columns: &ErrorColumns,
    section_statuses: &[Status],
    contents: &mut PageContents,
) {
    let has_status_column = columns.labels.contains(&Some(Label::Status));
    let mut statuses_above = section_statuses.to_vec();
    for row in rows {
        // A long table may repeat its header.
        if is_header_row(&row.cells) {
            continue;
        }
        if !has_status_column && let Some(statuses) = subheading_statuses(row) {
            statuses_above = statuses;
            continue;
        }
        let slugs = slugs_of(row, columns);
        let Some(first_slug) = slugs.first() else {
            contents
                .remarks
                .extend(remark_on_missing_slug(row, columns));
            continue;
        };
        let mut error = read_cells(row, columns, first_slug, &mut contents.remarks);
        if !has_status_column {
            error.statuses = statuses_above.clone();
        }
        for slug in slugs {
            contents.entries.push(Entry {
                line: row.line,
                origin: Origin::TableRow,
                slug: slug.to_owned(),
                error: error.clone(),
                section_statuses: Vec::new(),
            });
        }
    }
}

/// The statuses of a row that says nothing else, such as `404 Not Found`.
fn subheading_statuses(row: &Row) -> Option<Vec<Status>> {
    let filled: Vec<&String> = row
        .cells
        .iter()
        .filter(|cell| !cell.trim().is_empty())
        .collect();
    let [only] = filled.as_slice() else {
        return None;
    };
    heading_statuses(only)
}

fn slugs_of<'r>(row: &'r Row, columns: &ErrorColumns) -> Vec<&'r str> {
    let cell = row.cell(columns.slug_column);
    let slugs = slugs_in(cell);
    // Under "Slug", whatever looks like code is one, however it is spelled.
    if slugs.is_empty() && columns.is_slug_column_certain && looks_like_code(cell) {
        return vec![unquoted(cell)];
    }
    slugs
}

fn looks_like_code(cell: &str) -> bool {
    (cell.starts_with('`') && cell.ends_with('`')) || cell.contains(['|', '<'])
}

/// `None` for an empty row.
fn remark_on_missing_slug(row: &Row, columns: &ErrorColumns) -> Option<Remark> {
    let first_cell = row.filled_cells().next()?;
    let reason = match row.cell(columns.slug_column) {
        "" => format!("it has no slug, and starts with {}", quote(first_cell)),
        cell => format!("{} is not a slug", quote(unquoted(cell))),
    };
    Some(Remark {
        line: row.line,
        text: format!("this row was left out: {reason}"),
    })
}

fn read_cells(
    row: &Row,
    columns: &ErrorColumns,
    slug: &str,
    remarks: &mut Vec<Remark>,
) -> DraftedError {
    let mut error = DraftedError {
        is_deprecated: says_deprecated(row.cell(columns.slug_column)),
        ..DraftedError::default()
    };
    for (column, label) in columns.labels.iter().enumerate() {
        let Some(label) = *label else {
            continue;
        };
        let cell = row.cell(column);
        label.assign(cell, &mut error);
        if let Some(expected) = still_missing(label, &error)
            && cell.contains(char::is_alphanumeric)
        {
            let text = format!(
                "{} is not {expected}, so it was not used for {}",
                quote(cell),
                quote(slug)
            );
            remarks.push(Remark {
                line: row.line,
                text,
            });
        }
    }
    error
}

/// What a cell with this label should have given the error, if the error still lacks it.
fn still_missing(label: Label, error: &DraftedError) -> Option<&'static str> {
    if label == Label::Status && !error.has_status() {
        return Some("an error status");
    }
    if label == Label::Retryable && error.retryable.is_none() {
        return Some("a yes or a no");
    }
    None
}
