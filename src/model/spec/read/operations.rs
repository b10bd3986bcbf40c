//! Finds a spec's operations under `paths`, `x-ms-paths`, `webhooks` and `callbacks`.

use rustc_hash::FxHashSet;

use super::misplaced;
use crate::model::http::Method;
use crate::model::resolve::{Cost, reference};
use crate::model::spec::document::Spec;
use crate::model::spec::expect::expect_map;
use crate::model::spec::expected::Expected;
use crate::model::spec::operation::Operation;
use crate::model::spec::problem::{Problem, Unread};
use crate::model::spec::request::Request;
use crate::text::syntax::Node;

#[derive(Clone, Copy, PartialEq)]
enum PathKind {
    Endpoint,
    /// An entry of `x-ms-paths`, where a query tells apart the operations of one path and method.
    EndpointWithQuery,
    /// A webhook or a callback.
    Webhook,
}

/// An entry of a map of paths.
struct PathEntry<'a> {
    kind: PathKind,
    path: &'a str,
    /// The path item or a reference to it.
    written: Node<'a>,
    /// The nodes that lead to the entry from the root.
    trail: Vec<Node<'a>>,
}

/// An entry of a path item.
struct MethodEntry<'a> {
    method: Method,
    /// The operation or a reference to it.
    written: Node<'a>,
}

impl<'a> PathEntry<'a> {
    fn path_without_query(&self) -> &'a str {
        match self.path.split_once('?') {
            Some((path, _)) if self.kind == PathKind::EndpointWithQuery => path,
            _ => self.path,
        }
    }
}

pub fn read_paths(spec: &mut Spec<'_>) {
    let root = spec.resolver.root();
    let mut entries = Vec::new();
    for (key, kind) in [
        ("paths", PathKind::Endpoint),
        ("x-ms-paths", PathKind::EndpointWithQuery),
    ] {
        if let Some(paths) = root.get_non_null(key) {
            entries.extend(path_entries(spec, paths, &[root], kind));
        }
    }
    read_path_items(spec, &entries);
    spec.unread.extend(misplaced::paths_in(root));
}

/// Reads the webhooks, and the callbacks of the operations that have been read so far.
pub fn read_webhooks(spec: &mut Spec<'_>) {
    let root = spec.resolver.root();
    let webhooks = root
        .get_non_null("webhooks")
        .or_else(|| root.get_non_null("x-webhooks"));
    let mut entries = match webhooks {
        Some(webhooks) => path_entries(spec, webhooks, &[root], PathKind::Webhook),
        None => Vec::new(),
    };
    entries.extend(callback_entries(spec));
    read_path_items(spec, &entries);
}

/// A callback that several operations share counts once.
fn callback_entries<'a>(spec: &mut Spec<'a>) -> Vec<PathEntry<'a>> {
    let resolver = spec.resolver;
    let mut entries = Vec::new();
    let mut seen = FxHashSet::default();
    for id in spec.operations.indices() {
        let Some(callbacks) = spec.operations[id].node.get("callbacks") else {
            continue;
        };
        if !resolver
            .budget
            .spend(callbacks.entries().len(), Cost::Value)
        {
            break;
        }
        for (_, callback) in callbacks.entries() {
            // `path_entries` reports a broken reference.
            let target = resolver.follow(callback).unwrap_or(callback);
            if seen.insert(target) {
                let trail = spec.operations[id].trail.clone();
                entries.extend(path_entries(spec, callback, &trail, PathKind::Webhook));
            }
        }
    }
    entries
}

/// The entries of a map of paths, to which `trail` leads.
fn path_entries<'a>(
    spec: &mut Spec<'a>,
    paths: Node<'a>,
    trail: &[Node<'a>],
    kind: PathKind,
) -> Vec<PathEntry<'a>> {
    let maps = merged_maps(spec, paths, Expected::Paths);
    let trail = [trail, &maps].concat();
    let mut entries = Vec::new();
    let mut seen = FxHashSet::default();
    for (key, written) in maps.iter().flat_map(|map| map.entries()) {
        let path = key.text();
        if path.starts_with("x-") || path == "$ref" || !seen.insert(path) {
            continue;
        }
        entries.push(PathEntry {
            kind,
            path,
            written,
            trail: trail.clone(),
        });
    }
    entries
}

