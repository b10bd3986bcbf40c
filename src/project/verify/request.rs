//! What the command line asks of one run of `verify`.

use std::path::{Path, PathBuf};

use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::model::http::Method;
use crate::model::traffic::Address;
use crate::project::fence::LoaderFactory;
use crate::project::files::Files;
use crate::project::run::BaselineFile;

pub struct VerifyRequest<'a> {
    pub recordings: &'a [PathBuf],
    /// Files and folders. With none, responses are checked against the catalog alone.
    pub specs: &'a [PathBuf],
    /// The catalog that the user named, if any.
    pub catalog: Option<&'a Path>,
    /// Only the responses from under these addresses are checked. With none, all are.
    pub base_urls: &'a [Address],
    pub assumed_request: Option<AssumedRequest>,
    pub baseline: Option<&'a BaselineFile>,
    pub baseline_use: BaselineUse,
    /// Further folders that references may lead into.
    pub roots: &'a [PathBuf],
    pub settings: &'a Settings,
    pub selection: &'a Selection,
}

/// The HTTP request to assume for a response that was recorded without one.
#[derive(Clone, Debug)]
pub struct AssumedRequest {
    pub method: Method,
    pub address: Address,
}

#[derive(Clone, Copy, PartialEq)]
pub enum BaselineUse {
    Apply,
    /// Every finding is accepted, since a recording may be a stream that cannot be read again.
    Update,
}

impl<'a> VerifyRequest<'a> {
    pub fn loaders(&self, files: &'a Files) -> LoaderFactory<'a> {
        LoaderFactory {
            files,
            settings: self.settings,
            roots: self.roots,
        }
    }
}
