//! The keywords beside a `$ref` that Swagger 2.0 and OpenAPI 3.0 ignore, and the values that they would have named.

use rustc_hash::FxHashSet;

use super::compile::ANNOTATIONS;
use super::{Shape, Shapes};
use crate::model::catalog::{Step, values_at};
use crate::model::resolve::reference;
use crate::text::syntax::Node;

#[derive(Clone, Debug)]
pub struct IgnoredKeyword<'a> {
    pub key: Node<'a>,
    /// Never empty.
    pub values: Vec<Node<'a>>,
}

/// What a schema says that one field holds.
struct Named<'a> {
    allowed: Vec<Node<'a>>,
    shown: Vec<Node<'a>>,
}

impl<'a> Shapes<'a> {
    /// Those beside the references inside a shape, down to the field at `path`.
    pub fn ignored_within(&self, mut shape: Shape, path: &[Step]) -> Vec<IgnoredKeyword<'a>> {
        let mut ignored = Vec::new();
        if self.siblings_apply {
            return ignored;
        }
        for depth in 0..=path.len() {
            let rest = &path[depth..];
            for schema in self.leaves(shape) {
                for member in ["allOf", "oneOf", "anyOf"]
                    .iter()
                    .flat_map(|keyword| schema.items_of(keyword))
                {
                    ignored.extend(self.ignored_beside(member, rest));
                }
                if let Some(property) = rest.first().and_then(|step| self.member(schema, step)) {
                    ignored.extend(self.ignored_beside(property, &rest[1..]));
                }
            }
            if let Some(step) = rest.first() {
                shape = self.child(shape, step);
            }
        }
        ignored
    }

    /// Those beside the references that lead from `site` to a schema.
    pub fn ignored_beside(&self, site: Node<'a>, path: &[Step]) -> Vec<IgnoredKeyword<'a>> {
        if self.siblings_apply {
            return Vec::new();
        }
        let has_siblings = |link: &Node<'a>| {
            reference(*link).is_some()
                && link
                    .entries()
                    .any(|(key, _)| !ANNOTATIONS.contains(&key.text()))
        };
        self.resolver
            .chain(site)
            .filter(has_siblings)
            .filter_map(|link| self.ignored_at(link, path))
            .collect()
    }

    /// `None` if the keywords only repeat what the reference's target says, as some generators write them.
    fn ignored_at(&self, link: Node<'a>, path: &[Step]) -> Option<IgnoredKeyword<'a>> {
        let beside = self.named_by(self.compose(link, true), path);
        let target = self.named_by(self.compile(link), path);
        let allowed_by_target = texts(&target.allowed);
        let values = if !beside.allowed.is_empty() && texts(&beside.allowed) != allowed_by_target {
            beside.allowed
        } else {
            let known = &allowed_by_target | &texts(&target.shown);
            beside
                .shown
                .into_iter()
                .filter(|value| !known.contains(value.text()))
                .collect()
        };
        let written_here = values
            .first()?
            .ancestors()
            .find(|node| node.parent() == Some(link));
        let key = written_here
            .and_then(Node::key)
            .or_else(|| Some(link.entry("$ref")?.0))?;
        Some(IgnoredKeyword { key, values })
    }

    fn named_by(&self, shape: Shape, path: &[Step]) -> Named<'a> {
        let mut shown = Vec::new();
        for depth in 0..=path.len() {
            for example in self.facts_at(shape, &path[..depth]).examples.iter() {
                shown.extend(
                    values_at(*example, &path[depth..])
                        .into_iter()
                        .filter(|value| value.scalar().is_some()),
                );
            }
        }
        Named {
            allowed: self.facts_at(shape, path).values.to_vec(),
            shown,
        }
    }
}

fn texts<'a>(values: &[Node<'a>]) -> FxHashSet<&'a str> {
    values.iter().map(|value| value.text()).collect()
}
