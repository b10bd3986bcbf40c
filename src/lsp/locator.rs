//! Turns errlint's places in files into the protocol's.

use std::ops::Range;
use std::path::{Path, PathBuf};

use lsp_types::Range as LspRange;
use rustc_hash::FxHashMap;

use super::buffers::Buffers;
use super::protocol::outgoing::Location as LspLocation;
use super::text::Text;
use crate::text::location::Location;

/// It reads each file only once, so it must not be kept across edits.
pub struct Locator<'b> {
    buffers: &'b Buffers,
    /// By the name that findings give them.
    files: FxHashMap<String, File>,
}

struct File {
    path: PathBuf,
    text: Text,
}

impl<'b> Locator<'b> {
    pub fn new(buffers: &'b Buffers) -> Self {
        Self {
            buffers,
            files: FxHashMap::default(),
        }
    }

    /// The true path of a finding's file.
    pub fn path(&mut self, location: &Location) -> &Path {
        &self.file(&location.file).path
    }

    /// The bytes that a finding's location covers.
    pub fn span(&mut self, location: &Location) -> Range<usize> {
        let text = &self.file(&location.file).text;
        text.finding_offset(location.start)..text.finding_offset(location.end)
    }

    pub fn locate(&mut self, location: &Location) -> LspLocation {
        let span = self.span(location);
        self.locate_span(&location.file, span)
    }

    pub fn locate_span(&mut self, name: &str, span: Range<usize>) -> LspLocation {
        let buffers = self.buffers;
        let file = self.file(name);
        LspLocation {
            uri: buffers.uri(&file.path),
            range: file.text.range(span),
        }
    }

    pub fn range(&mut self, name: &str, span: Range<usize>) -> LspRange {
        self.file(name).text.range(span)
    }

    fn file(&mut self, name: &str) -> &File {
        self.files.entry(name.to_owned()).or_insert_with(|| {
            let path = self.buffers.path_of(name);
            // A finding may be about a file that is missing. It is shown at the file's start.
            let text = self.buffers.text(&path).unwrap_or_default();
            File { path, text }
        })
    }
}
