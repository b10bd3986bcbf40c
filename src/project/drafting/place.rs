//! Where a new catalog goes, and which files become its sources. Both depend on what git keeps.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::from_files::FromFiles;
use crate::draft::document::DraftedSource;
use crate::model::catalog::Slug;
use crate::project::files::Files;
use crate::project::git::Repository;
use crate::project::paths::true_path;
use crate::text::source::relative_name;
use crate::text::syntax::Document;

pub const CATALOG_NAME: &str = "errors.yaml";

/// Beside the specs, or as near above them as git allows: `check` finds it there, and it can be
/// committed. It is never outside the current folder. `None` if git ignores every such place.
pub fn default_path(files: &Files, specs: &[Document]) -> Option<PathBuf> {
    let current = files.current_folder();
    let nearest = shared_folder(specs).filter(|folder| folder.starts_with(current));
    let folders = nearest.unwrap_or(current).ancestors();
    folders
        .take_while(|folder| folder.starts_with(current))
        .map(|folder| folder.join(CATALOG_NAME))
        .find(|path| !is_ignored(&true_path(path)))
}

/// Where git cannot be run, nothing is known to be ignored.
fn is_ignored(path: &Path) -> bool {
    Repository::holding(path).is_some_and(|repository| matches!(repository.ignores(path), Ok(true)))
}

/// The deepest folder that all the specs are in.
fn shared_folder(specs: &[Document]) -> Option<&Path> {
    let folder_of_first = specs.first()?.source.path.parent()?;
    let mut folders = folder_of_first.ancestors();
    folders.find(|folder| contains_all(folder, specs))
}

pub fn contains_all(folder: &Path, specs: &[Document]) -> bool {
    specs
        .iter()
        .all(|spec| spec.source.path.starts_with(folder))
}

/// Only a file that git tracks beside the catalog will be there in every checkout. A file with
/// most of the errors is an entry of its own. The others are taken to be parts of one list.
pub fn drafted_sources(
    listed: &IndexMap<PathBuf, FxHashSet<Slug>>,
    catalog: &Path,
    from: FromFiles<'_>,
) -> Vec<DraftedSource> {
    let (Some(repository), Some(folder)) = (Repository::holding(catalog), catalog.parent()) else {
        return Vec::new();
    };
    let all_slugs: FxHashSet<&Slug> = listed.values().flatten().collect();
    let mut groups = Vec::new();
    let mut parts = Vec::new();
    for (path, slugs) in listed {
        if path == catalog
            || !path.starts_with(&repository.top)
            || !matches!(repository.tracks(path), Ok(true))
        {
            continue;
        }
        let name = globset::escape(&relative_name(path, folder));
        let is_shared = |slug: &&Slug| {
            listed
                .values()
                .filter(|other| other.contains(*slug))
                .count()
                > 1
        };
        let is_copy = slugs.iter().filter(is_shared).count() * 2 > slugs.len();
        if is_copy && slugs.len() * 2 > all_slugs.len() {
            groups.push(vec![name]);
        } else {
            parts.push(name);
        }
    }
    if !parts.is_empty() {
        groups.push(parts);
    }
    let source_of = |files| DraftedSource {
        files,
        pattern: from.pattern.map(|pattern| pattern.written.clone()),
        case: from.case.cloned(),
    };
    groups.into_iter().map(source_of).collect()
}
