//! Works out what one `$ref` points at: first the resource, then the place within it.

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

    /// Tries an `$id` in the same file, then a file, then an `$id` in any file read so far.
    fn find_resource(&self, reference: Node<'a>, address: &str) -> Target<'a> {
        let full_uri = uri::join(&base_uri_of(reference), address);
        if let Some(schema) = self.named_schemas.with_id(reference.document, &full_uri) {
            return Ok(schema);
        }
        let cause = match self.open(reference.document, address, &full_uri) {
            Ok(document) => return Ok(document.root()),
            Err(cause) => cause,
        };
        for document in self.files.documents() {
            if let Some(schema) = self.named_schemas.with_id(document, &full_uri) {
                return Ok(schema);
            }
        }
        Err(cause)
    }

    /// Opens the file that `address` names in the document `from`.
    fn open(&self, from: &Document, address: &str, full_uri: &str) -> Opened<'a> {
        if uri::is_absolute(address) {
            return self.open_local_copy(full_uri).unwrap_or(Err(Cause::Url));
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
