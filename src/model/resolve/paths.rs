//! Turns the address in a reference into a path. Nothing here looks at the disk.

use std::path::{Path, PathBuf};

use super::reference::ReferenceText;
use super::uri;
use crate::text::source::normalize;
use crate::text::syntax::{Document, Node};

/// A URL prefix whose files are kept in a local folder.
#[derive(Clone, Debug)]
pub struct UrlMapping {
    pub prefix: String,
    pub folder: PathBuf,
}

/// Where the local copy of a URL is. Of the mappings that fit, the longest prefix wins.
pub fn mapped_path(mappings: &[UrlMapping], url: &str) -> Option<PathBuf> {
    let mapping = mappings
        .iter()
        .filter(|mapping| url.starts_with(&mapping.prefix))
        .max_by_key(|mapping| mapping.prefix.len())?;
    let rest = url.strip_prefix(&mapping.prefix)?.trim_start_matches('/');
    let relative = uri::decode(rest);
    Some(normalize(&mapping.folder.join(relative.as_ref())))
}

/// What a path or a URL means if it is written in this document. `None` for a URL with no mapping.
pub fn path_of_address(
    document: &Document,
    address: &str,
    mappings: &[UrlMapping],
) -> Option<PathBuf> {
    if uri::is_absolute(address) {
        mapped_path(mappings, address)
    } else {
        Some(path_from(document, address))
    }
}

/// The file that a `$ref`'s value names. `None` for a URL, and for a place in the same file.
pub fn path_named_by(reference: Node<'_>) -> Option<PathBuf> {
    let address = ReferenceText::split(reference.string()?).address;
    if address.is_empty() || uri::is_absolute(address) {
        return None;
    }
    Some(path_from(reference.document, &uri::decode(address)))
}

/// What a path means if it is written in this document.
pub fn path_from(document: &Document, written: &str) -> PathBuf {
    if written.starts_with('/') {
        return normalize(Path::new(written));
    }
    let mut path = document.source.path.clone();
    path.pop();
    // Specs that are written on Windows may have backslashes.
    for part in written.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => {
                path.pop();
            }
            name => path.push(name),
        }
    }
    path
}
