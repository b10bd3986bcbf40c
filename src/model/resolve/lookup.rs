//! Works out what one `$ref` points at: first the resource, then the place within it.

use rustc_hash::FxHashSet;

use super::broken::Cause;
use super::budget::Budget;
use super::files::{Opened, SpecFiles};
use super::identifiers::{NamedSchemas, base_uri_of, resource_of};
use super::loader::LoadError;
use super::paths::{UrlMapping, mapped_path, path_from};
use super::reference::{ReferenceText, reference};
use super::suggestions::Suggestions;
use super::{pointer, uri};
use crate::text::syntax::{Document, Node};

/// How many other references one pointer may pass through on its way.
pub const MAX_DETOURS: usize = 16;

/// What a reference points at, which may be another reference.
pub type Target<'a> = Result<Node<'a>, Cause>;

/// The search for the target of one reference.
pub struct Lookup<'r, 'a> {
    pub files: &'r SpecFiles<'a>,
    pub url_mappings: &'r [UrlMapping],
    pub named_schemas: &'r NamedSchemas<'a>,
    pub suggestions: &'r Suggestions<'a>,
    pub budget: &'r Budget,
    /// Starts at `MAX_DETOURS`. It ends the search where pointers lead through each other.
    pub detours_left: usize,
}

impl<'a> Lookup<'_, 'a> {
    /// `reference` is the value of a `$ref`.
    pub fn target_of(&mut self, reference: Node<'a>) -> Target<'a> {
        let text = reference.string().ok_or(Cause::NotText)?;
        let ReferenceText { address, fragment } = ReferenceText::split(text.trim());
        if address.is_empty() {
            // Inside a schema with an `$id`, `#` means that schema. Many specs still mean the file.
            return self
                .find_fragment(resource_of(reference), fragment)
                .or_else(|_| self.find_fragment(reference.document.root(), fragment));
        }
        let resource = self.find_resource(reference, address)?;
        self.find_fragment(resource, fragment)
    }

    /// What an address that is no `$ref` points at. It names a file, and never a schema.
    pub fn external(&mut self, address: Node<'a>) -> Target<'a> {
        let text = address.string().ok_or(Cause::NotText)?;
        let parts = ReferenceText::split(text.trim());
        if parts.address.is_empty() && parts.fragment.is_empty() {
            return Err(Cause::NotText);
        }
        let mut document = address.document;
        if !parts.address.is_empty() {
            let full_uri = uri::join(&base_uri_of(address), parts.address);
            document = self.open(document, parts.address, &full_uri)?;
        }
        self.files.note_use(document);
        self.find_fragment(document.root(), parts.fragment)
    }

    /// Tries an `$id` in the same file, then a file, then an `$id` in any other file of the spec.
    fn find_resource(&self, reference: Node<'a>, address: &str) -> Target<'a> {
        let full_uri = uri::join(&base_uri_of(reference), address);
        if let Some(schema) = self.named_schemas.with_id(reference.document, &full_uri) {
            return Ok(schema);
        }
        let resource = match self.open(reference.document, address, &full_uri) {
            Ok(document) => document.root(),
            Err(cause) => self.find_id(&full_uri).ok_or(cause)?,
        };
        self.files.note_use(resource.document);
        Ok(resource)
    }

    /// The file that has the `$id` may be one that no reference has led to yet.
    fn find_id(&self, full_uri: &str) -> Option<Node<'a>> {
        let in_open_files = || {
            let mut documents = self.files.all_documents().into_iter();
            documents.find_map(|document| self.named_schemas.with_id(document, full_uri))
        };
        if let Some(schema) = in_open_files() {
            return Some(schema);
        }
        if !self.files.start_search() {
            return None;
        }
        self.open_every_file();
        in_open_files()
    }

    /// Opens all the files that references lead to, whether or not they matter to an error.
    fn open_every_file(&self) {
        let mut pending = self.files.all_documents();
        let mut seen: FxHashSet<Node<'a>> =
            pending.iter().map(|document| document.root()).collect();
        while let Some(from) = pending.pop() {
            for text in from.root().links().filter_map(reference) {
                let address = ReferenceText::split(text.text().trim()).address;
                if address.is_empty() {
                    continue;
                }
                // A broken reference is reported only if an error needs it.
                let full_uri = uri::join(&base_uri_of(text), address);
                if let Ok(document) = self.open(from, address, &full_uri)
                    && seen.insert(document.root())
                {
                    self.files.note_searched(document);
                    pending.push(document);
                }
            }
        }
    }

    /// Opens the file that `address` names in the document `from`.
    fn open(&self, from: &Document, address: &str, full_uri: &str) -> Opened<'a> {
        if uri::is_absolute(address) {
            return self.open_local_copy(full_uri).unwrap_or(Err(Cause::Url));
        }
        // A relative `$id` moves the base into another folder.
        let has_relative_base = !uri::is_absolute(full_uri) && !full_uri.starts_with('/');
        if has_relative_base && from.has_identifiers() {
            let opened = self
                .files
                .open(path_from(from, &uri::decode(full_uri)), self.budget);
            if !matches!(opened, Err(Cause::File(_))) {
                return opened;
            }
        }
        // Under an `$id`, a relative address strictly means a URL. Most specs mean a file.
        let path = path_from(from, &uri::decode(address));
        let opened = self.files.open(path, self.budget);
        if !matches!(opened, Err(Cause::File(LoadError::Missing))) {
            return opened;
        }
        if address.contains('%') {
            // The file's own name may have the `%`.
            return self.files.open(path_from(from, address), self.budget);
        }
        self.open_local_copy(full_uri).unwrap_or(opened)
    }

    /// `None` if the settings map no folder to the URL.
    fn open_local_copy(&self, url: &str) -> Option<Opened<'a>> {
        let path = mapped_path(self.url_mappings, url)?;
        Some(self.files.open(path, self.budget))
    }

    fn find_fragment(&mut self, resource: Node<'a>, fragment: &str) -> Target<'a> {
        // Strictly `#/` names the empty key, but every tool and many specs mean the whole file.
        if fragment.is_empty() || fragment == "/" {
            return Ok(resource);
        }
        if let Some(tokens) = fragment.strip_prefix('/') {
            return self.follow_pointer(resource, tokens);
        }
        if let Some(schema) = self.named_schemas.with_anchor(resource, fragment) {
            return Ok(schema);
        }
        // It may be a pointer that lacks its first slash, as in `#components/schemas/Error`.
        self.follow_pointer(resource, fragment)
    }

    /// `tokens` is a pointer without its first slash.
    fn follow_pointer(&mut self, resource: Node<'a>, tokens: &str) -> Target<'a> {
        let mut node = resource;
        for token in tokens.split('/') {
            node = self.take_step(node, token)?;
        }
        Ok(node)
    }

    /// If `from` lacks the key and is itself a reference, the step is taken in its target.
    fn take_step(&mut self, from: Node<'a>, token: &str) -> Target<'a> {
        let mut node = from;
        loop {
            if let Some(next) = pointer::step(node, token) {
                return Ok(next);
            }
            let Some(detour) = reference(node) else {
                let meant = self.suggestions.key_meant_by(token, node);
                return Err(Cause::NoTarget {
                    step: token.to_owned(),
                    meant: meant.map(str::to_owned),
                });
            };
            if self.detours_left == 0 {
                return Err(Cause::Circular);
            }
            self.detours_left -= 1;
            node = self.target_of(detour)?;
        }
    }
}
