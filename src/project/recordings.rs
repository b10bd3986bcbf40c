//! Tells a recording's format by its start, and reads JSON Lines as a stream.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use super::files::{Files, STANDARD_INPUT, read_within_limit};
use crate::model::resolve::LoadError;
use crate::model::traffic::{
    BrokenRecord, Exchange, RecordError, is_cassette, is_curl, is_curl_log, read_curl,
    read_exchanges, read_record,
};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::source::{Encoding, Position, Source};
use crate::text::syntax::{Document, Node};

pub const FORMATS_HELP: &str = "errlint reads HAR, JSON Lines, VCR cassettes, newman's JSON report and the output of `curl -i`.";

/// How many bytes are read to tell the format.
const START_LENGTH: u64 = 4096;
const READ_BUFFER_SIZE: usize = 1 << 16;
const LONGEST_LINE: u64 = 64 << 20;
const DOCUMENT_EXTENSIONS: [&str; 3] = ["har", "yaml", "yml"];
const RECORDING_EXTENSIONS: [&str; 3] = ["har", "jsonl", "ndjson"];

/// Is given each record in turn, so that a long recording is never held whole.
type Receiver<'r> = &'r mut dyn FnMut(Result<Exchange, BrokenRecord>);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    /// HAR, a cassette, newman's report, a list of records, or a single record over several lines.
    Document,
    JsonLines,
    Curl,
    /// The output of `curl -v`, which cannot be read.
    CurlLog,
}

pub fn read_recording(
    files: &Files,
    path: &Path,
    receive: Receiver<'_>,
) -> Result<(), InvalidDocument> {
    let cannot_read = |error: io::Error| files.cannot_read(path, &LoadError::from(error));
    let mut input = open(files, path).map_err(cannot_read)?;
    let mut first_bytes = Vec::new();
    input
        .by_ref()
        .take(START_LENGTH)
        .read_to_end(&mut first_bytes)
        .map_err(cannot_read)?;
    let start = Source::from_bytes(path.to_owned(), files.name(path), first_bytes.clone());
    let Some(format) = Format::of(path, &start.text) else {
        return Err(not_a_recording(files, path));
    };

    let mut input =
        BufReader::with_capacity(READ_BUFFER_SIZE, Cursor::new(first_bytes).chain(input));
    // UTF-16 must be decoded before it can be split into lines.
    if format == Format::JsonLines && !matches!(start.encoding, Encoding::Utf16 { .. }) {
        return read_lines(&mut input, receive).map_err(cannot_read);
    }
    let bytes = read_within_limit(input, 0).map_err(|error| files.cannot_read(path, &error))?;
    let source = Source::from_bytes(path.to_owned(), start.name.clone(), bytes);
    read_recorded_text(files, path, source, receive)
}

/// Whether a file that could also be an error page or a table of errors is a recording.
pub fn is_recording(source: &Source) -> bool {
    let text = source.text.trim_start();
    let extension = source.path.extension().unwrap_or_default();
    if RECORDING_EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
        || text.starts_with("HTTP/")
        || is_cassette(&text[..text.floor_char_boundary(START_LENGTH as usize)])
    {
        return true;
    }
    let first_line = text.lines().next().unwrap_or("");
    let Some(document) = Document::from_json(text).or_else(|| Document::from_json(first_line))
    else {
        return false;
    };
    let has_response =
        |record: Node<'_>| record.get("status").is_some() && record.get("body").is_some();
    read_exchanges(document.root()).is_some() || document.root().one_or_many().any(has_response)
}

/// For a recording that is in memory as a whole.
pub fn read_recorded_text(
    files: &Files,
    path: &Path,
    source: Source,
    receive: Receiver<'_>,
) -> Result<(), InvalidDocument> {
    let cannot_read = |error: io::Error| files.cannot_read(path, &LoadError::from(error));
    let start = &source.text[..source.text.floor_char_boundary(START_LENGTH as usize)];
    let Some(format) = Format::of(path, start) else {
        return Err(not_a_recording(files, path));
    };
    match format {
        Format::Document => read_document(files, path, source, receive),
        Format::JsonLines => read_lines(&mut source.text.as_bytes(), receive).map_err(cannot_read),
        Format::Curl => {
            for exchange in read_curl(&source) {
                receive(Ok(exchange));
            }
            Ok(())
        }
        Format::CurlLog => Err(files.invalid(
            path,
            format!(
                "cannot read {}: it is the output of `curl -v`, which mixes its log with the body",
                files.name(path)
            ),
            "Record it again with `curl -si`.",
        )),
    }
}

fn open(files: &Files, path: &Path) -> io::Result<Box<dyn Read>> {
    if path == Path::new(STANDARD_INPUT) {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(files.absolute(path))?))
}

