//! A value that a spec states, such as an example.

use super::example_body::referred_body;
use crate::model::catalog::{Step, values_at};
use crate::model::resolve::Resolver;
use crate::text::syntax::Node;

#[derive(Clone, Copy, Debug)]
pub struct StatedValue<'a> {
    pub value: Node<'a>,
    /// What a finding points at. For a value inside a string of JSON, this is the string.
    pub place: Node<'a>,
}

impl<'a> StatedValue<'a> {
    pub fn of_node(value: Node<'a>) -> Self {
        Self {
            value,
            place: value,
        }
    }

    /// An example of a body or of a part of one. A `$ref` to one is followed, and a string that
    /// holds a JSON object or array is read as that.
    pub fn example(resolver: &Resolver<'a>, written: Node<'a>) -> Self {
        // What cannot be followed stays a `$ref`, which the rule for examples reports.
        let body = referred_body(resolver, written).unwrap_or(written);
        Self::of_body(resolver, body)
    }

    /// Like `example`, for a body that references have already led to.
    pub(super) fn of_body(resolver: &Resolver<'a>, body: Node<'a>) -> Self {
        Self {
            value: resolver.json_in(body).unwrap_or(body),
            place: body,
        }
    }

    pub fn text(self) -> &'a str {
        self.value.text()
    }

    /// Whether the value is a node of the file, rather than a part of a string.
    pub fn is_own_node(self) -> bool {
        self.value == self.place
    }

    /// The values that a path leads to inside this one.
    pub fn values_at(self, steps: &[Step]) -> impl Iterator<Item = Self> + use<'a> {
        values_at(self.value, steps)
            .into_iter()
            .map(move |value| self.part(value))
    }

    pub(super) fn part(self, value: Node<'a>) -> Self {
        if self.is_own_node() {
            Self::of_node(value)
        } else {
            Self { value, ..self }
        }
    }
}
