//! The files as the editor sees them: the buffer of one that is open, and the disk for the others.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Number;

use super::log;
use super::protocol::incoming::TextDocument;
use super::protocol::uri::Uri;
use super::text::Text;
use crate::project::{Files, true_path};

/// Every path that it takes or returns is a true path.
pub struct Buffers {
    /// Its overlay holds the texts of the open files.
    files: Files,
    open: BTreeMap<PathBuf, OpenFile>,
}

/// What the editor last called a file.
struct OpenFile {
    uri: Uri,
    version: Option<Number>,
}

impl Buffers {
    pub fn new(files: Files) -> Self {
        Self {
            files,
            open: BTreeMap::new(),
        }
    }

    pub fn files(&self) -> &Files {
        &self.files
    }

    /// Opens a file, or replaces its buffer.
    pub fn set(&mut self, path: &Path, document: TextDocument) {
        let TextDocument { uri, version, text } = document;
        self.open.insert(path.to_owned(), OpenFile { uri, version });
        self.files.overlay.insert(path.to_owned(), text);
    }

    pub fn close(&mut self, path: &Path) {
        self.open.remove(path);
        self.files.overlay.remove(path);
    }

    pub fn is_open(&self, path: &Path) -> bool {
        self.open.contains_key(path)
    }

    pub fn open_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.open.keys()
    }

    /// `None` if the file is not open.
    pub fn buffer(&self, path: &Path) -> Option<&str> {
        self.files.overlay.get(path).map(String::as_str)
    }

    pub fn version(&self, path: &Path) -> Option<&Number> {
        self.open.get(path)?.version.as_ref()
    }

    /// The buffer, or else what the disk holds. `None` if there is no such file to read.
    pub fn text(&self, path: &Path) -> Option<Text> {
        if !self.files.is_file(path) {
            return None;
        }
        match self.files.read_input(path) {
            Ok(source) => Some(Text::new(source.text.to_owned())),
            Err(error) => {
                log::note(&error.message);
                None
            }
        }
    }

    /// The editor's own spelling, if the file is open.
    pub fn uri(&self, path: &Path) -> Uri {
        match self.open.get(path) {
            Some(file) => file.uri.clone(),
            None => Uri::of_file(path),
        }
    }

    /// The file that findings call `name`.
    pub fn path_of(&self, name: &str) -> PathBuf {
        true_path(&self.files.absolute(Path::new(name)))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_file_has_the_editors_spelling_while_it_is_open() {
        let spelling = "file://localhost/no-such/./é+%61.yaml";
        let document: TextDocument = serde_json::from_value(json!({ "uri": spelling })).unwrap();
        let path = document.uri.to_path().unwrap();
        let mut buffers = Buffers::new(Files::new(Path::new("/")));

        buffers.set(&path, document);
        assert_eq!(json!(buffers.uri(&path)), spelling);

        buffers.close(&path);
        assert_eq!(json!(buffers.uri(&path)), "file:///no-such/%C3%A9%2Ba.yaml");
    }
}
