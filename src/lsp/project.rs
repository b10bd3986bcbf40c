//! What the server knows: the open buffers, which spec uses which files, and the last findings.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_server::Notification;
use serde_json::Value;

use super::diagnostics::Published;
use super::text::{Text, uri_of};
use crate::lint::finding::Finding;
use crate::lint::fix::Fix;
use crate::lint::selection::Selection;
use crate::model::catalog::Catalog;
use crate::model::spec::Dialect;
use crate::project::{
    self, CheckRequest, CheckRun, Files, InvalidDocuments, MissingBaseline, SpecSummary,
    finish_check, is_found_by_walk, is_safe_fix, is_spec_or_catalog, load_baseline, load_settings,
    nearest_catalog, true_path,
};

/// Specs that are checked together, because they share a catalog; or one spec that has none.
#[derive(Default)]
pub struct Group {
    /// They outlast a check that fails on half-typed text, and so does the catalog.
    pub members: BTreeMap<PathBuf, SpecSummary>,
    pub catalog: Option<Arc<Catalog>>,
    pub findings: Vec<Finding>,
    /// The specs, the catalog, and the files that could not be read.
    paths: BTreeSet<PathBuf>,
}

impl Group {
    fn uses(&self, path: &Path) -> bool {
        self.paths.contains(path)
            || self
                .members
                .values()
                .any(|member| member.files.iter().any(|file| file == path))
    }
}

pub struct Project {
    pub files: Files,
    pub roots: Vec<PathBuf>,
    /// The editor's own URI and version for each open file.
    pub opened: BTreeMap<PathBuf, (Value, Value)>,
    /// By the catalog's path, or the lone spec's.
    groups: BTreeMap<PathBuf, Group>,
    surveyed: BTreeSet<PathBuf>,
    changed: BTreeSet<PathBuf>,
    /// Whether a file came or went that may change which spec has which catalog.
    is_regrouped: bool,
    published: Published,
}

impl Project {
    pub fn new(files: Files) -> Self {
        let (roots, opened, groups, surveyed, changed, published) = Default::default();
        Self {
            files,
            roots,
            opened,
            groups,
            surveyed,
            changed,
            is_regrouped: false,
            published,
        }
    }

    pub fn open(&mut self, path: PathBuf, document: &Value, text: String) {
        self.opened.insert(
            path.clone(),
            (document["uri"].clone(), document["version"].clone()),
        );
        self.files.overlay.insert(path.clone(), text);
        self.touch(path);
    }

    pub fn close(&mut self, path: PathBuf) {
        self.opened.remove(&path);
        self.files.overlay.remove(&path);
        self.touch(path);
    }

    pub fn touch(&mut self, path: PathBuf) {
        self.changed.insert(path);
    }

    pub fn changed_on_disk(&mut self, path: PathBuf) {
        // For a folder that is renamed or deleted, an editor names only the folder.
        let groups = self.groups.values();
        let used = groups.flat_map(|group| {
            group
                .paths
                .iter()
                .chain(group.members.values().flat_map(|member| &member.files))
        });
        let mut touched: BTreeSet<PathBuf> = used
            .filter(|file| file.starts_with(&path))
            .cloned()
            .collect();
        touched.insert(path);
        for file in touched {
            self.file_changed_on_disk(file);
        }
    }

    /// An open file's buffer stands in its place, whatever the disk holds.
    fn file_changed_on_disk(&mut self, path: PathBuf) {
        if self.opened.contains_key(&path) {
            return;
        }
        let is_used = self.groups_using(&path).next().is_some();
        let is_contract = || {
            let is_walked = self.roots.is_empty()
                || self.roots.iter().any(|root| is_found_by_walk(&path, root));
            is_walked && is_spec_or_catalog(&self.files, &path)
        };
        let was_catalog = self
            .groups
            .get(&path)
            .is_some_and(|group| !group.members.contains_key(&path));
        let is_regrouped = if is_used {
            was_catalog && !is_contract()
        } else {
            is_contract()
        };
        if is_used || is_regrouped || is_setup(&path) {
            self.is_regrouped |= is_regrouped;
            self.touch(path);
        }
    }

