//! Reads one field of an example together with the slug that it belongs to.

use super::body::ExampleValue;
use crate::model::catalog::{Envelope, FieldRole, Step};
use crate::model::spec::{Shape, Spec, StatedValue};

pub(super) struct ValueWithSlug<'a> {
    pub stated: StatedValue<'a>,
    /// As the body writes it.
    pub slug: Option<&'a str>,
}

/// From the examples of every schema on the way to the field, the field's own included.
pub(super) fn example_values<'a>(
    spec: &Spec<'a>,
    shape: Shape,
    envelope: &Envelope,
    role: FieldRole,
) -> Vec<ExampleValue<'a>> {
    let Some(path) = envelope.path_of(role) else {
        return Vec::new();
    };
    let mut values = Vec::new();
    for depth in 0..=path.steps().len() {
        let (above, rest) = path.steps().split_at(depth);
        let slug_path = envelope.path_of(FieldRole::Slug);
        let rest_of_slug_path = slug_path.and_then(|path| path.steps().strip_prefix(above));
        for &example in spec.shapes.facts_at(shape, above).examples.iter() {
            // The field's own example is its value, even if that is a string with JSON in it.
            let whole = if rest.is_empty() {
                StatedValue::of_node(example)
            } else {
                StatedValue::example(spec.resolver, example)
            };
            for found in values_with_slugs(whole, rest, rest_of_slug_path) {
                values.push(ExampleValue {
                    stated: found.stated,
                    slug: found.slug,
                    example,
                    depth,
                });
            }
        }
    }
    values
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

fn first_scalar<'a>(container: StatedValue<'a>, path: &[Step]) -> Option<&'a str> {
    container.values_at(path).next()?.value.scalar()
}
