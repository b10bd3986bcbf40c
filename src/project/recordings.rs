//! Tells a recording's format by its start, and reads JSON Lines as a stream.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use super::files::{Files, STANDARD_INPUT, read_within_limit};
use crate::model::resolve::LoadError;
use crate::model::traffic::{Recorded, is_curl, read_curl, read_har, read_record};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::source::{Encoding, Position, Source};
use crate::text::syntax::Document;

const SNIFFED: u64 = 4096;
const LONGEST_LINE: u64 = 64 << 20;

pub fn read_recording(
    files: &Files,
    path: &Path,
    take: &mut dyn FnMut(Recorded),
) -> Result<(), InvalidDocument> {
    let cannot = |error: io::Error| files.cannot_read(path, &LoadError::from(error));
    let mut input: Box<dyn Read> = if path == Path::new(STANDARD_INPUT) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(files.absolute(path)).map_err(cannot)?)
    };
    let mut start = Vec::new();
    input
        .by_ref()
        .take(SNIFFED)
        .read_to_end(&mut start)
        .map_err(cannot)?;
    let opening = Source::from_bytes(path.to_owned(), files.name(path), start.clone());
    let mut input = BufReader::with_capacity(1 << 16, Cursor::new(start).chain(input));
    let text = opening.text.trim_start();
    let is_har = text
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with("\"log\""))
        || path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("har"));
    let is_one_document = is_har
        || text.starts_with('[') && text[1..].trim_start().starts_with(['{', ']'])
        || text.lines().next().is_some_and(|first| first.trim() == "{");
    let is_lines = !is_one_document && !is_curl(text);
    if is_lines && !text.is_empty() && !text.lines().any(|line| line.trim_start().starts_with('{'))
    {
        return Err(not_a_recording(files, path));
    }
    if is_lines && !matches!(opening.encoding, Encoding::Utf16 { .. }) {
        return read_lines(&mut input, take).map_err(cannot);
    }
    let bytes = read_within_limit(input, 0).map_err(|error| files.cannot_read(path, &error))?;
    let source = Source::from_bytes(path.to_owned(), opening.name.clone(), bytes);
    if is_one_document {
        return read_document(files, path, source, take);
    }
    if is_lines {
        return read_lines(&mut source.text.as_bytes(), take).map_err(cannot);
    }
    read_curl(&source).for_each(take);
    Ok(())
}

fn read_document(
    files: &Files,
    path: &Path,
    source: Source,
    take: &mut dyn FnMut(Recorded),
) -> Result<(), InvalidDocument> {
    // The place only: a parser's own words, and the line, could hold a secret.
    let document = Document::parse(source).map_err(|error| {
        let location = Location::at(
            error.file.name.clone(),
            error.file.position(error.span.start),
        );
        InvalidDocument::new(
            location.clone(),
            format!(
                "cannot read {}: it is not valid JSON at line {}",
                location.file, location.start.line
            ),
            "Record it again: the file may be cut short.",
        )
    })?;
    let root = document.root();
    match read_har(root) {
        Some(entries) => entries.for_each(take),
        None if root.is_list() || root.get("status").is_some() => {
            root.one_or_many().for_each(|record| {
                take(read_record(
                    record,
                    document.source.position(record.span().start),
                ))
            })
        }
        None => return Err(not_a_recording(files, path)),
    }
    Ok(())
}

fn not_a_recording(files: &Files, path: &Path) -> InvalidDocument {
    files.invalid(
        path,
        format!("cannot read {}: it is not a recording", files.name(path)),
        "errlint reads HAR, JSON Lines and the output of `curl -i`.",
    )
}

fn read_lines(input: &mut dyn BufRead, take: &mut dyn FnMut(Recorded)) -> io::Result<()> {
    let (mut line, mut at) = (Vec::new(), Position { line: 0, column: 1 });
    loop {
        line.clear();
        at.line = at.line.saturating_add(1);
        match input.take(LONGEST_LINE).read_until(b'\n', &mut line)? as u64 {
            0 => return Ok(()),
            LONGEST_LINE if line.last() != Some(&b'\n') => {
                input.skip_until(b'\n')?;
                take(Err((
                    at,
                    "it is longer than the limit of 64 MiB".to_owned(),
                )));
            }
            _ if line.trim_ascii().is_empty() => {}
            _ => take(
                Document::from_json(&String::from_utf8_lossy(&line)).map_or_else(
                    || Err((at, "it is not valid JSON".to_owned())),
                    |record| read_record(record.root(), at),
                ),
            ),
        }
    }
}