    pub fn text(&self, path: &Path) -> Option<Text> {
        let is_readable = self.files.overlay.contains_key(path) || path.is_file();
        is_readable
            .then(|| self.files.read_input(path).ok())
            .flatten()
            .map(|source| Text::new(source.text.to_owned()))
    }

    /// The editor's own spelling, if the file is open.
    pub fn uri(&self, path: &Path) -> Value {
        self.opened
            .get(path)
            .map_or_else(|| uri_of(path).into(), |(uri, _)| uri.clone())
    }

    /// The file that a finding names.
    pub fn path(&self, name: &str) -> PathBuf {
        true_path(&self.files.absolute(Path::new(name)))
    }

    pub fn groups_using<'p>(&'p self, path: &'p Path) -> impl Iterator<Item = &'p Group> {
        self.groups.values().filter(move |group| group.uses(path))
    }

    pub fn is_safe(&self, group: &Group, fix: &Fix) -> bool {
        let paths: Vec<PathBuf> = group.members.keys().cloned().collect();
        let Some(folder) = paths.first().and_then(|spec| spec.parent()) else {
            return false;
        };
        let Ok(settings) = load_settings(&self.files, None, folder) else {
            return false;
        };
        let request = CheckRequest {
            paths,
            settings,
            ..CheckRequest::default()
        };
        is_safe_fix(
            &self.files,
            &request,
            &Vec::from_iter(group.members.values()),
            fix,
        )
    }

    /// Checks what the changes affect. Findings are shown for the specs that use an open file.
    pub fn refresh(&mut self) -> Vec<Notification> {
        let changed = std::mem::take(&mut self.changed);
        if changed.is_empty() {
            return Vec::new();
        }
        let is_new_catalog = |path: &PathBuf| {
            self.groups_using(path).next().is_none()
                && self
                    .files
                    .overlay
                    .get(path)
                    .is_some_and(|text| may_be_catalog(text))
        };
        let starts_over = self.is_regrouped
            || changed
                .iter()
                .any(|path| is_setup(path) || is_new_catalog(path));
        self.is_regrouped = false;
        if starts_over {
            self.groups.clear();
            self.surveyed.clear();
        }
        let changed: Vec<PathBuf> = changed
            .into_iter()
            .chain(self.opened.keys().filter(|_| starts_over).cloned())
            .collect();
        changed.iter().for_each(|path| self.place(path));
        let affected: Vec<PathBuf> = self
            .groups
            .iter()
            .filter(|(_, group)| changed.iter().any(|path| group.uses(path)))
            .map(|(key, _)| key.clone())
            .collect();
        affected.iter().for_each(|key| self.check(key));
        let shown = self
            .groups
            .values()
            .filter(|group| self.opened.keys().any(|path| group.uses(path)));
        let mut published = std::mem::take(&mut self.published);
        let notifications =
            published.update(self, shown.flat_map(|group| &group.findings), &changed);
        self.published = published;
        notifications
    }

    /// Finds the group of a file that has none yet.
    fn place(&mut self, path: &Path) {
        let folder = path.parent().unwrap_or(path);
        let root = self
            .roots
            .iter()
            .filter(|root| path.starts_with(root))
            .max()
            .cloned();
        let text = self.files.overlay.get(path).map_or("", String::as_str);
        let (is_spec, is_catalog) = (Dialect::is_mentioned_in(text), may_be_catalog(text));
        // Outside a workspace, a fragment's or a catalog's specs are looked for beside the nearest catalog.
        let nearby = || {
            nearest_catalog(&self.files, folder)
                .and_then(|catalog| Some(catalog.parent()?.to_owned()))
        };
        if let Some(root) = root
            .or_else(|| nearby().filter(|_| !is_spec))
            .filter(|root| self.surveyed.insert(root.clone()))
        {
            match self.run(vec![root], folder, false) {
                Ok(run) => self.adopt(run),
                Err(_) => self.surveyed.clear(),
            }
        }
        let is_settings = path.file_name().is_some_and(|name| {
            crate::lint::settings::FILE_NAMES
                .iter()
                .any(|known| name == *known)
        });
        if self.groups_using(path).next().is_some() || !(is_spec || is_catalog || is_settings) {
            return;
        }
        if load_settings(&self.files, None, folder).is_ok_and(|settings| settings.excludes(path)) {
            return;
        }
        let is_other = self.files.parse_input(path).is_ok_and(|document| {
            !Dialect::is_claimed_by(&document) && !Catalog::is_claimed_by(&document)
        });
        if let Ok(run) = self.run(vec![path.to_owned()], folder, false)
            && !is_other
        {
            self.adopt(run);
        }
        if self.groups_using(path).next().is_none() && (!is_other || is_settings) {
            self.groups
                .entry(path.to_owned())
                .or_default()
                .paths
                .insert(path.to_owned());
        }
    }

