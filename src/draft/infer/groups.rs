//! Sorts error bodies by their layout: the top-level fields that they have.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::body::ErrorBody;
use super::names::NameClass;
use crate::model::catalog::FieldPath;
use crate::model::http::StatusKey;

/// How many of the most used layouts are tried as the centre of a group.
const MOST_CENTRES: usize = 8;

/// Some error bodies. Everywhere, a body counts once for each of its uses.
#[derive(Clone, Default)]
pub struct BodyGroup<'b> {
    pub bodies: Vec<&'b ErrorBody>,
    pub uses: usize,
}

/// `error: string` and `error: object` count as different fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct TopField<'b> {
    path: &'b FieldPath,
    is_container: bool,
    /// Whether it is a code, and a number. That sets layouts apart, but leaves them similar.
    is_numeric_code: bool,
}

/// A body's top-level fields, sorted.
type Layout<'b> = Vec<TopField<'b>>;

pub struct Split<'b> {
    pub matching: BodyGroup<'b>,
    pub rest: BodyGroup<'b>,
}

impl<'b> BodyGroup<'b> {
    pub fn of(bodies: impl IntoIterator<Item = &'b ErrorBody>) -> Self {
        let mut group = Self::default();
        for body in bodies {
            group.push(body);
        }
        group
    }

    fn push(&mut self, body: &'b ErrorBody) {
        self.bodies.push(body);
        self.uses += body.uses();
    }

    pub fn absorb(&mut self, other: Self) {
        self.bodies.extend(other.bodies);
        self.uses += other.uses;
    }

    /// A group for each layout, the most used first.
    pub fn by_layout(&self) -> Vec<Self> {
        let mut groups: IndexMap<Layout<'b>, Self, FxBuildHasher> = IndexMap::default();
        for body in &self.bodies {
            groups.entry(layout_of(body)).or_default().push(body);
        }
        groups.sort_by(|_, first, _, second| second.uses.cmp(&first.uses));
        groups.into_values().collect()
    }

    /// Splits off the largest group of bodies that have most of the core fields of one layout.
    pub fn split_off_largest(&self) -> Split<'b> {
        let mut best = Split {
            matching: Self::default(),
            rest: self.clone(),
        };
        for centre in self.by_layout().iter().take(MOST_CENTRES) {
            let core = self.core_fields(layout_of(centre.bodies[0]));
            let split = self.split(|body| has_most_of(body, &core));
            if split.matching.uses > best.matching.uses {
                best = split;
            }
        }
        best
    }

    pub fn split(&self, test: impl Fn(&ErrorBody) -> bool) -> Split<'b> {
        let mut split = Split {
            matching: Self::default(),
            rest: Self::default(),
        };
        for body in &self.bodies {
            if test(body) {
                split.matching.push(body);
            } else {
                split.rest.push(body);
            }
        }
        split
    }

    /// The fields of a layout that are more than half as common as its most common one.
    fn core_fields(&self, mut layout: Layout<'b>) -> Layout<'b> {
        let uses_of = |field: &TopField<'_>| self.uses_where(|body| has_top_field(body, *field));
        let most_uses = layout.iter().map(uses_of).max().unwrap_or(0);
        layout.retain(|field| uses_of(field) * 2 > most_uses);
        layout
    }

    /// The names of the first body's top-level fields, sorted.
    pub fn top_names(&self) -> Vec<&'b str> {
        let layout = self.bodies.iter().take(1).flat_map(|body| layout_of(body));
        layout.map(|field| field.path.name()).collect()
    }

    pub fn uses_where(&self, test: impl Fn(&ErrorBody) -> bool) -> usize {
        self.bodies
            .iter()
            .filter(|body| test(body))
            .map(|body| body.uses())
            .sum()
    }

    pub fn uses_by_status(&self) -> IndexMap<StatusKey, usize> {
        let mut all = IndexMap::new();
        for (status, uses) in self.bodies.iter().flat_map(|body| &body.uses_by_status) {
            *all.entry(*status).or_default() += uses;
        }
        all
    }
}

fn layout_of(body: &ErrorBody) -> Layout<'_> {
    let mut layout = Vec::new();
    for path in body.fields.keys().filter(|path| path.steps().len() == 1) {
        if let Some(field) = body.layout_field(path) {
            let is_numeric_code =
                field.is_number() && NameClass::of(path.name()) >= NameClass::Code;
            layout.push(TopField {
                path,
                is_container: field.is_container,
                is_numeric_code,
            });
        }
    }
    layout.sort();
    layout
}

fn has_top_field(body: &ErrorBody, wanted: TopField<'_>) -> bool {
    let field = body.layout_field(wanted.path);
    field.is_some_and(|field| field.is_container == wanted.is_container)
}

fn has_most_of(body: &ErrorBody, fields: &[TopField<'_>]) -> bool {
    let present = fields.iter().filter(|field| has_top_field(body, **field));
    present.count() * 2 > fields.len()
}
