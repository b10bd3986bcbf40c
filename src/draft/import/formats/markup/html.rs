//! Reads HTML, and the components of MDX, from the tokens of a standard HTML tokenizer.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::builder::{BlockBuilder, Role};
use super::table_builder::CellShape;
use crate::draft::import::block::Container;
use crate::draft::import::words::statuses::is_status_list;

const MAX_OPEN_ELEMENTS: usize = 64;

#[rustfmt::skip]
const BLOCK_ELEMENTS: [&str; 28] = [
    "article", "aside", "blockquote", "caption", "center", "dd", "details", "div", "dl", "dt",
    "figure", "header", "hr", "li", "main", "ol", "p", "section", "summary", "table", "tbody", "td",
    "tfoot", "th", "thead", "tr", "ul", "figcaption",
];

/// Their text is no part of what the page says.
#[rustfmt::skip]
const SKIPPED_ELEMENTS: [&str; 9] = [
    "script", "style", "nav", "footer", "svg", "template", "noscript", "select", "textarea",
];

/// Elements of HTML itself, whose `name` or `title` is no heading.
#[rustfmt::skip]
const PLAIN_ELEMENTS: [&str; 22] = [
    "a", "abbr", "b", "body", "button", "em", "form", "html", "i", "iframe", "img", "input", "label",
    "link", "map", "meta", "object", "param", "small", "span", "strong", "sup",
];

/// The attributes that give a component its title, the likeliest slug first.
const TITLE_ATTRIBUTES: [&str; 6] = ["code", "slug", "name", "title", "label", "summary"];
/// Those that say more of it.
const DETAIL_ATTRIBUTES: [&str; 8] = [
    "status",
    "statuscode",
    "httpstatus",
    "http",
    "type",
    "retryable",
    "message",
    "description",
];

pub fn is_block_element(name: &str) -> bool {
    BLOCK_ELEMENTS.contains(&name)
}

/// It may be given a page in pieces, as Markdown has them.
#[derive(Default)]
pub struct HtmlReader {
    /// Those whose end matters, the innermost last.
    open: Vec<OpenElement>,
    skipped: Option<String>,
    is_in_table_head: bool,
    /// Whether an element has just ended that a style sheet may set apart from the next word.
    is_after_span: bool,
}

struct OpenElement {
    name: String,
    kind: ElementKind,
}

#[derive(Clone, Copy, PartialEq)]
enum ElementKind {
    Container,
    /// A list, whose end also ends its items.
    List,
    /// A label such as `<span class="badge">404</span>`.
    Badge,
}

