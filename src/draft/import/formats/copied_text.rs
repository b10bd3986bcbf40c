//! Reads text copied from a browser as blocks. Its markup is lost, so the look of a line decides.

use crate::draft::import::block::{Block, BlockKind, HeadingLevel, Row};
use crate::draft::import::words::cell::{is_token, unquoted};
use crate::draft::import::words::label::{Label, is_header_row};
use crate::draft::import::words::statuses::is_status_heading;

const BULLETS: [&str; 6] = ["• ", "- ", "* ", "◦ ", "· ", "▪ "];
const LONGEST_HEADING: usize = 100;
const MAX_SAMPLE_LINES: usize = 200;
const MAX_SPACED_COLUMNS: usize = 12;

/// Names of columns that must not be split at their space.
#[rustfmt::skip]
const TWO_WORD_LABELS: [&str; 8] = [
    "Error code", "Error Code", "Error type", "Error Type",
    "HTTP status", "HTTP Status", "Status code", "Status Code",
];

struct Line<'t> {
    number: usize,
    text: &'t str,
}

/// The block at the start of some lines, and how many of them it takes.
struct Found {
    kind: BlockKind,
    length: usize,
}

pub fn blocks(text: &str) -> Vec<Block> {
    let lines: Vec<Line<'_>> = (1..)
        .zip(text.lines())
        .map(|(number, text)| Line { number, text })
        .collect();
    let mut blocks = Vec::new();
    let mut rest = lines.as_slice();
    while let Some(first) = rest.first() {
        if first.text.trim().is_empty() {
            rest = &rest[1..];
            continue;
        }
        let found = first_block(rest);
        blocks.push(Block {
            line: first.number,
            kind: found.kind,
        });
        rest = &rest[found.length..];
    }
    blocks
}

