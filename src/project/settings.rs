//! Finds and reads the settings file.

use std::path::{Path, PathBuf};

use super::errors::InvalidDocuments;
use super::files::Files;
use super::paths::true_path;
use crate::lint::settings::{FILE_NAMES, Settings};

/// Reads the file that was `given`, or else the nearest at or above `folder`. With neither, the
/// defaults apply.
pub fn load_settings(
    files: &Files,
    given: Option<&Path>,
    folder: &Path,
) -> Result<Settings, InvalidDocuments> {
    let path = match given {
        Some(path) => Some(path.to_owned()),
        None => nearest_settings(files, folder),
    };
    let Some(path) = path else {
        return Ok(Settings::without_file(files.current_folder().to_owned()));
    };
    Ok(Settings::read(files.parse_input(&path)?, &true_path)?)
}

fn nearest_settings(files: &Files, start: &Path) -> Option<PathBuf> {
    for folder in start.ancestors() {
        for name in FILE_NAMES {
            let path = folder.join(name);
            if files.is_file(&path) {
                return Some(path);
            }
        }
    }
    None
}
