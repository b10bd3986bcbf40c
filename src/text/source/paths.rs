//! Path arithmetic that never touches the disk.

use std::borrow::Cow;
use std::iter::zip;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC};

/// The characters of a path that a URI must encode.
pub const URI_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

/// The path without `.` and `..`.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                normal.pop();
            }
            other => normal.push(other),
        }
    }
    normal
}

/// The way from `folder` to `path`, with forward slashes. Both must be absolute.
pub fn relative_name(path: &Path, folder: &Path) -> String {
    if let Some(name) = name_within(path, folder) {
        return name.to_owned();
    }
    let shared = zip(path.components(), folder.components())
        .take_while(|(in_path, in_folder)| in_path == in_folder)
        .count();
    // No relative path leads to another drive.
    if shared == 0 {
        return path.to_string_lossy().into_owned();
    }

    let levels_up = folder.components().count() - shared;
    let mut steps = vec![Cow::Borrowed(".."); levels_up];
    for component in path.components().skip(shared) {
        steps.push(component.as_os_str().to_string_lossy());
    }
    if steps.is_empty() {
        return ".".to_owned();
    }
    steps.join("/")
}

/// A shortcut for the usual path, which lies within the folder.
fn name_within<'p>(path: &'p Path, folder: &Path) -> Option<&'p str> {
    let rest = path.to_str()?.strip_prefix(folder.to_str()?)?;
    rest.strip_prefix('/')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(path: &str, folder: &str) -> String {
        relative_name(Path::new(path), Path::new(folder))
    }

    #[test]
    fn dots_are_resolved_and_stop_at_the_root() {
        assert_eq!(normalize(Path::new("/a/./b/../c")), Path::new("/a/c"));
        assert_eq!(normalize(Path::new("/a/../../c")), Path::new("/c"));
    }

    #[test]
    fn a_name_leads_down_or_up_from_the_folder() {
        assert_eq!(name("/api/v1/a.yaml", "/api"), "v1/a.yaml");
        assert_eq!(name("/api/a.yaml", "/"), "api/a.yaml");
        assert_eq!(name("/api/a.yaml", "/api/v1/old"), "../../a.yaml");
        assert_eq!(name("/api", "/api"), ".");
    }

    #[test]
    fn a_folder_whose_name_only_starts_the_same_is_another_folder() {
        assert_eq!(name("/api-v2/a.yaml", "/api"), "../api-v2/a.yaml");
    }
}
