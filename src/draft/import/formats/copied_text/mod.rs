//! Reads text copied from a browser as blocks. Its markup is lost, so the look of a line decides.

mod headings;
mod tables;

use super::line::{Found, Line, joined, lines_of};
use crate::draft::import::block::{Block, Container, Text};
use crate::draft::import::words::label::Label;

const BULLETS: [&str; 6] = ["• ", "- ", "* ", "◦ ", "· ", "▪ "];
const LONGEST_HEADING: usize = 100;
const MAX_SAMPLE_LINES: usize = 200;

pub fn blocks(text: &str) -> Vec<Block> {
    let lines = lines_of(text);
    let mut blocks = Vec::new();
    let mut rest = lines.as_slice();
    while let Some(first) = rest.first() {
        if first.is_blank() {
            rest = &rest[1..];
            continue;
        }
        let found = sample(rest)
            .or_else(|| tables::table(rest))
            .or_else(|| item(rest))
            .unwrap_or_else(|| single_line(*first));
        let is_item = matches!(found.block, Block::Open { .. });
        blocks.push(found.block);
        if is_item {
            blocks.push(Block::Close);
        }
        rest = &rest[found.length..];
    }
    headings::settle(&mut blocks);
    blocks
}

/// From an opening brace to the line that closes it. Here and below, `lines` is not empty.
fn sample(lines: &[Line<'_>]) -> Option<Found> {
    if !lines[0].trimmed().text.starts_with('{') {
        return None;
    }
    let mut opened = 0;
    let mut closed = 0;
    for (index, line) in lines.iter().enumerate().take(MAX_SAMPLE_LINES) {
        opened += line.text.matches('{').count();
        closed += line.text.matches('}').count();
        if closed >= opened {
            let block = Block::Code {
                info: String::new(),
                code: joined(&lines[..=index], "\n"),
            };
            let length = index + 1;
            return Some(Found { block, length });
        }
    }
    None
}

/// A browser may start a new line at a code span, so an unfinished item goes on in the next.
fn item(lines: &[Line<'_>]) -> Option<Found> {
    let first = lines[0].trimmed();
    let bullet = BULLETS
        .iter()
        .find(|bullet| first.text.starts_with(**bullet))?;
    let mut own_lines = vec![first.after(bullet.len())];
    if let Some(next) = lines.get(1)
        && !first.text.ends_with('.')
        && next
            .text
            .starts_with(|c: char| c.is_lowercase() || c == '*')
        && !next.text.starts_with("* ")
    {
        own_lines.push(*next);
    }
    let block = Block::Open {
        container: Container::Item,
        title: joined(&own_lines, " "),
    };
    let length = own_lines.len();
    Some(Found { block, length })
}

/// Any short line may be a heading. Its level is settled later.
fn single_line(line: Line<'_>) -> Found {
    let text = line.to_text();
    let block = if Label::before_colon(&text.words).is_some() || is_sentence_or_code(&text) {
        Block::Paragraph(text)
    } else {
        Block::Heading {
            level: 0,
            title: text,
        }
    };
    Found { block, length: 1 }
}

fn is_sentence_or_code(line: &Text) -> bool {
    let words = &line.words;
    words.ends_with(['.', ',', ':', ';', '{', '}', '。'])
        || words.contains(". ")
        || words.contains(" = ")
        || words.chars().count() > LONGEST_HEADING
}
