//! One run of `check`, for the command line and the editor alike.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::baselining::BaselineFile;
use super::catalogs::Loaded;
use super::discover::{Opened, PossibleSpec, discover, no_spec_in, open};
use super::fence::fence_of;
use super::{CatalogCache, CatalogChoice, Files, InvalidDocuments, true_path};
use crate::lint::check::{CheckedSpec, Findings, Options, SlugMention, check_catalog, check_spec};
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::rules::Rule;
use crate::lint::rules::UNUSED_IGNORE;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::model::assess::Usage;
use crate::model::catalog::Catalog;
use crate::text::words::count;

#[derive(Default)]
pub struct CheckRequest {
    pub paths: Vec<PathBuf>,
    pub catalog: CatalogChoice,
    pub roots: Vec<PathBuf>,
    pub settings: Settings,
    pub selection: Selection,
    pub against: Option<String>,
    pub baseline: Option<BaselineFile>,
    /// The paths are all the specs of their catalogs, although they are files.
    pub covers_whole_apis: bool,
    pub wants_fixes: bool,
    pub wants_mentions: bool,
}

impl CheckRequest {
    pub fn options(&self) -> Options<'_> {
        Options {
            selection: &self.selection,
            settings: &self.settings,
            wants_fixes: self.wants_fixes,
            wants_mentions: self.wants_mentions,
        }
    }
}

/// A spec of the run.
pub struct SpecSummary {
    pub path: PathBuf,
    pub true_path: PathBuf,
    pub catalog: Option<Arc<Catalog>>,
    pub version: Option<String>,
    /// Every path that its check depended on.
    pub files: Vec<PathBuf>,
    pub mentions: Vec<SlugMention>,
}

impl SpecSummary {
    pub fn has_catalog(&self, catalog: &Arc<Catalog>) -> bool {
        self.catalog
            .as_ref()
            .is_some_and(|own| Arc::ptr_eq(own, catalog))
    }
}

#[derive(Default)]
pub struct CheckRun {
    /// Before the baseline is applied, until `finish`.
    pub outcome: Outcome,
    pub specs: Vec<SpecSummary>,
    /// By true path.
    pub catalogs: BTreeMap<PathBuf, Loaded>,
    /// What the specs make of each catalog, by its true path.
    pub usages: BTreeMap<PathBuf, Usage>,
    /// The specs that were not checked, each with its invalid catalog.
    pub blocked_specs: Vec<BlockedSpec>,
    /// The folders that were walked.
    pub folders: Vec<PathBuf>,
    /// The true paths of the git work trees within those folders.
    pub clones: Vec<PathBuf>,
    is_whole: bool,
}

/// A spec that was not checked, because its catalog is invalid.
pub struct BlockedSpec {
    pub path: PathBuf,
    /// A true path.
    pub catalog: PathBuf,
}

/// What became of one candidate.
enum Visit {
    Spec(Box<CheckedSpec>, Option<Arc<Catalog>>),
    /// A spec whose catalog is invalid, which is reported once, for the catalog.
    Blocked(PathBuf),
    NoSpec,
}

pub fn check(files: &Files, request: &CheckRequest) -> CheckRun {
    run_over(files, &request.paths, request, &|_| {})
}

/// `progress` is called for each file that is done, with the number of all.
pub fn check_with_progress(
    files: &Files,
    request: &CheckRequest,
    progress: &(dyn Fn(usize) + Sync),
) -> CheckRun {
    run_over(files, &request.paths, request, progress)
}

