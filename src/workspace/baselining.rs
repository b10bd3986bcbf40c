//! The baseline's file, and what one run means for its entries.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::{CatalogChoice, Catalogs, Failure, Member, Request, Run, Workspace};
use crate::baseline::{self, Baseline};
use crate::rules::Rule;
use crate::settings::Settings;
use crate::source::relative_name;
use crate::suppress;

pub struct BaselineFile {
    pub path: PathBuf,
    pub baseline: Baseline,
}

impl Workspace {
    /// A baseline that was asked for must exist, unless it is about to be written.
    pub fn baseline(
        &self,
        given: Option<&Path>,
        settings: &Settings,
        is_updating: bool,
    ) -> Result<Option<BaselineFile>, Failure> {
        let asked_for = given.map(|path| self.absolute(path)).or_else(|| settings.baseline.clone());
        let path = asked_for.clone().unwrap_or_else(|| settings.folder.join(baseline::DEFAULT_NAME));
        let baseline = match path.exists() {
            true => Baseline::read(&self.parse(&path)?)?,
            false if is_updating => Baseline::default(),
            false if asked_for.is_none() => return Ok(None),
            false => {
                return Err(self.fail(
                    &path,
                    format!("cannot read the baseline {}: there is no such file", self.name(&path)),
                    "Write it with `errlint check --update-baseline`.",
                ));
            }
        };
        Ok(Some(BaselineFile { path, baseline }))
    }
}

impl BaselineFile {
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// A document's name relative to the baseline, so that the current folder does not matter.
    pub fn name_of(&self, workspace: &Workspace, name: &str) -> String {
        relative_name(&workspace.absolute(Path::new(name)), self.folder())
    }
}

impl Run {
    /// The baseline's entries that this run could have matched and did not.
    fn stale_entries(
        &self,
        workspace: &Workspace,
        request: &Request,
        file: &BaselineFile,
        current: &Baseline,
    ) -> Baseline {
        let read = self
            .members
            .iter()
            .flat_map(|member| member.files.iter().chain([&member.path]))
            .chain(self.catalogs.keys());
        let read: FxHashSet<&Path> = read
            .map(PathBuf::as_path)
            .chain(request.settings.document.iter().map(|document| document.source.path.as_path()))
            .collect();
        let has_catalog = |member: &Member| {
            Catalogs::default().path_for(workspace, &member.path, &CatalogChoice::Nearest, &request.settings).is_some()
        };
        if matches!(request.catalog, CatalogChoice::None) && self.members.iter().any(has_catalog) {
            return Baseline::default();
        }
        file.baseline.without(current).only(|document, rule| {
            let path = workspace.absolute(&file.folder().join(document));
            let is_gone = !path.exists() && self.folders.iter().any(|folder| path.starts_with(folder));
            !self.outcome.could_not_finish()
                && (is_gone
                    || (read.contains(path.as_path())
                        && Rule::named(rule).is_none_or(|rule| {
                            self.ran(rule, request) && (rule.id != suppress::UNUSED || self.sees_every_api(request))
                        })))
        })
    }

    /// The baseline with this run's findings in it and its stale entries dropped, and how many those were.
    pub fn updated_baseline(&self, workspace: &Workspace, request: &Request, file: &BaselineFile) -> (Baseline, usize) {
        // A breaking change is accepted with a reason, one at a time, and never in bulk.
        let current = Baseline::of(&self.outcome.findings, &|name| file.name_of(workspace, name));
        let current = current.only(|_, rule| Rule::named(rule).is_none_or(|rule| !rule.needs_older_contract()));
        let stale = self.stale_entries(workspace, request, file, &current);
        (file.baseline.without(&stale).with(current), stale.len())
    }

    /// Applies the baseline, and puts the findings in order.
    pub fn finish(&mut self, workspace: &Workspace, request: &Request) {
        if let Some(file) = &request.baseline {
            (_, self.outcome.stale_baseline) = self.updated_baseline(workspace, request, file);
            file.baseline.apply(&mut self.outcome, &|name| file.name_of(workspace, name));
        }
        self.outcome.seal();
    }
}
