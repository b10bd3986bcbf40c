//! Small changes to a document's text that leave everything around them as it is written.

use std::ops::Range;
use std::path::PathBuf;

use super::node::plain_kind;
use super::tree::{Kind, flag};
use super::{Node, NodeId};
use crate::text::words::is_unprintable;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub path: PathBuf,
    pub span: Range<usize>,
    pub text: String,
    /// The node that it changes, in the document that it was made for.
    pub node: NodeId,
    pub intent: Intent,
}

/// What an edit means to do to the tree. The edited text is checked against it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Intent {
    Rewrite(String),
    Insert(Vec<(String, Literal)>),
    Append(Vec<String>),
}

/// A value to write into a document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Text(String),
    /// A number or a boolean.
    Bare(String),
    List(Vec<Literal>),
    Map(Vec<(String, Literal)>),
}

impl Literal {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn bare(value: impl ToString) -> Self {
        Self::Bare(value.to_string())
    }

    pub fn entry(key: impl ToString, value: Self) -> Self {
        Self::Map(vec![(key.to_string(), value)])
    }

    /// On one line, in YAML's flow style or as JSON.
    pub fn inline(&self, json: bool) -> String {
        match self {
            Self::Text(text) => string(text, json),
            Self::Bare(text) => text.clone(),
            Self::List(items) => {
                format!(
                    "[{}]",
                    items
                        .iter()
                        .map(|item| item.inline(json))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
            Self::Map(entries) if entries.is_empty() => "{}".to_owned(),
            Self::Map(entries) => {
                let entries: Vec<_> = entries
                    .iter()
                    .map(|(key, value)| inline_entry(key, value, json))
                    .collect();
                format!("{{ {} }}", entries.join(", "))
            }
        }
    }
}

/// Bare where every YAML reader takes it for the same string, and in quotes otherwise.
fn string(text: &str, json: bool) -> String {
    let simple = text.starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '$' | '/'))
        && !text.ends_with(' ')
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "_-./$+*|()' ;".contains(c));
    let old_boolean = ["y", "n", "yes", "no", "on", "off"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text));
    if !json && simple && !old_boolean && plain_kind(text) == Kind::String {
        return text.to_owned();
    }
    let escape = |c: char| {
        if is_unprintable(c) {
            format!("\\u{:04x}", c as u32)
        } else {
            c.to_string()
        }
    };
    serde_json::Value::from(text)
        .to_string()
        .chars()
        .map(escape)
        .collect()
}

fn inline_entry(key: &str, value: &Literal, json: bool) -> String {
    format!("{}: {}", string(key, json), value.inline(json))
}

fn block_entry(key: &str, value: &Literal, line_start: &str) -> String {
    match value {
        Literal::Map(entries) if !entries.is_empty() => {
            let deeper = format!("{line_start}  ");
            let lines: String = entries
                .iter()
                .map(|(key, value)| format!("{deeper}{}", block_entry(key, value, &deeper)))
                .collect();
            format!("{}:{lines}", string(key, false))
        }
        other => inline_entry(key, other, false),
    }
}

