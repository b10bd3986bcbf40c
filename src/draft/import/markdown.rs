//! Markdown as blocks. Code spans keep their backticks, since they mark slugs.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{Block, Lined};
use crate::text::source::Source;

pub fn blocks(text: &str) -> Vec<Lined<Block>> {
    let source = Source::detached(text.to_owned());
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_HEADING_ATTRIBUTES
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let (mut blocks, mut rows, mut cells) = (Vec::new(), Vec::new(), Vec::new());
    let (mut gathered, mut start, mut depth) = (String::new(), 0, 0);
    for (event, span) in Parser::new_ext(text, options).into_offset_iter() {
        let line = source.position(span.start).line as usize;
        start = if gathered.is_empty() { line } else { start };
        let mut finish = |make: &dyn Fn(String) -> Block| {
            let text = std::mem::take(&mut gathered);
            blocks.extend((!text.trim().is_empty()).then(|| (start, make(text.trim().to_owned()))));
        };
        let paragraph = if depth > 0 {
            Block::Item
        } else {
            Block::Paragraph
        };
        match event {
            Event::Start(Tag::Item) => {
                finish(&paragraph);
                depth += 1;
            }
            Event::End(TagEnd::Item) => {
                finish(&paragraph);
                depth -= 1;
            }
            Event::End(TagEnd::Paragraph)
            | Event::Start(Tag::CodeBlock(_) | Tag::Table(_) | Tag::Heading { .. })
            | Event::HardBreak => finish(&paragraph),
            // Lines that each start with a bold label are separate statements.
            Event::SoftBreak if text[span.end..].trim_start().starts_with("**") => {
                finish(&paragraph)
            }
            Event::End(TagEnd::Heading(level)) => {
                finish(&|text| Block::Heading(Some(level as usize), text))
            }
            Event::End(TagEnd::CodeBlock) => finish(&Block::Code),
            Event::End(TagEnd::MetadataBlock(_)) => gathered.clear(),
            Event::End(TagEnd::TableCell) => cells.push(std::mem::take(&mut gathered)),
            Event::End(TagEnd::TableHead | TagEnd::TableRow) => {
                rows.push((line, std::mem::take(&mut cells)))
            }
            Event::End(TagEnd::Table) => {
                blocks.push((line, Block::Table(std::mem::take(&mut rows))))
            }
            Event::Text(part) => gathered.push_str(&part),
            Event::Code(part) => gathered.push_str(&format!("`{part}`")),
            Event::SoftBreak => gathered.push(' '),
            Event::InlineHtml(tag) if tag.starts_with("<br") => gathered.push('\n'),
            _ => {}
        }
    }
    blocks
}
