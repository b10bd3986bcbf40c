//! Holds one concrete body, an example or a recorded one, to a list of fields.

use crate::model::catalog::{Field, Step, Types};
use crate::model::spec::StatedValue;
use crate::text::syntax::Node;
use crate::text::words::{list, quote};

#[derive(Clone, Copy)]
pub struct BodyMismatch<'a> {
    pub field: &'a Field,
    pub at: Node<'a>,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Missing,
    Type(Types),
    Value,
}

impl BodyMismatch<'_> {
    pub fn is_missing(&self) -> bool {
        self.kind == Kind::Missing
    }

    /// Completes "the body …". It quotes no value, since a recorded body may hold secrets.
    pub fn describe(mismatches: &[Self]) -> String {
        let missing: Vec<_> = mismatches
            .iter()
            .filter(|mismatch| mismatch.is_missing())
            .map(|mismatch| quote(&mismatch.field.path))
            .collect();
        let others = mismatches
            .iter()
            .filter_map(|mismatch| match mismatch.kind {
                Kind::Missing => None,
                Kind::Type(found) => Some(format!(
                    "has {} as {found}, not {}",
                    quote(&mismatch.field.path),
                    mismatch.field.types
                )),
                Kind::Value => Some(format!(
                    "gives {} a value that the catalog does not list",
                    quote(&mismatch.field.path)
                )),
            });
        let lacks = (!missing.is_empty()).then(|| format!("lacks {}", list(missing, "and")));
        lacks
            .into_iter()
            .chain(others.take(6))
            .collect::<Vec<_>>()
            .join(", and ")
    }
}

/// The first flaw of each field. `all` tells which containers are optional.
pub fn body_mismatches<'a>(
    body: StatedValue<'a>,
    fields: impl Iterator<Item = &'a Field>,
    all: &[Field],
) -> Vec<BodyMismatch<'a>> {
    fields
        .filter_map(|field| first_flaw(body, field, all))
        .collect()
}

fn first_flaw<'a>(
    body: StatedValue<'a>,
    field: &'a Field,
    all: &[Field],
) -> Option<BodyMismatch<'a>> {
    let mismatch = |stated: StatedValue<'a>, kind| BodyMismatch {
        field,
        at: stated.place,
        kind,
    };
    let path = field.path.steps();
    for (index, step) in path.iter().enumerate().filter(|_| field.required) {
        let is_optional = |length: usize| {
            all.iter().any(|other| {
                !other.required && length < path.len() && other.path.steps() == &path[..length]
            })
        };
        let lacks = |container: &StatedValue<'a>| match step {
            _ if container.value.is_null() && is_optional(index) => false,
            Step::Items => !container.value.is_list(),
            Step::Key(name) => container.value.get(name).is_none() && !is_optional(index + 1),
        };
        if let Some(container) = body.values_at(&path[..index]).find(lacks) {
            return Some(mismatch(container, Kind::Missing));
        }
    }
    body.values_at(path)
        .find_map(|stated| match Types::of_value(stated.value) {
            found if !field.accepted_types().includes(found) => {
                Some(mismatch(stated, Kind::Type(found)))
            }
            Types::NULL => None,
            _ => (!field.values.is_empty()
                && !field.values.iter().any(|value| value == stated.text()))
            .then(|| mismatch(stated, Kind::Value)),
        })
}
