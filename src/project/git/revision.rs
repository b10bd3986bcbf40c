//! One commit's files, as a checkout would write them, read without touching the work tree.

use std::fmt;
use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};
use std::process::Command;

use rustc_hash::FxHashMap;

use super::session::{Answers, Session};
use super::{GitError, Repository, answer_of, line_of, records};
use crate::text::source::SIZE_LIMIT;

pub const LFS_POINTER: &str = "version https://git-lfs.github.com/spec/";

#[derive(Clone, Debug, PartialEq)]
pub struct ObjectId(Box<str>);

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

/// A file of the revision that the work tree has in another form, or not at all.
pub struct Change {
    pub path: PathBuf,
    pub is_deleted: bool,
}

pub struct Revision {
    pub repository: Repository,
    pub commit: ObjectId,
    /// By the path as git writes it. It is read first, so that a missing blob is never taken for a missing file.
    tree: FxHashMap<String, Entry>,
    blobs: Session,
    attributes: Session,
}

impl Revision {
    pub fn open(repository: Repository, name: &str) -> Result<Self, GitError> {
        let wanted = format!("{name}^{{commit}}");
        let commit = repository.ask_if_any(&[
            "rev-parse",
            "--verify",
            "--quiet",
            "--end-of-options",
            &wanted,
        ])?;
        let commit = ObjectId(line_of(&commit.ok_or(GitError::UnknownRevision)?).into());
        let listed = match repository.ask(&["ls-tree", "-r", "-z", "--full-tree", &commit.0]) {
            Err(GitError::Failed(_)) => return Err(GitError::MissingObject),
            listed => listed?,
        };
        let tree = records(&listed)
            .filter_map(|record| parse_entry(&record))
            .collect();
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
        self.tree.get(&self.repository.inside(path))
    }

    pub fn submodules(&self) -> Vec<PathBuf> {
        let submodules = self
            .tree
            .iter()
            .filter(|(_, entry)| matches!(entry, Entry::Submodule(_)));
        let mut folders: Vec<PathBuf> = submodules
            .map(|(path, _)| self.repository.top.join(path))
            .collect();
        folders.sort();
        folders
    }

    /// It needs no blob. A file that was only touched may be among them, and one that a sparse checkout lacks is not.
    pub fn changes(&self) -> Result<Vec<Change>, GitError> {
        if !self.repository.has_work_tree {
            let mut paths: Vec<&String> = self.tree.keys().collect();
            paths.sort();
            return Ok(paths
                .into_iter()
                .map(|path| Change {
                    path: self.repository.top.join(path),
                    is_deleted: true,
                })
                .collect());
        }
        let options = [
            "diff-index",
            "--name-status",
            "-z",
            "--no-renames",
            "--ignore-submodules=all",
        ];
        let listed = answer_of(
            self.repository
                .command()
                .args(options)
                .args([&self.commit.0, "--"]),
        )?;
        let fields: Vec<_> = records(&listed).collect();
        let mut changes = Vec::new();
        for [status, path] in fields.as_chunks::<2>().0 {
            if status != "A" {
                changes.push(Change {
                    path: self.repository.top.join(&**path),
                    is_deleted: status == "D",
                });
            }
        }
        Ok(changes)
    }

    pub fn blob(&self, id: &ObjectId) -> Result<Vec<u8>, GitError> {
        let command = || {
            let mut command = self.repository.command();
            command.args(["cat-file", "--batch"]);
            command
        };
        self.blobs.ask(command, &format!("{id}\n"), read_blob)
    }

