//! Tells what a file is that nobody has named: a spec, a catalog, or none of errlint's business.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::git::LFS_POINTER;
use crate::model::catalog::Catalog;
use crate::model::spec::Dialect;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::source::Source;
use crate::text::syntax::Document;

/// `None` for any other YAML or JSON.
pub fn spec_in(source: Source) -> Result<Option<Document>, InvalidDocument> {
    if !Dialect::is_mentioned_in(&source.text) && !may_have_unknown_version(&source.text) {
        return Ok(None);
    }
    match Document::parse(source) {
        Ok(document) if is_spec(&document) => Ok(Some(document)),
        Ok(document) => {
            refuse_spec_in_second_document(&document)?;
            Ok(None)
        }
        Err(error) if was_meant_as_spec(&error.file.text) => Err(error.into()),
        Err(_) => Ok(None),
    }
}

/// Told without parsing, as for `openapi: ${VERSION}`.
fn may_have_unknown_version(text: &str) -> bool {
    (has_key(text, "openapi") || has_key(text, "swagger")) && has_key(text, "paths")
}

fn has_key(text: &str, key: &str) -> bool {
    for start in memchr::memmem::find_iter(text.as_bytes(), key) {
        let rest = &text[start + key.len()..];
        if rest.trim_start_matches(['"', '\'', ' ']).starts_with(':') {
            return true;
        }
    }
    false
}

/// One whose version errlint does not know is a spec too, and fails the run.
fn is_spec(document: &Document) -> bool {
    let root = document.root();
    let version = root.get("openapi").or(root.get("swagger"));
    let has_paths = root
        .entries_of("paths")
        .any(|(path, _)| path.text().starts_with('/'));
    let is_known =
        Dialect::is_claimed_by(document) && Dialect::is_mentioned_in(&document.source.text);
    is_known || (has_paths && version.is_some_and(|version| !version.is_map()))
}

fn refuse_spec_in_second_document(document: &Document) -> Result<(), InvalidDocument> {
    let source = &document.source;
    let Some(offset) = document.second_document() else {
        return Ok(());
    };
    if !source.text.get(offset..).is_some_and(has_version_line) {
        return Ok(());
    }
    let message = format!(
        "cannot read {}: its spec is not its first YAML document",
        source.name
    );
    let help =
        "Keep the spec alone in its file, or list the file under `exclude` in .errlint.yaml.";
    Err(InvalidDocument::new(
        Location::in_source(source, offset..offset + 1),
        message,
        help,
    ))
}

fn has_version_line(text: &str) -> bool {
    text.split(['\n', '\r'])
        .any(|line| !line.starts_with([' ', '#']) && Dialect::is_mentioned_in(line))
}

/// A broken spec must fail the run, but not a template that holds one as indented text.
fn was_meant_as_spec(text: &str) -> bool {
    let is_json = text.trim_start().starts_with('{') && !text.trim_start().starts_with("{{");
    (is_json && Dialect::is_mentioned_in(text)) || has_version_line(text)
}

/// For a file that is too large to be read whole.
pub fn starts_like_spec(path: &Path) -> io::Result<bool> {
    const START_LENGTH: u64 = 1 << 16;
    let mut start = Vec::new();
    File::open(path)?
        .take(START_LENGTH)
        .read_to_end(&mut start)?;
    Ok(Dialect::is_mentioned_in(&String::from_utf8_lossy(&start)))
}

/// For a file whose text cannot be had.
pub fn is_named_like_contract(path: &Path) -> bool {
    let name = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    ["errors", "openapi", "swagger"].contains(&name.as_str())
}

/// `None` unless it parses, and claims to be a catalog.
pub fn catalog_document_in(source: &Source) -> Option<Document> {
    if !source.text.contains("errlint") {
        return None;
    }
    let copy = Source::new(
        source.path.clone(),
        source.name.clone(),
        source.text.to_owned(),
    );
    Document::parse(copy).ok().filter(Catalog::is_claimed_by)
}

/// What a checkout without Git LFS leaves in the place of a file.
pub fn is_lfs_pointer(source: &Source) -> bool {
    source.text.starts_with(LFS_POINTER)
}

pub fn lfs_pointer(source: &Source) -> InvalidDocument {
    let message = format!("cannot read {}: it is only a Git LFS pointer", source.name);
    let help = "Run `git lfs pull`. With actions/checkout, set `lfs: true`.";
    InvalidDocument::new(Location::in_source(source, 0..0), message, help)
}
