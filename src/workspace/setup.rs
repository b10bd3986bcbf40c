//! Finds and reads the settings and the baseline.

use std::path::{Path, PathBuf};

use super::{Failure, Workspace};
use crate::baseline::{self, Baseline};
use crate::settings::{self, Settings};
use crate::source::relative_name;

pub struct BaselineFile {
    pub path: PathBuf,
    pub baseline: Baseline,
}

impl Workspace {
    /// The file given, or else the nearest at or above `folder`.
    pub fn settings(&self, given: Option<&Path>, folder: &Path) -> Result<Settings, Failure> {
        let nearest = || {
            folder
                .ancestors()
                .flat_map(|folder| settings::FILE_NAMES.map(|name| folder.join(name)))
                .find(|path| self.is_file(path))
        };
        match given.map(Path::to_owned).or_else(nearest) {
            Some(path) => Settings::read(self.parse(&path)?),
            None => Ok(Settings::none(self.folder.clone())),
        }
    }

    /// A baseline that was asked for must exist, unless it is about to be written.
    pub fn baseline(
        &self,
        given: Option<&Path>,
        settings: &Settings,
        is_updating: bool,
    ) -> Result<Option<BaselineFile>, Failure> {
        let asked_for = given.map(|path| self.absolute(path)).or_else(|| settings.baseline.clone());
        let path = asked_for.clone().unwrap_or_else(|| settings.folder.join(baseline::DEFAULT_NAME));
        let baseline = match path.exists() {
            true => Baseline::read(&self.parse(&path)?)?,
            false if is_updating => Baseline::default(),
            false if asked_for.is_none() => return Ok(None),
            false => {
                return Err(self.fail(
                    &path,
                    format!("cannot read the baseline {}: there is no such file", self.name(&path)),
                    "Write it with `errlint check --update-baseline`.",
                ));
            }
        };
        Ok(Some(BaselineFile { path, baseline }))
    }
}

impl BaselineFile {
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// A document's name relative to the baseline, so that the current folder does not matter.
    pub fn name_of(&self, workspace: &Workspace, name: &str) -> String {
        relative_name(&workspace.absolute(Path::new(name)), self.folder())
    }
}
