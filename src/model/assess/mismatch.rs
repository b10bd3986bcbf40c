//! The ways in which a schema can get one field wrong, and where each is written.

use indexmap::IndexSet;

use crate::model::catalog::{CatalogPlace, Field, Step, Types};
use crate::model::spec::{FieldDeclaration, MissingField, SchemaFacts, ShapeOnPath, Shapes};
use crate::text::syntax::Node;
use crate::text::words::{list, quote, quoted_list};

/// How many mismatches a message tells of, beside the missing fields.
const MOST_DESCRIBED: usize = 6;

#[derive(Clone, Debug)]
pub struct SchemaMismatch<'a> {
    /// `None` for the body itself.
    pub field: Option<&'a Field>,
    pub kind: MismatchKind<'a>,
    /// The schema that is wrong.
    pub schema: Node<'a>,
    /// The very node within that schema.
    pub place: Node<'a>,
    /// If that schema is no envelope at all, the place that uses it in the envelope's stead.
    pub wrong_use: Option<Node<'a>>,
}

#[derive(Clone, Debug)]
pub enum MismatchKind<'a> {
    Missing(MissingField<'a>),
    Type {
        found: Types,
        wanted: Types,
    },
    /// The object that lies `depth` steps down the field's path may be null.
    NullableContainer {
        depth: usize,
    },
    /// The envelope requires no field, and the schema can hold none of those that it has.
    Closed,
    /// Values that the catalog's `enum` lacks.
    UnlistedValues(Vec<&'a str>),
}

impl SchemaMismatch<'_> {
    pub fn is_missing(&self) -> bool {
        matches!(self.kind, MismatchKind::Missing(_))
    }

    /// The field's path, or `body`.
    pub fn subject(&self) -> String {
        match self.field {
            Some(field) => field.path.to_string(),
            None => "body".to_owned(),
        }
    }

    /// Where the catalog has the field.
    pub fn field_place(&self) -> Option<CatalogPlace> {
        self.field.map(|field| field.place)
    }

    /// Completes "the schema …".
    pub fn describe_all(mismatches: &[&Self]) -> String {
        let mut missing = IndexSet::new();
        let mut others = IndexSet::new();
        for mismatch in mismatches {
            match mismatch.describe_present_field() {
                Some(description) => others.insert(description),
                None => missing.insert(quote(mismatch.subject())),
            };
        }
        join_descriptions(Vec::from_iter(missing), Vec::from_iter(others))
    }

    /// `None` for a field that is missing.
    fn describe_present_field(&self) -> Option<String> {
        let name = quote(self.subject());
        let description = match &self.kind {
            MismatchKind::Missing(_) => return None,
            MismatchKind::Type { found, wanted } => match self.field {
                Some(_) => format!("types {name} as {found}, not {wanted}"),
                None => format!("has the type {found}, not {wanted}"),
            },
            MismatchKind::NullableContainer { depth } => match self.field {
                Some(field) => format!("lets {} be null", quote(field.path.prefix(*depth))),
                None => format!("lets {name} be null"),
            },
            MismatchKind::Closed => {
                "has none of the envelope's fields, and allows no others".to_owned()
            }
            MismatchKind::UnlistedValues(values) => {
                let values = quoted_list(values, "or");
                format!("lets {name} be {values}, which the catalog does not")
            }
        };
        Some(description)
    }
}

/// "lacks `a` and `b`, and types `c` as string, not integer".
pub(super) fn join_descriptions(missing_fields: Vec<String>, others: Vec<String>) -> String {
    let mut clauses = Vec::new();
    if !missing_fields.is_empty() {
        clauses.push(format!("lacks {}", list(missing_fields, "and")));
    }
    clauses.extend(others.into_iter().take(MOST_DESCRIBED));
    clauses.join(", and ")
}

/// Compares what a schema says of one field with what the catalog says.
pub struct FieldCheck<'s, 'a> {
    pub shapes: &'s Shapes<'a>,
    pub field: &'a Field,
    /// Where to start looking for the field.
    pub start: ShapeOnPath,
    /// The place that uses the body's schema.
    pub used_at: Node<'a>,
    /// Other paths, from the top of the body. Of several `allOf` members, a missing field belongs
    /// in the one that has most of these.
    pub neighbours: &'s [&'s [Step]],
}

