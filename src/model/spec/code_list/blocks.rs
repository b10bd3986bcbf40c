//! Splits a description into headings, lines, lists and tables.
//!
//! It goes line by line, because descriptions mix Markdown with HTML and are seldom valid as
//! either: a table follows a sentence without a blank line, or a whole list is indented.

use std::sync::LazyLock;

use regex::{Captures, Regex};

#[derive(Debug, PartialEq)]
pub enum Block {
    Heading {
        level: usize,
        text: String,
    },
    Line(String),
    List(Vec<ListItem>),
    /// The first row may be a header.
    Table(Vec<Vec<String>>),
}

impl Block {
    fn make_heading(&mut self) {
        if let Self::Line(text) = self {
            *self = Self::Heading {
                level: 1,
                text: std::mem::take(text),
            };
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct ListItem {
    pub text: String,
    /// In spaces.
    pub indentation: usize,
}

/// Only these are markup. `<id>` in a sentence is text.
static TAG: LazyLock<Regex> = LazyLock::new(|| {
    let names = "a|b|br|code|div|em|h[1-6]|i|li|ol|p|span|strong|table|tbody|td|th|thead|tr|tt|ul";
    Regex::new(&format!(
        r"(?i)(?<space>\s*)<(?<end>/?)(?<name>{names})(?:\s[^<>]*)?/?>"
    ))
    .expect("the pattern is valid")
});

pub fn blocks_of(description: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut is_in_code = false;
    let mut follows_blank_line = false;
    for written in without_html(description).lines() {
        let line = written.trim();
        if line.starts_with("```") {
            is_in_code = !is_in_code;
        } else if !is_in_code && !line.is_empty() {
            let continues_item = written.starts_with([' ', '\t']) && !follows_blank_line;
            match (read_line(written), blocks.last_mut()) {
                (Block::List(new), Some(Block::List(items))) => items.extend(new),
                (Block::Line(_), Some(Block::List(_))) if continues_item => {}
                (Block::Line(_), Some(last @ Block::Line(_))) if is_underline(line) => {
                    last.make_heading()
                }
                (Block::Table(new), Some(Block::Table(rows))) if !follows_blank_line => {
                    rows.extend(new)
                }
                (block, _) => blocks.push(block),
            }
        }
        follows_blank_line = line.is_empty();
    }
    blocks
}

/// A list or a table that this returns has just this line's item or row.
fn read_line(written: &str) -> Block {
    let line = written.trim();
    let after_hashes = line.trim_start_matches('#');
    if after_hashes.len() < line.len() {
        let level = line.len() - after_hashes.len();
        return Block::Heading {
            level,
            text: after_hashes.trim().to_owned(),
        };
    }
    if let Some(item) = list_item(line) {
        let indentation = written.len() - written.trim_start().len();
        return Block::List(vec![ListItem {
            text: item.trim().to_owned(),
            indentation,
        }]);
    }
    if !line.contains('|') {
        return Block::Line(line.to_owned());
    }
    let is_rule = line.chars().all(|character| "|:- \t".contains(character));
    if is_rule {
        return Block::Table(Vec::new());
    }
    let line = line.strip_prefix('|').unwrap_or(line);
    let line = line.strip_suffix('|').unwrap_or(line);
    Block::Table(vec![
        line.split('|').map(|cell| cell.trim().to_owned()).collect(),
    ])
}

fn is_underline(line: &str) -> bool {
    line.chars()
        .all(|character| character == '-' || character == '=')
}

fn list_item(line: &str) -> Option<&str> {
    let (marker, item) = line.split_once([' ', '\t'])?;
    let is_numbered = marker
        .strip_suffix(['.', ')'])
        .is_some_and(|number| number.len() <= 2 && number.parse::<u8>().is_ok());
    if is_numbered || matches!(marker, "-" | "*" | "+" | "•") {
        return Some(item);
    }
    None
}

/// Writes the HTML as the Markdown that means the same.
fn without_html(description: &str) -> String {
    if !description.contains('<') {
        return description.to_owned();
    }
    let mut lines = Vec::new();
    for line in description.lines() {
        // A Markdown row must stay on its line.
        if line.trim_start().starts_with('|') {
            lines.push(TAG.replace_all(line, "$space ").into_owned());
        } else {
            lines.push(line.to_owned());
        }
    }
    let mut is_in_row = false;
    let text = lines.join("\n");
    let converted = TAG.replace_all(&text, |tag: &Captures<'_>| {
        let name = tag["name"].to_lowercase();
        let is_start = tag["end"].is_empty();
        if name == "tr" {
            is_in_row = is_start;
        }
        match name.as_str() {
            "code" | "tt" => format!("{}`", &tag["space"]),
            "a" | "b" | "em" | "i" | "span" | "strong" => tag["space"].to_owned(),
            "tr" if is_start => "\n|".to_owned(),
            "td" | "th" if !is_start => "|".to_owned(),
            "tr" | "tbody" | "thead" => String::new(),
            _ if is_in_row => " ".to_owned(),
            "li" if is_start => "\n- ".to_owned(),
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" if is_start => {
                format!("\n{} ", "#".repeat(name[1..].parse().unwrap_or(1)))
            }
            _ => "\n".to_owned(),
        }
    });
    converted.into_owned()
}
