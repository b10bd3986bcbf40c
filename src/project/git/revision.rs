//! One commit's files, as a checkout would write them, read without touching the work tree.

use std::io::BufRead;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::changes::{Change, all_deleted, changes_since};
use super::command::stdout_of;
use super::error::GitError;
use super::lfs::{LFS_POINTER, read_lfs_object};
use super::output::line_of;
use super::repository::Repository;
use super::session::Session;
use super::tree::{Entry, ObjectId, Tree, read_tree};
use crate::text::source::SIZE_LIMIT;

pub struct Revision {
    pub repository: Repository,
    pub commit: ObjectId,
    /// It is read first, so that a missing blob is never taken for a missing file.
    tree: Tree,
    blobs: Session,
    attributes: Session,
}

impl Revision {
    /// `name` is anything that git can resolve to a commit.
    pub fn open(repository: Repository, name: &str) -> Result<Self, GitError> {
        let wanted = format!("{name}^{{commit}}");
        let arguments = [
            "rev-parse",
            "--verify",
            "--quiet",
            "--end-of-options",
            &wanted,
        ];
        let Some(hash) = repository.git.optional_line(&arguments)? else {
            return Err(GitError::UnknownRevision);
        };
        let commit = ObjectId::new(&hash);
        let tree = read_tree(&repository.git, &commit)?;
        Ok(Self {
            repository,
            commit,
            tree,
            blobs: Session::default(),
            attributes: Session::default(),
        })
    }

    /// `path` is where the entry would be in the work tree. A folder has none.
    pub fn entry(&self, path: &Path) -> Option<&Entry> {
        self.tree.get(&self.repository.git_path(path))
    }

    /// The folders that were submodules, sorted.
    pub fn submodules(&self) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for (path, entry) in &self.tree {
            if matches!(entry, Entry::Submodule(_)) {
                folders.push(self.repository.top.join(path));
            }
        }
        folders.sort();
        folders
    }

    /// The files that were modified or deleted between this commit and the work tree.
    pub fn changes(&self) -> Result<Vec<Change>, GitError> {
        if self.repository.has_work_tree {
            changes_since(&self.repository, &self.commit)
        } else {
            Ok(all_deleted(&self.tree, &self.repository.top))
        }
    }

    /// The bytes as git stores them.
    pub fn blob(&self, id: &ObjectId) -> Result<Vec<u8>, GitError> {
        let command = || self.repository.git.command(&["cat-file", "--batch"]);
        self.blobs.ask(command, &format!("{id}\n"), read_blob)
    }

    /// The bytes as a checkout would write them to `path`: through Git LFS, or another filter.
    pub fn content(&self, path: &Path, id: &ObjectId) -> Result<Vec<u8>, GitError> {
        let blob = self.blob(id)?;
        if blob.starts_with(LFS_POINTER.as_bytes()) {
            return read_lfs_object(&self.repository, &blob);
        }
        let git_path = self.repository.git_path(path);
        if self.needs_filter(&git_path)? {
            self.filtered_blob(&git_path, id)
        } else {
            Ok(blob)
        }
    }

    fn needs_filter(&self, git_path: &str) -> Result<bool, GitError> {
        let command =
            || self.command_with_old_attributes(&["check-attr", "--stdin", "-z", "filter"]);
        let filter = self
            .attributes
            .ask(command, &format!("{git_path}\0"), read_attribute)?;
        // Under the LFS filter, a blob that is no pointer is the file itself.
        Ok(!matches!(filter.as_str(), "unspecified" | "unset" | "lfs"))
    }

    fn filtered_blob(&self, git_path: &str, id: &ObjectId) -> Result<Vec<u8>, GitError> {
        let path_option = format!("--path={git_path}");
        let arguments = ["cat-file", "--filters", &path_option, id.as_str()];
        let content = stdout_of(self.command_with_old_attributes(&arguments))?;
        if content.len() as u64 > SIZE_LIMIT {
            return Err(GitError::TooLarge);
        }
        Ok(content)
    }

    /// A filter may have been added or removed since this commit. Git before 2.41 goes by the work
    /// tree's attributes all the same.
    fn command_with_old_attributes(&self, arguments: &[&str]) -> Command {
        let mut command = self.repository.git.command(arguments);
        command.env("GIT_ATTR_SOURCE", self.commit.as_str());
        command
    }
}

/// One answer of `cat-file --batch`: the line `ID blob SIZE`, the content, and a line end.
fn read_blob(answers: &mut impl BufRead) -> Result<Vec<u8>, GitError> {
    let mut header = String::new();
    answers.read_line(&mut header)?;
    // For a missing blob, git prints `ID missing`, or just ends.
    let size = blob_size(&header).ok_or(GitError::MissingObject)?;
    if size > SIZE_LIMIT {
        return Err(GitError::TooLarge);
    }
    let mut content = vec![0; size as usize + 1];
    answers.read_exact(&mut content)?;
    content.pop();
    Ok(content)
}

fn blob_size(header: &str) -> Option<u64> {
    let (_id, size) = header.trim_end().split_once(" blob ")?;
    size.parse().ok()
}

/// One answer of `check-attr -z`: the path, the attribute's name and its value, each with a NUL.
fn read_attribute(answers: &mut impl BufRead) -> Result<String, GitError> {
    answers.skip_until(0)?;
    answers.skip_until(0)?;
    let mut value = Vec::new();
    answers.read_until(0, &mut value)?;
    if value.pop() != Some(0) {
        return Err(GitError::Failed(
            "`git check-attr` gave no answer".to_owned(),
        ));
    }
    Ok(line_of(&value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_blob_is_read_by_its_size() {
        let mut answers = "a1 blob 4\na\nb\n\nb2 blob 0\n\nc3 blob 1\nc\n".as_bytes();
        assert_eq!(read_blob(&mut answers), Ok(b"a\nb\n".to_vec()));
        assert_eq!(read_blob(&mut answers), Ok(Vec::new()));
        assert_eq!(read_blob(&mut answers), Ok(b"c".to_vec()));
    }

    #[test]
    fn a_blob_is_missing_whether_git_says_so_or_ends() {
        for answer in ["a1 missing\n", ""] {
            let blob = read_blob(&mut answer.as_bytes());
            assert_eq!(blob, Err(GitError::MissingObject), "{answer:?}");
        }
    }

    #[test]
    fn a_blob_over_the_limit_is_refused_by_its_header() {
        let header = format!("a1 blob {}\n", SIZE_LIMIT + 1);
        assert_eq!(read_blob(&mut header.as_bytes()), Err(GitError::TooLarge));
    }

    #[test]
    fn an_attribute_is_the_third_field_of_each_answer() {
        let mut answers = "a.yaml\0filter\0crypt\0b.yaml\0filter\0unset\0".as_bytes();
        assert_eq!(read_attribute(&mut answers).as_deref(), Ok("crypt"));
        assert_eq!(read_attribute(&mut answers).as_deref(), Ok("unset"));
    }

    #[test]
    fn half_an_answer_about_an_attribute_is_a_failure() {
        let error = read_attribute(&mut "a.yaml\0filter\0cry".as_bytes()).unwrap_err();
        assert_eq!(
            error.to_string(),
            "git failed: `git check-attr` gave no answer"
        );
    }
}
