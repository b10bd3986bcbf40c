//! `.errlint.yaml`: which APIs a repository has, and how strictly they are checked.

mod grammar;
mod pattern;
mod read;
mod statuses;

use std::path::{Path, PathBuf};

use crate::lint::rules::Rule;
use crate::lint::selection::Levels;
use crate::model::catalog::Selector;
use crate::model::resolve::UrlMapping;
use crate::text::syntax::{Document, Node, NodeId};

pub use grammar::GRAMMAR;
pub use pattern::Pattern;
pub use statuses::Statuses;

pub const FILE_NAMES: [&str; 2] = [".errlint.yaml", ".errlint.yml"];

/// All its paths are absolute.
#[derive(Debug, Default)]
pub struct Settings {
    /// `None` if there is no settings file.
    pub document: Option<Document>,
    /// What the paths in the file are relative to.
    pub folder: PathBuf,
    pub apis: Vec<Api>,
    exclude: Vec<Pattern>,
    pub levels: Levels,
    pub ignores: Vec<Ignore>,
    pub baseline: Option<PathBuf>,
    /// `refs`: the local folders that stand in for URLs.
    pub url_mappings: Vec<UrlMapping>,
    /// Further folders that references may lead into.
    pub roots: Vec<PathBuf>,
}

/// An entry of `apis`.
#[derive(Debug)]
pub struct Api {
    pub specs: Vec<Pattern>,
    pub catalog: Option<PathBuf>,
    /// Whether a program writes its specs, so that an edit to them would be lost.
    pub is_generated: bool,
    /// For its specs, these beat the top level's.
    pub levels: Levels,
}

/// An entry of `ignore`. Empty `operations`, `slugs`, `statuses` or `files` do not narrow it.
#[derive(Debug)]
pub struct Ignore {
    pub rules: Vec<&'static Rule>,
    pub operations: Vec<Selector>,
    pub slugs: Vec<String>,
    pub statuses: Vec<Statuses>,
    pub files: Vec<Pattern>,
    pub reason: String,
    /// Where the settings file has it.
    pub node: NodeId,
}

impl Settings {
    /// The settings of a folder that has no settings file.
    pub fn without_file(folder: PathBuf) -> Self {
        Self {
            folder,
            ..Self::default()
        }
    }

    pub fn excludes(&self, path: &Path) -> bool {
        self.exclude.iter().any(|pattern| pattern.covers(path))
    }

    /// The catalog that `apis` gives a spec, which is known by any of `names`.
    pub fn catalog_for(&self, names: &[&Path]) -> Option<PathBuf> {
        for api in &self.apis {
            if let Some(catalog) = &api.catalog
                && names.iter().any(|name| api.has_spec(name))
            {
                return Some(catalog.clone());
            }
        }
        None
    }

    /// The `rules` of the first entry of `apis` that has some and lists the spec.
    pub fn levels_for_spec(&self, names: &[&Path]) -> Option<&Levels> {
        let mut apis = self.apis.iter().filter(|api| !api.levels.is_empty());
        let api = apis.find(|api| names.iter().any(|name| api.has_spec(name)))?;
        Some(&api.levels)
    }

    /// Whether an entry of `apis` says so of a spec, which is known by any of `names`.
    pub fn is_generated(&self, names: &[&Path]) -> bool {
        self.apis
            .iter()
            .any(|api| api.is_generated && names.iter().any(|name| api.has_spec(name)))
    }

    /// A node of the settings file, for a finding to point at.
    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        Some(self.document.as_ref()?.node(id))
    }
}

impl Api {
    fn has_spec(&self, path: &Path) -> bool {
        self.specs.iter().any(|pattern| pattern.covers(path))
    }
}

impl Ignore {
    /// A finding about several statuses is covered only if all of them are listed.
    pub fn covers_statuses(&self, statuses: &[Statuses]) -> bool {
        if self.statuses.is_empty() {
            return true;
        }
        let is_listed = |status| self.statuses.iter().any(|listed| listed.includes(status));
        !statuses.is_empty() && statuses.iter().all(is_listed)
    }
}
