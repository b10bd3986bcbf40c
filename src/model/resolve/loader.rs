//! Where referenced files come from. The caller decides: the disk, a git revision or an editor.

use std::path::{Path, PathBuf};

use crate::text::source::{Source, TOO_LARGE};

pub trait Loader: Sync {
    /// The true path of a file, if a reference may lead there. `path` is absolute.
    ///
    /// All the paths of one file, as through symbolic links, must give the same true path.
    fn locate(&self, path: &Path) -> Result<PathBuf, LoadError>;

    /// Reads a path that `locate` returned.
    fn load(&self, path: &Path) -> Result<Source, LoadError>;
}

/// Each message completes "cannot read FILE: ".
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum LoadError {
    #[error("there is no such file")]
    Missing,
    /// Outside the folders that references may lead into.
    #[error("it lies outside the project")]
    Forbidden,
    #[error("it is not a regular file")]
    NotAFile,
    #[error("{}", TOO_LARGE)]
    TooLarge,
    #[error("{0}")]
    Unreadable(String),
}

/// For a document that can refer to no other file.
pub struct NoFiles;

impl Loader for NoFiles {
    fn locate(&self, _: &Path) -> Result<PathBuf, LoadError> {
        Err(LoadError::Missing)
    }

    fn load(&self, _: &Path) -> Result<Source, LoadError> {
        Err(LoadError::Missing)
    }
}
