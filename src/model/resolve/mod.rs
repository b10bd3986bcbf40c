//! Follows `$ref` within and across files. A file is opened only when a reference that matters leads to it.

mod broken;
mod budget;
mod identifiers;
mod loader;
mod uri;

use std::cell::RefCell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use typed_arena::Arena;

use crate::text::invalid::InvalidDocument;
use crate::text::source::normalize;
use crate::text::syntax::{Document, Node};
use crate::text::words::closest;

pub use broken::{Broken, Cause};
pub use budget::{Budget, Cost};
use identifiers::{Names, base_of, resource_of};
pub use loader::{LoadError, Loader, NoFiles, UrlMapping};
pub use uri::step;

/// Holds the documents of one spec for as long as its check runs.
pub type DocumentStore = Arena<Document>;

/// Fewer files than this are not worth waking other threads for.
const PARALLEL_FILES: usize = 32;
/// How many references one pointer may pass through on its way.
const DETOUR_LIMIT: usize = 16;
/// Each costs a comparison with every name in a map, and past this many nobody reads them one by one.
const MOST_SUGGESTIONS: usize = 100;

type Resolved<'a> = Result<Node<'a>, Rc<Broken<'a>>>;
/// What one text points at, whichever `$ref` has it.
type Target<'a> = Result<Node<'a>, Cause>;

pub struct Resolver<'a> {
    store: &'a DocumentStore,
    loader: &'a dyn Loader,
    urls: &'a [UrlMapping],
    root: &'a Document,
    pub budget: Budget,
    /// By true path, in the order of loading. As bytes, a path hashes several times faster.
    files: RefCell<IndexMap<OsString, Result<&'a Document, Cause>, FxBuildHasher>>,
    /// By the path as references spell it.
    spellings: RefCell<FxHashMap<OsString, Result<&'a Document, Cause>>>,
    targets: RefCell<FxHashMap<(Node<'a>, &'a str), Target<'a>>>,
    /// For each step that does not exist, the key that was perhaps meant.
    suggestions: RefCell<FxHashMap<(Node<'a>, String), Option<&'a str>>>,
    ends: RefCell<FxHashMap<Node<'a>, Resolved<'a>>>,
    /// By the root of the file.
    names: RefCell<FxHashMap<Node<'a>, Rc<Names<'a>>>>,
    /// The JSON in each string that has been read as an example.
    embedded: RefCell<FxHashMap<Node<'a>, Option<Node<'a>>>>,
}

