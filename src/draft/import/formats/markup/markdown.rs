//! Reads Markdown as blocks, and hands the HTML in it to the HTML reader.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::builder::{BlockBuilder, Role};
use super::html::HtmlReader;
use super::table_builder::CellShape;
use crate::draft::import::block::{Block, Container, Table};
use crate::draft::import::formats::line::Line;
use crate::draft::import::words::label::Label;
use crate::draft::import::words::pattern::Pattern;

// A line in bold is used as a heading, below all real ones.
const BOLD_LEVEL: usize = 7;
const BOLD_LABEL_LEVEL: usize = 8;
const LONGEST_BOLD_HEADING: usize = 120;

/// A line that is a statement of its own, and not the rest of a wrapped sentence.
static NEW_STATEMENT: Pattern = Pattern::new(r"^(?:\*\*|\||`[^`\n]+`(?::| [-–—:(]))");
/// What may follow the bold part of a heading: `:` or `(404)`.
static AFTER_BOLD_HEADING: Pattern = Pattern::new(r"^\s*(?:[:：]|\([^)]*\):?)?\s*$");
static FRONT_MATTER_TITLE: Pattern = Pattern::new(r#"(?m)^title:\s*['"]?(?<title>[^'"\n]+)"#);

pub fn blocks(text: &str) -> Vec<Block> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_DEFINITION_LIST
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let mut reader = Reader {
        page: text,
        ..Reader::default()
    };
    for (event, span) in Parser::new_ext(text, options).into_offset_iter() {
        reader.read(event, span);
    }
    join_loose_rows(reader.builder.finish())
}

#[derive(Default)]
struct Reader<'t> {
    page: &'t str,
    builder: BlockBuilder,
    html: HtmlReader,
    is_in_front_matter: bool,
    is_in_table_head: bool,
    is_term_open: bool,
    bold: Bold,
}

/// Whether the current paragraph starts in bold.
#[derive(Default)]
enum Bold {
    #[default]
    No,
    Open,
    /// The length of the bold words.
    Closed(usize),
}

impl Reader<'_> {
    fn read(&mut self, event: Event<'_>, span: Range<usize>) {
        match event {
            Event::Start(tag) => self.start(tag, span),
            Event::End(tag) => self.end(tag),
            Event::Text(words) if self.is_in_front_matter => self.read_title(&words, span.start),
            Event::Text(words) => self.builder.write(&words, span.start),
            Event::Code(code) => self.builder.write(&format!("`{code}`"), span.start),
            Event::InlineHtml(tag) => self.html.read(&tag, span.start, &mut self.builder),
            Event::HardBreak => self.end_paragraph(),
            Event::SoftBreak => {
                let next_line = self.page[span.end..].trim_start_matches([' ', '>']);
                if NEW_STATEMENT.is_match(next_line) || self.bold_heading_level().is_some() {
                    self.end_paragraph();
                } else {
                    self.builder.write(" ", span.start);
                }
            }
            _ => {}
        }
    }

    fn start(&mut self, tag: Tag<'_>, span: Range<usize>) {
        match tag {
            Tag::Heading { level, .. } => self.builder.start(Role::Heading(level as usize)),
            Tag::Item => self.builder.start(Role::Title(Container::Item)),
            Tag::DefinitionListTitle => {
                self.close_term();
                self.is_term_open = true;
                self.builder.start(Role::Title(Container::Term));
            }
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => {
                self.builder.start(Role::Code(info.into_string()));
            }
            Tag::CodeBlock(CodeBlockKind::Indented) => {
                self.builder.start(Role::Code(String::new()))
            }
            Tag::HtmlBlock => {
                let start = span.start;
                self.html.read(&self.page[span], start, &mut self.builder);
            }
            Tag::Table(_) => self.builder.end_table(),
            Tag::TableHead => self.is_in_table_head = true,
            Tag::TableCell => self.builder.start_cell(CellShape {
                is_header: self.is_in_table_head,
                rows: 1,
                columns: 1,
            }),
            Tag::Strong if self.builder.words().is_empty() && self.builder.is_in_paragraph() => {
                self.bold = Bold::Open;
            }
            Tag::MetadataBlock(_) => self.is_in_front_matter = true,
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Paragraph | TagEnd::DefinitionListDefinition => self.end_paragraph(),
            TagEnd::Heading(_) | TagEnd::CodeBlock | TagEnd::DefinitionListTitle => {
                self.builder.end();
            }
            TagEnd::Item => self.builder.close(),
            TagEnd::DefinitionList => self.close_term(),
            TagEnd::TableHead | TagEnd::TableRow => {
                self.is_in_table_head = false;
                self.builder.end_row();
            }
            TagEnd::Table => self.builder.end_table(),
            TagEnd::Strong if matches!(self.bold, Bold::Open) => {
                self.bold = Bold::Closed(self.builder.words().len());
            }
            TagEnd::MetadataBlock(_) => self.is_in_front_matter = false,
            _ => {}
        }
    }

    /// The title heads the whole page, so it is above every level.
    fn read_title(&mut self, front_matter: &str, offset: usize) {
        if let Some(groups) = FRONT_MATTER_TITLE.first_match(front_matter) {
            self.builder.write(groups.get("title"), offset);
            self.builder.end_as_heading(0);
        }
    }

    fn close_term(&mut self) {
        if self.is_term_open {
            self.is_term_open = false;
            self.builder.close();
        }
    }

    fn end_paragraph(&mut self) {
        match self.bold_heading_level() {
            Some(level) => self.builder.end_as_heading(level),
            None => self.builder.boundary(),
        }
        self.bold = Bold::No;
    }

    fn bold_heading_level(&self) -> Option<usize> {
        let Bold::Closed(length) = self.bold else {
            return None;
        };
        let words = self.builder.words();
        if words.len() > LONGEST_BOLD_HEADING || !self.builder.is_in_paragraph() {
            return None;
        }
        let (bold, rest) = words.split_at_checked(length)?;
        // `**Status: 404**` is a statement.
        if !AFTER_BOLD_HEADING.is_match(rest) || Label::before_colon(bold).is_some() {
            return None;
        }
        if words.ends_with([':', '：']) || Label::of(words).is_some() {
            return Some(BOLD_LABEL_LEVEL);
        }
        Some(BOLD_LEVEL)
    }
}

/// Rows that an empty line or a paragraph has cut off from their table still belong to it.
fn join_loose_rows(blocks: Vec<Block>) -> Vec<Block> {
    let mut joined: Vec<Block> = Vec::new();
    let mut last_table = None;
    for block in blocks {
        let Block::Paragraph(text) = &block else {
            if matches!(block, Block::Table(_)) {
                last_table = Some(joined.len());
            } else if matches!(block, Block::Heading { .. }) {
                last_table = None;
            }
            joined.push(block);
            continue;
        };
        if !text.words.starts_with('|') {
            joined.push(block);
            continue;
        }
        let index = *last_table.get_or_insert(joined.len());
        if index == joined.len() {
            joined.push(Block::Table(Table::default()));
        }
        let line = Line {
            offset: text.offset,
            text: &text.words,
        };
        if let Block::Table(table) = &mut joined[index]
            && line.text.contains(char::is_alphanumeric)
        {
            table.rows.push(line.split_into_cells('|'));
        }
    }
    joined
}
