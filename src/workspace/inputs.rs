//! A slip of the hand must not put a report in the place of a spec.

use std::path::Path;
use std::sync::PoisonError;

use super::catalogs::is_meant_as_catalog;
use super::discover::{Candidate, Opened};
use super::paths::is_same_file;
use super::walk::has_spec_extension;
use super::{Failure, Workspace, true_path};

impl Workspace {
    /// Whether or not it can be read or parsed.
    pub fn note_input(&self, path: &Path) {
        self.inputs.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned());
    }

    pub fn refuse_to_replace_input(&self, output: &Path) -> Result<(), Failure> {
        let target = self.absolute(output);
        let inputs = self.inputs.lock().unwrap_or_else(PoisonError::into_inner);
        if target.is_file() && inputs.iter().any(|input| is_same_file(&self.folder.join(input), &target)) {
            return Err(self.refusal(output, "it is one of the inputs"));
        }
        Ok(())
    }

    /// A run that stops early has not read all of its inputs, so the file itself is asked too.
    pub fn refuse_to_replace_contract(&self, output: &Path) -> Result<(), Failure> {
        if self.holds_contract(&self.absolute(output)) {
            return Err(self.refusal(output, "it is a spec or a catalog"));
        }
        Ok(())
    }

    /// Whether a file is a spec or a catalog, or a broken one.
    pub fn holds_contract(&self, path: &Path) -> bool {
        if !path.is_file() || !has_spec_extension(path) {
            return false;
        }
        let candidate = Candidate { path: path.to_owned(), true_path: true_path(path), is_named: false };
        is_meant_as_catalog(self, path) || !matches!(self.open(&candidate), Ok(Opened::Other))
    }

    fn refusal(&self, output: &Path, cause: &str) -> Failure {
        self.fail(output, format!("cannot write {}: {cause}", self.name(output)), "Choose another file.")
    }
}
