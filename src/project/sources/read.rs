//! Reads each entry's files, with its pattern or as error pages.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use indexmap::IndexMap;

use super::failures::Failures;
use super::find::{Finder, Unreachable};
use crate::draft::import::list_errors;
use crate::model::catalog::{Catalog, SourceEntry};
use crate::model::listing::Declarations;
use crate::model::resolve::{LoadError, Loader};
use crate::model::sources::ListedFile;
use crate::project::discover::is_left_out_of_checkout;
use crate::project::fence::{DiskLoader, LoaderFactory};
use crate::project::recognise::{is_lfs_pointer, lfs_pointer};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::source::Source;
use crate::text::threads;
use crate::text::words::{count, quote};

/// What became of one entry of `sources`.
pub struct ReadEntry<'c> {
    pub entry: &'c SourceEntry,
    /// The files that state anything.
    pub files: Vec<ListedFile>,
    /// The true paths of all the files that were read, or tried.
    pub paths: Vec<PathBuf>,
    /// They stop the run.
    pub errors: Vec<InvalidDocument>,
    /// For the user: what was not checked.
    pub notes: Vec<String>,
    /// Whether a sparse checkout leaves some of its files off the disk.
    pub is_left_out: bool,
}

pub fn read_sources<'c>(catalog: &'c Catalog, loaders: LoaderFactory<'_>) -> Vec<ReadEntry<'c>> {
    let Some(path) = catalog.path() else {
        return Vec::new();
    };
    let mut entries = Vec::new();
    for entry in &catalog.sources {
        let reader = EntryReader {
            catalog,
            catalog_path: path,
            entry,
            loaders,
            loader: loaders.for_spec(path, Some(catalog)),
            failures: Failures {
                files: loaders.files,
                catalog,
                entry,
            },
            is_too_slow: AtomicBool::new(false),
        };
        entries.push(reader.read());
    }
    entries
}

/// How a file came to be read.
#[derive(Clone, Copy, PartialEq)]
enum Found {
    ByName,
    /// A glob may match any number of files that list no error.
    ByGlob,
}

struct FileWithRemarks {
    file: ListedFile,
    /// For each value that the pattern matched and that cannot be read, its place and the reason.
    unread: Vec<String>,
}

struct EntryReader<'c, 'r> {
    catalog: &'c Catalog,
    catalog_path: &'c Path,
    entry: &'c SourceEntry,
    loaders: LoaderFactory<'r>,
    loader: DiskLoader<'r>,
    failures: Failures<'r>,
    /// Once the pattern has been too slow for one file, it is tried on no other.
    is_too_slow: AtomicBool,
}

impl<'c> EntryReader<'c, '_> {
    fn read(&self) -> ReadEntry<'c> {
        let mut read = ReadEntry {
            entry: self.entry,
            files: Vec::new(),
            paths: Vec::new(),
            errors: Vec::new(),
            notes: Vec::new(),
            is_left_out: false,
        };
        let found = self.find_files(&mut read);
        read.paths = found.keys().cloned().collect();

        let mut unread = Vec::new();
        let mut silent = Vec::new();
        let results = threads::map(&read.paths, |path| self.read_file(path, found[path]));
        for (result, (path, how)) in results.into_iter().zip(&found) {
            match result {
                Ok(Some(one)) => {
                    unread.extend(one.unread);
                    read.files.push(one.file);
                }
                Ok(None) if *how == Found::ByName => silent.push(self.loaders.files.name(path)),
                Ok(None) => {}
                Err(error) => read.errors.push(error),
            }
        }

        read.notes.extend(one_note_for(&unread));
        if read
            .files
            .iter()
            .any(|file| !file.listing.errors.is_empty())
        {
            for name in silent {
                read.notes
                    .push(format!("{name}: not checked: no slug was found in it"));
            }
        } else if read.errors.is_empty() && !read.is_left_out {
            read.errors.push(self.failures.nothing_found(&read.paths));
        }
        read
    }

    fn find_files(&self, read: &mut ReadEntry<'_>) -> IndexMap<PathBuf, Found> {
        let finder = Finder {
            folder: self.catalog_path.parent().unwrap_or(self.catalog_path),
            loader: &self.loader,
            settings: self.loaders.settings,
        };
        let mut found = IndexMap::new();
        let mut unmatched = Vec::new();
        for item in &self.entry.files {
            let glob = &item.value;
            let result = finder.find(glob);
            if is_nothing(&result) && is_left_out_of_checkout(&glob.base_in(finder.folder)) {
                let name = &glob.written;
                read.notes.push(format!(
                    "{name} was not checked: this sparse checkout leaves it out"
                ));
                read.is_left_out = true;
                continue;
            }
            match result {
                Ok(paths) if glob.wildcards.is_none() => {
                    found.extend(paths.into_iter().map(|path| (path, Found::ByName)));
                }
                Ok(paths) if paths.is_empty() => unmatched.push(glob),
                Ok(paths) => {
                    for path in paths.into_iter().filter(|path| path != self.catalog_path) {
                        found.entry(path).or_insert(Found::ByGlob);
                    }
                }
                Err(unreachable) => read
                    .errors
                    .push(self.failures.cannot_reach(item, &unreachable)),
            }
        }
        // If nothing at all is found, that is an error.
        if !found.is_empty() {
            for glob in unmatched {
                read.notes.push(format!(
                    "no file matches the source {}",
                    quote(&glob.written)
                ));
            }
        }
        found
    }

    /// `None` if the file states nothing.
    fn read_file(
        &self,
        path: &Path,
        how: Found,
    ) -> Result<Option<FileWithRemarks>, InvalidDocument> {
        if self.is_too_slow.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let source = self
            .loader
            .load(path)
            .map_err(|error| self.loaders.files.cannot_read(path, &error))?;
        if is_lfs_pointer(&source) {
            return Err(lfs_pointer(&source));
        }
        let is_binary = source.text.contains('\0');
        if is_binary && how == Found::ByGlob {
            return Ok(None);
        }
        let Declarations { listing, unread } = self.declarations_in(&source)?;
        if listing.errors.is_empty() && listing.status_advice.is_empty() {
            return Ok(None);
        }
        let mut remarks = Vec::new();
        for value in unread {
            let place = Location::at(source.name.clone(), source.position(value.offset));
            remarks.push(format!("{place}: not checked: {}", value.message));
        }
        Ok(Some(FileWithRemarks {
            file: ListedFile { source, listing },
            unread: remarks,
        }))
    }

    fn declarations_in(&self, source: &Source) -> Result<Declarations, InvalidDocument> {
        let Some(pattern) = &self.entry.pattern else {
            return list_errors(source, self.catalog)
                .map_err(|error| self.failures.unreadable_page(error.into()));
        };
        pattern
            .value
            .read(source, self.entry.case.as_ref())
            .map_err(|error| {
                self.is_too_slow.store(true, Ordering::Relaxed);
                let invalid = InvalidDocument::from(error);
                self.failures
                    .error_at(pattern.place, invalid.message, invalid.help)
            })
    }
}

fn is_nothing(result: &Result<Vec<PathBuf>, Unreachable>) -> bool {
    match result {
        Ok(paths) => paths.is_empty(),
        Err(unreachable) => unreachable.error == LoadError::Missing,
    }
}

fn one_note_for(remarks: &[String]) -> Option<String> {
    let (first, others) = remarks.split_first()?;
    if others.is_empty() {
        return Some(first.clone());
    }
    Some(format!(
        "{first}, and {} cannot be read",
        count(others.len(), "more value")
    ))
}