pub(super) fn run_over(
    files: &Files,
    paths: &[PathBuf],
    request: &CheckRequest,
    progress: &(dyn Fn(usize) + Sync),
) -> CheckRun {
    let (discovery, catalogs) = (
        discover(files, paths, &request.settings),
        CatalogCache::default(),
    );
    if let CatalogChoice::File(path) = &request.catalog {
        let _ = catalogs.load(files, path);
    }
    let visit = |candidate| {
        let visit = visit(files, candidate, request, &catalogs);
        progress(discovery.candidates.len());
        visit
    };
    let visits = crate::text::threads::map(&discovery.candidates, visit);
    let mut run = CheckRun {
        catalogs: catalogs.all(),
        folders: discovery.folders,
        clones: discovery.clones,
        is_whole: discovery.is_whole || request.covers_whole_apis,
        ..CheckRun::default()
    };
    run.outcome.notes = discovery.notes;
    let mut collected = Findings {
        findings: discovery.failures.into_iter().map(Finding::from).collect(),
        ..Findings::default()
    };
    for folder in &run.folders {
        let true_folder = true_path(folder);
        let is_inside = |(candidate, visit): (&PossibleSpec, &Result<Visit, InvalidDocuments>)| {
            (candidate.path.starts_with(folder) || candidate.true_path.starts_with(&true_folder))
                && !matches!(visit, Ok(Visit::NoSpec))
        };
        if !discovery.candidates.iter().zip(&visits).any(is_inside) && collected.findings.is_empty()
        {
            collected.findings.push(no_spec_in(files, folder).into());
        }
    }
    let specs = discovery.candidates.into_iter().zip(visits);
    run.usages = run.take_in(files, specs, &mut collected);
    for (path, catalog) in &run.catalogs {
        match catalog {
            Ok(catalog) => collected.merge(check_catalog(
                catalog,
                run.usages.get(path),
                run.is_whole,
                request.options(),
            )),
            Err(faults) => collected.findings.extend(faults.clone().into_findings()),
        }
    }
    if let Some(against) = &request.against {
        let comparison = super::against::compare_run(files, against, request, &run);
        collected.merge(comparison.report_to(&mut run.outcome));
    }
    run.close(collected, request);
    run
}

fn visit(
    files: &Files,
    candidate: &PossibleSpec,
    request: &CheckRequest,
    catalogs: &CatalogCache,
) -> Result<Visit, InvalidDocuments> {
    let document = match open(files, candidate)? {
        Opened::Spec(document) => document,
        Opened::Catalog => {
            let _ = catalogs.load(files, &candidate.path);
            return Ok(Visit::NoSpec);
        }
        Opened::Other => return Ok(Visit::NoSpec),
    };
    // A pipe has no folder of its own.
    let place = if files.is_file(&document.source.path) {
        &candidate.path
    } else {
        &document.source.path
    };
    let catalog = match catalogs
        .path_for(files, place, &request.catalog, &request.settings)
        .map(|path| (catalogs.load(files, &path), path))
    {
        Some((Err(_), path)) => return Ok(Visit::Blocked(true_path(&files.absolute(&path)))),
        Some((Ok(catalog), _)) => Some(catalog),
        None => None,
    };
    let fence = fence_of(
        files,
        &document.source.path,
        catalog.as_deref().and_then(Catalog::path),
        request,
    );
    let check = || check_spec(&document, &fence, catalog.as_deref(), request.options());
    // Findings need line numbers, and on a large file another core can count the lines meanwhile.
    let checked = match document.source.text.len() > 1 << 20 {
        true => crate::text::threads::alongside(check, || _ = document.source.position(0)),
        false => check(),
    };
    let checked = checked?;
    Ok(Visit::Spec(Box::new(checked), catalog))
}

impl CheckRun {
    /// Returns what the specs make of each catalog, by its path.
    fn take_in(
        &mut self,
        files: &Files,
        visits: impl Iterator<Item = (PossibleSpec, Result<Visit, InvalidDocuments>)>,
        collected: &mut Findings,
    ) -> BTreeMap<PathBuf, Usage> {
        let (mut usages, mut inferred, mut is_partial) =
            (BTreeMap::<PathBuf, Usage>::new(), Vec::new(), false);
        for (candidate, visit) in visits {
            let (checked, catalog) = match visit {
                Ok(Visit::Spec(checked, catalog)) => (checked, catalog),
                Ok(Visit::Blocked(catalog)) => {
                    self.blocked_specs.push(BlockedSpec {
                        path: candidate.path,
                        catalog,
                    });
                    continue;
                }
                Ok(Visit::NoSpec) => continue,
                Err(failure) => {
                    is_partial = true;
                    collected.findings.extend(failure.into_findings());
                    continue;
                }
            };
            let name = files.name(&candidate.path);
            let near_miss = catalog
                .is_none()
                .then(|| CatalogCache::near_miss(files, &candidate.path))
                .flatten();
            self.outcome.notes.extend(near_miss.map(|path| {
                format!(
                    "{} was passed over, because it lacks the line `errlint: 1`",
                    files.name(&path)
                )
            }));
            self.outcome.notes.extend(checked.notes);
            self.outcome.documents += 1;
            self.outcome.operations += checked.operations;
            self.outcome.error_responses += checked.error_responses;
            self.outcome.with_slugs += checked.with_slugs;
            self.outcome.slug_check = self.outcome.slug_check.max(checked.slug_check);
            inferred.extend(
                checked
                    .inferred
                    .map(|what| format!("{name} was checked without a catalog, {what}")),
            );
            self.outcome.notes.extend(
                (checked.operations == 0 && candidate.is_named)
                    .then(|| format!("{name} has no operations")),
            );
            if let Some(path) = catalog
                .as_deref()
                .and_then(Catalog::path)
                .filter(|_| checked.operations > 0)
            {
                usages
                    .entry(path.to_owned())
                    .or_default()
                    .merge(checked.usage);
            }
            collected.merge(checked.collected);
            self.specs.push(SpecSummary {
                path: candidate.path,
                true_path: candidate.true_path,
                catalog,
                version: checked.version,
                files: checked.files,
                mentions: checked.mentions,
            });
        }
        if self.outcome.operations == 0 && self.outcome.notes.is_empty() && !self.specs.is_empty() {
            self.outcome.notes.push(format!(
                "found {}, with no operations",
                count(self.specs.len(), "spec")
            ));
        }
        if inferred.len() > 5 {
            inferred = vec![format!(
                "{} were checked without a catalog, each against the envelope that prevails in it",
                count(inferred.len(), "spec")
            )];
        }
        inferred
            .last_mut()
            .into_iter()
            .for_each(|last| last.push_str(". `errlint init` drafts a catalog."));
        self.outcome.notes.extend(inferred);
        usages
            .values_mut()
            .for_each(|usage| usage.is_partial |= is_partial);
        usages
    }

