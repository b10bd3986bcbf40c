//! Reads the settings of a revision.

use super::lookup::{History, Lookup};
use crate::lint::settings::Settings;
use crate::project::errors::InvalidDocuments;
use crate::project::files::parse;
use crate::project::paths::true_path;

/// The older version of today's `settings`. `None` if there was none, or it was invalid.
pub fn read_old_settings(
    history: &History<'_>,
    settings: &Settings,
) -> Result<Option<Settings>, InvalidDocuments> {
    let Some(document) = &settings.document else {
        return Ok(None);
    };
    let path = &document.source.path;
    let source = match history.look_up(path)? {
        Lookup::Found(file) => history.read(&file)?,
        Lookup::New => return Ok(None),
        // Git has no version of them, so today's are the best guess.
        Lookup::Ignored | Lookup::OutsideGit(_) => history.files.read_input(path)?,
    };
    // Settings that were invalid cannot be corrected now, and must not fail the run.
    let Ok(document) = parse(source) else {
        return Ok(None);
    };
    Ok(Settings::read(document, &true_path).ok())
}
