//! Where referenced files come from. The caller decides: the disk, a git revision or an editor's buffers.

use std::path::{Path, PathBuf};

use crate::text::source::Source;

pub trait Loader: Sync {
    /// The one true path of a file, if a reference may lead there. `path` is absolute.
    fn locate(&self, path: &Path) -> Result<PathBuf, LoadError>;

    /// Reads a path that `locate` returned.
    fn load(&self, path: &Path) -> Result<Source, LoadError>;
}

/// For a document that can refer to nothing.
pub struct NoFiles;

impl Loader for NoFiles {
    fn locate(&self, _: &Path) -> Result<PathBuf, LoadError> {
        Err(LoadError::Missing)
    }

    fn load(&self, _: &Path) -> Result<Source, LoadError> {
        Err(LoadError::Missing)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum LoadError {
    Missing,
    /// Outside the folders that references may lead into.
    Forbidden,
    NotAFile,
    TooLarge,
    Unreadable(String),
}

impl LoadError {
    /// Completes "cannot read FILE: ".
    pub fn cause(&self) -> &str {
        match self {
            Self::Missing => "there is no such file",
            Self::Forbidden => "it lies outside the project",
            Self::NotAFile => "it is not a regular file",
            Self::TooLarge => crate::text::source::TOO_LARGE,
            Self::Unreadable(cause) => cause,
        }
    }
}

/// A URL prefix whose files are kept in a local folder.
#[derive(Clone, Debug)]
pub struct UrlMapping {
    pub prefix: String,
    pub folder: PathBuf,
}
