//! Follows the references of one spec, and remembers where they led.

use std::cell::RefCell;
use std::iter;
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::broken::{Broken, Cause};
use super::budget::Budget;
use super::files::{DocumentStore, SpecFiles};
use super::identifiers::NamedSchemas;
use super::loader::Loader;
use super::lookup::{Lookup, MAX_DETOURS, Target};
use super::paths::{UrlMapping, path_named_by};
use super::reference::reference;
use super::suggestions::Suggestions;
use crate::text::invalid::InvalidDocument;
use crate::text::syntax::{Document, Node};

/// How many nodes `chain` gives at most. It also ends a chain that is a circle.
const MAX_CHAIN_NODES: usize = 16;

/// Every reference in a chain shares the error of the one that is broken.
type Resolved<'a> = Result<Node<'a>, Rc<Broken<'a>>>;

pub struct Resolver<'a> {
    pub budget: Budget,
    root: &'a Document,
    store: &'a DocumentStore,
    files: SpecFiles<'a>,
    url_mappings: &'a [UrlMapping],
    named_schemas: NamedSchemas<'a>,
    suggestions: Suggestions<'a>,
    targets: RefCell<FxHashMap<TargetKey<'a>, Target<'a>>>,
    /// For each reference object that has been followed, the end of its chain.
    chain_ends: RefCell<FxHashMap<Node<'a>, Resolved<'a>>>,
    /// For each string that has been read as an example, the JSON in it.
    json_in_strings: RefCell<FxHashMap<Node<'a>, Option<Node<'a>>>>,
}

/// References with the same key have the same target.
#[derive(PartialEq, Eq, Hash)]
struct TargetKey<'a> {
    /// The part of a file throughout which the text means the same.
    scope: Node<'a>,
    text: &'a str,
}

impl<'a> TargetKey<'a> {
    fn of(reference: Node<'a>) -> Self {
        // In a file with `$id`s, what a text means depends on where it is.
        if reference.document.has_identifiers() {
            return Self {
                scope: reference,
                text: reference.text(),
            };
        }
        Self::in_whole_file(reference)
    }

    fn in_whole_file(reference: Node<'a>) -> Self {
        Self {
            scope: reference.document.root(),
            text: reference.text(),
        }
    }
}

impl<'a> Resolver<'a> {
    pub fn new(
        store: &'a DocumentStore,
        root: &'a Document,
        loader: &'a dyn Loader,
        url_mappings: &'a [UrlMapping],
    ) -> Self {
        Self {
            budget: Budget::new(root),
            root,
            store,
            files: SpecFiles::new(store, root, loader),
            url_mappings,
            named_schemas: NamedSchemas::default(),
            suggestions: Suggestions::default(),
            targets: RefCell::default(),
            chain_ends: RefCell::default(),
            json_in_strings: RefCell::default(),
        }
    }

    pub fn root(&self) -> Node<'a> {
        self.root.root()
    }

    /// The root and every file read so far.
    pub fn documents(&self) -> Vec<&'a Document> {
        self.files.documents()
    }

    /// Every path that a reference asked for, whether or not it could be read.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.files.paths()
    }

    /// Fails if the spec's parts have too many uses. Then nothing read of it can be trusted.
    pub fn check_limit(&self) -> Result<(), InvalidDocument> {
        self.budget.check(self.root).map_err(InvalidDocument::from)
    }

    /// The end of the chain of references that starts at `node`, or `node` if it is no reference.
    pub fn follow(&self, node: Node<'a>) -> Resolved<'a> {
        let mut passed = FxHashSet::default();
        let end = self.walk_to_end(node, &mut passed);
        for link in passed {
            self.chain_ends.borrow_mut().insert(link, end.clone());
        }
        end
    }

    /// `node`, then the first few nodes that its chain of references passes.
    ///
    /// It just stops at a broken reference. `follow` says what is wrong with that.
    pub fn chain(&self, node: Node<'a>) -> impl Iterator<Item = Node<'a>> {
        iter::successors(Some(node), |link| self.target(reference(*link)?).ok())
            .take(MAX_CHAIN_NODES)
    }

    /// What the value of one `$ref` points at, which may be another reference.
    pub fn target(&self, reference: Node<'a>) -> Resolved<'a> {
        self.remembered_or_new_target(reference)
            .map_err(|cause| Rc::new(Broken { reference, cause }))
    }

    /// What an address such as an `externalValue` points at, under the limits on references.
    pub fn external(&self, address: Node<'a>) -> Resolved<'a> {
        self.new_lookup().external(address).map_err(|cause| {
            Rc::new(Broken {
                reference: address,
                cause,
            })
        })
    }

    /// Whether following the value of a `$ref` would open a file that has not been read.
    pub fn would_open(&self, reference: Node<'a>) -> bool {
        let key = TargetKey::in_whole_file(reference);
        if self.targets.borrow().contains_key(&key) {
            return false;
        }
        path_named_by(reference).is_some_and(|path| !self.files.has_tried(&path))
    }

    /// Reads the files that these nodes refer to, in parallel, to save time later.
    pub fn prefetch(&self, nodes: impl Iterator<Item = Node<'a>>) {
        let references = nodes.filter_map(reference);
        self.files.prefetch(references, &self.budget);
    }

    /// The JSON object or array that a string holds. It is parsed once, however often it is used.
    pub fn json_in(&self, string: Node<'a>) -> Option<Node<'a>> {
        let text = string.string()?;
        if !text.trim_start().starts_with(['{', '[']) {
            return None;
        }
        if let Some(known) = self.json_in_strings.borrow().get(&string) {
            return *known;
        }
        let json = Document::from_json(text).map(|document| self.adopt(document));
        self.json_in_strings.borrow_mut().insert(string, json);
        json
    }

    /// Keeps a document that is no file, such as a recorded body, for as long as the spec's files.
    pub fn adopt(&self, document: Document) -> Node<'a> {
        self.store.alloc(document).root()
    }

    /// Adds each reference object on the way to `passed`, unless its end is already known.
    fn walk_to_end(&self, start: Node<'a>, passed: &mut FxHashSet<Node<'a>>) -> Resolved<'a> {
        let mut node = start;
        while let Some(reference) = reference(node) {
            if let Some(end) = self.chain_ends.borrow().get(&node) {
                return end.clone();
            }
            if !passed.insert(node) {
                let cause = Cause::Circular;
                return Err(Rc::new(Broken { reference, cause }));
            }
            node = self.target(reference)?;
        }
        Ok(node)
    }

    fn remembered_or_new_target(&self, reference: Node<'a>) -> Target<'a> {
        // Checked first, since `$ref: 1` and `$ref: "1"` have the same key.
        if reference.string().is_none() {
            return Err(Cause::NotText);
        }
        let key = TargetKey::of(reference);
        if let Some(target) = self.targets.borrow().get(&key) {
            return target.clone();
        }
        let target = self.new_lookup().target_of(reference);
        // A URL or a missing file may still turn out to be an `$id` in a file that is read later.
        let may_change = matches!(target, Err(Cause::Url | Cause::File(_)));
        if !may_change {
            self.targets.borrow_mut().insert(key, target.clone());
        }
        target
    }

    fn new_lookup(&self) -> Lookup<'_, 'a> {
        Lookup {
            files: &self.files,
            url_mappings: self.url_mappings,
            named_schemas: &self.named_schemas,
            suggestions: &self.suggestions,
            budget: &self.budget,
            detours_left: MAX_DETOURS,
        }
    }
}
