//! File URIs, and the paths that they stand for.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, percent_decode_str, utf8_percent_encode};
use serde::{Deserialize, Serialize};
use url::{Position, Url};

use crate::project::true_path;
use crate::text::source::URI_PATH;

/// `Url` leaves characters such as `+` and `@` as they are, but editors encode them.
const LEFT_BY_URL: &AsciiSet = &URI_PATH.remove(b'%');

/// A URI exactly as it is spelled.
///
/// An editor may not know its own file under another spelling. So this is no `Url`, which would
/// normalise it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Uri(String);

impl Uri {
    pub fn of_file(path: &Path) -> Self {
        let path = path.to_string_lossy();
        let encoded = match Url::from_file_path(&*path) {
            Ok(url) => utf8_percent_encode(&url[Position::BeforeHost..], LEFT_BY_URL).to_string(),
            // The path is relative.
            Err(()) => utf8_percent_encode(&path, URI_PATH).to_string(),
        };
        Self(format!("file://{encoded}"))
    }

    /// The file's true path. `None` if this is no `file:` URI, or its path is not UTF-8.
    pub fn to_path(&self) -> Option<PathBuf> {
        let path = match self.to_normal_url() {
            Some(url) => url.to_file_path().ok()?,
            None => self.decode_as_written()?,
        };
        Some(true_path(Path::new(path.to_str()?)))
    }

    /// The URL, if it is a local file's path in its normal form and nothing more.
    fn to_normal_url(&self) -> Option<Url> {
        let url = Url::parse(&self.0).ok()?;
        if self.0.strip_prefix("file://")? == url.path() {
            Some(url)
        } else {
            None
        }
    }

    /// For what `Url` would misread: a `#` or a `?` that the editor did not encode is part of the
    /// file's name, and a `..` may follow a symbolic link.
    fn decode_as_written(&self) -> Option<PathBuf> {
        let rest = self.0.strip_prefix("file:")?;
        let encoded = rest
            .strip_prefix("//localhost")
            .or(rest.strip_prefix("//"))
            .unwrap_or(rest);
        let path = percent_decode_str(encoded).decode_utf8().ok()?;
        if cfg!(windows) {
            // `/c:/work` is on a drive.
            return Some(path.trim_start_matches('/').into());
        }
        Some(path.into_owned().into())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn path_of(uri: &str) -> Option<PathBuf> {
        Uri(uri.to_owned()).to_path()
    }

    #[test]
    fn a_file_has_many_spellings() {
        for uri in [
            "file:///no-such/%C3%A9%20a%2Bb.yaml",
            "file:///no-such/%c3%a9%20a+b.yaml",
            "file:///no-such/é a+b.yaml",
            "file://localhost/no-such/é a+b.yaml",
            "file:/no-such/é a+b.yaml",
        ] {
            assert_eq!(path_of(uri), Some("/no-such/é a+b.yaml".into()), "{uri}");
        }
    }

    #[test]
    fn what_the_editor_did_not_encode_is_part_of_the_path() {
        for path in [
            "/no-such/c#/a",
            "/no-such/a?",
            r"/no-such/a\b",
            "/no-such/a/../b",
        ] {
            assert_eq!(path_of(&format!("file://{path}")), Some(path.into()));
        }
    }

    #[test]
    fn some_uris_have_no_path() {
        for uri in [
            "untitled:Untitled-1",
            "git:///a.yaml",
            "/a.yaml",
            "file:///%FF",
        ] {
            assert_eq!(path_of(uri), None, "{uri}");
        }
    }

    #[test]
    fn all_but_the_unreserved_characters_are_encoded() {
        let Uri(uri) = Uri::of_file(Path::new("/a b/@c+é/50%/x-y_z~.yaml"));
        assert_eq!(uri, "file:///a%20b/%40c%2B%C3%A9/50%25/x-y_z~.yaml");
    }
}
