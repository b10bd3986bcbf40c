//! The files of one spec. Each is read and parsed once, and a failure is remembered too.

use std::cell::{Cell, RefCell};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use typed_arena::Arena;

use super::broken::Cause;
use super::budget::Budget;
use super::loader::{LoadError, Loader};
use super::paths::path_named_by;
use crate::text::syntax::{Document, Node};
use crate::text::threads;

/// Fewer files than this are not worth waking other threads for.
const MIN_PARALLEL_FILES: usize = 32;

/// Holds the documents of one spec for as long as its check runs.
pub type DocumentStore = Arena<Document>;

/// A file's document, or why it has none.
pub type Opened<'a> = Result<&'a Document, Cause>;

/// Paths are kept as `OsString`, which hashes several times faster than `PathBuf`.
pub struct SpecFiles<'a> {
    store: &'a DocumentStore,
    loader: &'a dyn Loader,
    /// In the order of reading.
    by_true_path: RefCell<IndexMap<OsString, Opened<'a>, FxBuildHasher>>,
    /// By the path that a reference asked for, so that the loader locates each only once.
    by_asked_path: RefCell<FxHashMap<OsString, Opened<'a>>>,
    /// The roots of the files that only the search for an `$id` has opened. They are not judged.
    only_searched: RefCell<FxHashSet<Node<'a>>>,
    has_searched: Cell<bool>,
}

impl<'a> SpecFiles<'a> {
    pub fn new(store: &'a DocumentStore, root: &'a Document, loader: &'a dyn Loader) -> Self {
        let mut by_true_path = IndexMap::default();
        by_true_path.insert(root.source.path.clone().into_os_string(), Ok(root));
        Self {
            store,
            loader,
            by_true_path: RefCell::new(by_true_path),
            by_asked_path: RefCell::default(),
            only_searched: RefCell::default(),
            has_searched: Cell::new(false),
        }
    }

    /// The root, and every file that has been needed so far.
    pub fn documents(&self) -> Vec<&'a Document> {
        let only_searched = self.only_searched.borrow();
        let mut documents = self.all_documents();
        documents.retain(|document| !only_searched.contains(&document.root()));
        documents
    }

    /// Whether the search for an `$id` has yet to open every file. It is `true` only once.
    pub fn start_search(&self) -> bool {
        !self.has_searched.replace(true)
    }

    pub fn note_searched(&self, document: &'a Document) {
        self.only_searched.borrow_mut().insert(document.root());
    }

    pub fn note_use(&self, document: &'a Document) {
        self.only_searched.borrow_mut().remove(&document.root());
    }

    /// The root, and every file that has been read and parsed so far.
    pub fn all_documents(&self) -> Vec<&'a Document> {
        let files = self.by_true_path.borrow();
        files.values().flatten().copied().collect()
    }

    /// Every true path and every path that was asked for. Some come twice.
    pub fn paths(&self) -> Vec<PathBuf> {
        let by_true_path = self.by_true_path.borrow();
        let by_asked_path = self.by_asked_path.borrow();
        let paths = by_true_path.keys().chain(by_asked_path.keys());
        paths.map(PathBuf::from).collect()
    }

    /// Whether `open` would answer without asking the loader.
    pub fn has_tried(&self, path: &Path) -> bool {
        self.earlier_result(path).is_some()
    }

    /// A file that is new adds to the budget by its size.
    pub fn open(&self, path: PathBuf, budget: &Budget) -> Opened<'a> {
        if let Some(opened) = self.earlier_result(&path) {
            return opened;
        }
        let opened = match self.loader.locate(&path) {
            Ok(true_path) => self.open_located(true_path, budget),
            Err(error) => Err(Cause::File(error)),
        };
        self.remember(path, opened.clone());
        opened
    }

    /// Reads the files that these `$ref` values name in parallel, if there are enough of them.
    pub fn prefetch(&self, references: impl Iterator<Item = Node<'a>>, budget: &Budget) {
        let paths = self.untried_paths(references);
        if paths.len() < MIN_PARALLEL_FILES {
            return;
        }
        let loader = self.loader;
        let results = threads::map(&paths, |path| locate_and_read(loader, path));
        for (path, result) in paths.into_iter().zip(results) {
            // `open` meets the same error again, if a reference to this file is ever followed.
            let Ok(file) = result else {
                continue;
            };
            let opened = match self.earlier_result_for_true_path(&file.true_path) {
                Some(opened) => opened,
                None => self.add(file, budget),
            };
            self.remember(path, opened);
        }
    }

    /// Each path comes once, in the order of the references.
    fn untried_paths(&self, references: impl Iterator<Item = Node<'a>>) -> Vec<PathBuf> {
        let mut seen_texts = FxHashSet::default();
        let mut seen_paths = FxHashSet::default();
        let mut paths = Vec::new();
        for reference in references {
            let text = reference.text();
            if text.starts_with('#') {
                continue;
            }
            // Within a folder the same text names the same file, so its path is built only once.
            let folder = reference.document.source.path.parent();
            if !seen_texts.insert((folder.map(Path::as_os_str), text)) {
                continue;
            }
            if let Some(path) = path_named_by(reference)
                && !self.has_tried(&path)
                && seen_paths.insert(path.clone().into_os_string())
            {
                paths.push(path);
            }
        }
        paths
    }

    fn open_located(&self, true_path: PathBuf, budget: &Budget) -> Opened<'a> {
        match self.earlier_result_for_true_path(&true_path) {
            Some(opened) => opened,
            None => self.add(read(self.loader, true_path), budget),
        }
    }

    fn earlier_result(&self, path: &Path) -> Option<Opened<'a>> {
        if let Some(opened) = self.by_asked_path.borrow().get(path.as_os_str()) {
            return Some(opened.clone());
        }
        self.earlier_result_for_true_path(path)
    }

    fn earlier_result_for_true_path(&self, path: &Path) -> Option<Opened<'a>> {
        self.by_true_path.borrow().get(path.as_os_str()).cloned()
    }

    fn add(&self, file: ReadFile, budget: &Budget) -> Opened<'a> {
        let opened = match file.parsed {
            Ok(document) => {
                budget.allow_for(&document);
                Ok(&*self.store.alloc(document))
            }
            Err(cause) => Err(cause),
        };
        let mut by_true_path = self.by_true_path.borrow_mut();
        by_true_path.insert(file.true_path.into_os_string(), opened.clone());
        opened
    }

    fn remember(&self, asked_path: PathBuf, opened: Opened<'a>) {
        let mut by_asked_path = self.by_asked_path.borrow_mut();
        by_asked_path.insert(asked_path.into_os_string(), opened);
    }
}

/// A file that is not yet in the store. Any thread can make one.
struct ReadFile {
    true_path: PathBuf,
    parsed: Result<Document, Cause>,
}

fn locate_and_read(loader: &dyn Loader, path: &Path) -> Result<ReadFile, LoadError> {
    let true_path = loader.locate(path)?;
    Ok(read(loader, true_path))
}

fn read(loader: &dyn Loader, true_path: PathBuf) -> ReadFile {
    let parsed = match loader.load(&true_path) {
        Ok(source) => Document::parse(source).map_err(|error| Cause::Invalid(error.into())),
        Err(error) => Err(Cause::File(error)),
    };
    ReadFile { true_path, parsed }
}
