//! Reads a Git LFS file from the local store. The LFS filter would download what is not there.

use std::fs;
use std::path::PathBuf;

use super::error::GitError;
use super::repository::Repository;
use crate::text::source::SIZE_LIMIT;

/// How the small text starts that git stores in place of an LFS file.
pub const LFS_POINTER: &str = "version https://git-lfs.github.com/spec/";

pub fn read_lfs_object(repository: &Repository, pointer: &[u8]) -> Result<Vec<u8>, GitError> {
    let pointer = String::from_utf8_lossy(pointer);
    let hash = hash_in(&pointer).ok_or(GitError::MissingLfsObject)?;
    let file = objects_folder(repository)?
        .join(&hash[..2])
        .join(&hash[2..4])
        .join(hash);
    let Ok(metadata) = file.metadata() else {
        return Err(GitError::MissingLfsObject);
    };
    if metadata.len() > SIZE_LIMIT {
        return Err(GitError::TooLarge);
    }
    Ok(fs::read(file)?)
}

/// The hash becomes a part of a path, so nothing but 64 hexadecimal digits will do.
fn hash_in(pointer: &str) -> Option<&str> {
    pointer
        .lines()
        .find_map(|line| line.strip_prefix("oid sha256:"))
        .filter(|hash| hash.len() == 64 && hash.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

fn objects_folder(repository: &Repository) -> Result<PathBuf, GitError> {
    let git_dir = repository.git.line(&["rev-parse", "--git-common-dir"])?;
    let storage = repository.git.optional_line(&["config", "lfs.storage"])?;
    let storage = storage.as_deref().unwrap_or("lfs");
    Ok(repository.top.join(git_dir).join(storage).join("objects"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pointer_to(hash: &str) -> String {
        format!("{LFS_POINTER}v1\noid sha256:{hash}\nsize 12\n")
    }

    #[test]
    fn a_pointer_names_its_hash() {
        let hash = "4d".repeat(32);
        assert_eq!(hash_in(&pointer_to(&hash)), Some(hash.as_str()));
    }

    #[test]
    fn what_is_no_hash_is_refused() {
        assert_eq!(hash_in(&pointer_to("4d")), None);
        assert_eq!(hash_in(&pointer_to(&"../a".repeat(16))), None);
        assert_eq!(hash_in(LFS_POINTER), None);
    }
}
