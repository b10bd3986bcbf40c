//! Which rules run for each file, where entries of `apis` have `rules` of their own.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::request::CheckRequest;
use super::result::CheckRun;
use crate::lint::rules::Rule;
use crate::lint::selection::{Levels, Selection};
use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::project::paths::true_path;

/// The levels of each API that uses a file. `None` for an API that has none of its own.
type ApiLevels<'r> = Vec<Option<&'r Levels>>;

pub struct Selections<'r> {
    request: &'r CheckRequest,
    /// For the specs, the files that they refer to, their catalogs and the bases, by true path.
    /// Empty if no API has levels of its own.
    by_file: FxHashMap<PathBuf, ApiLevels<'r>>,
}

impl<'r> Selections<'r> {
    pub fn of(request: &'r CheckRequest, run: &CheckRun) -> Self {
        let settings = &request.settings;
        let mut by_file: FxHashMap<PathBuf, ApiLevels<'r>> = FxHashMap::default();
        if settings.apis.iter().all(|api| api.levels.is_empty()) {
            return Self { request, by_file };
        }
        for spec in &run.specs {
            let levels = settings.levels_for_spec(&[&spec.path, &spec.true_path]);
            let own_files = spec.files.iter().chain([&spec.true_path]);
            let catalog_files = spec.catalog.iter().flat_map(|catalog| catalog.documents());
            for path in own_files.chain(catalog_files.map(|document| &document.source.path)) {
                by_file.entry(path.clone()).or_default().push(levels);
            }
        }
        for path in run.catalogs.keys() {
            if !by_file.contains_key(path) {
                by_file.insert(path.clone(), levels_of_apis_naming(settings, path));
            }
        }
        Self { request, by_file }
    }

    /// `path` is a true path.
    pub fn for_file(&self, path: &Path) -> Cow<'r, Selection> {
        self.for_files([path])
    }

    pub fn for_catalog(&self, catalog: &Catalog) -> Cow<'r, Selection> {
        self.for_files(catalog.path())
    }

    /// Each rule has its strictest level among them.
    pub fn for_files<'p>(&self, paths: impl IntoIterator<Item = &'p Path>) -> Cow<'r, Selection> {
        let known = paths.into_iter().filter_map(|path| self.by_file.get(path));
        let apis: ApiLevels<'r> = known.flatten().copied().collect();
        self.request.selection.for_apis(&apis)
    }

    /// For a file that no one API has, such as the settings, it must be on for all of them.
    pub fn is_on(&self, rule: &Rule, path: &Path) -> bool {
        if self.by_file.is_empty() || self.by_file.contains_key(path) {
            return self.for_file(path).severity(rule).is_some();
        }
        let mut paths = self.by_file.keys();
        paths.all(|path| self.for_file(path).severity(rule).is_some())
    }
}

/// For a catalog none of whose specs is at hand. `catalog` is a true path.
pub fn levels_of_apis_naming<'s>(settings: &'s Settings, catalog: &Path) -> ApiLevels<'s> {
    let mut levels = Vec::new();
    for api in &settings.apis {
        if api.catalog.as_deref().map(true_path).as_deref() == Some(catalog) {
            levels.push(Some(&api.levels));
        }
    }
    levels
}
