//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe must be written to, and never replaced.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file())
        || path.starts_with("/dev/fd")
        || path.starts_with("/dev/stdout")
        || path.starts_with("/dev/stderr")
    {
        return fs::OpenOptions::new().append(true).open(path)?.write_all(bytes);
    }
    if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let path = super::true_path(path);
    let folder = path.parent().unwrap_or(&path);
    // Made like any new file, so that it gets the usual permissions and not a temporary file's.
    let create = |name: &Path| fs::OpenOptions::new().write(true).create_new(true).open(name);
    let mut temporary = tempfile::Builder::new().prefix(".errlint-").make_in(folder, create)?;
    temporary.as_file_mut().write_all(bytes)?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.persist(&path).map(drop).map_err(|error| error.error)
}
