//! A file's text: its name, its encoding and positions in it.

mod buffer;
mod decode;
mod paths;
mod position;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub use buffer::{Buffer, Text};
pub use decode::Encoding;
pub use paths::{URI_PATH, normalize, relative_name};
pub use position::Position;

/// The largest file that errlint reads. It also keeps byte offsets within 32 bits after decoding.
pub const SIZE_LIMIT: u64 = 512 * 1024 * 1024;
pub const TOO_LARGE: &str = "it is larger than the limit of 512 MiB";

/// Characters kept on each side of a finding, so that a minified file shows a window and not its whole line.
const EXCERPT_MARGIN: usize = 48;
const EXCERPT_SPAN: usize = 96;

#[derive(Debug)]
pub struct Source {
    /// Absolute; references resolve against it.
    pub path: PathBuf,
    /// What reports call the file.
    pub name: Arc<str>,
    pub text: Text,
    pub encoding: Encoding,
    lines: OnceLock<position::LineIndex>,
}

/// The part of one line around a span.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Excerpt {
    pub text: String,
    pub highlight: Range<usize>,
}

impl Source {
    pub fn from_bytes(path: PathBuf, name: Arc<str>, bytes: Vec<u8>) -> Self {
        let (text, encoding) = decode::decode(bytes);
        Self {
            encoding,
            ..Self::new(path, name, text)
        }
    }

    /// Plain UTF-8, which nearly every large file is, stays where it was read to.
    pub fn from_buffer(path: PathBuf, name: Arc<str>, bytes: Buffer<u8>) -> Self {
        match if Encoding::announced(&bytes).is_none() {
            Text::from_utf8(bytes)
        } else {
            Err(bytes)
        } {
            Ok(text) => Self {
                text,
                ..Self::new(path, name, String::new())
            },
            Err(bytes) => Self::from_bytes(path, name, bytes.to_vec()),
        }
    }

    pub fn new(path: PathBuf, name: Arc<str>, text: String) -> Self {
        Self {
            path,
            name,
            text: Text::Heap(text),
            encoding: Encoding::Utf8,
            lines: OnceLock::new(),
        }
    }

    /// Text that is no file, such as an example written as a string.
    pub fn detached(text: String) -> Self {
        Self::new(PathBuf::new(), Arc::from(""), text)
    }

    fn lines(&self) -> &position::LineIndex {
        self.lines
            .get_or_init(|| position::LineIndex::new(&self.text))
    }

    pub fn position(&self, offset: usize) -> Position {
        self.lines()
            .position(&self.text, self.text.floor_char_boundary(offset))
    }

    pub fn excerpt(&self, span: Range<usize>) -> Excerpt {
        let is_break = |c: &char| matches!(c, '\n' | '\r');
        let start = self.text.floor_char_boundary(span.start);
        let before: usize = self.text[..start]
            .chars()
            .rev()
            .take_while(|c| !is_break(c))
            .take(EXCERPT_MARGIN)
            .map(char::len_utf8)
            .sum();
        let width = |from: usize, most: usize| -> usize {
            self.text[from..]
                .chars()
                .take_while(|c| !is_break(c))
                .take(most)
                .map(char::len_utf8)
                .sum()
        };
        let end = self
            .text
            .floor_char_boundary(span.end)
            .clamp(start, start + width(start, EXCERPT_SPAN));
        let (from, to) = (start - before, end + width(end, EXCERPT_MARGIN));
        let cut_before = self.text[..from]
            .chars()
            .next_back()
            .is_some_and(|c| !is_break(&c));
        let cut_after = self.text[to..]
            .chars()
            .next()
            .is_some_and(|c| !is_break(&c));
        let (open, close) = (
            if cut_before { "…" } else { "" },
            if cut_after { "…" } else { "" },
        );
        let shift = open.len() + before;
        Excerpt {
            text: format!("{open}{}{close}", &self.text[from..to]),
            highlight: shift..shift + end - start,
        }
    }

    /// The line ending that the file uses.
    pub fn newline(&self) -> &'static str {
        match self.text.find(['\n', '\r']).map(|at| &self.text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }
}
