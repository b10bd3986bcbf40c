//! Why a text cannot be parsed.

use std::ops::Range;

use crate::text::source::Source;

/// How many levels deep collections may nest.
pub const NESTING_LIMIT: usize = 512;

/// How many entries the merge keys of a document may copy. Without a limit, many maps that merge
/// one large map would fill the memory.
pub const MERGE_LIMIT: usize = 10_000_000;

const LINES_SEARCHED_FOR_COMMENTS: usize = 1000;

/// A file that is neither YAML nor JSON.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {cause}", file.name)]
pub struct SyntaxError {
    pub file: Box<Source>,
    pub span: Range<usize>,
    pub cause: String,
}

/// Where and why one of the two parsers stopped.
#[derive(Debug, thiserror::Error)]
#[error("{kind}")]
pub struct ParseError {
    pub offset: usize,
    pub kind: ParseErrorKind,
}

#[derive(Debug, thiserror::Error)]
pub enum ParseErrorKind {
    #[error("it is not valid JSON: {0}")]
    InvalidJson(String),
    #[error("it is not valid YAML: {0}")]
    InvalidYaml(String),
    #[error("it is not valid YAML: an alias names no anchor")]
    UnknownAnchor,
    #[error("it nests deeper than the limit of {NESTING_LIMIT} levels")]
    TooDeep,
    #[error("its merge keys copy more than the limit of 10 million entries")]
    TooManyMergedEntries,
}

impl SyntaxError {
    /// Points at the character where the parser stopped.
    pub(super) fn new(file: Source, error: &ParseError) -> Self {
        let start = file.text.floor_char_boundary(error.offset);
        let end = file.text.ceil_char_boundary(start + 1);
        Self {
            file: Box::new(file),
            span: start..end,
            cause: error.to_string(),
        }
    }

    /// Names what pasting leaves behind, which is hard to see and which a parser reports obscurely.
    pub fn help(&self) -> &'static str {
        let text = self.file.text.trim_start();
        if text.starts_with("```") {
            "Remove the Markdown fence, the lines of backticks, around the document."
        } else if text.contains(":\u{a0}") || text.contains("\n\u{a0}") {
            "The file has no-break spaces where YAML needs ordinary ones. Replace them."
        } else if text.contains("\n<<<<<<< ") {
            "Resolve the merge conflict in the file."
        } else if is_json_with_comments(text) {
            "JSON has no comments. Remove the lines that start with `//`."
        } else {
            "Correct the file at this place or just before it."
        }
    }
}

fn is_json_with_comments(text: &str) -> bool {
    let mut lines = text.lines().take(LINES_SEARCHED_FOR_COMMENTS);
    text.starts_with(['{', '/']) && lines.any(|line| line.trim_start().starts_with("//"))
}

impl ParseError {
    pub fn new(offset: usize, kind: ParseErrorKind) -> Self {
        Self { offset, kind }
    }

    /// Whether one of errlint's own limits was reached. Another try would reach it too.
    pub fn is_limit(&self) -> bool {
        matches!(
            self.kind,
            ParseErrorKind::TooDeep | ParseErrorKind::TooManyMergedEntries
        )
    }
}
