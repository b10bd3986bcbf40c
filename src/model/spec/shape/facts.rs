//! What a shape says about a value.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::node::Shape;
use crate::model::catalog::Types;
use crate::model::spec::problem::Problem;
use crate::text::syntax::Node;

/// Summed up over a shape's members and branches. The default describes an absent field.
#[derive(Clone, Debug, Default)]
pub struct SchemaFacts<'a> {
    /// Whether every branch declares the value.
    pub is_declared: bool,
    /// Whether at least one branch does.
    pub is_declared_somewhere: bool,
    /// `None` where no schema gives a type.
    pub types: Option<Types>,
    /// Whether any schema allows null, even if another narrows it away.
    pub mentions_null: bool,
    /// The values named by `const`, `enum`, `x-extensible-enum` or a discriminator, without null.
    pub values: Rc<[Node<'a>]>,
    /// Whether no other value is allowed.
    pub is_closed: bool,
    /// From `example`, `examples` and `default`.
    pub examples: Rc<[Node<'a>]>,
    /// Whether every branch gives it a `default` other than null.
    pub has_default: bool,
    pub problems: Vec<Problem<'a>>,
    /// Whether a part of it could not be read.
    pub is_unknown: bool,
    pub is_write_only: bool,
    /// `nullable: true` without a type, which 3.0 specs put beside an `allOf` to make it nullable.
    pub(super) adds_null: bool,
    /// Whether a `const` or an `enum` leaves null out, whatever `type` and `nullable` say.
    pub(super) rules_out_null: bool,
    /// Whether a `pattern` allows only strings that spell a number.
    pub(super) is_numeral: bool,
    /// How many levels of members and branches lie below the shape.
    pub(super) depth: usize,
    /// The first shape that had this list of `values`. Many shapes share one long `enum`, and this
    /// tells so without comparing it. `None` for a new list, until the graph stores it.
    pub(super) values_origin: Option<Shape>,
}

impl<'a> SchemaFacts<'a> {
    pub(super) fn declared() -> Self {
        Self {
            is_declared: true,
            is_declared_somewhere: true,
            ..Self::default()
        }
    }

    pub(super) fn unknown(problems: Vec<Problem<'a>>) -> Self {
        Self {
            is_unknown: true,
            problems,
            ..Self::declared()
        }
    }

    pub(super) fn with_problem(problem: Problem<'a>) -> Self {
        Self {
            problems: vec![problem],
            ..Self::default()
        }
    }

    /// The schema `false`. No response has such a field, whatever other members say.
    pub(super) fn forbidden() -> Self {
        Self {
            is_write_only: true,
            ..Self::default()
        }
    }

    pub(super) fn limited_to(values: &[Node<'a>]) -> Self {
        Self {
            values: values.into(),
            is_closed: true,
            ..Self::default()
        }
    }

    /// What a schema's own keywords say. `enumeration` is its `enum`, past any reference.
    pub(super) fn of_keywords(schema: Node<'a>, enumeration: Option<Node<'a>>) -> Self {
        let listed: Vec<Node<'a>> = match schema.get("const") {
            Some(value) => vec![value],
            None => enumeration.into_iter().flat_map(Node::items).collect(),
        };
        let is_nullable = schema.is_true("nullable") || schema.is_true("x-nullable");
        let is_write_only = schema.is_true("writeOnly");

        let lists_null = listed.iter().any(|value| value.is_null());
        let mut types = written_types(schema);
        if types.is_none() && lists_null {
            types = types_of_values(&listed);
        }
        if is_nullable {
            types = types.map(|types| types.with(Types::NULL));
        }

        let is_closed = !listed.is_empty();
        let mut examples = Vec::from_iter(schema.get_non_null("example"));
        examples.extend(schema.items_of("examples"));
        // Generators give an `enum` its first value as the default.
        if !is_closed {
            examples.extend(telling_default(schema));
        }
        let values = if is_closed {
            listed
        } else {
            extensible_values(schema)
        };
        let facts = Self {
            is_declared: !is_write_only,
            is_declared_somewhere: !is_write_only,
            types,
            mentions_null: is_nullable || types.is_some_and(|types| types.includes(Types::NULL)),
            is_closed,
            values: distinct_values(values.into_iter().filter(|value| value.scalar().is_some())),
            examples: examples.into(),
            has_default: schema.get_non_null("default").is_some(),
            is_write_only,
            adds_null: is_nullable && types.is_none(),
            rules_out_null: is_closed && !lists_null,
            is_numeral: schema
                .get("pattern")
                .is_some_and(|pattern| spells_a_number(pattern.text())),
            ..Self::default()
        };
        facts.with_narrowed_types()
    }

    /// Takes away the types that its other keywords leave no room for.
    pub(super) fn with_narrowed_types(mut self) -> Self {
        let Some(mut types) = self.types else {
            return self;
        };
        if self.rules_out_null && types != Types::NULL {
            types = types.without(Types::NULL);
        }
        // ASP.NET Core also reads a number from a string, and says so of every number that it writes.
        if self.is_numeral && types.includes(Types::INTEGER) {
            types = types.without(Types::STRING);
        }
        self.types = Some(types);
        self
    }

    pub(super) fn is_only_null(&self) -> bool {
        self.types == Some(Types::NULL)
    }

    /// How many items its lists hold that no stored shape has yet.
    pub(super) fn new_item_count(&self) -> usize {
        let new_values = match self.values_origin {
            Some(_) => 0,
            None => self.values.len(),
        };
        new_values + self.examples.len() + self.problems.len()
    }
}

/// The items of `x-extensible-enum` are values, or maps that have one under `value`.
fn extensible_values(schema: Node<'_>) -> Vec<Node<'_>> {
    schema
        .items_of("x-extensible-enum")
        .map(|item| item.get("value").unwrap_or(item))
        .collect()
}

/// The `default`, unless it is what generators write for a field that has none.
fn telling_default(schema: Node<'_>) -> Option<Node<'_>> {
    schema
        .get_non_null("default")
        .filter(|default| !matches!(default.scalar(), Some("" | "0" | "string")))
}

pub(super) fn types_of_values(values: &[Node<'_>]) -> Option<Types> {
    values
        .iter()
        .map(|value| Types::of_value(*value))
        .reduce(Types::with)
}

/// Whether a regular expression is anchored, and has only digits, signs, a point and an exponent.
fn spells_a_number(pattern: &str) -> bool {
    let Some(inner) = pattern
        .strip_prefix('^')
        .and_then(|rest| rest.strip_suffix('$'))
    else {
        return false;
    };
    let plain = inner
        .replace(r"\d", "0")
        .replace(r"\.", "")
        .replace("[eE]", "");
    plain.contains('0')
        && plain
            .chars()
            .all(|c| c.is_ascii_digit() || "+-?*|:,()[]{}".contains(c))
}

/// The types under `type`. `None` if they rule nothing out.
fn written_types(schema: Node<'_>) -> Option<Types> {
    let names = schema.get_non_null("type")?.one_or_many();
    let types = names.filter_map(named_type).reduce(Types::with)?;
    if types == Types::ANY {
        return None;
    }
    Some(types)
}

fn named_type(name: Node<'_>) -> Option<Types> {
    // In `[string, null]`, YAML reads the second name as null itself.
    if name.is_null() {
        return Some(Types::NULL);
    }
    Types::named(name.text())
}

/// The first value with each text.
pub(super) fn distinct_values<'a>(values: impl Iterator<Item = Node<'a>>) -> Rc<[Node<'a>]> {
    let mut seen = FxHashSet::default();
    values.filter(|value| seen.insert(value.text())).collect()
}