impl HtmlReader {
    /// `offset` is where `html` starts in the page.
    pub fn read(&mut self, html: &str, offset: usize, builder: &mut BlockBuilder) {
        let mut emitter = DefaultEmitter::<usize>::new_with_span();
        emitter.naively_switch_states(true);
        for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
            match token {
                Token::EndTag(tag) => {
                    self.end(&String::from_utf8_lossy(&tag.name), offset, builder)
                }
                _ if self.skipped.is_some() => {}
                Token::StartTag(tag) => self.start(&Element { tag, offset }, builder),
                Token::String(words) => {
                    let start = offset + words.span.start;
                    self.write(&String::from_utf8_lossy(&words.value), start, builder);
                }
                _ => {}
            }
        }
    }

    fn write(&mut self, words: &str, offset: usize, builder: &mut BlockBuilder) {
        let words = words
            .replace('\u{a0}', " ")
            .replace(['\u{200b}', '\u{ad}'], "");
        if builder.is_in_code() {
            builder.write(&words, offset);
            return;
        }
        if self.is_after_span
            && words.starts_with(char::is_alphanumeric)
            && builder.words().ends_with(char::is_alphanumeric)
        {
            builder.write(" ", offset);
        }
        self.is_after_span = false;
        builder.write(&words.replace(['\n', '\t'], " "), offset);
    }

    fn start(&mut self, element: &Element, builder: &mut BlockBuilder) {
        let name = element.name();
        match name.as_str() {
            _ if SKIPPED_ELEMENTS.contains(&name.as_str()) && !element.tag.self_closing => {
                self.skipped = Some(name);
            }
            "title" => builder.start(Role::Heading(0)),
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                builder.start(Role::Heading(usize::from(name.as_bytes()[1] - b'0')));
            }
            "pre" => builder.start(Role::Code(String::new())),
            "code" | "tt" | "kbd" if !builder.is_in_code() => builder.write("`", element.start()),
            "br" => builder.boundary(),
            "table" => builder.end_table(),
            "thead" => self.is_in_table_head = true,
            "tbody" => self.is_in_table_head = false,
            "tr" => builder.end_row(),
            "td" | "th" => builder.start_cell(CellShape {
                is_header: name == "th" || self.is_in_table_head,
                rows: element.number("rowspan"),
                columns: element.number("colspan"),
            }),
            "ul" | "ol" | "dl" | "details" => {
                builder.boundary();
                self.push(name, ElementKind::List);
            }
            "li" => self.start_container(name, Container::Item, builder),
            "dt" | "summary" => self.start_container(name, Container::Term, builder),
            _ if element.is_badge() && builder.is_in_paragraph() => {
                builder.boundary();
                self.push(name, ElementKind::Badge);
            }
            _ if is_block_element(&name) && !builder.is_in_code() => builder.boundary(),
            _ if is_block_element(&name) || PLAIN_ELEMENTS.contains(&name.as_str()) => {}
            _ => self.start_component(element, builder),
        }
    }

    fn end(&mut self, name: &str, offset: usize, builder: &mut BlockBuilder) {
        if let Some(skipped) = &self.skipped {
            if skipped == name {
                self.skipped = None;
            }
            return;
        }
        match name {
            // A term's container also holds its definition.
            "title" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "pre" | "dt" | "summary" => {
                builder.end();
            }
            "code" | "tt" | "kbd" if !builder.is_in_code() => builder.write("`", offset),
            "td" | "th" => builder.end_cell(),
            // Some pages put all their rows in the head.
            "tr" | "thead" => {
                builder.end_row();
                self.is_in_table_head = false;
            }
            "table" => builder.end_table(),
            _ => {
                self.close_up_to(name, builder);
                self.is_after_span = matches!(name, "span" | "strong" | "b");
                if is_block_element(name) {
                    builder.boundary();
                }
            }
        }
    }

    fn start_container(&mut self, name: String, container: Container, builder: &mut BlockBuilder) {
        // The end tag of the one before may be left out.
        if self.open.last().is_some_and(|last| last.name == name) {
            self.close_up_to(&name, builder);
        }
        builder.start(Role::Title(container));
        self.push(name, ElementKind::Container);
    }

    /// Such as `<Accordion title="…">` or `<ResponseField name="…" type="404">`.
    fn start_component(&mut self, element: &Element, builder: &mut BlockBuilder) {
        let mut titles = TITLE_ATTRIBUTES.iter();
        let Some(title) = titles.find_map(|key| element.attribute(key)) else {
            return;
        };
        builder.start(Role::Title(Container::Term));
        builder.write(&title, element.start());
        builder.end();
        for key in DETAIL_ATTRIBUTES {
            if let Some(value) = element.attribute(key) {
                let label = if is_status_list(&value) {
                    "status"
                } else {
                    key
                };
                builder.write(&format!("{label}: {value}"), element.start());
                builder.end();
            }
        }
        if element.tag.self_closing {
            builder.close();
        } else {
            self.push(element.name(), ElementKind::Container);
        }
    }

    fn push(&mut self, name: String, kind: ElementKind) {
        if self.open.len() < MAX_OPEN_ELEMENTS {
            self.open.push(OpenElement { name, kind });
        }
    }

    /// Closes the innermost element of this name, and any that were left open within it.
    fn close_up_to(&mut self, name: &str, builder: &mut BlockBuilder) {
        let Some(index) = self.open.iter().rposition(|element| element.name == name) else {
            return;
        };
        for element in self.open.drain(index..).rev() {
            match element.kind {
                ElementKind::Container => builder.close(),
                ElementKind::Badge => builder.end_as_item(),
                ElementKind::List => {}
            }
        }
    }
}

struct Element {
    tag: StartTag<usize>,
    /// Where the piece of HTML that has the tag starts in the page.
    offset: usize,
}

impl Element {
    fn name(&self) -> String {
        String::from_utf8_lossy(&self.tag.name).into_owned()
    }

    fn start(&self) -> usize {
        self.offset + self.tag.span.start
    }

    fn attribute(&self, key: &str) -> Option<String> {
        let value = self.tag.attributes.get(key.as_bytes())?;
        Some(String::from_utf8_lossy(&value.value).into_owned())
    }

    /// 1 if the attribute is missing or wrong.
    fn number(&self, key: &str) -> usize {
        let value = self.attribute(key).unwrap_or_default();
        value.trim().parse().unwrap_or(1)
    }

    fn is_badge(&self) -> bool {
        let class = self.attribute("class").unwrap_or_default();
        self.name() == "span" && ["badge", "status"].iter().any(|word| class.contains(word))
    }
}
