//! Which files a fix may edit, and writing them back.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use crate::project::errors::{WriteError, cause_of};
use crate::project::files::Files;
use crate::project::git::{GitError, Repository};
use crate::project::paths::true_path;
use crate::project::run::CheckRequest;
use crate::project::write::{Staged, stage};
use crate::text::source::Source;

/// The files that fixes would edit, by true path: each as it is on the disk, or why it must be left.
#[derive(Default)]
pub struct Originals(BTreeMap<PathBuf, Result<Source, String>>);

impl Originals {
    pub fn may_edit(&mut self, files: &Files, request: &CheckRequest, path: &Path) -> bool {
        if !self.0.contains_key(path) {
            self.0
                .insert(path.to_owned(), read_if_editable(files, request, path));
        }
        self.get(path).is_some()
    }

    pub fn get(&self, path: &Path) -> Option<&Source> {
        self.0.get(path)?.as_ref().ok()
    }

    pub fn refusals(&self, files: &Files) -> Vec<String> {
        let refused = self
            .0
            .iter()
            .filter_map(|(path, original)| Some((path, original.as_ref().err()?)));
        refused
            .map(|(path, cause)| format!("left {} as it is: {cause}", files.name(path)))
            .collect()
    }

    /// Those that the overlay has a new text for.
    pub fn into_edited(self, files: &Files) -> Vec<Source> {
        self.0
            .into_values()
            .flatten()
            .filter(|source| files.overlay.contains_key(&source.path))
            .collect()
    }
}

fn read_if_editable(files: &Files, request: &CheckRequest, path: &Path) -> Result<Source, String> {
    let is_named = request
        .paths
        .iter()
        .any(|named| true_path(&files.absolute(named)) == path);
    if !is_named && let Some(repository) = Repository::holding(path) {
        match repository.ignores(path) {
            Ok(false) | Err(GitError::NotARepository) => {}
            Ok(true) => {
                return Err(
                    "git ignores it, and could not show or undo a change. Name it to fix it"
                        .to_owned(),
                );
            }
            Err(_) => {
                return Err("git could not say whether it ignores it. Name it to fix it".to_owned());
            }
        }
    }
    let bytes = std::fs::read(path).map_err(|error| cause_of(&error))?;
    let source = Source::from_bytes(path.to_owned(), files.name(path), bytes.clone());
    if source.encoding.encode(&source.text) != Some(bytes) {
        return Err(
            "it has bytes that its encoding does not allow, which writing it would change"
                .to_owned(),
        );
    }
    Ok(source)
}

/// Writes the overlay's texts. The fixes were checked together, so every file is made ready before any is replaced.
pub fn write_fixes(files: &Files, originals: &[Source]) -> Result<(), Vec<WriteError>> {
    let mut staged = Vec::new();
    let mut errors = Vec::new();
    for original in originals {
        match stage_fixed(files, original) {
            Ok(file) => staged.push(file),
            Err(source) => errors.push(WriteError::FixNotStaged {
                name: original.name.clone(),
                source,
            }),
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    for (original, file) in originals.iter().zip(staged) {
        if let Err(source) = file.commit() {
            errors.push(WriteError::FixNotCommitted {
                name: original.name.clone(),
                source,
            });
        }
    }
    if errors.is_empty() {
        Ok(())
    } else {
        Err(errors)
    }
}

fn stage_fixed(files: &Files, original: &Source) -> io::Result<Staged> {
    if original.encoding.encode(&original.text) != Some(std::fs::read(&original.path)?) {
        return Err(io::Error::other("it was changed while errlint ran"));
    }
    let fixed = files
        .overlay
        .get(&original.path)
        .and_then(|text| original.encoding.encode(text));
    stage(
        &original.path,
        fixed.ok_or_else(|| io::Error::other("its encoding cannot hold the fixed text"))?,
    )
}
