//! Checks one concrete body, an example or a recorded one, against a list of fields.

use super::mismatch::{is_among, join_descriptions};
use crate::model::catalog::{Envelope, Field, Step, Types};
use crate::model::spec::StatedValue;
use crate::text::syntax::Node;
use crate::text::words::quote;

#[derive(Clone, Copy)]
pub struct BodyMismatch<'a> {
    pub field: &'a Field,
    /// The wrong value, or the container that lacks the field.
    pub place: Node<'a>,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Missing,
    WrongType(Types),
    UnlistedValue,
}

impl BodyMismatch<'_> {
    pub fn is_missing(&self) -> bool {
        self.kind == Kind::Missing
    }

    /// Completes "the body …". It quotes no value, since a recorded body may hold secrets.
    pub fn describe_all(mismatches: &[Self]) -> String {
        let mut missing = Vec::new();
        let mut others = Vec::new();
        for mismatch in mismatches {
            let name = quote(&mismatch.field.path);
            let wanted = mismatch.field.types;
            match mismatch.kind {
                Kind::Missing => missing.push(name),
                Kind::WrongType(found) => {
                    others.push(format!("has {name} as {found}, not {wanted}"))
                }
                Kind::UnlistedValue => {
                    others.push(format!(
                        "gives {name} a value that the catalog does not list"
                    ));
                }
            }
        }
        join_descriptions(missing, others)
    }
}

/// The first mismatch of each field. The envelope tells which containers are optional.
pub fn body_mismatches<'a>(
    body: StatedValue<'a>,
    fields: impl IntoIterator<Item = &'a Field>,
    envelope: &Envelope,
) -> Vec<BodyMismatch<'a>> {
    let mut mismatches = Vec::new();
    for field in fields {
        if field.required
            && let Some(container) = container_that_lacks(body, field.path.steps(), envelope)
        {
            mismatches.push(BodyMismatch {
                field,
                place: container.place,
                kind: Kind::Missing,
            });
        } else {
            mismatches.extend(first_wrong_value(body, field));
        }
    }
    mismatches
}

/// The outermost value in which the next step of a required path cannot be taken.
fn container_that_lacks<'a>(
    body: StatedValue<'a>,
    path: &[Step],
    envelope: &Envelope,
) -> Option<StatedValue<'a>> {
    for (depth, step) in path.iter().enumerate() {
        let may_be_null = is_optional(envelope, &path[..depth]);
        let is_last = depth + 1 == path.len();
        let may_be_absent = !is_last && is_optional(envelope, &path[..=depth]);
        for container in body.values_at(&path[..depth]) {
            if container.value.is_null() && may_be_null {
                continue;
            }
            let can_take_step = match step {
                Step::Items => container.value.is_list(),
                Step::Key(name) => may_be_absent || container.value.get(name).is_some(),
            };
            if !can_take_step {
                return Some(container);
            }
        }
    }
    None
}

fn is_optional(envelope: &Envelope, path: &[Step]) -> bool {
    envelope
        .fields
        .iter()
        .any(|field| !field.required && field.path.steps() == path)
}

fn first_wrong_value<'a>(body: StatedValue<'a>, field: &'a Field) -> Option<BodyMismatch<'a>> {
    for stated in body.values_at(field.path.steps()) {
        let found = Types::of_value(stated.value);
        let is_unlisted = !field.values.is_empty() && !is_among(&field.values, stated.text());
        let kind = if !field.accepted_types().includes(found) {
            Kind::WrongType(found)
        } else if found != Types::NULL && is_unlisted {
            Kind::UnlistedValue
        } else {
            continue;
        };
        return Some(BodyMismatch {
            field,
            place: stated.place,
            kind,
        });
    }
    None
}
