//! Reads one field of an example together with the slug that it belongs to.

use super::body::{ExampleValue, SlugBeside};
use crate::model::catalog::{Envelope, FieldPath, FieldRole, Step};
use crate::model::resolve::Cost;
use crate::model::spec::{SchemaFacts, Shape, Spec, StatedValue};
use crate::text::syntax::Node;

pub(super) struct ValueWithSlug<'a> {
    pub stated: StatedValue<'a>,
    /// As the body writes it.
    pub slug: Option<Node<'a>>,
}

/// From the examples of every schema on the way to the field, the field's own included.
pub(super) fn example_values<'a>(
    spec: &Spec<'a>,
    shape: Shape,
    envelope: &Envelope,
    role: FieldRole,
) -> Vec<ExampleValue<'a>> {
    // Such is the shape of every recorded body.
    if shape == Shape::UNKNOWN {
        return Vec::new();
    }
    let Some(path) = envelope.path_of(role).map(FieldPath::steps) else {
        return Vec::new();
    };
    let slug_path = envelope.path_of(FieldRole::Slug).map(FieldPath::steps);
    let holder_depth = slug_path.map_or(0, |slug_path| shared_steps(path, slug_path));
    let mut values = Vec::new();
    for source in spec.shapes.sample_sources(shape, path, holder_depth) {
        let (above, rest) = path.split_at(source.depth);
        let rest_of_slug_path = slug_path.and_then(|path| path.strip_prefix(above));
        let in_holder = source
            .holder
            .zip(slug_path)
            .and_then(|(holder, slug_path)| {
                only_slug(&spec.shapes.facts_at(holder, &slug_path[holder_depth..]))
            });
        let examples = &spec.shapes.facts(source.shape).examples;
        if !spec.resolver.budget.spend(examples.len(), Cost::Value) {
            break;
        }
        for &example in examples.iter() {
            // The field's own example is its value, even if that is a string with JSON in it.
            let wholes = if rest.is_empty() {
                vec![StatedValue::of_node(example)]
            } else {
                spec.shapes.bodies_in_example(source.shape, example)
            };
            for found in wholes
                .into_iter()
                .flat_map(|whole| values_with_slugs(whole, rest, rest_of_slug_path))
            {
                values.push(ExampleValue {
                    stated: found.stated,
                    slug: found.slug.map(SlugBeside::Sample).or(in_holder),
                    example,
                    schema: source.shape,
                    depth: source.depth,
                    is_overridden: source.is_overridden,
                    is_narrowed: source.is_narrowed,
                    is_in_child: source.is_in_child,
                });
            }
        }
    }
    values
}

fn only_slug<'a>(field: &SchemaFacts<'a>) -> Option<SlugBeside<'a>> {
    if let [value] = field.values[..]
        && field.is_closed
    {
        return Some(SlugBeside::Constant(value));
    }
    match field.examples[..] {
        [example] => Some(SlugBeside::Sample(example)),
        [example, default] if example.text() == default.text() => Some(SlugBeside::Sample(example)),
        _ => None,
    }
}

/// The scalars at `path`. In a list of errors, each gets the slug of its own item.
pub(super) fn values_with_slugs<'a>(
    example: StatedValue<'a>,
    path: &[Step],
    slug_path: Option<&[Step]>,
) -> Vec<ValueWithSlug<'a>> {
    let shared = slug_path.map_or(0, |slug_path| shared_steps(path, slug_path));
    let mut values = Vec::new();
    for container in example.values_at(&path[..shared]) {
        let slug = slug_path.and_then(|slug_path| first_scalar(container, &slug_path[shared..]));
        for stated in container.values_at(&path[shared..]) {
            if stated.value.scalar().is_some() {
                values.push(ValueWithSlug { stated, slug });
            }
        }
    }
    values
}

fn shared_steps(first: &[Step], second: &[Step]) -> usize {
    first.iter().zip(second).take_while(|(a, b)| a == b).count()
}

fn first_scalar<'a>(container: StatedValue<'a>, path: &[Step]) -> Option<Node<'a>> {
    let first = container.values_at(path).next();
    first
        .map(|stated| stated.value)
        .filter(|value| value.scalar().is_some())
}
