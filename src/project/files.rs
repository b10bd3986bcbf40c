//! Names and reads files as one command sees them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::paths::{absolute_from, is_same_file, true_path};
use super::recognise::{is_lfs_pointer, lfs_pointer};
use crate::model::resolve::LoadError;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::source::{Buffer, Position, SIZE_LIMIT, Source, relative_name};
use crate::text::syntax::Document;

/// The path that stands for standard input.
pub const STANDARD_INPUT: &str = "-";

/// What reports call it.
pub(super) const STANDARD_INPUT_NAME: &str = "<stdin>";

pub struct Files {
    folder: PathBuf,
    /// Texts that take the place of files, by true path: unsaved buffers, and fixes not yet written.
    pub overlay: FxHashMap<PathBuf, String>,
    /// A pipe can be read only once.
    streams: Mutex<FxHashMap<PathBuf, Vec<u8>>>,
    /// The files that the command depends on, which its output must not replace.
    inputs: Mutex<FxHashSet<PathBuf>>,
}

impl Files {
    pub fn new(folder: &Path) -> Self {
        Self {
            folder: true_path(folder),
            overlay: FxHashMap::default(),
            streams: Mutex::default(),
            inputs: Mutex::default(),
        }
    }

    pub fn absolute(&self, path: &Path) -> PathBuf {
        absolute_from(path, &self.folder)
    }

    pub fn true_path_of(&self, path: &Path) -> PathBuf {
        true_path(&self.absolute(path))
    }

    pub fn name(&self, path: &Path) -> Arc<str> {
        if path == Path::new(STANDARD_INPUT) {
            STANDARD_INPUT_NAME.into()
        } else {
            relative_name(&self.absolute(path), &self.folder).into()
        }
    }

    /// A true path. The names in reports are relative to it.
    pub fn current_folder(&self) -> &Path {
        &self.folder
    }

    /// An error about a file as a whole.
    pub fn invalid(
        &self,
        path: &Path,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> InvalidDocument {
        let start = Position { line: 1, column: 1 };
        InvalidDocument::new(Location::at(self.name(path), start), message, help)
    }

    /// Records that the command depends on this file, whether or not it can be read.
    pub fn add_input(&self, path: &Path) {
        self.inputs
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(path.to_owned());
    }

    pub(super) fn is_input(&self, path: &Path) -> bool {
        let inputs = self.inputs.lock().unwrap_or_else(PoisonError::into_inner);
        path.is_file()
            && inputs
                .iter()
                .any(|input| is_same_file(&self.folder.join(input), path))
    }

    pub fn cannot_read(&self, path: &Path, error: &LoadError) -> InvalidDocument {
        let is_url = path.iter().any(|part| part == "http:" || part == "https:");
        let help = if matches!(error, LoadError::TooLarge) {
            "Split the file."
        } else if is_url {
            "errlint never uses the network. Save it to a file first."
        } else {
            "Check the path and its permissions."
        };
        let message = format!("cannot read {}: {error}", self.name(path));
        self.invalid(path, message, help)
    }

    /// Reads a file that the user named. It may be a pipe, or `-` for standard input.
    pub fn read_input(&self, path: &Path) -> Result<Source, InvalidDocument> {
        self.add_input(path);
        self.read(path)
    }

    /// Reads a file that may turn out to be none of the command's business.
    pub(super) fn read(&self, path: &Path) -> Result<Source, InvalidDocument> {
        self.read_file_or_stream(path)
            .map_err(|error| self.cannot_read(path, &error))
    }

    fn read_file_or_stream(&self, path: &Path) -> Result<Source, LoadError> {
        if path == Path::new(STANDARD_INPUT) {
            return self.read_stream(path, || Ok(io::stdin()));
        }
        let absolute = self.absolute(path);
        match fs::metadata(&absolute) {
            Ok(metadata) if metadata.is_dir() => {
                Err(LoadError::Unreadable("it is a folder".to_owned()))
            }
            Ok(metadata) if !metadata.is_file() => self.read_stream(path, || File::open(&absolute)),
            // A file that is not on the disk may be in the overlay.
            _ => self.read_file(&true_path(&absolute), self.name(path)),
        }
    }

    /// From now on, the file at `path` has the text of standard input. It need not exist.
    pub fn take_standard_input_for(&mut self, path: &Path) -> Result<(), InvalidDocument> {
        if path == Path::new(STANDARD_INPUT) || self.absolute(path).is_dir() {
            let message = format!(
                "`--stdin-filename` names {}, which is no file",
                path.display()
            );
            return Err(self.invalid(path, message, "Name the file that the spec would be."));
        }
        let source = self.read(Path::new(STANDARD_INPUT))?;
        let text = source.text.to_owned();
        self.overlay.insert(self.true_path_of(path), text);
        Ok(())
    }

    pub fn parse_input(&self, path: &Path) -> Result<Document, InvalidDocument> {
        parse(self.read_input(path)?)
    }

    /// `path` is the true path of a regular file, or of a buffer.
    pub(super) fn read_file(&self, path: &Path, name: Arc<str>) -> Result<Source, LoadError> {
        if let Some(text) = self.overlay.get(path) {
            return Ok(Source::new(path.to_owned(), name, text.clone()));
        }
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > SIZE_LIMIT {
            return Err(LoadError::TooLarge);
        }
        if let Some(buffer) = Buffer::read_large(&file, size as usize)? {
            return Ok(Source::from_buffer(path.to_owned(), name, buffer));
        }
        let bytes = read_within_limit(file, size as usize)?;
        Ok(Source::from_bytes(path.to_owned(), name, bytes))
    }

    fn read_stream<R: Read>(
        &self,
        path: &Path,
        open: impl FnOnce() -> io::Result<R>,
    ) -> Result<Source, LoadError> {
        // The lock is not held while waiting: the writer may be busy with another pipe of this run.
        let streams = || self.streams.lock().unwrap_or_else(PoisonError::into_inner);
        if !streams().contains_key(path) {
            let bytes = read_within_limit(open()?, 0)?;
            streams().entry(path.to_owned()).or_insert(bytes);
        }

        // A stream lies in no folder, so its references lead from the current one.
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let place = self.folder.join(format!("<{file_name}>"));
        let name = self.name(path);
        match self.overlay.get(&place) {
            Some(text) => Ok(Source::new(place, name, text.clone())),
            None => Ok(Source::from_bytes(place, name, streams()[path].clone())),
        }
    }

    pub fn is_file(&self, path: &Path) -> bool {
        path.is_file() || self.overlay.contains_key(path)
    }
}

pub(super) fn parse(source: Source) -> Result<Document, InvalidDocument> {
    if is_lfs_pointer(&source) {
        return Err(lfs_pointer(&source));
    }
    Document::parse(source).map_err(InvalidDocument::from)
}

pub(super) fn read_within_limit(
    mut reader: impl Read,
    expected: usize,
) -> Result<Vec<u8>, LoadError> {
    let mut bytes = Vec::with_capacity(expected + 1);
    // In steps, so that an endless stream is refused without the buffer doubling past the limit.
    loop {
        let room = bytes.capacity() - bytes.len();
        if reader.by_ref().take(room as u64).read_to_end(&mut bytes)? < room {
            return Ok(bytes);
        }
        if bytes.len() as u64 > SIZE_LIMIT {
            return Err(LoadError::TooLarge);
        }
        let wanted = (bytes.len() * 4).clamp(1 << 16, SIZE_LIMIT as usize + 1);
        bytes
            .try_reserve_exact(wanted - bytes.len())
            .map_err(|_| LoadError::TooLarge)?;
    }
}
