//! Reads AsciiDoc as blocks.

use super::line::{Line, joined, lines_of};
use crate::draft::import::block::{Block, Container, Row, Table, Text};
use crate::draft::import::words::pattern::Pattern;

/// Below every real heading.
const BLOCK_TITLE_LEVEL: usize = 7;

static HEADING: Pattern = Pattern::new(r"^(?<marks>={1,6}) ");
static BULLET: Pattern = Pattern::new(r"^(?<bullet>(?:\*+|-|\.+) )");
static TERM: Pattern = Pattern::new(r"^(?<term>\S.*?)::(?: (?<definition>.*))?$");
/// Attributes, anchors, comments and includes.
static SILENT_LINE: Pattern = Pattern::new(r"^(?:\[.*\]$|:[\w-]+:|//|\w+::\S|[=*_+-]+$)");
static MARKUP: Pattern = Pattern::new(concat!(
    r"`\+?(?<code>[^`]+?)\+?`|\*+(?<bold>[^*\s][^*]*)\*+",
    r"|<<(?:[^,>]*,)?\s*(?<link>[^>]+)>>|\[\[[^\]]*\]\]",
));
/// What stands before a bar to format the next cell, as in `a|` and `2+|`.
static CELL_FORMAT: Pattern = Pattern::new(r"^[\d.+*<^>]*[adehlms]?\|");

pub fn blocks(text: &str) -> Vec<Block> {
    let lines = lines_of(text);
    let mut blocks = Vec::new();
    let mut rest = lines.as_slice();
    while !rest.is_empty() {
        let length = read_block(rest, &mut blocks);
        rest = &rest[length.min(rest.len())..];
    }
    blocks
}

/// `lines` is not empty. Returns how many of them were read.
fn read_block(lines: &[Line<'_>], blocks: &mut Vec<Block>) -> usize {
    let first = lines[0];
    let is_table = first.text.starts_with("|===");
    if is_table
        || ["----", "....", "```"]
            .iter()
            .any(|mark| first.text.starts_with(mark))
    {
        let mark = &first.text[..3];
        let is_inside = |line: &&Line<'_>| !line.text.starts_with(mark);
        let body = &lines[1..][..lines[1..].iter().take_while(is_inside).count()];
        blocks.push(if is_table {
            Block::Table(table_of(body))
        } else {
            Block::Code {
                info: String::new(),
                code: joined(body, "\n"),
            }
        });
        return body.len() + 2;
    }
    if first.is_blank() || SILENT_LINE.is_match(first.text) {
        return 1;
    }
    if let Some(heading) = heading_of(first) {
        blocks.push(heading);
        return 1;
    }
    let length = 1 + lines[1..]
        .iter()
        .take_while(|line| continues(**line))
        .count();
    read_text(&lines[..length], blocks);
    length
}

fn heading_of(line: Line<'_>) -> Option<Block> {
    let mut level = BLOCK_TITLE_LEVEL;
    let mut mark_length = 1;
    if let Some(groups) = HEADING.first_match(line.text) {
        level = groups.get("marks").len();
        mark_length = level;
    } else if !line.text.starts_with('.') || BULLET.is_match(line.text) {
        return None;
    }
    let title = without_markup(&line.after(mark_length).to_text());
    Some(Block::Heading { level, title })
}

fn continues(line: Line<'_>) -> bool {
    !line.is_blank()
        && !line.text.starts_with(['|', '*'])
        && !BULLET.is_match(line.text)
        && !TERM.is_match(line.text)
        && !SILENT_LINE.is_match(line.text)
}

/// A paragraph, an item, or a term with its definition.
fn read_text(lines: &[Line<'_>], blocks: &mut Vec<Block>) {
    let mut text = joined(lines, " ");
    if let Some(groups) = BULLET.first_match(lines[0].text) {
        text.words.replace_range(..groups.get("bullet").len(), "");
    } else if TERM.is_match(lines[0].text) {
        text.words = text.words.replacen("::", ":", 1);
    } else {
        blocks.push(Block::Paragraph(without_markup(&text)));
        return;
    }
    blocks.push(Block::Open {
        container: Container::Item,
        title: without_markup(&text),
    });
    blocks.push(Block::Close);
}

/// A row may have its cells on one line or on several. The first row tells how many there are.
fn table_of(lines: &[Line<'_>]) -> Table {
    let mut cells: Vec<Text> = Vec::new();
    let mut width = None;
    for &line in lines {
        if CELL_FORMAT.is_match(line.text) {
            let start = line.text.find('|').unwrap_or(0);
            let mut row = line.after(start).split_into_cells('|');
            if line.text.len() > start + 1 && line.text.ends_with('|') {
                row.cells.push(Text::default());
            }
            cells.extend(row.cells.iter().map(without_markup));
            if row.cells.len() > 1 {
                width.get_or_insert(cells.len());
            }
        } else if let Some(cell) = cells.last_mut() {
            if line.is_blank() {
                width.get_or_insert(cells.len());
            } else {
                cell.words += &format!("\n{}", without_markup(&line.to_text()).words);
            }
        }
    }
    let mut table = Table::default();
    for cells in cells.chunks(width.unwrap_or(1)) {
        let cells = cells.to_vec();
        table.rows.push(Row { cells });
    }
    table
}

fn without_markup(text: &Text) -> Text {
    let words = MARKUP.replace_all(&text.words, |groups| match groups.get("code") {
        "" => groups.either("bold", "link").to_owned(),
        code => format!("`{code}`"),
    });
    Text::new(text.offset, &words)
}

#[cfg(test)]
mod tests {
    use super::blocks;
    use crate::draft::import::block::sketch;

    #[test]
    fn a_row_may_have_its_cells_on_one_line_or_on_several() {
        let page = "[cols=2]\n|===\n|A |B\n\n|`+a+`\n|404\n\n|b |\n|===\n";
        assert_eq!(sketch(&blocks(page)), ["A|B / `a`|404 / b|"]);
    }

    #[test]
    fn headings_items_terms_and_code_are_read() {
        let page = "== Errors\n:toc:\n* *a*\n`b`::\nGone\n----\n{}\n----\n";
        let expected = [
            "h2 Errors",
            "Item a",
            "end",
            "Item `b`: Gone",
            "end",
            "code {}",
        ];
        assert_eq!(sketch(&blocks(page)), expected);
    }
}
