//! The list of a commit's files.

use std::fmt;

use rustc_hash::FxHashMap;

use super::command::Git;
use super::error::GitError;
use super::output::records;

const LINK_MODE: &str = "120000";
pub const SUBMODULE_MODE: &str = "160000";

/// The hash of a commit or a blob.
#[derive(Clone, Debug, PartialEq)]
pub struct ObjectId(Box<str>);

impl ObjectId {
    pub(super) fn new(hash: &str) -> Self {
        Self(hash.into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for ObjectId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    File(ObjectId),
    /// Its blob is the path that it leads to.
    Link(ObjectId),
    /// With the commit that it was at.
    Submodule(ObjectId),
}

/// By the path as git writes it. Folders have no entry.
pub type Tree = FxHashMap<String, Entry>;

pub fn read_tree(git: &Git, commit: &ObjectId) -> Result<Tree, GitError> {
    match git.run(&["ls-tree", "-r", "-z", "--full-tree", commit.as_str()]) {
        Ok(listing) => Ok(parse_tree(&listing)),
        // The commit is there, so one of its trees is not.
        Err(GitError::Failed(_)) => Err(GitError::MissingObject),
        Err(error) => Err(error),
    }
}

/// Each record is `MODE TYPE ID<tab>PATH`.
fn parse_tree(listing: &[u8]) -> Tree {
    let mut tree = Tree::default();
    for record in records(listing) {
        if let Some((fields, path)) = record.split_once('\t')
            && let Some(entry) = parse_entry(fields)
        {
            tree.insert(path.to_owned(), entry);
        }
    }
    tree
}

fn parse_entry(fields: &str) -> Option<Entry> {
    let mode = fields.split(' ').next()?;
    let id = ObjectId::new(fields.rsplit(' ').next()?);
    Some(match mode {
        LINK_MODE => Entry::Link(id),
        SUBMODULE_MODE => Entry::Submodule(id),
        _ => Entry::File(id),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mode_tells_files_links_and_submodules_apart() {
        let listing = [
            "100644 blob a1\tapi/errors.yaml",
            "100755 blob b2\tbuild.sh",
            "120000 blob c3\tlatest.yaml",
            "160000 commit d4\tvendor",
        ];
        let tree = parse_tree(listing.join("\0").as_bytes());

        assert_eq!(tree["api/errors.yaml"], Entry::File(ObjectId::new("a1")));
        assert_eq!(tree["build.sh"], Entry::File(ObjectId::new("b2")));
        assert_eq!(tree["latest.yaml"], Entry::Link(ObjectId::new("c3")));
        assert_eq!(tree["vendor"], Entry::Submodule(ObjectId::new("d4")));
    }

    #[test]
    fn a_path_may_hold_spaces_and_tabs() {
        let tree = parse_tree(b"100644 blob a1\tmy api\tv2.yaml\0");
        assert_eq!(tree["my api\tv2.yaml"], Entry::File(ObjectId::new("a1")));
    }
}