/// Each returns `None` where it sees that the text cannot be changed safely. `Document::edited` has the last word.
impl Node<'_> {
    /// Changes a scalar's value inside the quotes that it has. The new text must need no escaping.
    pub fn rewrite(self, text: &str) -> Option<Edit> {
        let in_place = self.scalar().is_some() && !self.has(flag::UNESCAPED) && !self.is_aliased();
        let slot = self.slot();
        let span = slot.first as usize..(slot.first + slot.length) as usize;
        in_place.then(|| self.edit(span, text.to_owned(), Intent::Rewrite(text.to_owned())))
    }

    /// Adds entries to a map.
    pub fn insert(self, entries: &[(String, Literal)]) -> Option<Edit> {
        if !self.is_map() {
            return None;
        }
        let json = self.quotes_everything();
        let intent = Intent::Insert(entries.to_vec());
        if self.has(flag::FLOW) {
            return self.extend_flow(
                entries
                    .iter()
                    .map(|(key, value)| inline_entry(key, value, json))
                    .collect(),
                intent,
            );
        }
        // A block scalar that keeps its trailing empty lines would lose them to the new entry.
        self.document
            .source
            .text
            .get(self.span())
            .filter(|text| !text.contains("|+") && !text.contains(">+"))?;
        let first_key = self
            .entries()
            .map(|(key, _)| key)
            .find(|key| key.parent() == Some(self))?;
        let indent = self.line_before(first_key.span().start)?.chars().count();
        let line_start = format!("{}{}", self.document.source.newline(), " ".repeat(indent));
        let text = entries
            .iter()
            .map(|(key, value)| format!("{line_start}{}", block_entry(key, value, &line_start)))
            .collect();
        let end = self.block_end(first_key.span().start, |depth, _| depth >= indent)?;
        Some(self.edit(end..end, text, intent))
    }

    /// Adds strings to a list.
    pub fn append(self, items: &[&str]) -> Option<Edit> {
        if !self.is_list() {
            return None;
        }
        let json = self.quotes_everything();
        let intent = Intent::Append(items.iter().map(|item| (*item).to_owned()).collect());
        if self.has(flag::FLOW) {
            return self.extend_flow(
                items.iter().map(|item| string(item, json)).collect(),
                intent,
            );
        }
        let first = self
            .items()
            .find(|item| item.parent() == Some(self))?
            .span()
            .start;
        let lead = self.line_before(first)?;
        let indent = lead
            .trim_end()
            .strip_suffix('-')
            .filter(|spaces| spaces.trim().is_empty())?
            .len();
        let end = self.block_end(first, |depth, line| {
            depth > indent || (depth == indent && line.starts_with('-'))
        })?;
        let newline = self.document.source.newline();
        let text = items
            .iter()
            .map(|item| format!("{newline}{lead}{}", string(item, json)))
            .collect();
        Some(self.edit(end..end, text, intent))
    }

    fn quotes_everything(self) -> bool {
        let first = self
            .entries()
            .map(|(key, _)| key)
            .chain(self.items())
            .next();
        let quoted = |node: Node<'_>| {
            self.document.source.text.as_bytes().get(node.span().start) == Some(&b'"')
        };
        self.document.is_json || (self.has(flag::FLOW) && first.is_some_and(quoted))
    }

    /// What stands before `offset` on its line, if it is only indentation and list dashes.
    fn line_before(&self, offset: usize) -> Option<&str> {
        let before = self.document.source.text.get(..offset)?;
        let rest = before.trim_end_matches([' ', '-']);
        (rest.is_empty() || rest.ends_with(['\n', '\r'])).then(|| &before[rest.len()..])
    }

    /// The end of the last line of the block that starts at `offset`.
    fn block_end(self, offset: usize, belongs: impl Fn(usize, &str) -> bool) -> Option<usize> {
        let (mut at, mut end) = (offset, offset);
        for (index, line) in self
            .document
            .source
            .text
            .get(offset..)?
            .split(['\n', '\r'])
            .enumerate()
        {
            let content = line.trim_start_matches(' ');
            let inside = index == 0
                || (at < self.span().end && self.ends_in_brackets_or_quotes())
                || (belongs(line.len() - content.len(), content)
                    && !matches!(line.trim_end(), "---" | "..."));
            if !content.trim().is_empty() && inside {
                end = at + line.len();
            } else if !content.trim().is_empty() && !content.starts_with('#') {
                break;
            }
            at += line.len() + 1;
        }
        // Readers disagree on whether a block scalar that ends the file has a line end. After an addition it would.
        let is_at_end = end == self.document.source.text.len();
        if is_at_end && self.ends_in_block_scalar() {
            None
        } else {
            Some(end)
        }
    }

    fn ends_in_block_scalar(self) -> bool {
        let last_child = |node: &Self| {
            node.entries()
                .next_back()
                .map(|(_, value)| value)
                .or(node.items().next_back())
        };
        let last = std::iter::successors(Some(self), last_child)
            .take(super::NESTING_LIMIT)
            .last()
            .unwrap_or(self);
        last.text().ends_with('\n')
    }

    /// Their last lines may be indented less than the block is.
    fn ends_in_brackets_or_quotes(self) -> bool {
        self.document
            .source
            .text
            .get(..self.span().end)
            .is_some_and(|text| text.ends_with([']', '}', '"', '\'']))
    }

    /// Adds members in brackets. In a collection of several lines they go first, so that no line needs a new comma.
    fn extend_flow(self, members: Vec<String>, intent: Intent) -> Option<Edit> {
        let (source, span) = (&self.document.source, self.span());
        let written = source.text.get(span.clone())?;
        let inside = written.strip_prefix(['{', '['])?.strip_suffix(['}', ']'])?;
        let lead = &inside[..inside.len() - inside.trim_start().len()];
        let (at, text) = if inside.trim().is_empty() {
            (span.start + 1, members.join(", "))
        } else if lead.contains(['\n', '\r']) {
            let indent = lead.rsplit(['\n', '\r']).next().unwrap_or_default();
            (
                span.start + 1,
                members
                    .iter()
                    .map(|member| format!("{}{indent}{member},", source.newline()))
                    .collect(),
            )
        } else if inside.contains(['\n', '\r']) || inside.trim_end().ends_with(',') {
            (
                span.start + 1 + lead.len(),
                format!("{}, ", members.join(", ")),
            )
        } else {
            (
                span.start + 1 + inside.trim_end().len(),
                format!(", {}", members.join(", ")),
            )
        };
        Some(self.edit(at..at, text, intent))
    }

    fn edit(self, span: Range<usize>, text: String, intent: Intent) -> Edit {
        Edit {
            path: self.document.source.path.clone(),
            span,
            text,
            node: self.id,
            intent,
        }
    }
}
