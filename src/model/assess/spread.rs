//! Which sets of slugs and which examples stand under several statuses, and so say nothing of any one.
//!
//! Everything here goes by value, never by node, so that inlining a spec changes nothing.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};
use xxhash_rust::xxh3::xxh3_64;

use super::ResponseGroup;
use super::occurrence::{example_slugs, listed_slugs};
use crate::model::catalog::{Envelope, FieldRole};
use crate::model::http::StatusKey;
use crate::model::spec::StatedValue;
use crate::text::syntax::Node;

/// Stands for a set of distinct slugs, whatever their order.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct SetKey {
    sum: u64,
    size: usize,
}

impl SetKey {
    pub fn of<'t>(slugs: impl Iterator<Item = &'t str>) -> Self {
        slugs.fold(Self::default(), Self::with)
    }

    fn with(self, slug: &str) -> Self {
        Self {
            sum: self.sum.wrapping_add(xxh3_64(slug.as_bytes())),
            size: self.size + 1,
        }
    }

    /// The set of all the values, and that of each `enum` among them.
    pub fn of_schema<'a>(values: &[Node<'a>]) -> (Self, FxHashMap<Option<Node<'a>>, Self>) {
        let mut by_list: FxHashMap<_, Self> = FxHashMap::default();
        for value in values
            .iter()
            .filter(|value| value.parent().is_some_and(Node::is_list))
        {
            let key = by_list.entry(value.parent()).or_default();
            *key = key.with(value.text());
        }
        (Self::of(values.iter().map(|value| value.text())), by_list)
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Thing<'a> {
    Set(SetKey),
    /// A field's path and a value.
    Example(u64, &'a str),
}

/// For each thing the one key that it stands under, or `None` for several.
#[derive(Default)]
pub struct SharedValues<'a>(FxHashMap<Thing<'a>, Option<StatusKey>>);

impl<'a> SharedValues<'a> {
    pub fn of(cases: &[ResponseGroup<'a>]) -> Self {
        let mut spread = Self::default();
        let mut counted = Self::default();
        for case in cases {
            for body in &case.bodies {
                // A shared schema tells nothing new once it has been seen under two keys.
                let schema = Thing::Example(Rc::as_ptr(&body.analysis) as usize as u64, "");
                if counted
                    .0
                    .get(&schema)
                    .is_some_and(|key| key.is_none_or(|key| key == case.status))
                {
                    continue;
                }
                counted.note(schema, case.status);
                let (whole, lists) = SetKey::of_schema(&body.analysis.slugs.values);
                lists
                    .into_values()
                    .chain([whole])
                    .for_each(|set| spread.note(Thing::Set(set), case.status));
                for (part, example_values) in FieldRole::ALL
                    .into_iter()
                    .zip(&body.analysis.example_values)
                {
                    example_values.iter().for_each(|offer| {
                        spread.note(example(body.envelope, part, offer.stated), case.status)
                    });
                }
            }
            for slugs in [listed_slugs(case), example_slugs(case)] {
                spread.note(
                    Thing::Set(SetKey::of(slugs.iter().map(|(stated, _)| stated.text()))),
                    case.status,
                );
            }
        }
        spread
    }

    fn note(&mut self, thing: Thing<'a>, key: StatusKey) {
        let known = self.0.entry(thing).or_insert(Some(key));
        *known = known.filter(|known| *known == key);
    }

    pub fn is_vocabulary(&self, set: SetKey) -> bool {
        set.size >= 2 && self.0.get(&Thing::Set(set)) == Some(&None)
    }

    pub fn is_illustration(
        &self,
        envelope: &Envelope,
        part: FieldRole,
        stated: StatedValue<'a>,
    ) -> bool {
        self.0.get(&example(envelope, part, stated)) == Some(&None)
    }
}

fn example<'a>(envelope: &Envelope, part: FieldRole, stated: StatedValue<'a>) -> Thing<'a> {
    Thing::Example(
        FxBuildHasher.hash_one(envelope.path_of(part)),
        stated.text(),
    )
}
