//! Text copied from a browser as blocks. It has lost its markup, so the look of each line decides.

use super::cells::{bare, heading_statuses, is_token};
use super::table::{Role, is_header, role};
use super::{Block, Lined};

const BULLETS: [&str; 6] = ["• ", "- ", "* ", "◦ ", "· ", "▪ "];
const LONGEST_HEADING: usize = 100;
const LONGEST_SAMPLE: usize = 200;

pub fn blocks(text: &str) -> Vec<Lined<Block>> {
    let lines: Vec<&str> = text.lines().collect();
    let (mut blocks, mut index) = (Vec::new(), 0);
    while let Some(line) = lines.get(index).map(|line| line.trim()) {
        let rest = &lines[index..];
        let found = sample(rest)
            .or_else(|| ruled_table(rest, index))
            .or_else(|| spaced_table(rest, index));
        let (block, length) = found.unwrap_or_else(|| (single(line), 1));
        blocks.extend((!line.is_empty()).then_some((index + 1, block)));
        index += length;
    }
    blocks
}

fn single(line: &str) -> Block {
    if let Some(item) = BULLETS.iter().find_map(|bullet| line.strip_prefix(bullet)) {
        return Block::Item(item.trim().to_owned());
    }
    let is_labelled = line
        .split_once(": ")
        .is_some_and(|(label, _)| role(label).is_some());
    let is_sentence = line.ends_with(['.', ',', ':', ';', '{', '}'])
        || line.contains(". ")
        || line.contains(" = ")
        || line.chars().count() > LONGEST_HEADING;
    if is_sentence || is_labelled {
        Block::Paragraph(line.to_owned())
    } else {
        Block::Heading(None, line.to_owned())
    }
}

fn sample(lines: &[&str]) -> Option<(Block, usize)> {
    let mut depth = 0;
    let closes = |line: &&str| {
        depth += line.matches('{').count() as isize - line.matches('}').count() as isize;
        depth <= 0
    };
    let length = 1 + lines
        .first()
        .filter(|first| first.trim_start().starts_with('{'))
        .and_then(|_| lines.iter().take(LONGEST_SAMPLE).position(closes))?;
    Some((Block::Code(lines[..length].join("\n")), length))
}

/// Rows whose cells have tabs or bars between them.
fn ruled_table(lines: &[&str], first: usize) -> Option<(Block, usize)> {
    let separator = ['|', '\t']
        .into_iter()
        .find(|separator| lines[0].trim().contains(*separator))?;
    let length = lines
        .iter()
        .take_while(|line| line.trim().contains(separator))
        .count();
    let cells = |line: &str| {
        let line = if separator == '|' {
            line.trim().trim_start_matches('|').trim_end_matches('|')
        } else {
            line
        };
        line.split(separator)
            .map(|cell| cell.trim().to_owned())
            .collect::<Vec<_>>()
    };
    let rows = lines[..length]
        .iter()
        .enumerate()
        .filter(|(_, line)| line.contains(char::is_alphanumeric));
    (length > 1).then(|| {
        (
            Block::Table(
                rows.map(|(index, line)| (first + index + 1, cells(line)))
                    .collect(),
            ),
            length,
        )
    })
}

/// A header such as `Code Meaning`, and rows with only spaces between their cells. The last cell takes the rest.
fn spaced_table(lines: &[&str], first: usize) -> Option<(Block, usize)> {
    let is_aligned = lines[0].trim().contains("  ");
    let split = |line: &str, most: usize| -> Vec<String> {
        let cells: Vec<&str> = line
            .split(if is_aligned { "  " } else { " " })
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
            .collect();
        let (single, rest) = cells.split_at(cells.len().min(most - 1));
        single
            .iter()
            .map(|cell| (*cell).to_owned())
            .chain((!rest.is_empty()).then(|| rest.join(" ")))
            .collect()
    };
    let joined = [
        "Error code",
        "Error Code",
        "Error type",
        "Error Type",
        "HTTP status",
        "HTTP Status",
        "Status code",
        "Status Code",
    ];
    let header = split(
        &joined.iter().fold(lines[0].to_owned(), |line, name| {
            line.replace(name, &name.replace(' ', ""))
        }),
        12,
    );
    if header.len() < 2
        || !is_header(&header)
        || (!is_aligned && header.iter().any(|name| role(name).is_none()))
    {
        return None;
    }
    let is_word = |name: &&String| {
        matches!(
            role(name),
            Some(Role::Slug(_) | Role::Status | Role::Retryable | Role::Field)
        )
    };
    let width = if is_aligned {
        header.len()
    } else {
        header
            .len()
            .min(header.iter().take_while(is_word).count() + 1)
    };
    let starts_with_status = role(&header[0]) == Some(Role::Status)
        || lines.get(1).is_some_and(|line| {
            heading_statuses(line.split(' ').next().unwrap_or_default()).is_some()
        });
    let is_row = |line: &&&str| {
        line.split_whitespace()
            .next()
            .is_some_and(|word| is_token(bare(word)))
            && (starts_with_status || heading_statuses(line).is_none())
    };
    let length = 1 + lines[1..].iter().take_while(is_row).count();
    let rows = lines[1..length]
        .iter()
        .enumerate()
        .map(|(index, line)| (first + index + 2, split(line, width)));
    (length > 1).then(|| {
        (
            Block::Table(
                [(first + 1, header.clone())]
                    .into_iter()
                    .chain(rows)
                    .collect(),
            ),
            length,
        )
    })
}