impl<'a> FieldCheck<'_, 'a> {
    pub fn mismatches(&self) -> Vec<SchemaMismatch<'a>> {
        let mut mismatches = Vec::new();
        if self.rest_of_path().is_empty() {
            return mismatches;
        }
        let facts = self.shapes.facts_at(self.start.shape, self.rest_of_path());
        if self.field.required && !facts.is_declared {
            mismatches.extend(self.missing());
        }
        mismatches.extend(self.wrong_types(&facts));
        mismatches.extend(self.unlisted_values(&facts));
        mismatches
    }

    pub fn rest_of_path(&self) -> &'a [Step] {
        &self.field.path.steps()[self.start.depth..]
    }

    fn missing(&self) -> Vec<SchemaMismatch<'a>> {
        let above = &self.field.path.steps()[..self.start.depth];
        let neighbours: Vec<&[Step]> = self
            .neighbours
            .iter()
            .filter_map(|path| path.strip_prefix(above))
            .collect();
        let path = self.rest_of_path();
        let mut mismatches = Vec::new();
        for missing in self
            .shapes
            .missing_fields(self.start.shape, self.used_at, path, &neighbours)
        {
            let kind = MismatchKind::Missing(missing);
            mismatches.push(self.mismatch(kind, missing.schema, missing.schema));
        }
        mismatches
    }

    fn wrong_types(&self, facts: &SchemaFacts<'a>) -> Vec<SchemaMismatch<'a>> {
        let mut mismatches = Vec::new();
        let Some(types) = facts.types else {
            return mismatches;
        };
        let wanted = self.field.types;
        let accepted = self.field.accepted_types();
        let may_be_null = wanted != Types::ANY && wanted.includes(Types::NULL);
        let lacks_null = may_be_null && !facts.mentions_null && !facts.is_closed;
        if accepted.includes(types) && !lacks_null {
            return mismatches;
        }
        for declaration in self.declarations() {
            let Some(found) = self.facts_of(declaration.property).types else {
                continue;
            };
            if lacks_null || !accepted.includes(found) {
                let kind = MismatchKind::Type { found, wanted };
                let place = own_type_keyword(declaration.property).unwrap_or(declaration.property);
                mismatches.push(self.mismatch(kind, declaration.schema, place));
            }
        }
        mismatches
    }

    fn unlisted_values(&self, facts: &SchemaFacts<'a>) -> Option<SchemaMismatch<'a>> {
        let listed = &self.field.values;
        if listed.is_empty() {
            return None;
        }
        let mut unlisted = facts.values.to_vec();
        unlisted.retain(|value| !is_among(listed, value.text()));
        let first = *unlisted.first()?;
        let schema = self
            .declarations()
            .into_iter()
            .find(|declaration| self.facts_of(declaration.property).values.contains(&first))
            .map_or(first, |declaration| declaration.schema);
        let kind = MismatchKind::UnlistedValues(unlisted.into_iter().map(Node::text).collect());
        Some(self.mismatch(kind, schema, first))
    }

    fn declarations(&self) -> Vec<FieldDeclaration<'a>> {
        let Some((last, above)) = self.rest_of_path().split_last() else {
            return Vec::new();
        };
        let container = self.shapes.walk(self.start.shape, above);
        self.shapes.declarations(container, last)
    }

    fn facts_of(&self, schema: Node<'a>) -> std::rc::Rc<SchemaFacts<'a>> {
        self.shapes.facts(self.shapes.compile(schema))
    }

    fn mismatch(
        &self,
        kind: MismatchKind<'a>,
        schema: Node<'a>,
        place: Node<'a>,
    ) -> SchemaMismatch<'a> {
        SchemaMismatch {
            field: Some(self.field),
            kind,
            schema,
            place,
            wrong_use: None,
        }
    }
}

pub(super) fn is_among(listed: &[String], value: &str) -> bool {
    listed.iter().any(|allowed| allowed == value)
}

/// `None` if the keyword comes through an alias or a merge key, and is written elsewhere.
fn own_type_keyword(property: Node<'_>) -> Option<Node<'_>> {
    property
        .get("type")
        .filter(|keyword| keyword.parent() == Some(property))
}

/// The outermost schema that holds this one inline: what a person thinks of as "the schema".
pub fn definition_of(mut schema: Node<'_>) -> Node<'_> {
    while let Some(outer) = enclosing_schema(schema) {
        schema = outer;
    }
    schema
}

fn enclosing_schema(schema: Node<'_>) -> Option<Node<'_>> {
    // A schema with an anchor is a definition of its own.
    if schema.is_aliased() {
        return None;
    }
    let parent = schema.parent()?;
    match parent.key().map(Node::text) {
        Some("properties" | "allOf") => parent.parent(),
        // Here `items` would be a schema's name, and not the keyword.
        Some("schemas" | "definitions" | "$defs") => None,
        _ if schema.key()?.text() == "items" => Some(parent),
        _ => None,
    }
}
