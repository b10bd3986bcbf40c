//! The place in a file that a request is about.

use std::ops::Range;
use std::path::PathBuf;

use super::buffers::Buffers;
use super::protocol::incoming::CursorParams;
use super::text::Text;

pub struct Cursor {
    pub path: PathBuf,
    pub text: Text,
    pub offset: usize,
    /// The end of the selection, which is `offset` if nothing is selected.
    pub selection_end: usize,
}

impl Cursor {
    /// `None` if the request has no position, or its file cannot be read.
    pub fn of(params: &CursorParams, buffers: &Buffers) -> Option<Self> {
        let path = params.text_document.uri.to_path()?;
        let text = buffers.text(&path)?;
        let offset = text.offset(params.position.or(params.range.start)?);
        let selection_end = match params.range.end {
            Some(end) => text.offset(end).max(offset),
            None => offset,
        };
        Some(Self {
            path,
            text,
            offset,
            selection_end,
        })
    }

    pub fn word_span(&self) -> Range<usize> {
        self.text.word_span(self.offset)
    }

    pub fn word(&self) -> &str {
        &self.text.as_str()[self.word_span()]
    }
}
