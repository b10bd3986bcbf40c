//! Which of a commit's files the work tree has in another form, or not at all.

use std::path::{Path, PathBuf};

use super::error::GitError;
use super::output::records;
use super::repository::Repository;
use super::tree::{ObjectId, Tree};

#[derive(Debug, PartialEq)]
pub struct Change {
    pub path: PathBuf,
    pub kind: ChangeKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ChangeKind {
    /// Or only touched: git does not compare the contents.
    Modified,
    Deleted,
}

/// This needs no blob. A file that a sparse checkout left off the disk does not count as deleted.
pub fn changes_since(repository: &Repository, commit: &ObjectId) -> Result<Vec<Change>, GitError> {
    let listing = repository.git.run(&[
        "diff-index",
        "--name-status",
        "-z",
        "--no-renames",
        "--ignore-submodules=all",
        commit.as_str(),
        "--",
    ])?;
    Ok(parse_changes(&listing, &repository.top))
}

/// The changes of a work tree that no longer exists, in the order of their paths.
pub fn all_deleted(tree: &Tree, top: &Path) -> Vec<Change> {
    let mut paths: Vec<&String> = tree.keys().collect();
    paths.sort();
    let deleted = |path| Change {
        path: top.join(path),
        kind: ChangeKind::Deleted,
    };
    paths.into_iter().map(deleted).collect()
}

/// The records come in pairs: a status letter, and then a path.
fn parse_changes(listing: &[u8], top: &Path) -> Vec<Change> {
    let mut changes = Vec::new();
    let mut records = records(listing);
    while let Some(status) = records.next()
        && let Some(path) = records.next()
    {
        let kind = match &*status {
            // An added file is none of the commit's.
            "A" => continue,
            "D" => ChangeKind::Deleted,
            _ => ChangeKind::Modified,
        };
        let path = top.join(&*path);
        changes.push(Change { path, kind });
    }
    changes
}

#[cfg(test)]
mod tests {
    use super::*;

    fn change(path: &str, kind: ChangeKind) -> Change {
        let path = PathBuf::from(path);
        Change { path, kind }
    }

    #[test]
    fn added_files_are_left_out() {
        let listing = b"A\0new.yaml\0D\0old.yaml\0M\0edited.yaml\0T\0now-a-link.yaml\0";
        let expected = [
            change("/top/old.yaml", ChangeKind::Deleted),
            change("/top/edited.yaml", ChangeKind::Modified),
            change("/top/now-a-link.yaml", ChangeKind::Modified),
        ];
        assert_eq!(parse_changes(listing, Path::new("/top")), expected);
    }

    #[test]
    fn a_file_may_be_named_like_a_status() {
        let changes = parse_changes(b"A\0D\0D\0A\0", Path::new("/top"));
        assert_eq!(changes, [change("/top/A", ChangeKind::Deleted)]);
    }
}
