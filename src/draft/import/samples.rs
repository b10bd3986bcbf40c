//! Reads the sample bodies in a page's code blocks.

use super::block::{Block, BlockKind};
use crate::model::catalog::{FieldPath, Step, values_at};
use crate::text::source::Source;
use crate::text::syntax::{Document, Node};

const MAX_SAMPLES: usize = 1000;
const MAX_DEPTH: usize = 3;
const MAX_FIELDS: usize = 200;
const MAX_KEYS_PER_OBJECT: usize = 64;

/// A JSON object that the page shows.
pub struct Sample(Document);

pub struct SampleField<'s> {
    pub path: FieldPath,
    pub value: Node<'s>,
}

pub fn samples(blocks: &[Block]) -> Vec<Sample> {
    blocks
        .iter()
        .filter_map(|block| match &block.kind {
            BlockKind::Code(code) => Sample::parse(code),
            _ => None,
        })
        .take(MAX_SAMPLES)
        .collect()
}

impl Sample {
    /// `None` for code that is no JSON object. Text around the braces, such as HTTP headers, is
    /// ignored. So are comments and `...`, and YAML's flow style forgives trailing commas.
    fn parse(code: &str) -> Option<Self> {
        let start = code.find('{')?;
        let end = code.rfind('}')?;
        let has_quoted_key = code.contains("\":");
        if end < start || !has_quoted_key {
            return None;
        }
        let lines: Vec<&str> = code[start..=end]
            .lines()
            .map(without_comment)
            .filter(|line| !matches!(line.trim(), "..." | "…"))
            .collect();
        match Document::parse(Source::detached(lines.join("\n"))) {
            Ok(document) if document.root().is_map() => Some(Self(document)),
            _ => None,
        }
    }

    /// Its fields at every depth, in the order in which they are written.
    pub fn fields(&self) -> Vec<SampleField<'_>> {
        let mut fields = Vec::new();
        add_fields_within(self.0.root(), &FieldPath::default(), &mut fields);
        fields
    }

    pub fn value_at(&self, path: &FieldPath) -> Option<Node<'_>> {
        values_at(self.0.root(), path.steps()).first().copied()
    }
}

fn without_comment(line: &str) -> &str {
    line.split_once(" // ").map_or(line, |(code, _)| code)
}

/// The first item of a list speaks for all.
fn add_fields_within<'s>(container: Node<'s>, path: &FieldPath, fields: &mut Vec<SampleField<'s>>) {
    if path.steps().len() >= MAX_DEPTH {
        return;
    }
    let named = container
        .entries()
        .filter(|(key, _)| !key.text().is_empty());
    for (key, value) in named.take(MAX_KEYS_PER_OBJECT) {
        add_field(value, path.join(Step::Key(key.text().into())), fields);
    }
    if let Some(item) = container.items().next() {
        add_field(item, path.join(Step::Items), fields);
    }
}

fn add_field<'s>(value: Node<'s>, path: FieldPath, fields: &mut Vec<SampleField<'s>>) {
    if fields.len() >= MAX_FIELDS {
        return;
    }
    fields.push(SampleField {
        path: path.clone(),
        value,
    });
    add_fields_within(value, &path, fields);
}
