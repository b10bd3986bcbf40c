//! What one run of `check` found, and which files and rules it covered.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::request::CheckRequest;
use crate::lint::check::SlugMention;
use crate::lint::coverage::Coverage;
use crate::lint::outcome::Outcome;
use crate::lint::rules::Rule;
use crate::model::assess::Usage;
use crate::model::catalog::Catalog;
use crate::project::catalogs::CatalogResult;
use crate::project::paths::true_path;

#[derive(Default)]
pub struct CheckRun {
    /// Unsorted and without the baseline, until `finish_check`.
    pub outcome: Outcome,
    /// The specs that were checked.
    pub specs: Vec<SpecSummary>,
    pub blocked_specs: Vec<BlockedSpec>,
    /// Every catalog that was read, by its true path.
    pub catalogs: BTreeMap<PathBuf, CatalogResult>,
    /// The files that those catalogs extend, directly or not, by their true paths.
    pub bases: BTreeMap<PathBuf, Base>,
    /// How the specs use each catalog, by its true path.
    pub usages: BTreeMap<PathBuf, Usage>,
    /// The true paths of each catalog's sources, by its own.
    pub source_files: BTreeMap<PathBuf, BTreeSet<PathBuf>>,
    /// Whether a sparse checkout leaves a source off the disk.
    pub leaves_out_a_source: bool,
    /// The folders that were walked.
    pub folders: Vec<PathBuf>,
    /// The true paths of the git work trees within those folders.
    pub clones: Vec<PathBuf>,
    /// Whether the run saw all the specs of its catalogs, and not only single files.
    pub covers_whole_apis: bool,
}

/// A file that catalogs of the run extend.
pub struct Base {
    /// Those catalogs.
    pub heirs: Vec<Arc<Catalog>>,
    /// Whether the run covers its folder, and so is taken to have all of its heirs.
    pub is_covered: bool,
    /// Whether it is also the catalog of a spec with operations.
    pub has_specs: bool,
}

/// What a run keeps of a spec that it has checked.
pub struct SpecSummary {
    /// Absolute, or `-` for standard input.
    pub path: PathBuf,
    pub true_path: PathBuf,
    pub catalog: Option<Arc<Catalog>>,
    /// One without any is only a file of components, such as `errlint export openapi` writes.
    pub has_operations: bool,
    /// Its `info.version`.
    pub version: Option<String>,
    /// Every path that its check depended on.
    pub files: Vec<PathBuf>,
    pub mentions: Vec<SlugMention>,
}

/// A spec that was not checked, because its catalog is invalid.
pub struct BlockedSpec {
    pub path: PathBuf,
    /// A true path.
    pub catalog: PathBuf,
}

impl CheckRun {
    pub fn coverage(&self) -> Coverage {
        if self.covers_whole_apis {
            Coverage::WholeApis
        } else {
            Coverage::SomeFiles
        }
    }

    /// The valid catalog at this true path, if the run read one.
    pub fn catalog_at(&self, path: &Path) -> Option<&Arc<Catalog>> {
        self.catalogs.get(path)?.as_ref().ok()
    }

    pub fn valid_catalogs(&self) -> impl Iterator<Item = &Arc<Catalog>> {
        self.catalogs
            .values()
            .filter_map(|result| result.as_ref().ok())
    }

    /// A base without specs is left out: it is checked through the catalogs that extend it.
    pub fn contract_catalogs(&self) -> impl Iterator<Item = &Arc<Catalog>> {
        self.valid_catalogs()
            .filter(|catalog| !self.is_only_a_base(catalog))
    }

    pub fn is_only_a_base(&self, catalog: &Catalog) -> bool {
        let base = catalog.path().and_then(|path| self.bases.get(path));
        base.is_some_and(|base| !base.has_specs)
    }

    pub fn specs_of(&self, catalog: &Catalog) -> impl Iterator<Item = &SpecSummary> {
        self.specs.iter().filter(|spec| spec.has_catalog(catalog))
    }

    /// The version of a catalog's specs, which counts where the catalog has none of its own. A spec
    /// with operations comes first.
    pub fn spec_version(&self, catalog: &Catalog) -> Option<String> {
        let specs = self.specs_of(catalog).filter(|spec| spec.version.is_some());
        specs
            .min_by_key(|spec| !spec.has_operations)?
            .version
            .clone()
    }

    /// The paths of the specs that were checked, and then of the catalogs.
    pub fn contract_paths(&self) -> impl Iterator<Item = &PathBuf> {
        let specs = self.specs.iter().map(|spec| &spec.path);
        specs.chain(self.catalogs.keys())
    }

    /// Whether a rule that is on had its chance to find something.
    pub fn has_input_for(&self, rule: &Rule, request: &CheckRequest) -> bool {
        if rule.needs_older_contract() && request.against.is_none() {
            return false;
        }
        if rule.needs_spec_and_recording() {
            return false;
        }
        if rule.needs_whole_family() {
            return self.bases.values().all(|base| base.is_covered);
        }
        // A user who selects a rule by name wants its answer even from a run of single files.
        !rule.needs_whole_run() || self.covers_whole_apis || request.selection.names(rule)
    }

    /// Whether a path lies under a folder that was walked.
    pub fn has_walked(&self, path: &Path) -> bool {
        let resolved = true_path(path);
        self.folders
            .iter()
            .any(|folder| path.starts_with(folder) || resolved.starts_with(true_path(folder)))
    }

    /// Whether the run saw all the APIs that the settings are for. An entry of the settings that
    /// a smaller run does not need may serve another API.
    pub fn sees_all_that_settings_cover(&self, request: &CheckRequest) -> bool {
        let settings = &request.settings;
        if self.has_walked(&settings.folder) {
            return true;
        }
        if settings.apis.is_empty() {
            return false;
        }
        let mut patterns = settings.apis.iter().flat_map(|api| &api.specs);
        // Without paths, the run takes the settings' `apis`.
        request.paths.is_empty() || patterns.all(|pattern| self.has_walked(&pattern.base))
    }
}

impl SpecSummary {
    /// A run reads each catalog once and under one name, so the name identifies it.
    pub fn has_catalog(&self, catalog: &Catalog) -> bool {
        self.catalog
            .as_ref()
            .is_some_and(|own| own.name() == catalog.name())
    }

    /// The true path of its catalog.
    pub fn catalog_path(&self) -> Option<&Path> {
        self.catalog.as_ref()?.path()
    }
}
