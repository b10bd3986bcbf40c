//! Reads Markdown as blocks. Code spans keep their backticks, since those point to slugs.

use std::mem;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::draft::import::block::{Block, BlockKind, HeadingLevel, Row};
use crate::text::source::Source;

pub fn blocks(text: &str) -> Vec<Block> {
    let source = Source::detached(text.to_owned());
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_HEADING_ATTRIBUTES
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let mut builder = BlockBuilder::default();
    for (event, span) in Parser::new_ext(text, options).into_offset_iter() {
        let line = source.position(span.start).line as usize;
        if builder.text.is_empty() {
            builder.first_line = line;
        }
        match event {
            Event::Start(tag) => builder.start(&tag),
            Event::End(tag) => builder.end(tag, line),
            Event::Text(words) => builder.text.push_str(&words),
            Event::Code(code) => builder.text.push_str(&format!("`{code}`")),
            Event::HardBreak => builder.finish_prose(),
            Event::SoftBreak => builder.soft_break(&text[span.end..]),
            Event::InlineHtml(tag) if tag.starts_with("<br") => builder.text.push('\n'),
            _ => {}
        }
    }
    builder.blocks
}

#[derive(Default)]
struct BlockBuilder {
    blocks: Vec<Block>,
    /// The text so far of the current block or cell.
    text: String,
    first_line: usize,
    list_depth: usize,
    /// The rows so far of the current table.
    rows: Vec<Row>,
    /// The cells so far of the current row.
    cells: Vec<String>,
}

impl BlockBuilder {
    fn start(&mut self, tag: &Tag<'_>) {
        match tag {
            Tag::Item => {
                self.finish_prose();
                self.list_depth += 1;
            }
            Tag::CodeBlock(_) | Tag::Table(_) | Tag::Heading { .. } => self.finish_prose(),
            _ => {}
        }
    }

    /// `line` is where the element that ends here starts.
    fn end(&mut self, tag: TagEnd, line: usize) {
        match tag {
            TagEnd::Item => {
                self.finish_prose();
                self.list_depth -= 1;
            }
            TagEnd::Paragraph => self.finish_prose(),
            TagEnd::Heading(level) => {
                let level = HeadingLevel::Known(level as usize);
                self.finish(|text| BlockKind::Heading { level, text });
            }
            TagEnd::CodeBlock => self.finish(BlockKind::Code),
            TagEnd::MetadataBlock(_) => self.text.clear(),
            TagEnd::TableCell => self.cells.push(mem::take(&mut self.text)),
            TagEnd::TableHead | TagEnd::TableRow => {
                let cells = mem::take(&mut self.cells);
                self.rows.push(Row { line, cells });
            }
            TagEnd::Table => {
                let kind = BlockKind::Table(mem::take(&mut self.rows));
                self.blocks.push(Block { line, kind });
            }
            _ => {}
        }
    }

    /// Lines that each start with a bold label are separate statements.
    fn soft_break(&mut self, following: &str) {
        if following.trim_start().starts_with("**") {
            self.finish_prose();
        } else {
            self.text.push(' ');
        }
    }

    fn finish_prose(&mut self) {
        if self.list_depth > 0 {
            self.finish(BlockKind::ListItem);
        } else {
            self.finish(BlockKind::Paragraph);
        }
    }

    /// Makes a block of the text so far, unless that is blank.
    fn finish(&mut self, kind_of: impl FnOnce(String) -> BlockKind) {
        let text = self.text.trim();
        if !text.is_empty() {
            self.blocks.push(Block {
                line: self.first_line,
                kind: kind_of(text.to_owned()),
            });
        }
        self.text.clear();
    }
}
