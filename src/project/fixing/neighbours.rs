//! The specs that a fix must not harm: those of the run, and those of the settings or else beside the catalog.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::lint::check::{self, FixImpact};
use crate::lint::fix::Fix;
use crate::model::catalog::Catalog;
use crate::project::catalogs::CatalogCache;
use crate::project::discover::{Opened, PossibleSpec, discover, open};
use crate::project::errors::InvalidDocuments;
use crate::project::fence::fence_of;
use crate::project::files::Files;
use crate::project::run::{CheckRequest, SpecSummary};

pub struct Neighbours {
    candidates: Vec<PossibleSpec>,
    /// The true paths of those that the run checks itself.
    in_run: FxHashSet<PathBuf>,
}

/// What the neighbours make of one pass's fixes.
#[derive(Default)]
pub struct Objections {
    /// As indices.
    pub harmful: FxHashSet<usize>,
    /// The specs outside the run that use an edited file, and must get no new finding from it.
    pub affected: Vec<PathBuf>,
    pub notes: Vec<String>,
}

impl Neighbours {
    pub fn of(files: &Files, request: &CheckRequest, members: &[&SpecSummary]) -> Self {
        let mut folders = BTreeSet::new();
        if request.settings.apis.is_empty() {
            for member in members {
                let catalog = member.catalog.as_deref().and_then(Catalog::path);
                folders.extend(
                    [Some(member.path.as_path()), catalog]
                        .into_iter()
                        .flatten()
                        .filter_map(Path::parent),
                );
            }
        }
        let folders: Vec<PathBuf> = folders.into_iter().map(Path::to_owned).collect();
        let mut candidates = discover(files, &request.paths, &request.settings).possible_specs;
        // With no folder, these are the settings' specs.
        candidates.extend(discover(files, &folders, &request.settings).possible_specs);
        let mut seen = FxHashSet::default();
        candidates.retain(|candidate| seen.insert(candidate.true_path.clone()));
        Self {
            candidates,
            in_run: members
                .iter()
                .map(|member| member.true_path.clone())
                .collect(),
        }
    }

    pub fn objections(&self, files: &Files, request: &CheckRequest, fixes: &[&Fix]) -> Objections {
        let catalogs = CatalogCache::default();
        let answers = crate::text::threads::map(&self.candidates, |candidate| {
            ask(files, request, &catalogs, candidate, fixes)
        });
        let mut objections = Objections::default();
        for (candidate, answer) in self.candidates.iter().zip(answers) {
            let name = files.name(&candidate.path);
            let (harmful, cause) = match answer {
                Ok(fix_impact) => {
                    if fix_impact.is_affected && !self.in_run.contains(&candidate.true_path) {
                        objections.affected.push(candidate.path.clone());
                    }
                    (
                        fix_impact.harmful,
                        format!("{name} uses the same part for a request or a success"),
                    )
                }
                Err(_) => (
                    mentioned_in(files, candidate, fixes),
                    format!("{name} cannot be read, and may use the same part"),
                ),
            };
            let edited: BTreeSet<&PathBuf> = harmful
                .iter()
                .flat_map(|index| &fixes[*index].edits)
                .map(|edit| &edit.path)
                .collect();
            for file in edited {
                objections
                    .notes
                    .push(format!("left a fix in {}: {cause}", files.name(file)));
            }
            objections.harmful.extend(harmful);
        }
        objections
    }
}

fn ask(
    files: &Files,
    request: &CheckRequest,
    catalogs: &CatalogCache,
    candidate: &PossibleSpec,
    fixes: &[&Fix],
) -> Result<FixImpact, InvalidDocuments> {
    let Opened::Spec(document) = open(files, candidate)? else {
        return Ok(FixImpact::default());
    };
    let catalog = catalogs.path_for(files, &candidate.path, &request.catalog, &request.settings);
    // Without its invalid catalog, a spec still shows what its requests use.
    let catalog = catalog.and_then(|path| catalogs.load(files, &path).ok());
    let fence = fence_of(
        files,
        &document.source.path,
        catalog.as_deref().and_then(Catalog::path),
        request,
    );
    check::fix_impact(
        &document,
        &fence,
        catalog.as_deref(),
        &request.settings,
        fixes,
    )
    .map_err(InvalidDocuments::from)
}

/// The fixes of the files whose names stand in a spec that cannot be parsed. If it cannot even be opened, all.
fn mentioned_in(files: &Files, candidate: &PossibleSpec, fixes: &[&Fix]) -> Vec<usize> {
    let source = files.read(&candidate.path);
    let is_mentioned = |file: &Path| match (&source, file.file_name()) {
        (Ok(source), Some(name)) => source.text.contains(&*name.to_string_lossy()),
        _ => candidate.path.exists(),
    };
    (0..fixes.len())
        .filter(|index| {
            fixes[*index]
                .edits
                .iter()
                .any(|edit| is_mentioned(&edit.path))
        })
        .collect()
}
