//! The contracts that a revision has and the work tree has not, and which of them were only moved.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::history::OldFile;
use crate::model::catalog::Catalog;
use crate::project::run::CheckRun;
use crate::text::syntax::{Document, Node};

#[derive(Default)]
pub struct Gone {
    pub catalogs: Vec<GoneCatalog>,
    pub specs: Vec<GoneSpec>,
    /// Catalogs in the run's folders that have changed, and that no spec of the run uses.
    pub idle_catalogs: Vec<PathBuf>,
}

pub struct GoneCatalog {
    pub catalog: Arc<Catalog>,
    pub path: PathBuf,
    /// Whether this run would have used it, were it still there.
    pub is_missed: bool,
}

pub struct GoneSpec {
    pub file: OldFile,
    outline: Outline,
    pub is_missed: bool,
}

impl GoneSpec {
    pub fn new(file: OldFile, spec: &Document, is_missed: bool) -> Self {
        Self {
            file,
            outline: Outline::of(spec),
            is_missed,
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
        Self {
            title: title.map(str::to_owned),
            paths: root
                .entries_of("paths")
                .map(|(path, _)| path.text().to_owned())
                .collect(),
        }
    }
}

/// How much speaks for a gone file being the older version of a new one. The first field weighs most.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Kinship {
    has_same_place_or_title: bool,
    /// One more than the number of slugs or paths that they share, if that is half of the older one's.
    shared: usize,
}

impl Kinship {
    fn new(has_same_place_or_title: bool, shared: usize, of: usize) -> Self {
        Self {
            has_same_place_or_title,
            shared: if shared * 2 >= of { shared + 1 } else { 0 },
        }
    }
}

fn take_closest<T>(candidates: &mut Vec<T>, kinship: impl Fn(&T) -> Kinship) -> Option<T> {
    let (best, index) = candidates
        .iter()
        .enumerate()
        .map(|(index, candidate)| (kinship(candidate), index))
        .max()?;
    (best > Kinship::default()).then(|| candidates.remove(index))
}

impl Gone {
    /// The one that lay beside this catalog or above its specs, or else has most of its slugs.
    pub fn take_former_catalog(
        &mut self,
        catalog: &Arc<Catalog>,
        run: &CheckRun,
    ) -> Option<Arc<Catalog>> {
        let kinship = |old: &GoneCatalog| {
            let shared = old
                .catalog
                .slugs()
                .filter(|slug| catalog.error(slug).is_some())
                .count();
            let had_its_specs = old.path.parent().is_some_and(|folder| {
                catalog.path().and_then(Path::parent) == Some(folder)
                    || run
                        .specs_of(catalog)
                        .any(|member| member.path.starts_with(folder))
            });
            Kinship::new(had_its_specs, shared, old.catalog.errors().len())
        };
        take_closest(&mut self.catalogs, kinship).map(|old| old.catalog)
    }

    /// The one that has this spec's title, or else most of its paths.
    pub fn take_former_spec(&mut self, spec: &Document) -> Option<OldFile> {
        let new = Outline::of(spec);
        let kinship = |old: &GoneSpec| {
            let has_title = new.title.is_some() && new.title == old.outline.title;
            Kinship::new(
                has_title,
                old.outline.paths.intersection(&new.paths).count(),
                old.outline.paths.len(),
            )
        };
        take_closest(&mut self.specs, kinship).map(|old| old.file)
    }
}
