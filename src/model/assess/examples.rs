//! Reads one field of an example together with the slug that it belongs to.

use crate::model::catalog::Step;
use crate::model::spec::StatedValue;

pub(super) struct ValueWithSlug<'a> {
    pub stated: StatedValue<'a>,
    /// As the body writes it.
    pub slug: Option<&'a str>,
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
