//! A slip of the hand must not put a report in the place of a spec.

use std::path::Path;
use std::sync::PoisonError;

use super::catalogs::is_meant_as_catalog;
use super::discover::{Candidate, Opened};
use super::paths::is_same_file;
use super::walk::has_spec_extension;
use super::{Failure, Workspace, parse, true_path};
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

impl Workspace {
    /// Whether or not it can be read or parsed.
    pub fn note_input(&self, path: &Path) {
        self.inputs
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(path.to_owned());
    }

    pub fn refuse_to_replace_input(&self, output: &Path) -> Result<(), Failure> {
        let target = self.absolute(output);
        let inputs = self.inputs.lock().unwrap_or_else(PoisonError::into_inner);
        if target.is_file()
            && inputs
                .iter()
                .any(|input| is_same_file(&self.folder.join(input), &target))
        {
            return Err(self.refusal(output, "it is one of the inputs"));
        }
        Ok(())
    }

    /// A run that stops early has not read all of its inputs, and none reads what only successes refer to.
    /// So the file itself is asked too.
    pub fn refuse_to_replace_contract(&self, output: &Path) -> Result<(), Failure> {
        let path = self.absolute(output);
        if self.holds_contract(&path) {
            return Err(self.refusal(output, "it is a spec or a catalog"));
        }
        if self
            .existing_document(&path)
            .is_some_and(|document| looks_like_fragment(document.root()))
        {
            return Err(self.refusal(output, "it looks like a part of a spec"));
        }
        Ok(())
    }

    /// For output that may replace its own last version, which can be a catalog, or a spec without paths.
    pub fn refuse_to_replace_operations(&self, output: &Path) -> Result<(), Failure> {
        let path = self.absolute(output);
        if !self.holds_contract(&path) || is_meant_as_catalog(self, &path) {
            return Ok(());
        }
        let has_paths = match self.existing_document(&path) {
            Some(spec) => spec.root().entries_of("paths").next().is_some(),
            // An export with a merge conflict in it must still be replaced.
            None => self
                .peek(&path)?
                .text
                .lines()
                .any(|line| line.trim_start_matches([' ', '"', '\'']).starts_with('/')),
        };
        if has_paths {
            Err(self.refusal(output, "it is a spec with operations of its own"))
        } else {
            Ok(())
        }
    }

    fn existing_document(&self, path: &Path) -> Option<Document> {
        if !path.is_file() || !has_spec_extension(path) {
            return None;
        }
        self.peek(path).and_then(parse).ok()
    }

    /// Whether a file is a spec or a catalog, or a broken one.
    pub fn holds_contract(&self, path: &Path) -> bool {
        if !path.is_file() || !has_spec_extension(path) {
            return false;
        }
        let candidate = Candidate {
            path: path.to_owned(),
            true_path: true_path(path),
            is_named: false,
        };
        is_meant_as_catalog(self, path) || !matches!(self.open(&candidate), Ok(Opened::Other))
    }

    fn refusal(&self, output: &Path, cause: &str) -> Failure {
        self.fail(
            output,
            format!("cannot write {}: {cause}", self.name(output)),
            "Choose another file.",
        )
    }
}

/// A schema, a response, a path item, or a map of such things. No report has one of these keys so near its top.
fn looks_like_fragment(root: Node<'_>) -> bool {
    let has_keyword = |map: Node<'_>| FRAGMENT_KEYS.iter().any(|key| map.get(key).is_some());
    has_keyword(root) || root.entries().any(|(_, value)| has_keyword(value))
}
