//! Finds the keywords beside a `$ref` that Swagger 2.0 and OpenAPI 3.0 ignore, and the values that
//! they would have named.

use rustc_hash::FxHashSet;

use super::keywords::{COMPOSITIONS, has_siblings};
use super::node::Shape;
use super::shapes::Shapes;
use crate::model::catalog::{Step, values_at};
use crate::model::resolve::reference;
use crate::text::syntax::Node;

#[derive(Clone, Debug)]
pub struct IgnoredKeyword<'a> {
    pub key: Node<'a>,
    /// Never empty.
    pub values: Vec<Node<'a>>,
}

/// The values that a schema names for one field.
struct FieldValues<'a> {
    allowed: Vec<Node<'a>>,
    in_examples: Vec<Node<'a>>,
}

impl<'a> FieldValues<'a> {
    /// The values that say more than `target` does. Some generators only repeat the target.
    fn beyond(self, target: &Self) -> Vec<Node<'a>> {
        let mut known = texts(&target.allowed);
        if !self.allowed.is_empty() && texts(&self.allowed) != known {
            return self.allowed;
        }
        known.extend(texts(&target.in_examples));
        let mut examples = self.in_examples;
        examples.retain(|value| !known.contains(value.text()));
        examples
    }
}

fn texts<'a>(values: &[Node<'a>]) -> FxHashSet<&'a str> {
    values.iter().map(|value| value.text()).collect()
}

impl<'a> Shapes<'a> {
    /// The ignored keywords inside a shape, on the way down to the field at `path`.
    pub fn ignored_within(&self, mut shape: Shape, path: &[Step]) -> Vec<IgnoredKeyword<'a>> {
        let mut ignored = Vec::new();
        if self.dialect.applies_reference_siblings() {
            return ignored;
        }
        for depth in 0..=path.len() {
            let rest = &path[depth..];
            for schema in self.graph().schemas(shape) {
                ignored.extend(self.ignored_in_schema(schema, rest));
            }
            if let Some(step) = rest.first() {
                shape = self.child(shape, step);
            }
        }
        ignored
    }

    /// Looks at one schema's members and branches, and at its property for the next step.
    fn ignored_in_schema(&self, schema: Node<'a>, path: &[Step]) -> Vec<IgnoredKeyword<'a>> {
        let mut ignored = Vec::new();
        for keyword in COMPOSITIONS {
            for item in schema.items_of(keyword) {
                ignored.extend(self.ignored_beside(item, path));
            }
        }
        if let Some((step, rest)) = path.split_first()
            && let Some(property) = self.field_schema(schema, step)
        {
            ignored.extend(self.ignored_beside(property, rest));
        }
        ignored
    }

    /// The ignored keywords beside the references that lead from `written` to a schema.
    pub fn ignored_beside(&self, written: Node<'a>, path: &[Step]) -> Vec<IgnoredKeyword<'a>> {
        if self.dialect.applies_reference_siblings() {
            return Vec::new();
        }
        self.resolver
            .chain(written)
            .filter(|link| reference(*link).is_some() && has_siblings(*link))
            .filter_map(|link| self.ignored_at(link, path))
            .collect()
    }

    fn ignored_at(&self, link: Node<'a>, path: &[Step]) -> Option<IgnoredKeyword<'a>> {
        let beside = self.field_values(self.compiler.compile_siblings(link), path);
        let target = self.field_values(self.compile(link), path);
        let values = beside.beyond(&target);
        let key = key_holding(link, *values.first()?)?;
        Some(IgnoredKeyword { key, values })
    }

    fn field_values(&self, shape: Shape, path: &[Step]) -> FieldValues<'a> {
        // An example of any object on the way may show the field.
        let mut in_examples = Vec::new();
        for depth in 0..=path.len() {
            let (taken, rest) = path.split_at(depth);
            for example in self.facts_at(shape, taken).examples.iter() {
                in_examples.extend(values_at(*example, rest));
            }
        }
        in_examples.retain(|value| value.scalar().is_some());
        FieldValues {
            allowed: self.facts_at(shape, path).values.to_vec(),
            in_examples,
        }
    }
}

/// The key of `link` under which a value is written, or `$ref` if it is written elsewhere.
fn key_holding<'a>(link: Node<'a>, value: Node<'a>) -> Option<Node<'a>> {
    let keyword = value.ancestors().find(|node| node.parent() == Some(link));
    if let Some(key) = keyword.and_then(Node::key) {
        return Some(key);
    }
    let (key, _) = link.entry("$ref")?;
    Some(key)
}
