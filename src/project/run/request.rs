//! What the command line or the editor asks of one run of `check`.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::baseline_file::BaselineFile;
use crate::lint::check::Options;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::project::catalogs::CatalogChoice;
use crate::project::fence::LoaderFactory;
use crate::project::files::Files;

#[derive(Default)]
pub struct CheckRequest {
    /// Files and folders. With none, the settings' specs are checked, or else the current folder.
    pub paths: Vec<PathBuf>,
    pub catalog: CatalogChoice,
    /// Further folders that references may lead into.
    pub roots: Vec<PathBuf>,
    pub settings: Settings,
    pub selection: Selection,
    /// The git revision or the file to compare with.
    pub against: Option<String>,
    pub baseline: Option<BaselineFile>,
    /// The paths are all the specs of their catalogs. A run over a folder takes that for granted.
    pub covers_whole_apis: bool,
    /// Fixes will be applied, so it is worth opening every file to be sure that they are safe.
    pub wants_fixes: bool,
    /// An editor wants to know where each spec names slugs.
    pub wants_mentions: bool,
}

impl CheckRequest {
    /// With the levels that `apis` gives a spec, which is known by any of `names`.
    pub fn selection_for_spec(&self, names: &[&Path]) -> Cow<'_, Selection> {
        self.selection
            .for_apis(&[self.settings.levels_for_spec(names)])
    }

    pub fn options<'a>(&'a self, selection: &'a Selection) -> Options<'a> {
        Options {
            selection,
            settings: &self.settings,
            wants_fixes: self.wants_fixes,
            wants_mentions: self.wants_mentions,
        }
    }

    pub fn loaders<'a>(&'a self, files: &'a Files) -> LoaderFactory<'a> {
        LoaderFactory {
            files,
            settings: &self.settings,
            roots: &self.roots,
        }
    }
}
