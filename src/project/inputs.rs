//! Writes a command's output, but never over a spec or a catalog that was named by mistake.

use std::path::Path;

use super::catalogs::is_meant_as_catalog;
use super::errors::{Protected, WriteError};
use super::files::{Files, parse};
use super::paths::true_path;
use super::possible_spec::{Opened, PossibleSpec};
use super::walk::has_spec_extension;
use super::write::{Staged, stage_edited_text, write_atomically};
use crate::text::source::Source;
use crate::text::syntax::{Document, Node};

const FRAGMENT_KEYS: [&str; 12] = [
    "$ref",
    "type",
    "properties",
    "allOf",
    "oneOf",
    "anyOf",
    "enum",
    "schema",
    "schemas",
    "content",
    "responses",
    "description",
];

pub fn write_report(files: &Files, path: &Path, text: &str) -> Result<(), WriteError> {
    refuse_to_replace_input(files, path)?;
    refuse_to_replace_contract(files, path)?;
    write_file(files, path, text)
}

/// Writes an export or a drafted catalog.
pub fn write_generated_file(files: &Files, path: &Path, text: &str) -> Result<(), WriteError> {
    refuse_to_replace_input(files, path)?;
    refuse_to_replace_operations(files, path)?;
    write_file(files, path, text)
}

/// Gives a file that was read a new text, in the encoding that it has.
pub fn replace_text(original: &Source, text: &str) -> Result<(), WriteError> {
    let result = stage_edited_text(original, text).and_then(Staged::commit);
    result.map_err(|source| WriteError::Failed {
        path: original.name.as_ref().into(),
        source,
    })
}

/// Writes a file whole or not at all, whatever it holds.
pub fn write_file(files: &Files, path: &Path, text: &str) -> Result<(), WriteError> {
    let Err(source) = write_atomically(&files.absolute(path), text.as_bytes()) else {
        return Ok(());
    };
    let path = path.to_owned();
    if source.kind() == std::io::ErrorKind::NotFound {
        return Err(WriteError::NoFolder { path });
    }
    Err(WriteError::Failed { path, source })
}

fn refuse_to_replace_input(files: &Files, output: &Path) -> Result<(), WriteError> {
    if files.is_input(&files.absolute(output)) {
        return Err(refusal(files, output, Protected::Input));
    }
    Ok(())
}

/// A run that stops early has not read all of its inputs, and none reads what only successes refer to.
/// So the file itself is asked too.
fn refuse_to_replace_contract(files: &Files, output: &Path) -> Result<(), WriteError> {
    let path = files.absolute(output);
    if is_spec_or_catalog(files, &path) {
        return Err(refusal(files, output, Protected::SpecOrCatalog));
    }
    if existing_document(files, &path).is_some_and(|document| looks_like_fragment(document.root()))
    {
        return Err(refusal(files, output, Protected::PartOfSpec));
    }
    Ok(())
}

/// For output that may replace its own last version, which can be a catalog, or a spec without paths.
fn refuse_to_replace_operations(files: &Files, output: &Path) -> Result<(), WriteError> {
    let path = files.absolute(output);
    if !is_spec_or_catalog(files, &path) || is_meant_as_catalog(files, &path) {
        return Ok(());
    }
    let has_paths = match existing_document(files, &path) {
        Some(spec) => spec.root().entries_of("paths").next().is_some(),
        // An export with a merge conflict in it must still be replaced.
        None => {
            let source = files.read(&path).map_err(WriteError::UnreadableTarget)?;
            source.text.lines().any(starts_with_url_path)
        }
    };
    if has_paths {
        Err(refusal(files, output, Protected::SpecWithOperations))
    } else {
        Ok(())
    }
}

fn starts_with_url_path(line: &str) -> bool {
    line.trim_start_matches([' ', '"', '\'']).starts_with('/')
}

/// `None` if there is no such file, or it is not valid YAML or JSON.
fn existing_document(files: &Files, path: &Path) -> Option<Document> {
    if !path.is_file() || !has_spec_extension(path) {
        return None;
    }
    files.read(path).and_then(parse).ok()
}

/// Whether a file is a spec or a catalog, or a broken one.
pub fn is_spec_or_catalog(files: &Files, path: &Path) -> bool {
    if !path.is_file() || !has_spec_extension(path) {
        return false;
    }
    let candidate = PossibleSpec {
        path: path.to_owned(),
        true_path: true_path(path),
        is_named: false,
    };
    is_meant_as_catalog(files, path) || !matches!(candidate.open(files), Ok(Opened::Other))
}

fn refusal(files: &Files, output: &Path, reason: Protected) -> WriteError {
    WriteError::Refused {
        name: files.name(output),
        reason,
    }
}

/// A schema, a response, a path item, or a map of such things. No report has one of these keys so near its top.
fn looks_like_fragment(root: Node<'_>) -> bool {
    let has_keyword = |map: Node<'_>| FRAGMENT_KEYS.iter().any(|key| map.get(key).is_some());
    has_keyword(root) || root.entries().any(|(_, value)| has_keyword(value))
}
