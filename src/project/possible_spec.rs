//! A file that may be a spec. Only opening it tells.

use std::path::PathBuf;

use super::files::{Files, parse};
use super::paths::true_path;
use super::recognise::{
    is_lfs_pointer, is_named_like_contract, lfs_pointer, spec_in, starts_like_spec,
};
use crate::model::catalog::Catalog;
use crate::model::resolve::LoadError;
use crate::text::invalid::InvalidDocument;
use crate::text::syntax::Document;

pub struct PossibleSpec {
    /// Absolute, or `-`.
    pub path: PathBuf,
    pub true_path: PathBuf,
    /// Named by the user, and so bound to be a spec or a catalog.
    pub is_named: bool,
}

pub enum Opened {
    Spec(Box<Document>),
    Catalog,
    /// A fragment, or any other YAML or JSON.
    Other,
}

impl PossibleSpec {
    pub fn named(path: PathBuf) -> Self {
        Self {
            true_path: true_path(&path),
            path,
            is_named: true,
        }
    }

    pub fn open(&self, files: &Files) -> Result<Opened, InvalidDocument> {
        let opened = if self.is_named {
            self.open_named(files)
        } else {
            self.open_found(files)
        };
        if matches!(opened, Ok(Opened::Spec(_)) | Err(_)) {
            files.add_input(&self.path);
        }
        opened
    }

    fn open_named(&self, files: &Files) -> Result<Opened, InvalidDocument> {
        let document = parse(files.read(&self.path)?)?;
        if Catalog::is_claimed_by(&document) {
            Ok(Opened::Catalog)
        } else {
            Ok(Opened::Spec(Box::new(document)))
        }
    }

    fn open_found(&self, files: &Files) -> Result<Opened, InvalidDocument> {
        let source = match files.read_file(&self.true_path, files.name(&self.path)) {
            Ok(source) => source,
            // A huge data file in the folder is no reason to stop.
            Err(LoadError::TooLarge) if matches!(starts_like_spec(&self.path), Ok(false)) => {
                return Ok(Opened::Other);
            }
            Err(error) => return Err(files.cannot_read(&self.path, &error)),
        };
        if is_lfs_pointer(&source) && is_named_like_contract(&self.path) {
            return Err(lfs_pointer(&source));
        }
        match spec_in(source)? {
            Some(spec) => Ok(Opened::Spec(Box::new(spec))),
            None => Ok(Opened::Other),
        }
    }
}