impl Format {
    /// `None` if the file is no recording.
    fn of(path: &Path, start: &str) -> Option<Self> {
        let start = start.trim_start();
        let extension = path.extension().unwrap_or_default();
        let is_named_document = DOCUMENT_EXTENSIONS
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known));
        if is_named_document || starts_like_document(start) {
            return Some(Self::Document);
        }
        if is_cassette(start) && !start.starts_with("HTTP/") {
            return Some(Self::Document);
        }
        if is_curl(start) {
            return Some(Self::Curl);
        }
        if is_curl_log(start) {
            return Some(Self::CurlLog);
        }
        if start.is_empty() || start.lines().any(|line| line.trim_start().starts_with('{')) {
            return Some(Self::JsonLines);
        }
        None
    }
}

fn starts_like_document(start: &str) -> bool {
    if let Some(in_list) = start.strip_prefix('[') {
        return in_list.trim_start().starts_with(['{', ']']);
    }
    let Some(in_map) = start.strip_prefix('{') else {
        return false;
    };
    let is_har = in_map.trim_start().starts_with("\"log\"");
    let rest_of_first_line = in_map.lines().next().unwrap_or("");
    is_har || rest_of_first_line.trim().is_empty()
}

fn read_document(
    files: &Files,
    path: &Path,
    source: Source,
    receive: Receiver<'_>,
) -> Result<(), InvalidDocument> {
    let document = match Document::parse(source) {
        Ok(document) => document,
        Err(error) => return Err(syntax_error(&error.file, error.span.start)),
    };
    let root = document.root();
    if let Some(entries) = read_exchanges(root) {
        for entry in entries {
            receive(entry);
        }
    } else if root.is_list() || root.get("status").is_some() {
        for record in root.one_or_many() {
            let position = document.source.position(record.span().start);
            receive(read_record(record, position));
        }
    } else {
        return Err(not_a_recording(files, path));
    }
    Ok(())
}

/// It gives only the place, because the parser's own words, and the line, could hold a secret.
fn syntax_error(source: &Source, offset: usize) -> InvalidDocument {
    let is_json = source.text.trim_start().starts_with(['{', '[']);
    let language = if is_json { "JSON" } else { "YAML" };
    let position = source.position(offset);
    InvalidDocument::new(
        Location::at(source.name.clone(), position),
        format!(
            "cannot read {}: it is not valid {language} at line {}",
            source.name, position.line
        ),
        "Record it again: the file may be cut short.",
    )
}

fn not_a_recording(files: &Files, path: &Path) -> InvalidDocument {
    files.invalid(
        path,
        format!("cannot read {}: it is not a recording", files.name(path)),
        FORMATS_HELP,
    )
}

fn read_lines(input: &mut dyn BufRead, receive: Receiver<'_>) -> io::Result<()> {
    let mut line = Vec::new();
    let mut at = Position { line: 0, column: 1 };
    loop {
        line.clear();
        at.line = at.line.saturating_add(1);
        let length = input.take(LONGEST_LINE).read_until(b'\n', &mut line)?;
        if length == 0 {
            return Ok(());
        }
        if length as u64 == LONGEST_LINE && line.last() != Some(&b'\n') {
            input.skip_until(b'\n')?;
            receive(Err(BrokenRecord::new(at, RecordError::TooLong)));
        } else if !line.trim_ascii().is_empty() {
            read_line(&line, at, receive);
        }
    }
}

fn read_line(line: &[u8], at: Position, receive: Receiver<'_>) {
    let Some(document) = Document::from_json(&String::from_utf8_lossy(line)) else {
        return receive(Err(BrokenRecord::new(at, RecordError::NotJson)));
    };
    let root = document.root();
    // A whole recording may be written on one line.
    if root.get("status").is_none()
        && let Some(exchanges) = read_exchanges(root)
    {
        for exchange in exchanges {
            receive(exchange);
        }
    } else {
        receive(read_record(root, at));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn format_of(start: &str) -> Option<Format> {
        Format::of(Path::new("recording"), start)
    }

    #[test]
    fn one_json_value_is_told_from_a_record_on_each_line() {
        assert_eq!(format_of(r#"{"log": {"entries""#), Some(Format::Document));
        assert_eq!(format_of("[\n  {\"status\": 404"), Some(Format::Document));
        assert_eq!(format_of("{\r\n  \"status\": 404"), Some(Format::Document));
        assert_eq!(
            format_of("{\"status\": 404}\n{\"sta"),
            Some(Format::JsonLines)
        );
    }

    #[test]
    fn a_log_may_start_with_lines_that_are_no_records() {
        assert_eq!(
            format_of("[info] started\n{\"status\": 404}"),
            Some(Format::JsonLines)
        );
        assert_eq!(format_of("[info] started\n[info] stopped"), None);
    }
}
