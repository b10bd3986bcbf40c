//! YAML and JSON as one tree with byte spans.

mod builder;
mod edit;
mod edited;
mod json;
mod node;
mod split;
mod tree;
mod yaml;

use std::ops::Range;
use std::sync::OnceLock;

use crate::text::source::Source;

pub use edit::{Edit, Literal};
pub use json::without_lone_surrogates;
pub use node::Node;
pub use tree::{Kind, NodeId};

pub const NESTING_LIMIT: usize = 512;

#[derive(Debug)]
pub struct Document {
    pub source: Source,
    tree: tree::Tree,
    /// Whether the text is strict JSON, whatever the file is called.
    pub is_json: bool,
    has_identifiers: OnceLock<bool>,
}

/// Why a text is neither YAML nor JSON.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {cause}", file.name)]
pub struct SyntaxError {
    pub file: Box<Source>,
    pub span: Range<usize>,
    pub cause: String,
}

impl SyntaxError {
    /// Names the marks that pasting leaves, which are hard to see and which a parser reports obscurely.
    pub fn help(&self) -> &'static str {
        let text = self.file.text.trim_start();
        if text.starts_with("```") {
            "Remove the Markdown fence, the lines of backticks, around the document."
        } else if text.contains(":\u{a0}") || text.contains("\n\u{a0}") {
            "The file has no-break spaces where YAML needs ordinary ones. Replace them."
        } else if text.contains("\n<<<<<<< ") {
            "Resolve the merge conflict in the file."
        } else if text
            .lines()
            .take(1000)
            .any(|line| line.trim_start().starts_with("//"))
            && text.starts_with(['{', '/'])
        {
            "JSON has no comments. Remove the lines that start with `//`."
        } else {
            "Correct the file at this place or just before it."
        }
    }
}

#[derive(Debug)]
struct Refusal {
    offset: usize,
    cause: String,
    /// A limit holds for both syntaxes, so the other need not be tried.
    is_limit: bool,
}

impl Refusal {
    fn syntax(offset: usize, cause: String) -> Self {
        Self {
            offset,
            cause,
            is_limit: false,
        }
    }

    fn too_deep(offset: usize) -> Self {
        Self {
            offset,
            cause: format!("it nests deeper than the limit of {NESTING_LIMIT} levels"),
            is_limit: true,
        }
    }
}

impl Document {
    pub fn parse(source: Source) -> Result<Self, SyntaxError> {
        let text = &*source.text;
        let read_yaml = || {
            split::parse(text)
                .map_or_else(|| yaml::parse(text), Ok)
                .map(|tree| (tree, false))
        };
        let parsed = if text.trim_start().starts_with(['{', '[']) {
            // YAML's flow style starts the same way; the reader that got further knows the real fault.
            json::parse(text)
                .map(|tree| (tree, true))
                .or_else(|as_json| match as_json.is_limit {
                    true => Err(as_json),
                    false => read_yaml().map_err(|as_yaml| {
                        let named_json = source
                            .path
                            .extension()
                            .is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
                        if as_yaml.is_limit || (as_yaml.offset > as_json.offset && !named_json) {
                            as_yaml
                        } else {
                            as_json
                        }
                    }),
                })
        } else {
            read_yaml()
        };
        match parsed {
            Ok((tree, is_json)) => Ok(Self {
                source,
                tree,
                is_json,
                has_identifiers: OnceLock::new(),
            }),
            Err(Refusal { offset, cause, .. }) => {
                let start = source.text.floor_char_boundary(offset);
                let end = source.text.ceil_char_boundary(start + 1);
                Err(SyntaxError {
                    file: Box::new(source),
                    span: start..end,
                    cause,
                })
            }
        }
    }

    /// Strict JSON held in a string, such as a recorded body.
    pub fn from_json(text: &str) -> Option<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let tree = json::parse(text).ok()?;
        Some(Self {
            source: Source::detached(text.to_owned()),
            tree,
            is_json: true,
            has_identifiers: OnceLock::new(),
        })
    }

    pub fn root(&self) -> Node<'_> {
        self.node(self.tree.root)
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node::new(self, id)
    }

    /// For an id from another reading of the file, which may have changed on the disk since.
    pub fn try_node(&self, id: NodeId) -> Option<Node<'_>> {
        (id.index() < self.tree.nodes.len()).then(|| self.node(id))
    }

    /// Each key that a later one hides, with that later key.
    pub fn duplicate_keys(&self) -> impl Iterator<Item = (Node<'_>, Node<'_>)> {
        self.tree
            .duplicates
            .iter()
            .map(|&(hidden, later)| (self.node(hidden), self.node(later)))
    }

    /// The value of every entry called `key`, at any depth.
    pub fn find_all<'a>(&'a self, key: &'a str) -> impl Iterator<Item = Node<'a>> {
        let present = memchr::memmem::find(self.source.text.as_bytes(), key.as_bytes()).is_some();
        let candidates = if present { self.tree.nodes.len() } else { 0 };
        (0..candidates)
            .map(|index| self.node(NodeId::new(index)))
            .filter(|node| node.is_map())
            .filter_map(move |map| map.get(key))
    }

    /// Whether any `$id` or `$self` may change what a reference means.
    pub fn has_identifiers(&self) -> bool {
        let text = self.source.text.as_bytes();
        *self.has_identifiers.get_or_init(|| {
            memchr::memchr_iter(b'$', text)
                .any(|at| text[at..].starts_with(b"$id") || text[at..].starts_with(b"$self"))
        })
    }

    /// Where a second YAML document starts; only the first is in the tree.
    pub fn second_document(&self) -> Option<usize> {
        self.tree.further_document
    }
}
