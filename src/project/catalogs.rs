//! Finds each spec's catalog, and reads each catalog once.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::errors::InvalidDocuments;
use super::fence::LoaderFactory;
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

struct CatalogAbove {
    path: PathBuf,
    folders_up: usize,
}

impl CatalogCache {
    pub fn load(&self, loaders: LoaderFactory<'_>, path: &Path) -> CatalogResult {
        let files = loaders.files;
        remembered(&self.loaded, &files.true_path_of(path), || {
            read_catalog(loaders, files.parse_input(path)?)
        })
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
                let mut names = vec![true_spec.as_path()];
                if true_spec != spec {
                    names.push(spec);
                }
                settings
                    .catalog_for(&names)
                    .or_else(|| self.nearest_to_any(files, &names))
            }
        }
    }

    /// A spec that is named through a link may have its catalog beside the link or beside the file.
    fn nearest_to_any(&self, files: &Files, names: &[&Path]) -> Option<PathBuf> {
        let mut found = Vec::new();
        for spec in names {
            if let Some(folder) = spec.parent()
                && let Some(path) = self.nearest(files, folder)
            {
                let folders_up = spec.iter().count() - path.iter().count();
                found.push(CatalogAbove { path, folders_up });
            }
        }
        let nearest = &found.iter().min_by_key(|catalog| catalog.folders_up)?.path;
        // Where both lead to one catalog, it keeps the name that goes with the spec's own.
        for catalog in found.iter().rev() {
            if catalog.path == *nearest || true_path(&catalog.path) == true_path(nearest) {
                return Some(catalog.path.clone());
            }
        }
        None
    }

    fn nearest(&self, files: &Files, start: &Path) -> Option<PathBuf> {
        for folder in start.ancestors() {
            let catalog = remembered(&self.in_folder, folder, || catalog_in_folder(files, folder));
            if catalog.is_some() {
                return catalog;
            }
        }
        None
    }

    /// Makes the catalog a part of the run. If it is invalid, `into_results` says so.
    pub fn add(&self, loaders: LoaderFactory<'_>, path: &Path) {
        drop(self.load(loaders, path));
    }

    pub fn into_results(self) -> BTreeMap<PathBuf, CatalogResult> {
        self.loaded
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// Its bases come from the disk.
pub fn read_catalog(loaders: LoaderFactory<'_>, document: Document) -> CatalogResult {
    let loader = loaders.for_spec(&document.source.path, None);
    let catalog = Catalog::read_with_bases(document, &loader, &loaders.settings.url_mappings)?;
    Ok(Arc::new(catalog))
}

fn catalog_in_folder(files: &Files, folder: &Path) -> Option<PathBuf> {
    CATALOG_NAMES
        .iter()
        .map(|name| folder.join(name))
        .find(|path| files.is_file(path) && is_meant_as_catalog(files, path))
}

/// The catalog for a command that has no spec: the one given, the settings' only one, or the one
/// nearest to a file in `near` or to the current folder.
pub fn find_catalog_path(
    loaders: LoaderFactory<'_>,
    given: Option<&Path>,
    near: &[PathBuf],
) -> Option<PathBuf> {
    if let Some(path) = given.or(only_catalog_of(loaders.settings)) {
        return Some(path.to_owned());
    }
    let files = loaders.files;
    let mut folders = Vec::new();
    for path in near {
        folders.extend(files.absolute(path).parent().map(Path::to_owned));
    }
    folders.push(files.current_folder().to_owned());
    let catalogs = CatalogCache::default();
    folders
        .iter()
        .find_map(|folder| catalogs.nearest(files, folder))
}

/// Reads the catalog at [`find_catalog_path`].
pub fn find_catalog(
    loaders: LoaderFactory<'_>,
    given: Option<&Path>,
    near: &[PathBuf],
) -> CatalogResult {
    if let Some(path) = find_catalog_path(loaders, given, near) {
        return CatalogCache::default().load(loaders, &path);
    }
    let missing = loaders.files.invalid(
        Path::new(CATALOG_NAMES[0]),
        "no catalog was found in or above the current folder",
        "Name one with `--catalog FILE`, or draft one with `errlint init`.",
    );
    Err(missing.into())
}

fn only_catalog_of(settings: &Settings) -> Option<&Path> {
    let mut listed = settings
        .apis
        .iter()
        .filter_map(|api| api.catalog.as_deref());
    let first = listed.next()?;
    if listed.all(|other| other == first) {
        Some(first)
    } else {
        None
    }
}

/// The path of the nearest catalog at or above `folder`.
pub fn nearest_catalog(files: &Files, folder: &Path) -> Option<PathBuf> {
    CatalogCache::default().nearest(files, folder)
}

/// `errors.yaml` is also a common name for a spec's shared responses. A catalog that is broken or
/// cannot be read must not pass for those.
pub(super) fn is_meant_as_catalog(files: &Files, path: &Path) -> bool {
    let Ok(source) = files.read(path) else {
        return true;
    };
    if is_lfs_pointer(&source) {
        return is_named_like_contract(path);
    }
    if !source
        .text
        .split(['\n', '\r', ','])
        .any(starts_with_errlint_key)
    {
        return false;
    }
    match Document::parse(source) {
        Ok(document) => Catalog::is_claimed_by(&document),
        Err(_) => true,
    }
}

fn starts_with_errlint_key(line: &str) -> bool {
    const KEY: &str = "errlint";
    line.trim_start_matches([' ', '{', '"', '\''])
        .get(..KEY.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(KEY))
}

/// A file beside the spec that is a catalog in all but its `errlint` key.
pub fn unmarked_catalog_beside(files: &Files, spec: &Path) -> Option<PathBuf> {
    for name in CATALOG_NAMES {
        let path = spec.with_file_name(name);
        if path.is_file()
            && let Ok(document) = files.read(&path).and_then(parse)
            && ["envelope", "extends"]
                .iter()
                .any(|key| document.root().get(key).is_some())
            && !Catalog::is_claimed_by(&document)
        {
            return Some(path);
        }
    }
    None
}
