//! The contracts that the revision has and the work tree has not, and which of them only moved.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::model::catalog::Catalog;
use crate::project::against::history::OldFile;
use crate::project::run::CheckRun;
use crate::text::syntax::{Document, Node};

#[derive(Default)]
pub struct Gone {
    pub catalogs: Vec<GoneCatalog>,
    pub specs: Vec<GoneSpec>,
    /// Catalogs that are gone from the run, but not from its folders: they have changed, and no
    /// spec of the run uses them.
    pub unused_catalogs: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Relevance {
    /// The run would have read it. Unless it has moved, it is reported as deleted.
    InRun,
    /// It matters only if it has moved into the run.
    OutsideRun,
}

pub struct GoneCatalog {
    pub catalog: Arc<Catalog>,
    pub path: PathBuf,
    pub relevance: Relevance,
}

pub struct GoneSpec {
    file: OldFile,
    outline: Outline,
    relevance: Relevance,
}

impl Gone {
    /// Takes the catalog that lay beside this one or above its specs, or else has half its slugs.
    pub fn take_former_catalog(&mut self, new: &Catalog, run: &CheckRun) -> Option<Arc<Catalog>> {
        let former = take_most_similar(&mut self.catalogs, |old| old.similarity_to(new, run))?;
        Some(former.catalog)
    }

    /// Takes the spec that has this one's title, or else half its paths.
    pub fn take_former_spec(&mut self, new: &Document) -> Option<OldFile> {
        let new = Outline::of(new);
        let former = take_most_similar(&mut self.specs, |old| old.outline.similarity_to(&new))?;
        Some(former.file)
    }

    /// The catalogs to report, once those that moved have been taken.
    pub fn deleted_catalogs(&self) -> impl Iterator<Item = &GoneCatalog> {
        self.catalogs
            .iter()
            .filter(|old| old.relevance == Relevance::InRun)
    }

    /// The specs to report, once those that moved have been taken.
    pub fn deleted_specs(&self) -> Vec<&OldFile> {
        let mut deleted = Vec::new();
        for spec in self
            .specs
            .iter()
            .filter(|old| old.relevance == Relevance::InRun)
        {
            // One finding is enough for an API that was deleted whole.
            let went_with_catalog = self
                .deleted_catalogs()
                .any(|catalog| catalog.lay_above(&spec.file.path));
            if !went_with_catalog {
                deleted.push(&spec.file);
            }
        }
        deleted
    }
}

impl GoneCatalog {
    fn lay_above(&self, path: &Path) -> bool {
        self.path
            .parent()
            .is_some_and(|folder| path.starts_with(folder))
    }

    fn lay_beside(&self, other: &Catalog) -> bool {
        let other_folder = other.path().and_then(Path::parent);
        other_folder.is_some() && other_folder == self.path.parent()
    }

    fn similarity_to(&self, new: &Catalog, run: &CheckRun) -> Similarity {
        let has_same_place =
            self.lay_beside(new) || run.specs_of(new).any(|spec| self.lay_above(&spec.path));
        let kept = self
            .catalog
            .slugs()
            .filter(|slug| new.error(slug).is_some());
        Similarity {
            has_same_place_or_title: has_same_place,
            kept: if_at_least_half(kept.count(), self.catalog.errors().len()),
        }
    }
}

impl GoneSpec {
    pub fn new(file: OldFile, spec: &Document, relevance: Relevance) -> Self {
        let outline = Outline::of(spec);
        Self {
            file,
            outline,
            relevance,
        }
    }
}

/// Enough of a spec to know it under another name.
struct Outline {
    title: Option<String>,
    paths: FxHashSet<String>,
}

impl Outline {
    fn of(spec: &Document) -> Self {
        let root = spec.root();
        let title = root
            .get("info")
            .and_then(|info| info.get("title"))
            .and_then(Node::scalar);
        let paths = root
            .entries_of("paths")
            .map(|(path, _)| path.text().to_owned());
        Self {
            title: title.map(str::to_owned),
            paths: paths.collect(),
        }
    }

    fn similarity_to(&self, new: &Self) -> Similarity {
        let kept = self.paths.intersection(&new.paths);
        Similarity {
            has_same_place_or_title: self.title.is_some() && self.title == new.title,
            kept: if_at_least_half(kept.count(), self.paths.len()),
        }
    }
}

/// How likely a gone file is the older version of a new one. The first field weighs most.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Similarity {
    has_same_place_or_title: bool,
    /// How many of the older file's slugs or paths the new one has. `None` if fewer than half.
    kept: Option<usize>,
}

fn if_at_least_half(kept: usize, total: usize) -> Option<usize> {
    if kept * 2 >= total { Some(kept) } else { None }
}

/// Of equally similar candidates, the last is taken. None is, if none is similar at all.
fn take_most_similar<T>(
    candidates: &mut Vec<T>,
    similarity: impl Fn(&T) -> Similarity,
) -> Option<T> {
    let similarities = candidates.iter().map(similarity).enumerate();
    let (index, best) = similarities.max_by(|(_, first), (_, second)| first.cmp(second))?;
    if best == Similarity::default() {
        return None;
    }
    Some(candidates.remove(index))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spec(title: &str, paths: &[&str]) -> Outline {
        Outline {
            title: Some(title.to_owned()),
            paths: paths.iter().map(|path| (*path).to_owned()).collect(),
        }
    }

    /// The title of the gone spec that `new` is taken to have been.
    fn former_title(new: &Outline, mut gone: Vec<Outline>) -> Option<String> {
        take_most_similar(&mut gone, |old| old.similarity_to(new))?.title
    }

    #[test]
    fn the_same_title_weighs_more_than_the_same_paths() {
        let new = spec("Pets", &["/a", "/b"]);
        let gone = vec![spec("Pets", &["/z"]), spec("Shop", &["/a", "/b"])];
        assert_eq!(former_title(&new, gone).as_deref(), Some("Pets"));
    }

    #[test]
    fn half_of_the_older_paths_are_enough_and_fewer_are_not() {
        let new = spec("Pets", &["/a", "/x", "/y"]);

        let half = vec![spec("Shop", &["/a", "/b"])];
        assert_eq!(former_title(&new, half).as_deref(), Some("Shop"));

        let a_third = vec![spec("Shop", &["/a", "/b", "/c"])];
        assert_eq!(former_title(&new, a_third), None);
    }

    #[test]
    fn more_paths_in_common_win_and_then_the_last() {
        let new = spec("Pets", &["/a", "/b"]);
        let gone = vec![
            spec("First", &["/a", "/b"]),
            spec("Second", &["/a", "/b"]),
            spec("Third", &["/a"]),
        ];
        assert_eq!(former_title(&new, gone).as_deref(), Some("Second"));
    }

    #[test]
    fn two_missing_titles_are_not_the_same_title() {
        let untitled = |path| Outline {
            title: None,
            ..spec("", &[path])
        };
        assert!(
            !untitled("/a")
                .similarity_to(&untitled("/b"))
                .has_same_place_or_title
        );
    }
}
