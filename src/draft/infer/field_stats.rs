//! Counts what a set of error bodies has in common.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::bodies::{BodyField, ErrorBody};
use super::field_roles::CandidateField;
use crate::model::catalog::{Field, FieldPath, Types};
use crate::model::http::{MediaType, StatusKey};

/// How many of the most used layouts are tried as the centre of a group.
const MAX_LAYOUTS: usize = 8;

const TOKEN_ENDPOINT_WORDS: [&str; 4] = ["oauth", "token", "authorize", "oidc"];

/// Statistics of some error bodies. Everywhere, a body counts once for each of its uses.
pub struct FieldStats<'b> {
    bodies: Vec<&'b ErrorBody>,
    total_uses: usize,
}

/// A top-level field. `error: string` and `error: object` count as different fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct TopField<'b> {
    path: &'b FieldPath,
    is_container: bool,
}

/// A body's top-level fields, sorted.
type Layout<'b> = Vec<TopField<'b>>;

/// A field as one body declares it.
struct Declaration<'b> {
    body: &'b ErrorBody,
    field: &'b BodyField,
}

impl<'b> FieldStats<'b> {
    pub fn of(bodies: impl IntoIterator<Item = &'b ErrorBody>) -> Self {
        let bodies: Vec<_> = bodies.into_iter().collect();
        let total_uses = bodies.iter().map(|body| body.uses).sum();
        Self { bodies, total_uses }
    }

    pub fn total_uses(&self) -> usize {
        self.total_uses
    }

    /// The largest group of bodies that have most of the core fields of one layout.
    pub fn largest_similar_group(&self) -> Self {
        let mut largest = Self::of([]);
        for layout in self.most_used_layouts() {
            let core = self.core_fields(layout);
            let bodies = self.bodies.iter().copied();
            let group = Self::of(bodies.filter(|body| has_most_of(body, &core)));
            if group.total_uses > largest.total_uses {
                largest = group;
            }
        }
        largest
    }

