//! Reads reStructuredText as blocks.

mod inline;
mod nesting;
mod tables;
#[cfg(test)]
mod tests;

use super::line::{Line, joined, lines_of};
use crate::draft::import::block::{Block, Container, Table, Text};
use crate::draft::import::words::pattern::Pattern;
use inline::without_markup;
use nesting::{indented, item_at, paragraph_length};

const MAX_DEPTH: usize = 16;
const CODE_DIRECTIVES: [&str; 4] = ["code", "code-block", "sourcecode", "parsed-literal"];

static DIRECTIVE: Pattern = Pattern::new(r"^\.\. (?<name>[\w:-]+?)::(?<argument>.*)");

pub fn blocks(text: &str) -> Vec<Block> {
    let mut reader = Reader::default();
    reader.read(&lines_of(text));
    reader.blocks
}

#[derive(Default)]
struct Reader {
    blocks: Vec<Block>,
    /// The ways to underline a heading, in the order in which they appear. That gives the level.
    heading_styles: Vec<HeadingStyle>,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
struct HeadingStyle {
    mark: char,
    has_overline: bool,
}

impl Reader {
    fn read(&mut self, mut lines: &[Line<'_>]) {
        if self.depth >= MAX_DEPTH {
            return;
        }
        self.depth += 1;
        while !lines.is_empty() {
            let length = self.read_block(lines);
            lines = &lines[length..];
        }
        self.depth -= 1;
    }

    /// Here and below, `lines` is not empty, and the result is how many of them were read.
    fn read_block(&mut self, lines: &[Line<'_>]) -> usize {
        let first = lines[0];
        if first.is_blank() {
            return 1;
        }
        if first.indent() > 0 {
            let quoted = indented(lines);
            self.read(&quoted);
            return quoted.len();
        }
        if let Some(length) = self.read_heading(lines) {
            return length;
        }
        if let Some(found) = tables::drawn_table(lines) {
            self.blocks.push(found.block);
            return found.length;
        }
        if first.text.starts_with(".. ") || first.text == ".." {
            return self.read_directive(lines);
        }
        if let Some(item) = item_at(lines) {
            self.read_container(Container::Item, &item);
            return item.len();
        }
        self.read_paragraph(lines)
    }

    fn read_heading(&mut self, lines: &[Line<'_>]) -> Option<usize> {
        let has_overline = rule_mark(lines[0]).is_some();
        let title_index = usize::from(has_overline);
        let title = *lines.get(title_index)?;
        let mark = rule_mark(*lines.get(title_index + 1)?)?;
        if title.is_blank() {
            return None;
        }
        let style = HeadingStyle { mark, has_overline };
        if !self.heading_styles.contains(&style) {
            self.heading_styles.push(style);
        }
        let level = 1 + self
            .heading_styles
            .iter()
            .position(|known| *known == style)?;
        let title = without_markup(&title.to_text());
        self.blocks.push(Block::Heading { level, title });
        Some(title_index + 2)
    }

    /// Comments and link targets look like directives, and say nothing.
    fn read_directive(&mut self, lines: &[Line<'_>]) -> usize {
        let whole_body = indented(&lines[1..]);
        let Some(groups) = DIRECTIVE.first_match(lines[0].text) else {
            return 1 + whole_body.len();
        };
        let is_option = |line: &&Line<'_>| line.text.starts_with(':');
        let option_count = whole_body.iter().take_while(is_option).count();
        let (options, body) = whole_body.split_at(option_count);
        let argument = Text::new(lines[0].offset, groups.get("argument"));
        let name = groups.get("name");
        if CODE_DIRECTIVES.contains(&name) {
            self.add_code(body);
            return 1 + whole_body.len();
        }
        self.blocks.push(Block::Open {
            container: Container::Term,
            title: without_markup(&argument),
        });
        match name {
            "list-table" => self.add_table(tables::list_table(options, body)),
            "csv-table" => self.add_table(tables::csv_table(options, body)),
            _ => self.read(body),
        }
        self.blocks.push(Block::Close);
        1 + whole_body.len()
    }

    /// The first paragraph is the title.
    fn read_container(&mut self, container: Container, lines: &[Line<'_>]) {
        let length = paragraph_length(lines);
        let title = without_markup(&joined(&lines[..length], " "));
        let leads_to_code = title.words.ends_with("::");
        self.blocks.push(Block::Open { container, title });
        let mut rest = &lines[length..];
        if leads_to_code {
            let code = indented(rest);
            self.add_code(&code);
            rest = &rest[code.len()..];
        }
        self.read(rest);
        self.blocks.push(Block::Close);
    }

    fn read_paragraph(&mut self, lines: &[Line<'_>]) -> usize {
        let length = paragraph_length(lines).max(1);
        let mut text = without_markup(&joined(&lines[..length], " "));
        let below = indented(&lines[length..]);
        if text.words.ends_with("::") {
            text.words.pop();
            if text.words != ":" {
                self.blocks.push(Block::Paragraph(text));
            }
            self.add_code(&below);
            return length + below.len();
        }
        let is_term = length == 1 && below.first().is_some_and(|line| !line.is_blank());
        if !is_term {
            self.blocks.push(Block::Paragraph(text));
            return length;
        }
        self.blocks.push(Block::Open {
            container: Container::Term,
            title: text,
        });
        self.read(&below);
        self.blocks.push(Block::Close);
        length + below.len()
    }

    fn add_code(&mut self, lines: &[Line<'_>]) {
        let info = String::new();
        let code = joined(lines, "\n");
        self.blocks.push(Block::Code { info, code });
    }

    fn add_table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }
}

/// The character of a line such as `=====`.
fn rule_mark(line: Line<'_>) -> Option<char> {
    let mark = line.text.chars().next()?;
    if line.text.len() < 3 || !mark.is_ascii_punctuation() {
        return None;
    }
    if line.text.chars().any(|other| other != mark) {
        return None;
    }
    Some(mark)
}