/// Here and below, `lines` is not empty.
fn first_block(lines: &[Line<'_>]) -> Found {
    if let Some(sample) = sample(lines) {
        return sample;
    }
    if let Some(table) = ruled_table(lines).or_else(|| spaced_table(lines)) {
        return table;
    }
    Found {
        kind: single_line(lines[0].text.trim()),
        length: 1,
    }
}

fn single_line(line: &str) -> BlockKind {
    if let Some(item) = BULLETS.iter().find_map(|bullet| line.strip_prefix(bullet)) {
        return BlockKind::ListItem(item.trim().to_owned());
    }
    let is_labelled = line
        .split_once(": ")
        .is_some_and(|(label, _)| Label::of(label).is_some());
    if is_labelled || is_sentence_or_code(line) {
        return BlockKind::Paragraph(line.to_owned());
    }
    BlockKind::Heading {
        level: HeadingLevel::Unknown,
        text: line.to_owned(),
    }
}

fn is_sentence_or_code(line: &str) -> bool {
    line.ends_with(['.', ',', ':', ';', '{', '}'])
        || line.contains(". ")
        || line.contains(" = ")
        || line.chars().count() > LONGEST_HEADING
}

/// From an opening brace to the line that closes it.
fn sample(lines: &[Line<'_>]) -> Option<Found> {
    if !lines[0].text.trim_start().starts_with('{') {
        return None;
    }
    let mut taken = Vec::new();
    let mut opened = 0;
    let mut closed = 0;
    for line in lines.iter().take(MAX_SAMPLE_LINES) {
        taken.push(line.text);
        opened += line.text.matches('{').count();
        closed += line.text.matches('}').count();
        if closed >= opened {
            return Some(Found {
                kind: BlockKind::Code(taken.join("\n")),
                length: taken.len(),
            });
        }
    }
    None
}

/// Rows whose cells have bars or tabs between them.
fn ruled_table(lines: &[Line<'_>]) -> Option<Found> {
    let separator = ['|', '\t']
        .into_iter()
        .find(|&separator| lines[0].text.trim().contains(separator))?;
    let length = lines
        .iter()
        .take_while(|line| line.text.trim().contains(separator))
        .count();
    if length < 2 {
        return None;
    }
    let rows = lines[..length]
        .iter()
        .filter(|line| line.text.contains(char::is_alphanumeric))
        .map(|line| ruled_row(line, separator))
        .collect();
    let kind = BlockKind::Table(rows);
    Some(Found { kind, length })
}

fn ruled_row(line: &Line<'_>, separator: char) -> Row {
    // Bars at the ends are a frame. A tab at the start is an empty cell.
    let text = if separator == '|' {
        line.text.trim().trim_matches('|')
    } else {
        line.text
    };
    Row {
        line: line.number,
        cells: text
            .split(separator)
            .map(|cell| cell.trim().to_owned())
            .collect(),
    }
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
    let header = spaced_header(first.text, spacing)?;
    let width = row_width(&header, spacing);
    let first_word_below = below.first()?.text.split(' ').next()?;
    let rows_start_with_status =
        Label::of(&header[0]) == Some(Label::Status) || is_status_heading(first_word_below);

    let mut rows = vec![Row {
        line: first.number,
        cells: header,
    }];
    for line in below {
        let is_next_section = !rows_start_with_status && is_status_heading(line.text);
        if is_next_section || !starts_with_token(line.text) {
            break;
        }
        rows.push(Row {
            line: line.number,
            cells: spaced_cells(line.text, spacing, width),
        });
    }
    let length = rows.len();
    if length < 2 {
        return None;
    }
    let kind = BlockKind::Table(rows);
    Some(Found { kind, length })
}

fn spaced_header(line: &str, spacing: Spacing) -> Option<Vec<String>> {
    let mut line = line.to_owned();
    for label in TWO_WORD_LABELS {
        line = line.replace(label, &label.replace(' ', ""));
    }
    let header = spaced_cells(&line, spacing, MAX_SPACED_COLUMNS);
    if header.len() < 2 || !is_header_row(&header) {
        return None;
    }
    // Any sentence has single spaces, so every word must be a label.
    if spacing == Spacing::Single && header.iter().any(|name| Label::of(name).is_none()) {
        return None;
    }
    Some(header)
}

/// With single spaces, nothing tells where a cell of prose ends. So the first such is the last.
fn row_width(header: &[String], spacing: Spacing) -> usize {
    if spacing == Spacing::Single
        && let Some(first_prose) = header.iter().position(|name| !is_one_word_column(name))
    {
        return first_prose + 1;
    }
    header.len()
}

fn is_one_word_column(name: &str) -> bool {
    matches!(
        Label::of(name),
        Some(Label::Slug(_) | Label::Status | Label::Retryable | Label::Field)
    )
}

fn starts_with_token(line: &str) -> bool {
    let first_word = line.split_whitespace().next();
    first_word.is_some_and(|word| is_token(unquoted(word)))
}

/// At most `width` cells, of which the last takes the rest of the line.
fn spaced_cells(line: &str, spacing: Spacing, width: usize) -> Vec<String> {
    let gap = match spacing {
        Spacing::Aligned => "  ",
        Spacing::Single => " ",
    };
    let mut cells: Vec<String> = line
        .split(gap)
        .map(str::trim)
        .filter(|cell| !cell.is_empty())
        .map(str::to_owned)
        .collect();
    if cells.len() > width {
        let last = cells.split_off(width - 1).join(" ");
        cells.push(last);
    }
    cells
}

#[cfg(test)]
mod tests {
    use super::blocks;
    use crate::draft::import::block::BlockKind;

    /// The rows of the table that the text starts with.
    fn rows(text: &str) -> Vec<String> {
        let blocks = blocks(text);
        let BlockKind::Table(rows) = &blocks[0].kind else {
            panic!("no table in {blocks:?}");
        };
        rows.iter().map(|row| row.cells.join("|")).collect()
    }

    #[test]
    fn bars_at_the_ends_and_rules_between_rows_are_no_cells() {
        let found = rows("| Code | Status |\n|---|---|\n| gone | 410 |\n");
        assert_eq!(found, ["Code|Status", "gone|410"]);
    }

    #[test]
    fn a_leading_tab_is_an_empty_cell() {
        let found = rows("Status\tCode\tMeaning\n\tgone\tDeleted\n");
        assert_eq!(found, ["Status|Code|Meaning", "|gone|Deleted"]);
    }

    #[test]
    fn with_single_spaces_the_first_cell_of_prose_takes_the_rest() {
        let found = rows("Error code Status Meaning\ngone 410 It was deleted\n");
        assert_eq!(
            found,
            ["Errorcode|Status|Meaning", "gone|410|It was deleted"]
        );
    }

    #[test]
    fn an_aligned_table_ends_at_a_status_heading() {
        let found = rows("Code  Cause       Fix\nbusy  Much load   Try again\n404 Not Found\n");
        assert_eq!(found, ["Code|Cause|Fix", "busy|Much load|Try again"]);
    }
}
