//! A file is the same file however it is named: by a relative path, an absolute one, or through a link.

use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::text::source::normalize;

/// Without symbolic links, as far as the path exists.
pub fn true_path(path: &Path) -> PathBuf {
    if let Ok(resolved) = fs::canonicalize(path) {
        return resolved;
    }
    // From the top, so that a path of very many missing folders costs only one failure.
    let mut existing = PathBuf::new();
    let mut parts = path.components();
    while let Some(part) = parts.next() {
        existing.push(part);
        match fs::canonicalize(&existing) {
            Ok(resolved) => existing = resolved,
            Err(_) => existing.extend(parts.by_ref()),
        }
    }
    existing
}

/// `path` as seen from `folder`, which is a true path.
///
/// A link that leads to the folder, as a shell's `$PWD` may hold, is resolved. Other links keep their names, which
/// reports, fingerprints and baselines go by.
pub fn absolute_from(path: &Path, folder: &Path) -> PathBuf {
    let joined = folder.join(path);
    if joined.starts_with(folder) && joined.components().all(|part| part != Component::ParentDir) {
        return normalize(&joined);
    }
    let mut absolute = PathBuf::new();
    for part in joined.components() {
        if part == Component::ParentDir {
            // The system goes up from where a link leads, not from where it lies.
            if absolute.is_symlink() {
                absolute = true_path(&absolute);
            }
            absolute.pop();
            continue;
        }
        absolute.push(part);
        if !absolute.starts_with(folder) && absolute.is_symlink() && absolute.is_dir() {
            let target = true_path(&absolute);
            if folder.starts_with(&target) || target.starts_with(folder) {
                absolute = target;
            }
        }
    }
    absolute
}

/// Whether two paths lead to one regular file, through symbolic or hard links.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    // Sizes come first. Comparing opens both, which is slow, and which a pipe would not survive.
    let Some(size) = size_of_regular_file(first) else {
        return false;
    };
    size_of_regular_file(second) == Some(size)
        && same_file::is_same_file(first, second).unwrap_or(first == second)
}

fn size_of_regular_file(path: &Path) -> Option<u64> {
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => Some(metadata.len()),
        _ => None,
    }
}
