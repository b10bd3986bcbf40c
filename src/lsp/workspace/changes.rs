//! Notes what changed, in the editor or on the disk. Nothing is checked here.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::Workspace;
use super::file_kinds::is_configuration;
use super::spec_set::SpecSet;
use crate::lsp::protocol::incoming::{DocumentParams, TextDocument};
use crate::project::{has_spec_extension, is_found_by_walk, is_spec_or_catalog};

impl Workspace {
    pub fn open(&mut self, path: PathBuf, params: DocumentParams) {
        self.buffers.set(&path, params.text_document);
        self.changed.insert(path);
    }

    /// A file that the editor edits without opening it starts as it is on the disk, or empty.
    pub fn edit(&mut self, path: PathBuf, params: DocumentParams) {
        let mut text = self.buffers.text(&path).unwrap_or_default();
        for change in params.content_changes {
            text = text.changed(change);
        }
        let document = TextDocument {
            text: text.into_string(),
            ..params.text_document
        };
        self.buffers.set(&path, document);
        self.changed.insert(path);
    }

    pub fn save(&mut self, path: PathBuf, _: DocumentParams) {
        self.changed.insert(path);
    }

    pub fn close(&mut self, path: PathBuf, _: DocumentParams) {
        self.buffers.close(&path);
        self.changed.insert(path);
    }

    /// `path` may be a folder: for one that is renamed or deleted, an editor names no file in it.
    pub fn notice_disk_change(&mut self, path: PathBuf) {
        let used = self.sets.values().flat_map(SpecSet::used_files);
        let inside = used.filter(|file| file.starts_with(&path));
        let mut files: BTreeSet<PathBuf> = inside.cloned().collect();
        if path.is_dir() {
            for (catalog, set) in &self.sets {
                if set.may_have_source_in(&path) {
                    self.changed.insert(catalog.clone());
                }
            }
        }
        files.insert(path);
        for file in files {
            self.notice_changed_file(file);
        }
    }

    fn notice_changed_file(&mut self, path: PathBuf) {
        // An open file's buffer counts, whatever the disk holds.
        if self.buffers.is_open(&path) {
            return;
        }
        if self.is_used(&path) {
            if self.is_catalog_of_a_set(&path) && !self.would_be_discovered(&path) {
                self.are_sets_stale = true;
            }
            self.changed.insert(path);
        } else if self.would_be_discovered(&path) {
            self.are_sets_stale = true;
            self.changed.insert(path);
        } else if is_configuration(&path) {
            self.changed.insert(path);
        }
    }

    fn is_catalog_of_a_set(&self, path: &Path) -> bool {
        let set = self.sets.get(path);
        set.is_some_and(|set| !set.specs.contains_key(path))
    }

    /// Whether a walk of the workspace would find a spec or a catalog at this path.
    fn would_be_discovered(&self, path: &Path) -> bool {
        // Every file is watched, since any may be a source. Most are told by their names alone.
        if !has_spec_extension(path) {
            return false;
        }
        let is_reached =
            self.roots.is_empty() || self.roots.iter().any(|root| is_found_by_walk(path, root));
        is_reached && is_spec_or_catalog(self.files(), path)
    }
}