    fn most_used_layouts(&self) -> Vec<Layout<'b>> {
        let mut uses: IndexMap<Layout<'b>, usize, FxBuildHasher> = IndexMap::default();
        for body in &self.bodies {
            *uses.entry(layout_of(body)).or_default() += body.uses;
        }
        uses.sort_by(|_, a, _, b| b.cmp(a));
        uses.into_keys().take(MAX_LAYOUTS).collect()
    }

    /// The fields of a layout that are more than half as common as its most common one.
    fn core_fields(&self, layout: Layout<'b>) -> Layout<'b> {
        let mut uses_by_field = Vec::new();
        let mut most_uses = 0;
        for field in layout {
            let uses = self.uses_where(|body| has_top_field(body, field));
            most_uses = most_uses.max(uses);
            uses_by_field.push((field, uses));
        }
        uses_by_field
            .into_iter()
            .filter(|(_, uses)| uses * 2 > most_uses)
            .map(|(field, _)| field)
            .collect()
    }

    /// The fields that two thirds of the bodies have, in the order of the most used body.
    pub fn common_fields(&self) -> Vec<CandidateField> {
        let mut bodies = self.bodies.clone();
        bodies.sort_by_key(|body| Reverse(body.uses));
        let mut uses_by_path: IndexMap<&FieldPath, usize, FxBuildHasher> = IndexMap::default();
        for body in bodies {
            for path in body.fields.keys() {
                *uses_by_path.entry(path).or_default() += body.uses;
            }
        }

        let mut fields = Vec::new();
        for (path, uses) in uses_by_path {
            if self.is_two_thirds(uses) {
                fields.push(self.usual_field(path));
            }
        }
        fields
    }

    /// The field as most bodies declare it.
    fn usual_field(&self, path: &FieldPath) -> CandidateField {
        let mut declarations = Vec::new();
        let mut values: IndexSet<&String> = IndexSet::new();
        for &body in &self.bodies {
            if let Some(field) = body.fields.get(path) {
                declarations.push(Declaration { body, field });
                values.extend(&field.values);
            }
        }
        let mut field = Field::optional(path.clone(), Types::ANY);
        field.required = self.is_usual(&declarations, |field| field.is_required);
        if let Some(types) = self.usual_types(&declarations, &field)
            && types.without(Types::NULL) != Types::NONE
        {
            field.types = types;
        }
        let is_constant = values.len() == 1
            && self.is_usual(&declarations, |field| field.is_closed)
            && has_several_statuses(&declarations);
        CandidateField {
            field,
            values: values.into_iter().cloned().collect(),
            is_constant,
        }
    }

    /// The types that two thirds of the bodies agree with, or else all the types together.
    fn usual_types(&self, declarations: &[Declaration<'_>], field: &Field) -> Option<Types> {
        let stated: IndexSet<Types> = declarations
            .iter()
            .filter_map(|declaration| declaration.field.types)
            .collect();
        for &types in &stated {
            if self.is_usual(declarations, |own| {
                own.types.is_none() || own.types == Some(types)
            }) {
                return Some(types);
            }
        }
        let all_types = stated.into_iter().reduce(Types::with)?;
        if field.required && all_types.includes(Types::NULL) {
            return None;
        }
        Some(all_types.without(Types::NULL))
    }

    /// The media type of two thirds of the bodies, unless it is a range such as `*/*`.
    pub fn common_media_type(&self) -> Option<&'b MediaType> {
        let mut uses: IndexMap<&MediaType, usize> = IndexMap::new();
        for body in &self.bodies {
            *uses.entry(&body.media_type).or_default() += body.uses;
        }
        let (media_type, _) = uses
            .into_iter()
            .find(|(_, uses)| self.is_two_thirds(*uses))?;
        if media_type.as_str().contains('*') {
            return None;
        }
        Some(media_type)
    }

    /// Whether nine bodies in ten have the field.
    pub fn nearly_all_have(&self, path: &FieldPath) -> bool {
        self.uses_where(|body| body.fields.contains_key(path)) * 10 >= self.total_uses * 9
    }

    /// The paths that look like token endpoints and answer with an OAuth error.
    pub fn oauth_paths(&self) -> Vec<String> {
        let paths: IndexSet<&String> = self
            .bodies
            .iter()
            .flat_map(|body| &body.oauth_paths)
            .filter(|path| is_token_endpoint(path))
            .collect();
        paths.into_iter().cloned().collect()
    }

    fn uses_where(&self, test: impl Fn(&ErrorBody) -> bool) -> usize {
        let passing = self.bodies.iter().filter(|body| test(body));
        passing.map(|body| body.uses).sum()
    }

    /// Whether two thirds of all the bodies declare the field in a way that passes the test.
    fn is_usual(
        &self,
        declarations: &[Declaration<'_>],
        test: impl Fn(&BodyField) -> bool,
    ) -> bool {
        let mut uses = 0;
        for declaration in declarations {
            if test(declaration.field) {
                uses += declaration.body.uses;
            }
        }
        self.is_two_thirds(uses)
    }

    fn is_two_thirds(&self, uses: usize) -> bool {
        uses * 3 >= self.total_uses * 2
    }
}

fn layout_of(body: &ErrorBody) -> Layout<'_> {
    let mut layout = Vec::new();
    for (path, field) in &body.fields {
        if path.steps().len() == 1 {
            let is_container = field.is_container;
            layout.push(TopField { path, is_container });
        }
    }
    layout.sort();
    layout
}

fn has_top_field(body: &ErrorBody, wanted: TopField<'_>) -> bool {
    let field = body.fields.get(wanted.path);
    field.is_some_and(|field| field.is_container == wanted.is_container)
}

fn has_most_of(body: &ErrorBody, fields: &[TopField<'_>]) -> bool {
    let present = fields.iter().filter(|field| has_top_field(body, **field));
    present.count() * 2 > fields.len()
}

fn has_several_statuses(declarations: &[Declaration<'_>]) -> bool {
    let statuses: IndexSet<&StatusKey> = declarations
        .iter()
        .flat_map(|declaration| &declaration.body.statuses)
        .collect();
    statuses.len() > 1
}

fn is_token_endpoint(path: &str) -> bool {
    let path = path.to_lowercase();
    TOKEN_ENDPOINT_WORDS.iter().any(|word| path.contains(word))
}
