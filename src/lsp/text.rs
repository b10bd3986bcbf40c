//! The protocol's positions, which count UTF-16 units, and its URIs.

use std::ops::Range;
use std::path::{Path, PathBuf};

use percent_encoding::{percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

use crate::project::true_path;
use crate::text::source::{Position, URI_PATH};

pub fn path_of(uri: &Value) -> Option<PathBuf> {
    let rest = uri.as_str()?.strip_prefix("file:")?;
    let path = percent_decode_str(
        rest.strip_prefix("//localhost")
            .or(rest.strip_prefix("//"))
            .unwrap_or(rest),
    )
    .decode_utf8()
    .ok()?;
    // `/c:/work` is a drive on Windows.
    Some(true_path(Path::new(if cfg!(windows) {
        path.trim_start_matches('/')
    } else {
        &path
    })))
}

pub fn uri_of(path: &Path) -> String {
    let path = path.to_string_lossy();
    let path = if cfg!(windows) {
        format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/")).into()
    } else {
        path
    };
    format!("file://{}", utf8_percent_encode(&path, URI_PATH))
}

#[derive(Default)]
pub struct Text {
    text: String,
    /// Where each of the protocol's lines starts. A lone carriage return ends one.
    lines: Vec<usize>,
    /// Where each line of a finding's position starts. As for git, only a line feed ends one, if the text has any.
    counted_lines: Vec<usize>,
}

impl Text {
    pub fn new(text: String) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|at| bytes[*at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        let lines: Vec<usize> = [0].into_iter().chain(ends.map(|at| at + 1)).collect();
        let has_line_feed = text.contains('\n');
        let is_counted = |start: &usize| *start == 0 || !has_line_feed || bytes[start - 1] == b'\n';
        let counted_lines = lines.iter().copied().filter(is_counted).collect();
        Self {
            text,
            lines,
            counted_lines,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn into_string(self) -> String {
        self.text
    }

    /// The line's start, and the line without its end. Past the last line, it is the empty end of the text.
    fn line(&self, starts: &[usize], index: usize) -> (usize, &str) {
        let [start, end] = [index, index.saturating_add(1)]
            .map(|index| starts.get(index).copied().unwrap_or(self.text.len()));
        (start, self.text[start..end].trim_end_matches(['\n', '\r']))
    }

    pub fn offset(&self, position: &Value) -> Option<usize> {
        let ((start, line), mut units) = (
            self.line(&self.lines, position["line"].as_u64()? as usize),
            position["character"].as_u64()? as usize,
        );
        let fits = |character: &char| {
            units
                .checked_sub(character.len_utf16())
                .map(|rest| units = rest)
                .is_some()
        };
        Some(
            start
                + line
                    .chars()
                    .take_while(fits)
                    .map(char::len_utf8)
                    .sum::<usize>(),
        )
    }

    /// The offset of one of errlint's own positions.
    pub fn offset_of(&self, position: Position) -> usize {
        let ((start, line), before) = (
            self.line(&self.counted_lines, position.line as usize - 1),
            position.column as usize - 1,
        );
        start
            + if line.is_ascii() {
                before.min(line.len())
            } else {
                line.char_indices()
                    .nth(before)
                    .map_or(line.len(), |(at, _)| at)
            }
    }

    pub fn range(&self, span: Range<usize>) -> Value {
        let [start, end] = [span.start, span.end].map(|offset| {
            let offset = self.text.floor_char_boundary(offset);
            let line = self.lines.partition_point(|start| *start <= offset).saturating_sub(1);
            let before = &self.text[self.lines.get(line).copied().unwrap_or(0)..offset];
            json!({ "line": line, "character": if before.is_ascii() { before.len() } else { before.encode_utf16().count() } })
        });
        json!({ "start": start, "end": end })
    }

    /// After one of the editor's changes, which replaces a range or else the whole text.
    pub fn changed(mut self, change: &Value) -> Self {
        let range = self
            .offset(&change["range"]["start"])
            .zip(self.offset(&change["range"]["end"]));
        let (start, end) = range.unwrap_or((0, self.text.len()));
        self.text.replace_range(
            start..end.max(start),
            change["text"].as_str().unwrap_or_default(),
        );
        Self::new(self.text)
    }

    /// The word around an offset: a slug, or a value that holds one.
    pub fn word(&self, offset: usize) -> Range<usize> {
        let is_part =
            |character: char| !character.is_whitespace() && !"\"'`,[]{}".contains(character);
        let start = self.text[..offset].trim_end_matches(is_part).len();
        let end = self.text.len() - self.text[offset..].trim_start_matches(is_part).len();
        start..start + self.text[start..end].trim_end_matches(':').len()
    }
}