    fn adopt(&mut self, run: CheckRun) {
        for blocked in run.blocked_specs {
            self.groups
                .entry(blocked.catalog.clone())
                .or_default()
                .paths
                .extend([true_path(&blocked.path), blocked.catalog]);
        }
        for member in run.specs {
            let path = member.true_path.clone();
            let key = member
                .catalog
                .as_deref()
                .and_then(Catalog::path)
                .unwrap_or(&path)
                .to_owned();
            let group = self.groups.entry(key.clone()).or_default();
            group.paths.extend([key, path.clone()]);
            group.catalog = member.catalog.clone();
            group.members.insert(path, member);
        }
    }

    fn run(
        &self,
        paths: Vec<PathBuf>,
        folder: &Path,
        is_whole: bool,
    ) -> Result<CheckRun, InvalidDocuments> {
        let settings = load_settings(&self.files, None, folder)?;
        let settings = if settings.document.is_some() {
            settings
        } else {
            crate::lint::settings::Settings::none(
                self.roots
                    .iter()
                    .find(|root| folder.starts_with(root))
                    .map_or(folder, PathBuf::as_path)
                    .to_owned(),
            )
        };
        let baseline = load_baseline(&self.files, None, &settings, MissingBaseline::StartEmpty)?;
        let selection = Selection {
            levels: settings.levels.clone(),
            ..Selection::default()
        };
        let request = CheckRequest {
            paths,
            settings,
            selection,
            baseline,
            covers_whole_apis: is_whole,
            wants_mentions: true,
            ..CheckRequest::default()
        };
        let mut run = project::check(&self.files, &request);
        finish_check(&self.files, &request, &mut run);
        Ok(run)
    }

    fn check(&mut self, key: &Path) {
        let Some(mut group) = self.groups.remove(key) else {
            return;
        };
        group
            .paths
            .retain(|path| self.files.overlay.contains_key(path) || path.is_file());
        group.members.retain(|path, _| group.paths.contains(path));
        let paths: Vec<PathBuf> = group
            .paths
            .iter()
            .filter(|path| !is_setup(path))
            .cloned()
            .collect();
        let folder = group
            .members
            .keys()
            .next()
            .map_or(key, PathBuf::as_path)
            .parent()
            .unwrap_or(key)
            .to_owned();
        let is_whole = self.surveyed.iter().any(|root| key.starts_with(root));
        let result = if paths.is_empty() {
            load_settings(&self.files, None, &folder).map(|_| CheckRun::default())
        } else {
            self.run(paths, &folder, is_whole)
        };
        let mut run = result.unwrap_or_else(|failure| {
            let mut run = CheckRun::default();
            run.outcome.findings = failure.into_findings();
            run
        });
        group.findings = std::mem::take(&mut run.outcome.findings);
        group.catalog = run.catalog_at(key).cloned().or(group.catalog);
        // A spec that was unreadable when it was first seen now belongs with its catalog.
        let moved = run
            .specs
            .iter()
            .find(|member| member.true_path == key)
            .and_then(|member| Some(member.catalog.as_deref()?.path()?.to_owned()));
        self.groups
            .extend(moved.is_none().then(|| (key.to_owned(), group)));
        self.adopt(run);
        moved.iter().for_each(|catalog| self.check(catalog));
    }
}

/// The settings or the baseline, which bear on every spec.
fn is_setup(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| name.to_string_lossy().starts_with(".errlint"))
}

/// By its text, since it may not parse.
fn may_be_catalog(text: &str) -> bool {
    text.contains("errlint:") || text.contains("\"errlint\"")
}
