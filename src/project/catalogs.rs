//! Finds each spec's catalog, and reads each catalog once.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::errors::InvalidDocuments;
use super::files::{Files, parse};
use super::memo::remembered;
use super::paths::true_path;
use super::recognise::{is_lfs_pointer, is_named_like_contract};
use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::text::syntax::Document;

pub(super) const CATALOG_NAMES: [&str; 6] = [
    "errors.yaml",
    "errors.yml",
    "errors.json",
    "errors.YAML",
    "errors.YML",
    "errors.JSON",
];

#[derive(Clone, Debug, Default)]
pub enum CatalogChoice {
    #[default]
    Nearest,
    None,
    File(PathBuf),
}

pub type CatalogResult = Result<Arc<Catalog>, InvalidDocuments>;

#[derive(Default)]
pub struct CatalogCache {
    /// By true path.
    loaded: Mutex<BTreeMap<PathBuf, CatalogResult>>,
    in_folder: Mutex<BTreeMap<PathBuf, Option<PathBuf>>>,
}

impl CatalogCache {
    pub fn load(&self, files: &Files, path: &Path) -> CatalogResult {
        let read = || Ok(Arc::new(Catalog::read(files.parse_input(path)?)?));
        remembered(&self.loaded, &true_path(&files.absolute(path)), read)
    }

    /// `None` if the spec at the absolute path `spec` has no catalog.
    pub fn path_for(
        &self,
        files: &Files,
        spec: &Path,
        choice: &CatalogChoice,
        settings: &Settings,
    ) -> Option<PathBuf> {
        match choice {
            CatalogChoice::None => None,
            CatalogChoice::File(path) => Some(path.clone()),
            CatalogChoice::Nearest => {
                let true_spec = true_path(spec);
                let names: &[&Path] = if true_spec == spec {
                    &[spec]
                } else {
                    &[&true_spec, spec]
                };
                settings
                    .catalog_for(names)
                    .or_else(|| self.nearest_to_any(files, names))
            }
        }
    }

    /// A spec that is named through a link may have its catalog beside the link or beside the file.
    fn nearest_to_any(&self, files: &Files, names: &[&Path]) -> Option<PathBuf> {
        let mut found: Vec<(usize, PathBuf)> = Vec::new();
        for spec in names {
            if let Some(catalog) = spec.parent().and_then(|folder| self.nearest(files, folder)) {
                found.push((spec.iter().count() - catalog.iter().count(), catalog));
            }
        }
        // Where both lead to one catalog, it keeps the name that goes with the spec's.
        let (_, nearest) = found.iter().min_by_key(|(steps_up, _)| *steps_up)?;
        let is_same =
            |other: &&PathBuf| *other == nearest || true_path(other) == true_path(nearest);
        found
            .iter()
            .map(|(_, catalog)| catalog)
            .rfind(is_same)
            .cloned()
    }

    pub fn nearest(&self, files: &Files, folder: &Path) -> Option<PathBuf> {
        folder.ancestors().find_map(|folder| {
            let is_catalog =
                |path: &PathBuf| files.is_file(path) && is_meant_as_catalog(files, path);
            remembered(&self.in_folder, folder, || {
                CATALOG_NAMES
                    .iter()
                    .map(|name| folder.join(name))
                    .find(is_catalog)
            })
        })
    }

    pub fn add(&self, files: &Files, path: &Path) {
        drop(self.load(files, path));
    }

    pub fn into_results(self) -> BTreeMap<PathBuf, CatalogResult> {
        self.loaded
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// The catalog for a command that has no spec: the one given, the settings' only one, or the nearest.
pub fn find_catalog(
    files: &Files,
    given: Option<&Path>,
    settings: &Settings,
    near: &[PathBuf],
) -> CatalogResult {
    let catalogs = CatalogCache::default();
    let mut listed: Vec<&PathBuf> = settings
        .apis
        .iter()
        .filter_map(|api| api.catalog.as_ref())
        .collect();
    listed.dedup();
    let of_settings = || {
        listed
            .first()
            .filter(|_| listed.len() == 1)
            .map(|path| (*path).clone())
    };
    let mut folders = near
        .iter()
        .filter_map(|path| Some(files.absolute(path).parent()?.to_owned()))
        .chain([files.current_folder().to_owned()]);
    match given
        .map(Path::to_owned)
        .or_else(of_settings)
        .or_else(|| folders.find_map(|folder| catalogs.nearest(files, &folder)))
    {
        Some(path) => catalogs.load(files, &path),
        None => Err(files
            .invalid(
                Path::new(CATALOG_NAMES[0]),
                "no catalog was found in or above the current folder",
                "Name one with `--catalog FILE`, or draft one with `errlint init`.",
            )
            .into()),
    }
}

/// The path of the nearest catalog at or above `folder`.
pub fn nearest_catalog(files: &Files, folder: &Path) -> Option<PathBuf> {
    CatalogCache::default().nearest(files, folder)
}

/// `errors.yaml` is also a common name for a spec's shared responses. A broken catalog must not pass for those.
pub(super) fn is_meant_as_catalog(files: &Files, path: &Path) -> bool {
    let Ok(source) = files.read(path) else {
        return true;
    };
    if is_lfs_pointer(&source) {
        return is_named_like_contract(path);
    }
    let is_key = |line: &str| {
        line.trim_start_matches([' ', '{', '"', '\''])
            .get(..7)
            .is_some_and(|start| start.eq_ignore_ascii_case("errlint"))
    };
    match source.text.split(['\n', '\r', ',']).any(is_key) {
        true => Document::parse(source).map_or(true, |document| Catalog::is_claimed_by(&document)),
        false => false,
    }
}

/// A file beside the spec that is a catalog in all but its `errlint` key.
pub fn unmarked_catalog_beside(files: &Files, spec: &Path) -> Option<PathBuf> {
    let has_envelope = |path: &PathBuf| {
        files.read(path).and_then(parse).is_ok_and(|document| {
            document.root().get("envelope").is_some() && !Catalog::is_claimed_by(&document)
        })
    };
    CATALOG_NAMES
        .iter()
        .map(|name| spec.with_file_name(name))
        .find(|path| path.is_file() && has_envelope(path))
}
