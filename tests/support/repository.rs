//! The files of this repository that tests read.

use std::path::{Path, PathBuf};

/// The folders in `fixtures` that have a `clean` and a `drifted` API.
pub const CONTRACTS: [&str; 5] = [
    "flat-optional-code",
    "flat-with-extras",
    "nested-by-status",
    "nested-retryable",
    "problem-details",
];

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn fixture(name: &str) -> PathBuf {
    repository().join("fixtures").join(name)
}

#[track_caller]
pub fn read(path: &Path) -> String {
    match std::fs::read_to_string(path) {
        Ok(text) => text,
        Err(error) => panic!("cannot read {}: {error}", path.display()),
    }
}

/// At any depth, sorted.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.is_file())
        .collect();
    files.sort();
    files
}

/// Something that `.ci/install-tools` installs.
pub fn tool(path: &str) -> String {
    let path = repository().join("target/tools").join(path);
    assert!(
        path.exists(),
        "{} is missing: run .ci/install-tools",
        path.display()
    );
    path.display().to_string()
}