/// A map and those that it refers to. Entries beside a `$ref` count, because bundlers keep them.
fn merged_maps<'a>(spec: &mut Spec<'a>, written: Node<'a>, expected: Expected) -> Vec<Node<'a>> {
    let resolver = spec.resolver;
    let mut maps: Vec<Node<'a>> = resolver
        .chain(written)
        .filter(|link| reference(*link).is_some())
        .collect();
    match expect_map(resolver, written, expected) {
        Ok(target) => maps.push(target),
        Err(problem) => spec.problems.push(problem),
    }

    let mut entry_count = 0;
    for map in &maps {
        entry_count += map.entries().len();
        if let Some(additional) = map.get("additionalOperations") {
            entry_count += additional.entries().len();
        }
    }
    if !resolver.budget.spend(entry_count, Cost::Value) {
        return Vec::new();
    }
    maps
}

/// Goes one level at a time, so that the files of each level can be opened in parallel.
fn read_path_items<'a>(spec: &mut Spec<'a>, entries: &[PathEntry<'a>]) {
    let resolver = spec.resolver;
    resolver.prefetch(entries.iter().map(|entry| entry.written));
    let items_by_entry: Vec<Vec<Node<'a>>> = entries
        .iter()
        .map(|entry| merged_maps(spec, entry.written, Expected::PathItem))
        .collect();
    if resolver.budget.is_spent() {
        return;
    }

    let all_methods = items_by_entry
        .iter()
        .flat_map(|items| method_entries(items));
    resolver.prefetch(all_methods.map(|method| method.written));
    for (entry, path_items) in entries.iter().zip(&items_by_entry) {
        note_stray_keys(spec, path_items);
        for method in method_entries(path_items) {
            read_operation(spec, entry, path_items, method);
            if resolver.budget.is_spent() {
                return;
            }
        }
    }
}

/// Without a note, an operation under a key such as `gett` would be passed over in silence.
fn note_stray_keys<'a>(spec: &mut Spec<'a>, path_items: &[Node<'a>]) {
    for (key, value) in path_items.iter().flat_map(|item| item.entries()) {
        if Method::is_standard(key.text()) || !misplaced::is_operation(value) {
            continue;
        }
        if key.text().starts_with("x-") {
            spec.unread.push(Problem::Unread(key, Unread::Extension));
        } else {
            spec.problems
                .push(Problem::unknown_word(key, Expected::Method));
        }
    }
    for item in path_items {
        spec.unread.extend(misplaced::paths_in(*item));
    }
}

/// The first entry for each method.
fn method_entries<'a>(path_items: &[Node<'a>]) -> Vec<MethodEntry<'a>> {
    let mut entries = Vec::new();
    let mut seen = FxHashSet::default();
    for item in path_items {
        let standard = item
            .entries()
            .filter(|(key, _)| Method::is_standard(key.text()));
        for (key, written) in standard.chain(item.entries_of("additionalOperations")) {
            let method = Method::new(key.text());
            if seen.insert(method.clone()) {
                entries.push(MethodEntry { method, written });
            }
        }
    }
    entries
}

/// Adds one operation, as yet without its responses.
fn read_operation<'a>(
    spec: &mut Spec<'a>,
    entry: &PathEntry<'a>,
    path_items: &[Node<'a>],
    method: MethodEntry<'a>,
) {
    let MethodEntry { method, written } = method;
    let resolver = spec.resolver;
    let node = match expect_map(resolver, written, Expected::Operation) {
        Ok(node) => node,
        Err(problem) => {
            spec.problems.push(problem);
            return;
        }
    };
    let size = entry.path.len() + method.as_str().len() + node.entries().len();
    if !resolver.budget.spend(1, Cost::Operation) || !resolver.budget.spend(size, Cost::Visit) {
        return;
    }
    spec.unread.extend(misplaced::first_error_in(node));

    let to_path_item = entry.trail.iter().chain(path_items).copied();
    spec.operations.push(Operation {
        name: format!("{method} {}", entry.path).into(),
        method,
        path: entry.path_without_query(),
        is_webhook: entry.kind == PathKind::Webhook,
        node,
        trail: to_path_item.chain(resolver.chain(written)).collect(),
        responses: None,
        errors: Vec::new(),
        has_lone_default: false,
        problems: Vec::new(),
        request: Request::new(resolver, node, path_items.to_vec()),
    });
}