/// The `$ref` of a reference object. A map under that key is a property that happens to have the name.
pub fn reference(node: Node<'_>) -> Option<Node<'_>> {
    node.get("$ref").filter(|value| !value.is_map())
}

impl<'a> Resolver<'a> {
    pub fn new(
        store: &'a DocumentStore,
        root: &'a Document,
        loader: &'a dyn Loader,
        urls: &'a [UrlMapping],
    ) -> Self {
        let files = RefCell::new(
            [(root.source.path.clone().into_os_string(), Ok(root))]
                .into_iter()
                .collect(),
        );
        Self {
            store,
            loader,
            urls,
            root,
            budget: Budget::new(root),
            files,
            spellings: RefCell::default(),
            targets: RefCell::default(),
            suggestions: RefCell::default(),
            ends: RefCell::default(),
            names: RefCell::default(),
            embedded: RefCell::default(),
        }
    }

    pub fn root(&self) -> Node<'a> {
        self.root.root()
    }

    /// The root and every file read so far.
    pub fn documents(&self) -> Vec<&'a Document> {
        self.files
            .borrow()
            .values()
            .filter_map(|file| file.as_ref().ok().copied())
            .collect()
    }

    /// Every path that a reference asked for, whether or not it could be read.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.files
            .borrow()
            .keys()
            .chain(self.spellings.borrow().keys())
            .map(PathBuf::from)
            .collect()
    }

    /// The error of a spec whose parts have too many uses. Nothing that was read of it can be trusted.
    pub fn check_limit(&self) -> Result<(), InvalidDocument> {
        if !self.budget.is_spent() {
            return Ok(());
        }
        Err(Budget::refusal(self.root))
    }

    /// The JSON object or array that a string holds. It is parsed once, however often it is used.
    pub fn json_in(&self, string: Node<'a>) -> Option<Node<'a>> {
        let text = string
            .string()
            .filter(|text| text.trim_start().starts_with(['{', '[']))?;
        *self
            .embedded
            .borrow_mut()
            .entry(string)
            .or_insert_with(|| Some(self.adopt(Document::from_json(text)?)))
    }

    /// Keeps a document that is no file, such as a recorded body.
    pub fn adopt(&self, document: Document) -> Node<'a> {
        self.store.alloc(document).root()
    }

    /// The end of the chain of references that starts at `node`; `node` itself if it is no reference.
    pub fn follow(&self, node: Node<'a>) -> Resolved<'a> {
        let mut passed = FxHashSet::default();
        let mut current = node;
        let end = loop {
            let Some(reference) = reference(current) else {
                break Ok(current);
            };
            if let Some(known) = self.ends.borrow().get(&current) {
                break known.clone();
            }
            if !passed.insert(current) {
                break Err(Rc::new(Broken {
                    reference,
                    cause: Cause::Circular,
                }));
            }
            match self.target(reference) {
                Ok(next) => current = next,
                broken => break broken,
            }
        };
        self.ends
            .borrow_mut()
            .extend(passed.into_iter().map(|link| (link, end.clone())));
        end
    }

    /// `node`, then the first few nodes that its chain of references passes.
    pub fn chain(&self, node: Node<'a>) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(Some(node), |link| self.target(reference(*link)?).ok())
            .take(DETOUR_LIMIT)
    }

    /// What the text of one reference points at.
    pub fn target(&self, reference: Node<'a>) -> Resolved<'a> {
        // Without `$id`s, one text means the same throughout its file.
        let scope = if reference.document.has_identifiers() {
            reference
        } else {
            reference.document.root()
        };
        let broken = |cause| Rc::new(Broken { reference, cause });
        if reference.string().is_none() {
            return Err(broken(Cause::NotText));
        }
        if let Some(known) = self.targets.borrow().get(&(scope, reference.text())) {
            return known.clone().map_err(broken);
        }
        let target = self.find(reference, &mut DETOUR_LIMIT.clone());
        // A URL or a missing file may still turn out to be the `$id` of a schema in a file that is read later.
        if !matches!(target, Err(Cause::Url | Cause::File(_))) {
            self.targets
                .borrow_mut()
                .insert((scope, reference.text()), target.clone());
        }
        target.map_err(broken)
    }

    /// Whether following a reference would open a file that has not been read.
    pub fn would_open(&self, reference: Node<'a>) -> bool {
        !self
            .targets
            .borrow()
            .contains_key(&(reference.document.root(), reference.text()))
            && self
                .file_of(reference)
                .is_some_and(|path| self.known(&path).is_none())
    }

    fn known(&self, path: &Path) -> Option<Result<&'a Document, Cause>> {
        self.spellings
            .borrow()
            .get(path.as_os_str())
            .cloned()
            .or_else(|| self.files.borrow().get(path.as_os_str()).cloned())
    }

    /// Reads the files that these nodes refer to, in parallel. It changes how long a check takes and nothing else.
    pub fn prefetch(&self, nodes: impl Iterator<Item = Node<'a>>) {
        let (mut texts, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let folder =
            |reference: &Node<'a>| reference.document.source.path.parent().map(Path::as_os_str);
        let references = nodes.filter_map(reference).filter(|reference| {
            !reference.text().starts_with('#')
                && texts.insert((folder(reference), reference.text()))
        });
        let paths = references.filter_map(|reference| self.file_of(reference));
        let paths: Vec<PathBuf> = paths
            .filter(|path| self.known(path).is_none() && seen.insert(path.clone().into_os_string()))
            .collect();
        if paths.len() < PARALLEL_FILES {
            return;
        }
        let loader = self.loader;
        let read = |path: &PathBuf| {
            loader
                .locate(path)
                .ok()
                .map(|found| (parse(loader, &found), found))
        };
        let parsed = crate::text::threads::map(&paths, read);
        for (path, (document, found)) in paths
            .into_iter()
            .zip(parsed)
            .filter_map(|(path, parsed)| Some((path, parsed?)))
        {
            let file = self.keep(found, || document);
            self.spellings
                .borrow_mut()
                .insert(path.into_os_string(), file);
        }
    }

    fn file_of(&self, reference: Node<'a>) -> Option<PathBuf> {
        let address = reference.string()?.split('#').next()?;
        (!address.is_empty() && !uri::is_absolute(address))
            .then(|| beside(reference.document, &uri::decode(address)))
    }

    fn find(&self, reference: Node<'a>, detours: &mut usize) -> Result<Node<'a>, Cause> {
        let text = reference.string().ok_or(Cause::NotText)?.trim();
        let (address, fragment) = text.split_once('#').unwrap_or((text, ""));
        let file = reference.document.root();
        if address.is_empty() {
            // Inside a schema with an `$id`, `#` means that schema. Many specs still mean the file.
            return self
                .descend(resource_of(reference), fragment, detours)
                .or_else(|_| self.descend(file, fragment, detours));
        }
        let absolute = uri::join(&base_of(reference), address);
        let identified = || {
            self.documents()
                .into_iter()
                .find_map(|document| self.identified(document, &absolute))
        };
        let resource = self
            .identified(reference.document, &absolute)
            .map_or_else(|| self.open(reference.document, address, &absolute), Ok);
        self.descend(
            resource.or_else(|cause| identified().ok_or(cause))?,
            fragment,
            detours,
        )
    }

    fn open(&self, from: &'a Document, address: &str, absolute: &str) -> Result<Node<'a>, Cause> {
        let mapped = || {
            let mapping = self
                .urls
                .iter()
                .filter(|mapping| absolute.starts_with(&mapping.prefix))
                .max_by_key(|mapping| mapping.prefix.len())?;
            let rest = uri::decode(absolute[mapping.prefix.len()..].trim_start_matches('/'));
            Some(self.file(normalize(&mapping.folder.join(rest.as_ref()))))
        };
        let document = if uri::is_absolute(address) {
            mapped().unwrap_or(Err(Cause::Url))
        } else {
            self.file(beside(from, &uri::decode(address)))
                .or_else(|cause| match cause {
                    Cause::File(LoadError::Missing) if address.contains('%') => {
                        self.file(beside(from, address))
                    }
                    Cause::File(LoadError::Missing) => mapped().unwrap_or(Err(cause)),
                    other => Err(other),
                })
        };
        document.map(Document::root)
    }

    fn file(&self, path: PathBuf) -> Result<&'a Document, Cause> {
        if let Some(known) = self.known(&path) {
            return known;
        }
        let file = self
            .loader
            .locate(&path)
            .map_err(Cause::File)
            .and_then(|found| self.keep(found.clone(), || parse(self.loader, &found)));
        self.spellings
            .borrow_mut()
            .insert(path.into_os_string(), file.clone());
        file
    }

    fn keep(
        &self,
        path: PathBuf,
        read: impl FnOnce() -> Result<Document, Cause>,
    ) -> Result<&'a Document, Cause> {
        self.files
            .borrow_mut()
            .entry(path.into_os_string())
            .or_insert_with(|| {
                let document = read()?;
                self.budget.allow_for(&document);
                Ok(self.store.alloc(document))
            })
            .clone()
    }

    fn descend(
        &self,
        resource: Node<'a>,
        fragment: &str,
        detours: &mut usize,
    ) -> Result<Node<'a>, Cause> {
        // Strictly `#/` names the empty key, but every tool and many specs mean the whole file.
        if matches!(fragment, "" | "/") {
            return Ok(resource);
        }
        if let Some(anchored) = (!fragment.starts_with('/'))
            .then(|| {
                self.names(resource.document)
                    .by_anchor
                    .get(&(resource, fragment.to_owned()))
                    .copied()
            })
            .flatten()
        {
            return Ok(anchored);
        }
        let mut node = resource;
        for token in fragment.strip_prefix('/').unwrap_or(fragment).split('/') {
            node = loop {
                match (uri::step(node, token), reference(node)) {
                    (Some(next), _) => break next,
                    (None, Some(detour)) => {
                        *detours = detours.checked_sub(1).ok_or(Cause::Circular)?;
                        node = self.find(detour, detours)?;
                    }
                    (None, None) => {
                        let meant = self.intended_error(token, node).map(str::to_owned);
                        return Err(Cause::NoTarget {
                            step: token.to_owned(),
                            meant,
                        });
                    }
                }
            };
        }
        Ok(node)
    }

    fn intended_error(&self, step: &str, map: Node<'a>) -> Option<&'a str> {
        let mut suggestions = self.suggestions.borrow_mut();
        let key = (map, step.to_owned());
        if suggestions.len() >= MOST_SUGGESTIONS {
            return suggestions.get(&key).copied().flatten();
        }
        *suggestions
            .entry(key)
            .or_insert_with(|| closest(step, map.entries().take(2000).map(|(key, _)| key.text())))
    }

    fn names(&self, document: &'a Document) -> Rc<Names<'a>> {
        self.names
            .borrow_mut()
            .entry(document.root())
            .or_insert_with(|| Rc::new(Names::of(document)))
            .clone()
    }

    fn identified(&self, document: &'a Document, id: &str) -> Option<Node<'a>> {
        document
            .has_identifiers()
            .then(|| self.names(document).by_id.get(id).copied())
            .flatten()
    }
}

fn parse(loader: &dyn Loader, path: &Path) -> Result<Document, Cause> {
    let source = loader.load(path).map_err(Cause::File)?;
    Document::parse(source).map_err(|error| Cause::Invalid(error.into()))
}

fn beside(document: &Document, relative: &str) -> PathBuf {
    let mut path = document.source.path.clone();
    path.pop();
    if relative.starts_with('/') {
        return normalize(Path::new(relative));
    }
    for part in relative.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => _ = path.pop(),
            name => path.push(name),
        }
    }
    path
}
