//! A file's text: its name, its encoding and positions in it.

mod buffer;
mod encoding;
mod excerpt;
mod paths;
mod position;
mod text;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub use buffer::Buffer;
pub use encoding::Encoding;
use encoding::decode;
pub use excerpt::Excerpt;
pub use paths::{URI_PATH, normalize, relative_name};
use position::LineIndex;
pub use position::Position;
pub use text::Text;

/// The largest file that errlint reads. It also keeps byte offsets within 32 bits after decoding.
pub const SIZE_LIMIT: u64 = 512 * 1024 * 1024;
pub const TOO_LARGE: &str = "it is larger than the limit of 512 MiB";

#[derive(Debug)]
pub struct Source {
    /// Absolute. References resolve against it.
    pub path: PathBuf,
    /// What reports call the file.
    pub name: Arc<str>,
    pub text: Text,
    pub encoding: Encoding,
    /// Built when the first position is asked for. A file without findings never needs it.
    line_index: OnceLock<LineIndex>,
}

impl Source {
    pub fn new(path: PathBuf, name: Arc<str>, text: String) -> Self {
        Self::from_text(path, name, Text::Heap(text), Encoding::Utf8)
    }

    /// Text that is no file, such as an example written as a string.
    pub fn detached(text: String) -> Self {
        Self::new(PathBuf::new(), Arc::from(""), text)
    }

    /// Decodes a file's bytes, in whichever encoding they seem to be.
    pub fn from_bytes(path: PathBuf, name: Arc<str>, bytes: Vec<u8>) -> Self {
        let decoded = decode(bytes);
        Self::from_text(path, name, Text::Heap(decoded.text), decoded.encoding)
    }

    /// Like `from_bytes`, but plain UTF-8, which nearly every large file is, is not copied.
    pub fn from_buffer(path: PathBuf, name: Arc<str>, bytes: Buffer<u8>) -> Self {
        if Encoding::from_first_bytes(&bytes) != Encoding::Utf8 {
            return Self::from_bytes(path, name, bytes.to_vec());
        }
        match Text::from_utf8(bytes) {
            Ok(text) => Self::from_text(path, name, text, Encoding::Utf8),
            Err(bytes) => Self::from_bytes(path, name, bytes.to_vec()),
        }
    }

    fn from_text(path: PathBuf, name: Arc<str>, text: Text, encoding: Encoding) -> Self {
        Self {
            path,
            name,
            text,
            encoding,
            line_index: OnceLock::new(),
        }
    }

    /// The line and column of a byte offset. An offset past the end counts as the end.
    pub fn position(&self, offset: usize) -> Position {
        let index = self.line_index.get_or_init(|| LineIndex::new(&self.text));
        index.position(&self.text, self.text.floor_char_boundary(offset))
    }

    pub fn excerpt(&self, span: Range<usize>) -> Excerpt {
        Excerpt::around(&self.text, span)
    }

    /// The line ending that the file uses, judged by its first line.
    pub fn newline(&self) -> &'static str {
        let Some(line_end) = self.text.find(['\n', '\r']) else {
            return "\n";
        };
        match self.text.as_bytes()[line_end..] {
            [b'\r', b'\n', ..] => "\r\n",
            [b'\r', ..] => "\r",
            _ => "\n",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn source(text: &str) -> Source {
        Source::detached(text.to_owned())
    }

    fn from_buffer(bytes: &[u8]) -> Source {
        Source::from_buffer(PathBuf::new(), "".into(), Buffer::Heap(bytes.to_vec()))
    }

    #[test]
    fn the_first_line_ending_counts() {
        assert_eq!(source("a").newline(), "\n");
        assert_eq!(source("a\nb\r\n").newline(), "\n");
        assert_eq!(source("a\r\nb\n").newline(), "\r\n");
        assert_eq!(source("a\rb").newline(), "\r");
    }

    #[test]
    fn an_offset_within_a_character_or_past_the_end_moves_back() {
        assert_eq!(source("aé").position(2), Position { line: 1, column: 2 });
        assert_eq!(source("aé").position(99), Position { line: 1, column: 3 });
    }

    #[test]
    fn a_buffer_is_decoded_unless_it_is_plain_utf8() {
        assert_eq!(&*from_buffer("é".as_bytes()).text, "é");
        assert_eq!(&*from_buffer("\u{feff}é".as_bytes()).text, "é");
        assert_eq!(&*from_buffer(b"\xE9").text, "é");
        assert_eq!(&*from_buffer(b"a\0b\0").text, "ab");
    }
}
