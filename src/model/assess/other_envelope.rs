//! Under a status that has an `other_envelope`: tells which of the two envelopes a body has.

use super::likeness::Likeness;
use crate::model::catalog::{Envelope, OtherEnvelope};
use crate::model::http::MediaType;
use crate::model::spec::{MediaSchema, Shapes, StatedValue};

/// In the order in which they decide for a response that has several bodies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kinship {
    /// The catalog's own envelope, perhaps with small mistakes.
    Own,
    /// The other envelope, without a mistake.
    Other,
    CloserToOther,
    CloserToOwn,
}

/// What a body of one media type may have.
#[derive(Clone, Copy)]
pub(super) struct Candidates<'a> {
    pub own: &'a [Envelope],
    pub other: &'a OtherEnvelope,
    pub media_type: &'a MediaType,
}

/// A schema, sorted by envelope.
#[derive(Clone, Copy)]
pub(super) struct SortedSchema<'a> {
    pub kinship: Kinship,
    /// Without the branches that have the other envelope. `None` if nothing else is left.
    pub rest: Option<MediaSchema<'a>>,
}

impl<'a> Candidates<'a> {
    pub fn sort_schema(self, shapes: &Shapes<'a>, schema: MediaSchema<'a>) -> SortedSchema<'a> {
        let kinship_of = |shape| {
            let part = MediaSchema { shape, ..schema };
            self.kinship(|envelope| Likeness::of_schema(shapes, part, envelope))
        };
        match shapes.without_branches(schema.shape, &|shape| kinship_of(shape) == Kinship::Other) {
            Some(shape) => SortedSchema {
                kinship: kinship_of(shape),
                rest: Some(MediaSchema { shape, ..schema }),
            },
            None => SortedSchema {
                kinship: Kinship::Other,
                rest: None,
            },
        }
    }

    pub fn kinship_of_value(self, body: StatedValue<'a>) -> Kinship {
        self.kinship(|envelope| Likeness::of_value(body, envelope))
    }

    /// For a media type that says nothing of its body.
    pub fn kinship_of_media_type(self) -> Kinship {
        self.kinship(|_| Likeness::default())
    }

    fn kinship(self, likeness_to: impl Fn(&'a Envelope) -> Likeness) -> Kinship {
        let accepts = |envelope: &&Envelope| envelope.accepts(self.media_type);
        let own_with_media_type = closest(self.own.iter().filter(accepts).map(&likeness_to));
        if own_with_media_type.is_some_and(Likeness::is_exact) {
            return Kinship::Own;
        }
        let is_own = own_with_media_type.is_some_and(Likeness::is_recognisable);
        let OtherEnvelope::OneOf(others) = self.other else {
            return if is_own { Kinship::Own } else { Kinship::Other };
        };

        let own = closest(self.own.iter().map(&likeness_to)).unwrap_or_default();
        let other = closest(others.iter().filter(accepts).map(|envelope| {
            if envelope.fields.is_empty() {
                Likeness::by_media_type_alone()
            } else {
                likeness_to(envelope)
            }
        }))
        .unwrap_or_default();
        if other.is_exact() {
            // A small other envelope, such as `{message}`, also fits an own one that has drifted.
            let has_drifted = own.is_recognisable() && own.fields > other.fields;
            return if has_drifted {
                Kinship::Own
            } else {
                Kinship::Other
            };
        }
        if is_own {
            Kinship::Own
        } else if other.fields > 0 && other.mistakes > 0 && other.closeness() > own.closeness() {
            Kinship::CloserToOther
        } else {
            Kinship::CloserToOwn
        }
    }
}

fn closest(likenesses: impl Iterator<Item = Likeness>) -> Option<Likeness> {
    likenesses.max_by_key(|likeness| likeness.closeness())
}
