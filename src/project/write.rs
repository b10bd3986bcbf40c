//! Writes a file whole or not at all, and leaves it the file that it was: its mode, its owner and its other names.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::paths::true_path;
use crate::text::source::Source;

/// New content for a file, with all done that can fail before the file is touched.
pub enum Staged {
    /// A finished copy that takes the file's place.
    Replacement { path: PathBuf, copy: TempPath },
    /// The file is overwritten, because a copy could not have its owner or its other names.
    InPlace {
        path: PathBuf,
        bytes: Vec<u8>,
        /// A copy of the new content, which is left behind only if errlint is killed while it writes.
        _spare: Option<TempPath>,
    },
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A device or a pipe must be written to, and never replaced.
    if is_stream(path) {
        return OpenOptions::new().append(true).open(path)?.write_all(bytes);
    }
    stage(path, bytes)?.commit()
}

fn is_stream(path: &Path) -> bool {
    const STREAMS: [&str; 3] = ["/dev/fd", "/dev/stdout", "/dev/stderr"];
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
        || STREAMS.iter().any(|stream| path.starts_with(stream))
}

pub fn stage(path: &Path, bytes: impl AsRef<[u8]>) -> io::Result<Staged> {
    let path = true_path(path);
    let bytes = bytes.as_ref();
    let Ok(existing) = fs::metadata(&path) else {
        return Ok(Staged::Replacement {
            copy: copy_beside(&path, bytes, None)?.into_temp_path(),
            path,
        });
    };
    if existing.permissions().readonly() {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "it is read-only",
        ));
    }
    let spare = match copy_beside(&path, bytes, Some(&existing)) {
        Ok(copy) if can_stand_in(copy.as_file(), &existing) => {
            // Again, since changing the owner clears some bits.
            copy.as_file().set_permissions(existing.permissions())?;
            return Ok(Staged::Replacement {
                path,
                copy: copy.into_temp_path(),
            });
        }
        Ok(copy) => Some(copy.into_temp_path()),
        // The file may be writable where its folder is not.
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => None,
        Err(error) => return Err(error),
    };
    // Only to learn now whether it can be written.
    OpenOptions::new().write(true).open(&path)?;
    Ok(Staged::InPlace {
        path,
        bytes: bytes.to_vec(),
        _spare: spare,
    })
}

impl Staged {
    pub fn commit(self) -> io::Result<()> {
        match self {
            Self::Replacement { path, copy } => copy.persist(path).map_err(|failure| failure.error),
            Self::InPlace {
                path,
                bytes,
                _spare,
            } => {
                let old = fs::read(&path)?;
                let mut file = OpenOptions::new().write(true).open(&path)?;
                let written = overwrite(&mut file, &bytes);
                if written.is_err() {
                    overwrite(&mut file, &old)?;
                }
                written
            }
        }
    }
}

/// The file is cut only afterwards, so its old content always has room again.
fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)
}

fn copy_beside(
    path: &Path,
    bytes: &[u8],
    existing: Option<&Metadata>,
) -> io::Result<NamedTempFile> {
    // Made like any new file, so that it gets the usual permissions and not a temporary file's.
    let create = |name: &Path| OpenOptions::new().write(true).create_new(true).open(name);
    let mut copy = tempfile::Builder::new()
        .prefix(".errlint-")
        .make_in(path.parent().unwrap_or(path), create)?;
    if let Some(existing) = existing {
        copy.as_file().set_permissions(existing.permissions())?;
    }
    copy.write_all(bytes)?;
    Ok(copy)
}

/// Gives the copy the file's owner, if that is allowed.
#[cfg(unix)]
fn can_stand_in(copy: &File, existing: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_owner = copy
        .metadata()
        .is_ok_and(|own| own.uid() == existing.uid() && own.gid() == existing.gid());
    existing.nlink() == 1
        && (has_owner || fchown(copy, Some(existing.uid()), Some(existing.gid())).is_ok())
}

/// Rust cannot yet count a file's names on Windows.
#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &Metadata) -> bool {
    true
}

/// Stages a new text for a file that was read, in the encoding that the file has.
pub fn stage_edited_text(original: &Source, text: &str) -> io::Result<Staged> {
    let encoding = original.encoding;
    if encoding.encode(&original.text) != Some(fs::read(&original.path)?) {
        return Err(io::Error::other("it was changed while errlint ran"));
    }
    let Some(bytes) = encoding.encode(text) else {
        return Err(io::Error::other("its encoding cannot hold the new text"));
    };
    stage(&original.path, bytes)
}
