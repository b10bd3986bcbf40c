//! Tells what a file is by its name or its text, since it may not parse.

use std::path::Path;

use crate::lint::settings::FILE_NAMES;

/// The settings or the baseline.
pub fn is_configuration(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| name.to_string_lossy().starts_with(".errlint"))
}

pub fn is_settings(path: &Path) -> bool {
    FILE_NAMES.iter().any(|name| path.ends_with(name))
}

pub fn may_be_catalog(text: &str) -> bool {
    text.contains("errlint:") || text.contains("\"errlint\"")
}
