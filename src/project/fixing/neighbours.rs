//! Rules out the fixes that would change a request or a success response of some spec.
//!
//! A schema that is an error body in one spec may be something else in another, and that other spec
//! need not be one that the user asked to check.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::lint::check::{FixImpact, fix_impact};
use crate::lint::fix::Fix;
use crate::model::catalog::Catalog;
use crate::project::catalogs::CatalogCache;
use crate::project::discover::discover;
use crate::project::files::Files;
use crate::project::possible_spec::{Opened, PossibleSpec};
use crate::project::run::{CheckRequest, SpecSummary};
use crate::text::invalid::InvalidDocument;
use crate::text::threads;

/// Whether a fix that an editor offers leaves alone the requests and successes of these specs and
/// of their neighbours.
pub fn is_safe_fix(
    files: &Files,
    request: &CheckRequest,
    specs: &[&SpecSummary],
    fix: &Fix,
) -> bool {
    let neighbours = Neighbours::find(files, request, specs);
    let review = neighbours.review(files, request, &[fix]);
    !review.allowed.is_empty()
}

/// The specs that a fix must not harm: those of the run, and those that may share files with them.
pub struct Neighbours {
    possible_specs: Vec<PossibleSpec>,
    /// The true paths of those that the run checks itself.
    in_run: FxHashSet<PathBuf>,
}

/// What the neighbours make of some fixes.
#[derive(Default)]
pub struct Review<'f> {
    /// The fixes that no spec objects to, in their order.
    pub allowed: Vec<&'f Fix>,
    /// For the user: why the others were left.
    pub objections: Vec<String>,
    /// The specs outside the run that use a file which one of the fixes edits.
    pub other_affected_specs: Vec<PathBuf>,
}

/// The fixes that one spec rules out.
struct Objection {
    fix_indices: Vec<usize>,
    /// Follows the spec's name.
    reason: &'static str,
}

impl Neighbours {
    pub fn find(files: &Files, request: &CheckRequest, specs_in_run: &[&SpecSummary]) -> Self {
        let settings = &request.settings;
        let folders = if settings.apis.is_empty() {
            folders_of_specs_and_catalogs(specs_in_run)
        } else {
            // Given no paths, `discover` finds all the specs that the settings list.
            Vec::new()
        };
        let mut possible_specs = discover(files, &request.paths, settings).possible_specs;
        possible_specs.extend(discover(files, &folders, settings).possible_specs);

        let mut seen = FxHashSet::default();
        possible_specs.retain(|spec| seen.insert(spec.true_path.clone()));
        let true_paths = specs_in_run.iter().map(|spec| spec.true_path.clone());
        Self {
            possible_specs,
            in_run: true_paths.collect(),
        }
    }

    pub fn review<'f>(
        &self,
        files: &Files,
        request: &CheckRequest,
        fixes: &[&'f Fix],
    ) -> Review<'f> {
        let catalogs = CatalogCache::default();
        let impacts = threads::map(&self.possible_specs, |spec| {
            impact_on(spec, fixes, files, request, &catalogs)
        });

        let mut review = Review::default();
        let mut ruled_out: FxHashSet<usize> = FxHashSet::default();
        for (spec, impact) in self.possible_specs.iter().zip(impacts) {
            let is_affected = impact
                .as_ref()
                .is_ok_and(|impact| !impact.affecting.is_empty());
            if is_affected && !self.in_run.contains(&spec.true_path) {
                review.other_affected_specs.push(spec.path.clone());
            }
            let is_generated = request
                .settings
                .is_generated(&[&spec.path, &spec.true_path]);
            let objection = match impact {
                Ok(impact) if is_generated => Objection::of_generated_spec(impact),
                Ok(impact) => Objection::of_readable_spec(impact),
                Err(_) => Objection::of_unreadable_spec(spec, fixes, files),
            };
            review
                .objections
                .extend(objection.notes(spec, fixes, files));
            ruled_out.extend(objection.fix_indices);
        }

        for (index, fix) in fixes.iter().enumerate() {
            if !ruled_out.contains(&index) {
                review.allowed.push(fix);
            }
        }
        review
    }
}

fn folders_of_specs_and_catalogs(specs: &[&SpecSummary]) -> Vec<PathBuf> {
    let mut folders = BTreeSet::new();
    for spec in specs {
        folders.extend(spec.path.parent());
        if let Some(catalog_path) = spec.catalog.as_deref().and_then(Catalog::path) {
            folders.extend(catalog_path.parent());
        }
    }
    folders.into_iter().map(Path::to_owned).collect()
}

/// A file that turns out to be no spec is not affected by anything.
fn impact_on(
    spec: &PossibleSpec,
    fixes: &[&Fix],
    files: &Files,
    request: &CheckRequest,
    catalogs: &CatalogCache,
) -> Result<FixImpact, InvalidDocument> {
    let Opened::Spec(document) = spec.open(files)? else {
        return Ok(FixImpact::default());
    };
    let settings = &request.settings;
    let catalog_path = catalogs.path_for(files, &spec.path, &request.catalog, settings);
    let catalog = match catalog_path.map(|path| catalogs.load(request.loaders(files), &path)) {
        Some(Ok(catalog)) => Some(catalog),
        // A spec shows what its requests use even if its catalog is invalid.
        Some(Err(_)) | None => None,
    };
    let loaders = request.loaders(files);
    let loader = loaders.for_spec(&document.source.path, catalog.as_deref());
    fix_impact(&document, &loader, catalog.as_deref(), settings, fixes)
}

impl Objection {
    /// The fix may come from another spec, which shares a file with this one.
    fn of_generated_spec(impact: FixImpact) -> Self {
        Self {
            fix_indices: impact.affecting,
            reason: "is generated, and uses that file",
        }
    }

    fn of_readable_spec(impact: FixImpact) -> Self {
        Self {
            fix_indices: impact.harmful,
            reason: "uses the same part for a request or a success",
        }
    }

    /// Its references cannot be followed, so it is taken to use every file whose name is in its
    /// text. If even its text cannot be had, it is taken to use them all, unless it does not exist.
    fn of_unreadable_spec(spec: &PossibleSpec, fixes: &[&Fix], files: &Files) -> Self {
        let source = files.read(&spec.path);
        let may_use = |file: &Path| match (&source, file.file_name()) {
            (Ok(source), Some(name)) => source.text.contains(&*name.to_string_lossy()),
            _ => spec.path.exists(),
        };
        let mut fix_indices = Vec::new();
        for (index, fix) in fixes.iter().enumerate() {
            if fix.edits.iter().any(|edit| may_use(&edit.path)) {
                fix_indices.push(index);
            }
        }
        Self {
            fix_indices,
            reason: "cannot be read, and may use the same part",
        }
    }

    /// One for each file that its fixes would have edited.
    fn notes(&self, spec: &PossibleSpec, fixes: &[&Fix], files: &Files) -> Vec<String> {
        let mut paths = BTreeSet::new();
        for &index in &self.fix_indices {
            paths.extend(fixes[index].edits.iter().map(|edit| &edit.path));
        }
        let spec_name = files.name(&spec.path);
        let mut notes = Vec::new();
        for path in paths {
            let file_name = files.name(path);
            notes.push(format!(
                "left a fix in {file_name}: {spec_name} {}",
                self.reason
            ));
        }
        notes
    }
}
