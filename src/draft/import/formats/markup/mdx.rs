//! Rewrites MDX and its like as plain Markdown with HTML in it.
//!
//! Between the tags of a component stands Markdown, usually indented, which a Markdown parser
//! would take for HTML or for code. So each such tag gets a paragraph of its own, and what follows
//! it loses its indentation.

use super::html::is_block_element;
use crate::draft::import::formats::line::{Line, lines_of};
use crate::draft::import::formats::rewritten::Rewritten;
use crate::draft::import::words::pattern::Pattern;

const LONGEST_TAG: usize = 4000;

static TAG_START: Pattern = Pattern::new(r"^</?(?<name>[A-Za-z][\w.]*)(?:[\s/>]|$)");
/// The callouts and tabs of MkDocs, Docusaurus and GitBook.
static CALLOUT: Pattern = Pattern::new(r#"^(?:!!! |\?\?\?\+? |=== "|:::|\{%)"#);
static TITLED_CALLOUT: Pattern = Pattern::new(r#"^[?=]{3}[^"]*"(?<title>.+)""#);

pub fn as_plain_markdown(page: &str) -> Rewritten {
    let mut rewriter = Rewriter {
        page,
        markdown: Rewritten::default(),
        indent: Some(0),
        closing_mark: None,
        done: 0,
    };
    for line in lines_of(page) {
        rewriter.add_line(line);
    }
    rewriter.markdown
}

struct Rewriter<'t> {
    page: &'t str,
    markdown: Rewritten,
    /// What the lines lose. After a tag, the next line of text sets it.
    indent: Option<usize>,
    /// What ends the code or the comment that the current line is in.
    closing_mark: Option<&'t str>,
    /// The end of the last tag, which may be some lines ahead.
    done: usize,
}

impl<'t> Rewriter<'t> {
    fn add_line(&mut self, whole_line: Line<'t>) {
        if self.closing_mark.is_some() {
            self.add_verbatim_line(whole_line);
            return;
        }
        let mut line = whole_line;
        loop {
            if self.done > line.offset {
                if self.done >= line.offset + line.text.len() {
                    return;
                }
                line = line.after(self.done - line.offset);
            }
            if !self.add_tag(line.trimmed()) {
                break;
            }
        }
        if CALLOUT.is_match(line.trimmed().text) {
            self.add_callout(line.trimmed());
            return;
        }
        self.closing_mark = closing_mark_for(line.trimmed().text);
        self.add_text(line);
    }

    fn add_verbatim_line(&mut self, line: Line<'t>) {
        self.add_text(line);
        let Some(mark) = self.closing_mark else {
            return;
        };
        let is_fence = mark.starts_with(['`', '~']);
        let is_closed = if is_fence {
            line.text.ends_with(mark)
        } else {
            line.text.contains(mark)
        };
        if !is_closed {
            return;
        }
        self.closing_mark = None;
        // A fence at the end of a line of code was meant to close it, though it does not.
        if is_fence && !line.trimmed().text.starts_with(mark) {
            self.markdown.push(&format!("{mark}\n"), line.offset);
        }
    }

    fn add_text(&mut self, mut line: Line<'t>) {
        if !line.is_blank() {
            // A line that stands further left has left the component.
            let indent = line.indent().min(self.indent.unwrap_or(usize::MAX));
            self.indent = Some(indent);
            line = line.dedented(indent);
        }
        self.markdown.push(line.text, line.offset);
        let rest = &self.page[line.offset + line.text.len()..];
        let is_hard_break = !line.is_blank() && rest.starts_with("  ");
        self.markdown.text += if is_hard_break { "  \n" } else { "\n" };
    }

    fn add_callout(&mut self, line: Line<'t>) {
        self.markdown.text.push('\n');
        if let Some(groups) = TITLED_CALLOUT.first_match(line.text) {
            let heading = format!("###### {}\n", groups.get("title"));
            self.markdown.push(&heading, line.offset);
        }
        self.indent = None;
    }

    /// Returns whether the line starts with the tag of a component or a block.
    fn add_tag(&mut self, line: Line<'t>) -> bool {
        let Some(groups) = TAG_START.first_match(line.text) else {
            return false;
        };
        let name = groups.get("name");
        if !name.starts_with(char::is_uppercase) && !is_block_element(name) {
            return false;
        }
        let Some(tag) = read_tag(&self.page[line.offset..]) else {
            return false;
        };
        self.markdown.text.push('\n');
        self.markdown.push(&tag.html, line.offset);
        self.markdown.text += "\n\n";
        self.done = line.offset + tag.length;
        self.indent = None;
        true
    }
}

/// What will end the code, comment or script that this line starts and does not end.
fn closing_mark_for(line: &str) -> Option<&str> {
    for fence in ['`', '~'] {
        let info = line.trim_start_matches(fence);
        let mark = &line[..line.len() - info.len()];
        if mark.len() >= 3 && !info.contains(fence) {
            return Some(mark);
        }
    }
    let marks = [
        ("<!--", "-->"),
        ("<pre", "</pre>"),
        ("<script", "</script>"),
        ("<style", "</style>"),
    ];
    let (_, closing) = marks
        .into_iter()
        .find(|(opening, closing)| line.starts_with(opening) && !line.contains(closing))?;
    Some(closing)
}

struct HtmlTag {
    /// On one line, and with `name={value}` as `name="value"`.
    html: String,
    /// Of the tag as it was written.
    length: usize,
}

fn read_tag(text: &str) -> Option<HtmlTag> {
    let mut html = String::new();
    let mut quote = None;
    let mut braces = 0_usize;
    for (offset, character) in text.char_indices().take(LONGEST_TAG) {
        match character {
            '\n' => html.push(' '),
            _ if quote.is_some() => {
                html.push(character);
                if quote == Some(character) {
                    quote = None;
                }
            }
            '{' | '}' => {
                let outer_braces = braces;
                braces = if character == '{' {
                    braces + 1
                } else {
                    braces.checked_sub(1)?
                };
                if outer_braces == 0 || braces == 0 {
                    html.push('"');
                }
            }
            '"' | '\'' | '`' if braces > 0 => {}
            '"' | '\'' => {
                html.push(character);
                quote = Some(character);
            }
            '<' if braces == 0 && offset > 0 => return None,
            '>' if braces == 0 => {
                html.push('>');
                let length = offset + 1;
                return Some(HtmlTag { html, length });
            }
            _ => html.push(character),
        }
    }
    None
}
