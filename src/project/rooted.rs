//! Names files as CI systems want them: from the repository's root, wherever the job runs.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::files::Files;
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
        let rooted = match name.split_once(':') {
            Some((revision, file)) if !self.files.absolute(Path::new(name)).exists() => {
                RootedName {
                    revision: Some(revision.into()),
                    path: self.path_from_root(file),
                }
            }
            _ => RootedName {
                revision: None,
                path: self.path_from_root(name),
            },
        };
        self.known
            .borrow_mut()
            .insert(name.to_owned(), rooted.clone());
        rooted
    }

    /// An annotation must name the file itself, since a link to it has no lines.
    fn path_from_root(&self, name: &str) -> Arc<str> {
        let named = self.files.absolute(Path::new(name));
        let file = true_path(&named);
        let root = self
            .root_of_job()
            .filter(|root| file.starts_with(root) || named.starts_with(root));
        let own_top = || Some(Repository::holding(&file)?.top);
        // A job may also run beside its checkout.
        let root = if Repository::holding(self.files.current_folder()).is_some() {
            root.or_else(own_top)
        } else {
            own_top().or(root)
        };
        match root {
            Some(root) if name != "<stdin>" => relative_name(
                if file.starts_with(&root) {
                    &file
                } else {
                    &named
                },
                &root,
            )
            .into(),
            _ => name.into(),
        }
    }

    /// A checkout may have no `.git`, and a job may step into a submodule, whose `.git` is a file.
    fn root_of_job(&self) -> Option<PathBuf> {
        let folder = self.files.current_folder();
        let checkouts = CHECKOUT_VARIABLES
            .iter()
            .filter_map(std::env::var_os)
            .filter(|path| !path.is_empty());
        let checkout = checkouts
            .map(|path| true_path(Path::new(&path)))
            .find(|checkout| folder.starts_with(checkout));
        let top = Repository::holding(folder).map(|repository| repository.top);
        match (top, checkout) {
            (Some(top), Some(checkout))
                if top.join(".git").is_file() && checkout.join(".git").exists() =>
            {
                Some(checkout)
            }
            (top, checkout) => top.or(checkout),
        }
    }
}
