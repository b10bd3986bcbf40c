//! Decides which files may be edited, and remembers each as it was on the disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::lint::fix::Fix;
use crate::project::errors::cause_of;
use crate::project::files::Files;
use crate::project::git::{GitError, Repository};
use crate::project::run::CheckRequest;
use crate::text::source::Source;

/// The files that fixes have asked for so far, by true path.
#[derive(Default)]
pub struct Originals {
    editable: BTreeMap<PathBuf, Source>,
    refused: BTreeMap<PathBuf, Refusal>,
}

/// Why a file must be left as it is.
#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("git ignores it, and could not show or undo a change. Name it to fix it")]
    IgnoredByGit,
    #[error("git could not say whether it ignores it. Name it to fix it")]
    GitFailed,
    #[error("{}", cause_of(.0))]
    Unreadable(#[from] io::Error),
    #[error("it has bytes that its encoding does not allow, which writing it would change")]
    InvalidBytes,
}

impl Originals {
    /// Whether all the files of a fix may be edited. A file is read when it is first asked for.
    pub fn may_apply(&mut self, files: &Files, request: &CheckRequest, fix: &Fix) -> bool {
        for edit in &fix.edits {
            self.read_once(files, request, &edit.path);
            if self.refused.contains_key(&edit.path) {
                return false;
            }
        }
        true
    }

    fn read_once(&mut self, files: &Files, request: &CheckRequest, path: &Path) {
        if self.editable.contains_key(path) || self.refused.contains_key(path) {
            return;
        }
        match read_for_editing(files, request, path) {
            Ok(source) => {
                self.editable.insert(path.to_owned(), source);
            }
            Err(refusal) => {
                self.refused.insert(path.to_owned(), refusal);
            }
        }
    }

    /// `None` unless the file was asked for and may be edited.
    pub fn get(&self, path: &Path) -> Option<&Source> {
        self.editable.get(path)
    }

    pub fn notes_on_refusals(&self, files: &Files) -> Vec<String> {
        self.refused
            .iter()
            .map(|(path, refusal)| format!("left {} as it is: {refusal}", files.name(path)))
            .collect()
    }

    /// Those that the overlay has a new text for.
    pub fn into_edited(self, files: &Files) -> Vec<Source> {
        self.editable
            .into_values()
            .filter(|source| files.overlay.contains_key(&source.path))
            .collect()
    }
}

fn read_for_editing(files: &Files, request: &CheckRequest, path: &Path) -> Result<Source, Refusal> {
    let mut named_paths = request.paths.iter();
    let is_named_by_user = named_paths.any(|named| files.true_path_of(named) == path);
    if !is_named_by_user {
        refuse_if_ignored(path)?;
    }

    let bytes = fs::read(path)?;
    let source = Source::from_bytes(path.to_owned(), files.name(path), bytes.clone());
    // Decoding replaces invalid bytes, so then the text does not lead back to the same file.
    if source.encoding.encode(&source.text) != Some(bytes) {
        return Err(Refusal::InvalidBytes);
    }
    Ok(source)
}

fn refuse_if_ignored(path: &Path) -> Result<(), Refusal> {
    let Some(repository) = Repository::holding(path) else {
        return Ok(());
    };
    match repository.ignores(path) {
        Ok(false) | Err(GitError::NotARepository) => Ok(()),
        Ok(true) => Err(Refusal::IgnoredByGit),
        Err(_) => Err(Refusal::GitFailed),
    }
}
