//! Finds a path at a revision, through the links and submodules of that time, and reads it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::explain::Explainer;
use super::revisions::Revisions;
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::git::{Entry, ObjectId, Repository, Revision};
use crate::project::paths::true_path;
use crate::text::source::{Source, normalize};
use crate::text::words::quote;

/// After this many links, they are taken to go round in a circle.
const MAX_LINKS: usize = 40;

pub struct History<'a> {
    pub files: &'a Files,
    /// The revision, as the user wrote it.
    pub name: &'a str,
    pub revisions: Revisions<'a>,
    pub explain: Explainer<'a>,
}

/// A file that the revision has.
pub struct OldFile {
    /// Where it would be in the work tree, past any links.
    pub path: PathBuf,
    revision: Arc<Revision>,
    blob: ObjectId,
}

pub enum Lookup {
    Found(OldFile),
    /// The revision lacks it, and git would track it.
    New,
    /// The revision lacks it, and git ignores it.
    Ignored,
    /// With the path that lies in no work tree.
    OutsideGit(PathBuf),
}

enum Step {
    Done(Lookup),
    FollowLink(PathBuf),
}

impl<'a> History<'a> {
    /// Git is not run until the first file is looked up.
    pub fn new(files: &'a Files, name: &'a str) -> Result<Self, InvalidDocuments> {
        if name.starts_with('-') || name.is_empty() || name.contains(char::is_control) {
            let message = format!("{} is not a revision", quote(name));
            let help = "Name a branch, a tag or a commit. None starts with `-`.";
            return Err(files.invalid(files.current_folder(), message, help).into());
        }
        Ok(Self {
            files,
            name,
            revisions: Revisions::new(files, name),
            explain: Explainer::new(files, name),
        })
    }

    pub fn look_up(&self, path: &Path) -> Result<Lookup, InvalidDocuments> {
        // A link on the way may have led elsewhere then, so the path is first tried as it is.
        let mut lookup = self.follow_links(path)?;
        if matches!(lookup, Lookup::Found(_)) {
            return Ok(lookup);
        }
        let resolved = true_path(path);
        if resolved != path {
            lookup = self.follow_links(&resolved)?;
        }
        if matches!(lookup, Lookup::New) && self.is_ignored(&resolved)? {
            return Ok(Lookup::Ignored);
        }
        Ok(lookup)
    }

    /// The source is named `REV:PATH`.
    pub fn read(&self, file: &OldFile) -> Result<Source, InvalidDocuments> {
        let bytes = file
            .revision
            .content(&file.path, &file.blob)
            .map_err(|error| self.explain.cannot_read(&file.path, &error, &file.revision))?;
        let name = format!("{}:{}", self.name, self.files.name(&file.path));
        Ok(Source::from_bytes(file.path.clone(), name.into(), bytes))
    }

    fn is_ignored(&self, path: &Path) -> Result<bool, InvalidDocuments> {
        if !path.exists() {
            return Ok(false);
        }
        let Some(repository) = Repository::holding(path) else {
            return Ok(false);
        };
        repository
            .ignores(path)
            .map_err(|error| self.explain.failure_in(&repository, &error))
    }

    fn follow_links(&self, path: &Path) -> Result<Lookup, InvalidDocuments> {
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            let Some(repository) = Repository::holding(&path) else {
                return Ok(Lookup::OutsideGit(path));
            };
            let revision = self.revisions.of(&repository)?;
            match self.find_in(revision, &path)? {
                Step::Done(lookup) => return Ok(lookup),
                Step::FollowLink(next) => path = next,
            }
        }
        Err(self.explain.circle_of_links(&path))
    }

    fn find_in(&self, revision: Arc<Revision>, path: &Path) -> Result<Step, InvalidDocuments> {
        let Some((place, entry)) = entry_on_the_way(&revision, path) else {
            return Ok(Step::Done(Lookup::New));
        };
        match entry {
            // One of the path's folders was a file then.
            Entry::File(_) if place != path => Ok(Step::Done(Lookup::New)),
            Entry::File(blob) => Ok(Step::Done(Lookup::Found(OldFile {
                path: path.to_owned(),
                blob: blob.clone(),
                revision,
            }))),
            Entry::Link(blob) => {
                let target = revision
                    .blob(blob)
                    .map_err(|error| self.explain.cannot_read(place, &error, &revision))?;
                let target = String::from_utf8_lossy(&target);
                Ok(Step::FollowLink(through_link(path, place, &target)))
            }
            // A submodule that is checked out would have been the path's own repository.
            Entry::Submodule(_) => match self.revisions.of_former_submodule(&revision, place) {
                Some(submodule) => self.find_in(submodule, path),
                None => Err(self.explain.submodule_not_checked_out(place)),
            },
        }
    }
}

/// The entry at `path` or at one of its folders, and which that is. A tree has no entry for a real
/// folder, so there is at most one.
fn entry_on_the_way<'r, 'p>(
    revision: &'r Revision,
    path: &'p Path,
) -> Option<(&'p Path, &'r Entry)> {
    for place in path.ancestors() {
        if place == revision.repository.top {
            break;
        }
        if let Some(entry) = revision.entry(place) {
            return Some((place, entry));
        }
    }
    None
}

/// Where `path` leads if `link`, which is the path or one of its folders, leads to `target`.
fn through_link(path: &Path, link: &Path, target: &str) -> PathBuf {
    let rest = path.strip_prefix(link).unwrap_or(path);
    normalize(&link.with_file_name(target).join(rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_leads_from_its_own_folder() {
        let link = Path::new("/top/api/latest.yaml");
        assert_eq!(
            through_link(link, link, "../v2.yaml"),
            Path::new("/top/v2.yaml")
        );
    }

    #[test]
    fn a_link_to_a_folder_keeps_the_rest_of_the_path() {
        let path = Path::new("/top/latest/parts/a.yaml");
        let link = Path::new("/top/latest");
        assert_eq!(
            through_link(path, link, "v2"),
            Path::new("/top/v2/parts/a.yaml")
        );
        assert_eq!(
            through_link(path, link, "/srv"),
            Path::new("/srv/parts/a.yaml")
        );
    }
}
