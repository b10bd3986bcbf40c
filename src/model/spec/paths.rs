//! Finds a spec's operations under `paths`, `webhooks` and `callbacks`.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::expected::Expected;
use super::problem::{Problem, Unread, expect_map};
use super::{Operation, Spec, misplaced};
use crate::model::http::Method;
use crate::model::resolve::{Cost, reference};
use crate::text::syntax::Node;

/// A path item as written, and the nodes that lead to it.
struct Item<'a> {
    path: &'a str,
    written: Node<'a>,
    trail: Vec<Node<'a>>,
}

impl<'a> Spec<'a> {
    pub(super) fn read_operations(&mut self, with_webhooks: bool) {
        let root = self.resolver.root();
        let items = self.items_in(root.get_non_null("paths"), &[root]);
        self.read_items(items, false);
        self.unread.extend(misplaced::paths_in(root));
        if let Some(paths) = root
            .get("x-ms-paths")
            .filter(|paths| paths.entries().len() > 0)
        {
            self.unread.push(Problem::Unread(paths, Unread::Extension));
        }
        if !with_webhooks {
            return;
        }
        let mut items = self.items_in(
            root.get_non_null("webhooks")
                .or_else(|| root.get_non_null("x-webhooks")),
            &[root],
        );
        let mut seen = FxHashSet::default();
        for index in self.operations.indices() {
            let Some(callbacks) = self.operations[index].node.get("callbacks") else {
                continue;
            };
            if !self
                .resolver
                .budget
                .spend(callbacks.entries().len(), Cost::Value)
            {
                break;
            }
            for (_, callback) in callbacks.entries() {
                if seen.insert(self.resolver.follow(callback).unwrap_or(callback)) {
                    let trail = self.operations[index].trail.clone();
                    items.extend(self.items_in(Some(callback), &trail));
                }
            }
        }
        self.read_items(items, true);
    }

    /// A map and those that it refers to. Entries beside a `$ref` are kept, as bundlers keep them.
    fn layers(&mut self, written: Node<'a>, expected: Expected) -> Vec<Node<'a>> {
        let mut layers: Vec<Node<'a>> = self
            .resolver
            .chain(written)
            .filter(|link| reference(*link).is_some())
            .collect();
        match expect_map(self.resolver, written, expected) {
            Ok(target) => layers.push(target),
            Err(problem) => self.problems.push(problem),
        }
        let further = layers
            .iter()
            .filter_map(|layer| layer.get("additionalOperations"));
        let entries = layers
            .iter()
            .copied()
            .chain(further)
            .map(|map| map.entries().len())
            .sum();
        if self.resolver.budget.spend(entries, Cost::Value) {
            layers
        } else {
            Vec::new()
        }
    }

    fn items_in(&mut self, map: Option<Node<'a>>, trail: &[Node<'a>]) -> Vec<Item<'a>> {
        let layers = map.map_or(Vec::new(), |map| self.layers(map, Expected::Paths));
        let trail = [trail, &layers].concat();
        let mut seen = FxHashSet::default();
        let entries = layers.iter().flat_map(|layer| layer.entries());
        entries
            .filter(|(key, _)| {
                !key.text().starts_with("x-") && key.text() != "$ref" && seen.insert(key.text())
            })
            .map(|(key, written)| Item {
                path: key.text(),
                written,
                trail: trail.clone(),
            })
            .collect()
    }

    /// An operation under a key that is no method, such as `gett`, would be passed over.
    fn note_stray_operations(&mut self, path_items: &[Node<'a>]) {
        for (key, value) in path_items.iter().flat_map(|item| item.entries()) {
            if Method::is_standard(key.text()) || !misplaced::is_operation(value) {
                continue;
            }
            if key.text().starts_with("x-") {
                self.unread.push(Problem::Unread(key, Unread::Extension));
            } else {
                self.problems
                    .push(Problem::unknown_word(key, Expected::Method));
            }
        }
    }

    fn read_items(&mut self, items: Vec<Item<'a>>, is_webhook: bool) {
        self.resolver
            .prefetch(items.iter().map(|item| item.written));
        let layers: Vec<_> = items
            .iter()
            .map(|item| self.layers(item.written, Expected::PathItem))
            .collect();
        if self.resolver.budget.is_spent() {
            return;
        }
        self.resolver.prefetch(
            layers
                .iter()
                .flat_map(|layers| methods(layers))
                .map(|(_, written)| written),
        );
        for (item, path_items) in items.into_iter().zip(layers) {
            self.note_stray_operations(&path_items);
            self.unread.extend(
                path_items
                    .iter()
                    .flat_map(|item| misplaced::paths_in(*item)),
            );
            for (method, written) in methods(&path_items) {
                let node = match expect_map(self.resolver, written, Expected::Operation) {
                    Ok(node) => node,
                    Err(problem) => {
                        self.problems.push(problem);
                        continue;
                    }
                };
                let budget = &self.resolver.budget;
                if !budget.spend(1, Cost::Operation)
                    || !budget.spend(
                        item.path.len() + method.as_str().len() + node.entries().len(),
                        Cost::Visit,
                    )
                {
                    return;
                }
                self.unread.extend(misplaced::errors_in(node).next());
                let way = item.trail.iter().chain(&path_items).copied();
                self.operations.push(Operation {
                    resolver: self.resolver,
                    name: format!("{method} {}", item.path).into(),
                    method,
                    path: item.path,
                    is_webhook,
                    node,
                    trail: way.chain(self.resolver.chain(written)).collect(),
                    path_items: path_items.clone(),
                    responses: None,
                    errors: Vec::new(),
                    has_lone_default: false,
                    problems: Vec::new(),
                    parameters: OnceCell::new(),
                    broken_link: OnceCell::new(),
                });
            }
        }
    }
}

fn methods<'a>(path_items: &[Node<'a>]) -> Vec<(Method, Node<'a>)> {
    let mut methods: Vec<(Method, Node<'a>)> = Vec::new();
    let mut seen = FxHashSet::default();
    for item in path_items {
        let standard = item
            .entries()
            .filter(|(key, _)| Method::is_standard(key.text()));
        let all = standard
            .chain(item.entries_of("additionalOperations"))
            .map(|(key, value)| (Method::new(key.text()), value));
        methods.extend(all.filter(|(method, _)| seen.insert(method.clone())));
    }
    methods
}
