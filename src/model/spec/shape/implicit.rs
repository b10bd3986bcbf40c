//! A discriminator's implicit values: without an entry in the mapping, a subtype's name selects it.
//!
//! Many specs have a discriminator whose property plainly holds something else. So a name counts
//! only if nothing that the schemas say of the property speaks against it.

use std::rc::Rc;

use super::discriminator::{bundled_name, component_schema, discriminating_property, has_subtypes};
use super::facts::SchemaFacts;
use super::graph::Graph;
use super::node::{NamedSubtype, SchemaNode, Shape};
use crate::model::catalog::Types;
use crate::model::resolve::Resolver;
use crate::text::syntax::Node;

/// The keys under which schemas have names.
const SECTIONS: [&str; 3] = ["schemas", "definitions", "$defs"];

/// How generators give a subtype another value than its name, mostly in Swagger 2.0.
const VALUE_EXTENSIONS: [&str; 2] = ["x-discriminator-value", "x-ms-discriminator-value"];

/// The shape that gives the property of `parent`'s discriminator the name of a subtype.
pub fn name_shape<'a>(
    graph: &Graph<'a>,
    resolver: &Resolver<'a>,
    parent: Node<'a>,
    named: Node<'a>,
) -> Shape {
    let Some(property) = discriminating_property(parent) else {
        return Shape::ABSENT;
    };
    let Ok(schema) = resolver.follow(named) else {
        return Shape::ABSENT;
    };
    let name = name_of(resolver, named);
    let is_whole_file = named.parent().is_none();
    // A subtype that tells its own subtypes apart by the same property is only a group of them.
    let is_group = has_subtypes(schema) && discriminating_property(schema) == Some(property);
    if is_group || (name.is_none() && !is_whole_file) {
        return Shape::ABSENT;
    }
    let subtype = NamedSubtype {
        parent,
        property,
        schema,
        name,
    };
    graph.add(SchemaNode::Named(subtype), SchemaFacts::default())
}

pub fn has_name<'a>(resolver: &Resolver<'a>, schema: Node<'a>) -> bool {
    name_of(resolver, schema).is_some()
}

fn name_of<'a>(resolver: &Resolver<'a>, schema: Node<'a>) -> Option<Node<'a>> {
    if let Some(value) = VALUE_EXTENSIONS.iter().find_map(|key| schema.get(key))
        && value.scalar().is_some()
    {
        return Some(value);
    }
    let Some(section) = schema.parent() else {
        return name_of_file(resolver, schema);
    };
    let name = schema.key()?;
    let is_named = match section.key() {
        Some(key) => SECTIONS.contains(&key.text()),
        // The top of a file of schemas, and not of one that is a schema or a response.
        None => {
            section.parent().is_none() && !matches!(name.text(), "schema" | "itemSchema" | "items")
        }
    };
    if is_named { Some(name) } else { None }
}

/// The component that has the file's name, and refers to it.
fn name_of_file<'a>(resolver: &Resolver<'a>, schema: Node<'a>) -> Option<Node<'a>> {
    let file_name = schema.document.source.path.file_name()?.to_str()?;
    let component = component_schema(resolver, bundled_name(file_name))?;
    if resolver.follow(component).ok()? != schema {
        return None;
    }
    component.key()
}

/// All that a subtype and its parent say of the discriminator's property.
#[derive(Default)]
pub struct PropertyEvidence<'a> {
    /// The property's schemas, with their members and branches.
    pub schemas: Vec<Node<'a>>,
    /// One for each declaration of the property.
    pub declarations: Vec<Declared<'a>>,
    /// Its values in examples of the whole body.
    pub shown: Vec<Node<'a>>,
}

pub struct Declared<'a> {
    /// Whether it is written in the subtype itself, and not in a schema that others extend too.
    pub is_own: bool,
    pub facts: Rc<SchemaFacts<'a>>,
}

impl<'a> PropertyEvidence<'a> {
    /// Whether the property holds a subtype's name, as far as one can tell without the name.
    pub fn may_hold_a_name(&self) -> bool {
        let has_other_form = self.schemas.iter().any(|schema| {
            let format = schema.get("format").map_or("", Node::text);
            schema.get("pattern").is_some()
                || matches!(format, "uri" | "uri-reference" | "url" | "uuid")
        });
        !has_other_form && self.declarations.iter().all(Declared::may_hold_a_name)
    }

    /// How many values `holds` looks at.
    pub fn value_count(&self) -> usize {
        let declared = self.declarations.iter();
        let counts =
            declared.map(|declared| declared.facts.values.len() + declared.facts.examples.len());
        self.shown.len() + counts.sum::<usize>()
    }

    pub fn is_limited(&self) -> bool {
        self.declarations
            .iter()
            .any(|declared| declared.facts.is_closed)
    }

    pub fn holds(&self, name: Node<'a>, parent: Node<'a>) -> bool {
        if self.is_limited() {
            return self
                .declarations
                .iter()
                .all(|declared| declared.allows(name));
        }
        // An example in a shared base shows the value of just one of the subtypes.
        let samples = self.samples();
        samples.is_empty()
            || samples
                .iter()
                .any(|sample| selects_a_subtype(sample, name, parent))
    }

    fn samples(&self) -> Vec<&'a str> {
        let mut samples = self.shown.clone();
        for schema in &self.schemas {
            samples.extend(schema.get("default"));
            samples.extend(schema.get("example"));
            samples.extend(schema.items_of("examples"));
            samples.extend(schema.items_of("x-extensible-enum"));
        }
        samples.into_iter().filter_map(Node::scalar).collect()
    }
}

impl Declared<'_> {
    /// A subtype's own `const` or `enum` comes before its name.
    fn may_hold_a_name(&self) -> bool {
        let is_text = self
            .facts
            .types
            .is_none_or(|types| types.includes(Types::STRING));
        is_text && !(self.is_own && self.facts.is_closed)
    }

    fn allows(&self, name: Node<'_>) -> bool {
        !self.facts.is_closed
            || self
                .facts
                .values
                .iter()
                .any(|value| value.text() == name.text())
    }
}

/// Whether a value is `name`, the name of a schema beside it, or a key of the mapping.
fn selects_a_subtype(value: &str, name: Node<'_>, parent: Node<'_>) -> bool {
    // A value that an extension gives is no guess.
    !name.is_key()
        || name
            .parent()
            .is_some_and(|section| section.get(value).is_some())
        || parent
            .get("discriminator")
            .and_then(|found| found.get("mapping")?.get(value))
            .is_some()
}
