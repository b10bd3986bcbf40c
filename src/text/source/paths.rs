//! Path arithmetic that never touches the disk.

use std::path::{Component, Path, PathBuf};

/// The characters of a path that a URI must encode.
pub const URI_PATH: &percent_encoding::AsciiSet = &percent_encoding::NON_ALPHANUMERIC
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

/// The way from `folder` to `path`, both absolute, with forward slashes.
pub fn relative_name(path: &Path, folder: &Path) -> String {
    if let Some(rest) = path
        .to_str()
        .zip(folder.to_str())
        .and_then(|(path, folder)| path.strip_prefix(folder)?.strip_prefix('/'))
    {
        return rest.to_owned();
    }
    let shared = path
        .components()
        .zip(folder.components())
        .take_while(|(a, b)| a == b)
        .count();
    if shared == 0 {
        return path.to_string_lossy().into_owned();
    }
    let up = folder.components().skip(shared).map(|_| "..".into());
    let down = path
        .components()
        .skip(shared)
        .map(|part| part.as_os_str().to_string_lossy());
    let name = up.chain(down).collect::<Vec<_>>().join("/");
    if name.is_empty() {
        ".".to_owned()
    } else {
        name
    }
}
