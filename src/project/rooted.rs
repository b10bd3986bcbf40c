//! Names files as CI systems want them: from the repository's root, wherever the job runs.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::files::{Files, STANDARD_INPUT_NAME};
use super::git::Repository;
use super::paths::true_path;
use crate::output::report::RootedName;
use crate::text::source::relative_name;

/// Where GitHub and GitLab put the checkout.
const CHECKOUT_VARIABLES: [&str; 2] = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"];

pub struct RootedNames<'w> {
    files: &'w Files,
    known: RefCell<FxHashMap<String, RootedName>>,
}

impl<'w> RootedNames<'w> {
    pub fn new(files: &'w Files) -> Self {
        Self {
            files,
            known: RefCell::default(),
        }
    }

    /// `name` is what a finding calls the file.
    pub fn of(&self, name: &str) -> RootedName {
        if let Some(known) = self.known.borrow().get(name) {
            return known.clone();
        }
        let rooted = self.work_out(name);
        self.known
            .borrow_mut()
            .insert(name.to_owned(), rooted.clone());
        rooted
    }

    fn work_out(&self, name: &str) -> RootedName {
        // A file of an older revision is called `REVISION:path`.
        if let Some((revision, file)) = name.split_once(':')
            && !self.files.absolute(Path::new(name)).exists()
        {
            return RootedName {
                revision: Some(revision.into()),
                path: self.path_from_root(file),
            };
        }
        RootedName {
            revision: None,
            path: self.path_from_root(name),
        }
    }

    fn path_from_root(&self, name: &str) -> Arc<str> {
        if name == STANDARD_INPUT_NAME {
            return name.into();
        }
        let named = self.files.absolute(Path::new(name));
        let target = true_path(&named);
        let Some(root) = self.root_for(&named, &target) else {
            return name.into();
        };
        // An annotation must name the file itself, since a link to it has no lines.
        if target.starts_with(&root) {
            relative_name(&target, &root).into()
        } else {
            relative_name(&named, &root).into()
        }
    }

    /// `named` is the file as it was named, and `target` its true path.
    fn root_for(&self, named: &Path, target: &Path) -> Option<PathBuf> {
        let job_root = self
            .root_of_job()
            .filter(|root| target.starts_with(root) || named.starts_with(root));
        if top_of_repository(self.files.current_folder()).is_some() {
            job_root.or_else(|| top_of_repository(target))
        } else {
            // The job runs beside its checkout.
            top_of_repository(target).or(job_root)
        }
    }

    /// A checkout may have no `.git`, and a job may step into a submodule, whose `.git` is a file.
    fn root_of_job(&self) -> Option<PathBuf> {
        let folder = self.files.current_folder();
        let checkout = checkout_holding(folder);
        let Some(top) = top_of_repository(folder) else {
            return checkout;
        };
        if let Some(checkout) = checkout
            && top.join(".git").is_file()
            && checkout.join(".git").exists()
        {
            return Some(checkout);
        }
        Some(top)
    }
}

fn top_of_repository(path: &Path) -> Option<PathBuf> {
    Some(Repository::holding(path)?.top)
}

fn checkout_holding(folder: &Path) -> Option<PathBuf> {
    CHECKOUT_VARIABLES
        .iter()
        .filter_map(std::env::var_os)
        .filter(|path| !path.is_empty())
        .map(|path| true_path(Path::new(&path)))
        .find(|checkout| folder.starts_with(checkout))
}
