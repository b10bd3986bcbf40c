//! Finds the tables in copied text, whose cells have bars, tabs or only spaces between them.

use crate::draft::import::block::{Block, Row, Table, Text};
use crate::draft::import::formats::line::{Found, Line};
use crate::draft::import::words::cell::{is_token, unquoted};
use crate::draft::import::words::label::{Label, is_header_row};
use crate::draft::import::words::statuses::{is_status_heading, leading_statuses};

const MAX_SPACED_COLUMNS: usize = 12;

/// Names of columns that must not be split at their space.
#[rustfmt::skip]
const TWO_WORD_LABELS: [&str; 10] = [
    "Error code", "Error Code", "Error type", "Error Type", "Code class", "Status class",
    "HTTP status", "HTTP Status", "Status code", "Status Code",
];

/// The table at the start of the lines, which are not empty.
pub fn table(lines: &[Line<'_>]) -> Option<Found> {
    ruled_table(lines).or_else(|| spaced_table(lines))
}

fn ruled_table(lines: &[Line<'_>]) -> Option<Found> {
    let has_separator = |line: &Line<'_>, separator: char| line.text.trim().contains(separator);
    let separator = ['|', '\t']
        .into_iter()
        .find(|&separator| has_separator(&lines[0], separator))?;
    let length = lines
        .iter()
        .take_while(|line| has_separator(line, separator))
        .count();
    if length < 2 {
        return None;
    }
    let rows = lines[..length]
        .iter()
        .filter(|line| line.text.contains(char::is_alphanumeric))
        .map(|line| line.split_into_cells(separator))
        .collect();
    let block = Block::Table(Table { header: None, rows });
    Some(Found { block, length })
}

/// What separates the cells of a table that has only spaces between them.
#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    /// Two spaces or more, so a cell may have several words.
    Aligned,
    Single,
}

/// A header such as `Code Meaning`, and rows with only spaces between their cells.
fn spaced_table(lines: &[Line<'_>]) -> Option<Found> {
    let (first, below) = lines.split_first()?;
    let spacing = if first.text.trim().contains("  ") {
        Spacing::Aligned
    } else {
        Spacing::Single
    };
    let header = spaced_header(*first, spacing)?;
    let width = row_width(&header, spacing);
    let rows_start_with_status = leading_statuses(below.first()?.text).is_some();

    let mut rows = Vec::new();
    for &line in below {
        let is_row = if rows_start_with_status {
            leading_statuses(line.text).is_some()
        } else {
            starts_with_token(line.text) && !is_status_heading(line.text)
        };
        if !is_row {
            break;
        }
        rows.push(spaced_cells(line.trimmed(), spacing, width));
    }
    if rows.is_empty() {
        return None;
    }
    let length = 1 + rows.len();
    let header = Some(header);
    let block = Block::Table(Table { header, rows });
    Some(Found { block, length })
}

fn spaced_header(line: Line<'_>, spacing: Spacing) -> Option<Row> {
    let mut text = line.text.trim().to_owned();
    for label in TWO_WORD_LABELS {
        text = text.replace(label, &label.replace(' ', ""));
    }
    let offset = line.offset;
    let header = spaced_cells(
        Line {
            offset,
            text: &text,
        },
        spacing,
        MAX_SPACED_COLUMNS,
    );
    if header.cells.len() < 2 || !is_header_row(&header) {
        return None;
    }
    // Any sentence has single spaces, so every word must be a label.
    let has_other_word = header
        .cells
        .iter()
        .any(|name| Label::of(&name.words).is_none());
    if spacing == Spacing::Single && has_other_word {
        return None;
    }
    Some(header)
}

/// With single spaces, nothing tells where a cell of prose ends. So the first such is the last.
fn row_width(header: &Row, spacing: Spacing) -> usize {
    if spacing == Spacing::Single
        && let Some(first_prose) = header
            .cells
            .iter()
            .position(|name| !is_one_word_column(name))
    {
        return first_prose + 1;
    }
    header.cells.len()
}

fn is_one_word_column(name: &Text) -> bool {
    matches!(
        Label::of(&name.words),
        Some(Label::Slug(_) | Label::Status | Label::Retryable | Label::Field)
    )
}

fn starts_with_token(line: &str) -> bool {
    let first_word = line.split_whitespace().next();
    first_word.is_some_and(|word| is_token(unquoted(word)))
}

/// At most `width` cells, of which the last takes the rest of the line.
fn spaced_cells(mut line: Line<'_>, spacing: Spacing, width: usize) -> Row {
    let gap = match spacing {
        Spacing::Aligned => "  ",
        Spacing::Single => " ",
    };
    let mut row = Row::default();
    while row.cells.len() + 1 < width {
        // `502 / 503` is one cell.
        let start = leading_statuses(line.text).map_or(0, str::len);
        let Some(length) = line.text[start..].find(gap) else {
            break;
        };
        row.cells
            .push(Text::new(line.offset, &line.text[..start + length]));
        line = line.after(start + length).trimmed();
    }
    row.cells.push(line.to_text());
    row
}

#[cfg(test)]
mod tests {
    use crate::draft::import::block::sketch;
    use crate::draft::import::formats::copied_text::blocks;

    fn table(text: &str) -> String {
        sketch(&blocks(text)).remove(0)
    }

    #[test]
    fn bars_at_the_ends_and_rules_between_rows_are_no_cells() {
        let found = table("| Code | Status |\n|---|---|\n| gone | 410 |\n");
        assert_eq!(found, "Code|Status / gone|410");
    }

    #[test]
    fn a_leading_tab_is_an_empty_cell() {
        let found = table("Status\tCode\tMeaning\n\tgone\tDeleted\n");
        assert_eq!(found, "Status|Code|Meaning / |gone|Deleted");
    }

    #[test]
    fn with_single_spaces_the_first_cell_of_prose_takes_the_rest() {
        let found = table("Error code Status Meaning\ngone 404 / 410 It was deleted\n");
        assert_eq!(
            found,
            "[Errorcode|Status|Meaning] / gone|404 / 410|It was deleted"
        );
    }

    #[test]
    fn an_aligned_table_ends_at_a_status_heading() {
        let found = table("Code  Cause       Fix\nbusy  Much load   Try again\n404 Not Found\n");
        assert_eq!(found, "[Code|Cause|Fix] / busy|Much load|Try again");
    }
}
