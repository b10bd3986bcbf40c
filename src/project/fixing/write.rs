//! Writes the fixed texts to the disk.

use std::io;

use crate::project::errors::WriteError;
use crate::project::files::Files;
use crate::project::write::{Staged, stage_edited_text};
use crate::text::source::Source;

/// Replaces each of `originals` with its text in the overlay.
///
/// The fixes were tried together, and only some of them might do harm. So no file is replaced until
/// all are ready.
pub fn write_fixes(files: &Files, originals: &[Source]) -> Result<(), Vec<WriteError>> {
    let ready = stage_all(files, originals)?;
    commit_all(ready)
}

/// A fixed text that is ready to take the place of its original.
struct ReadyFile<'s> {
    original: &'s Source,
    staged: Staged,
}

fn stage_all<'s>(
    files: &Files,
    originals: &'s [Source],
) -> Result<Vec<ReadyFile<'s>>, Vec<WriteError>> {
    let mut ready = Vec::new();
    let mut errors = Vec::new();
    for original in originals {
        match stage_fixed_text(files, original) {
            Ok(staged) => ready.push(ReadyFile { original, staged }),
            Err(source) => {
                let name = original.name.clone();
                errors.push(WriteError::FixNotStaged { name, source });
            }
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    Ok(ready)
}

fn stage_fixed_text(files: &Files, original: &Source) -> io::Result<Staged> {
    let fixed_text = files.overlay.get(&original.path);
    stage_edited_text(original, fixed_text.map_or(&original.text, String::as_str))
}

/// A file that fails does not stop the others.
fn commit_all(ready: Vec<ReadyFile<'_>>) -> Result<(), Vec<WriteError>> {
    let mut errors = Vec::new();
    for file in ready {
        if let Err(source) = file.staged.commit() {
            let name = file.original.name.clone();
            errors.push(WriteError::FixNotCommitted { name, source });
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    Ok(())
}
