//! `--update-baseline`, for `check` and `verify`.

use std::path::Path;

use super::error::CommandError;
use crate::project::{BaselineFile, BaselineUpdate, Files, write_file};
use crate::text::words::count;

pub const NOT_ALL_READ: &str = "not everything could be read";

/// Returns a note for the user.
pub fn write_baseline(
    files: &Files,
    old: &BaselineFile,
    update: &BaselineUpdate,
) -> Result<String, CommandError> {
    let name = files.name(&old.path);
    let json = match update.baseline.to_json() {
        Ok(json) => json,
        Err(source) => return Err(CommandError::SerializeBaseline { name, source }),
    };
    write_file(files, Path::new(&*name), &json)?;

    let entries = count(update.baseline.len(), "entry");
    let added = update.baseline.without(&old.baseline).len();
    let dropped = update.dropped.len();
    Ok(format!(
        "wrote {name}: {entries}, {added} added, {dropped} dropped"
    ))
}

/// Tells the user why the baseline was not updated.
pub fn kept_note(files: &Files, baseline: &BaselineFile, reason: &str) -> String {
    format!(
        "{} was left as it is, because {reason}",
        files.name(&baseline.path)
    )
}