    /// The valid catalog at this true path, if the run read one.
    pub fn catalog_at(&self, path: &Path) -> Option<&Arc<Catalog>> {
        self.catalogs.get(path)?.as_ref().ok()
    }

    pub fn members_of<'r>(
        &'r self,
        catalog: &'r Arc<Catalog>,
    ) -> impl Iterator<Item = &'r SpecSummary> {
        self.specs
            .iter()
            .filter(|member| member.has_catalog(catalog))
    }

    /// The version that stands in where a catalog has none of its own.
    pub fn spec_version(&self, catalog: &Arc<Catalog>) -> Option<String> {
        self.members_of(catalog)
            .find_map(|member| member.version.clone())
    }

    pub(super) fn has_contract_at(&self, path: &Path) -> bool {
        self.catalogs.contains_key(path) || self.specs.iter().any(|member| member.path == path)
    }

    /// Whether a rule had its chance in this run.
    pub(super) fn ran(&self, rule: &Rule, request: &CheckRequest) -> bool {
        request.selection.severity(rule).is_some()
            && (!rule.needs_whole_run() || self.is_whole || request.selection.names(rule))
            && (!rule.needs_older_contract() || request.against.is_some())
    }

    fn close(&mut self, mut collected: Findings, request: &CheckRequest) {
        collected.suppressions.note_settings(&request.settings);
        let (found, suppressions) = collected.into_outcome();
        let mut outcome = Outcome {
            findings: found.findings,
            suppressed: found.suppressed,
            ..std::mem::take(&mut self.outcome)
        };
        let severity = request.selection.severity(&UNUSED_IGNORE);
        if let Some(severity) = severity.filter(|_| !outcome.could_not_finish()) {
            let ran = |rule| self.ran(rule, request);
            let named = request.selection.names(&UNUSED_IGNORE);
            let settings_name = request
                .settings
                .document
                .as_ref()
                .map(|document| &document.source.name);
            let unused = suppressions
                .unused(ran, self.is_whole || named)
                .filter(|finding| {
                    named
                        || self.sees_every_api(request)
                        || Some(&finding.location.file) != settings_name
                });
            outcome.findings.extend(unused.map(|finding| Finding {
                severity,
                ..finding
            }));
        }
        self.outcome = outcome;
    }

    /// Whether a path lies under a folder that was walked.
    pub(super) fn has_walked(&self, path: &Path) -> bool {
        let true_place = true_path(path);
        self.folders
            .iter()
            .any(|folder| path.starts_with(folder) || true_place.starts_with(true_path(folder)))
    }

    /// The settings speak of every API, so a run over one folder among several cannot judge them.
    pub(super) fn sees_every_api(&self, request: &CheckRequest) -> bool {
        let is_walked = |path: &PathBuf| self.has_walked(path);
        let apis = &request.settings.apis;
        let has_all_specs = request.paths.is_empty()
            || apis
                .iter()
                .flat_map(|api| &api.specs)
                .all(|pattern| is_walked(&pattern.base));
        is_walked(&request.settings.folder) || (!apis.is_empty() && has_all_specs)
    }
}