    /// The blob, through the filter that git stores this path with.
    pub fn content(&self, path: &Path, id: &ObjectId) -> Result<Vec<u8>, GitError> {
        let blob = self.blob(id)?;
        if blob.starts_with(LFS_POINTER.as_bytes()) {
            return self.lfs_object(&blob);
        }
        let path = self.repository.inside(path);
        if matches!(
            self.filter_of(&path)?.as_str(),
            "unspecified" | "unset" | "lfs"
        ) {
            return Ok(blob);
        }
        let content = answer_of(self.with_own_attributes().args([
            "cat-file",
            "--filters",
            &format!("--path={path}"),
            &id.0,
        ]))?;
        if content.len() as u64 > SIZE_LIMIT {
            Err(GitError::TooLarge)
        } else {
            Ok(content)
        }
    }

    /// A filter may have been added or removed since. git before 2.41 goes by the work tree's attributes.
    fn with_own_attributes(&self) -> Command {
        let mut command = self.repository.command();
        command.env("GIT_ATTR_SOURCE", &*self.commit.0);
        command
    }

    fn filter_of(&self, path: &str) -> Result<String, GitError> {
        let command = || {
            let mut command = self.with_own_attributes();
            command.args(["check-attr", "--stdin", "-z", "filter"]);
            command
        };
        self.attributes
            .ask(command, &format!("{path}\0"), read_attribute)
    }

    /// From the local store, since the LFS filter would download what is not there.
    fn lfs_object(&self, pointer: &[u8]) -> Result<Vec<u8>, GitError> {
        let pointer = String::from_utf8_lossy(pointer);
        let hash = pointer
            .lines()
            .find_map(|line| line.strip_prefix("oid sha256:"));
        let is_hash =
            |hash: &&str| hash.len() == 64 && hash.bytes().all(|byte| byte.is_ascii_hexdigit());
        let hash = hash.filter(is_hash).ok_or(GitError::MissingLfsObject)?;
        let common = line_of(&self.repository.ask(&["rev-parse", "--git-common-dir"])?);
        let store = self.repository.ask_if_any(&["config", "lfs.storage"])?;
        let store = store.map_or("lfs".to_owned(), |store| line_of(&store));
        let objects = self.repository.top.join(common).join(store).join("objects");
        let file = objects.join(&hash[..2]).join(&hash[2..4]).join(hash);
        match file.metadata() {
            Ok(metadata) if metadata.len() > SIZE_LIMIT => Err(GitError::TooLarge),
            Ok(_) => Ok(std::fs::read(file)?),
            Err(_) => Err(GitError::MissingLfsObject),
        }
    }
}

/// `MODE TYPE ID<tab>PATH`.
fn parse_entry(record: &str) -> Option<(String, Entry)> {
    let (head, path) = record.split_once('\t')?;
    let id = ObjectId(head.rsplit(' ').next()?.into());
    let entry = match head.split(' ').next()? {
        "120000" => Entry::Link(id),
        "160000" => Entry::Submodule(id),
        _ => Entry::File(id),
    };
    Some((path.to_owned(), entry))
}

/// `ID blob SIZE`, the content and a line end. For a missing blob, git says so or ends.
fn read_blob(answers: &mut Answers) -> Result<Vec<u8>, GitError> {
    let mut header = String::new();
    answers.read_line(&mut header)?;
    let size = header
        .trim_end()
        .split_once(" blob ")
        .and_then(|(_, size)| size.parse::<u64>().ok());
    let size = size.ok_or(GitError::MissingObject)?;
    if size > SIZE_LIMIT {
        return Err(GitError::TooLarge);
    }
    let mut content = vec![0; size as usize + 1];
    answers.read_exact(&mut content)?;
    content.pop();
    Ok(content)
}

/// The path, the attribute's name and its value, each ended by a NUL.
fn read_attribute(answers: &mut Answers) -> Result<String, GitError> {
    answers.skip_until(0)?;
    answers.skip_until(0)?;
    let mut value = Vec::new();
    answers.read_until(0, &mut value)?;
    match value.pop() {
        Some(0) => Ok(line_of(&value)),
        _ => Err(GitError::Failed(
            "`git check-attr` gave no answer".to_owned(),
        )),
    }
}
