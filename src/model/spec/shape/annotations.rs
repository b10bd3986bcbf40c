//! Reads what a schema says to people: its description and its examples.

use super::node::Shape;
use super::shapes::Shapes;
use crate::model::catalog::Step;
use crate::model::spec::stated_value::StatedValue;
use crate::text::syntax::Node;

const MOST_NAMED_EXAMPLES: usize = 64;

impl<'a> Shapes<'a> {
    /// The longest description of the schemas that make up a shape.
    pub fn description(&self, shape: Shape) -> Option<Node<'a>> {
        let schemas = self.graph().schemas(shape).into_iter();
        schemas
            .filter_map(|schema| schema.get("description"))
            .max_by_key(|text| text.text().len())
    }

    pub fn is_deprecated(&self, shape: Shape) -> bool {
        self.graph()
            .schemas(shape)
            .iter()
            .any(|schema| schema.is_true("deprecated"))
    }

    /// Whether a field is sent even if it is not `required`. Generators write a constant so: with
    /// the one value that it may have as its default.
    pub fn is_always_sent(&self, field: Shape) -> bool {
        let facts = self.facts(field);
        facts.is_closed && facts.has_default
    }

    /// The values that an example of this shape shows. That is the example itself, unless it is a map
    /// of named examples, as some editors write it.
    pub fn bodies_in_example(&self, shape: Shape, written: Node<'a>) -> Vec<StatedValue<'a>> {
        let example = StatedValue::example(self.resolver, written);
        let entries = example.value.entries();
        let is_named = example.is_own_node()
            && (1..=MOST_NAMED_EXAMPLES).contains(&entries.len())
            && !self.declares_a_key_of(shape, example.value)
            && example
                .value
                .entries()
                .all(|(_, value)| self.declares_a_key_of(shape, value));
        if is_named {
            return entries
                .map(|(_, value)| StatedValue::of_node(value))
                .collect();
        }
        vec![example]
    }

    pub fn declares_a_key_of(&self, shape: Shape, map: Node<'a>) -> bool {
        map.entries().take(MOST_NAMED_EXAMPLES).any(|(key, _)| {
            let field = self.child(shape, &Step::Key(key.text().into()));
            self.facts(field).is_declared_somewhere
        })
    }
}
