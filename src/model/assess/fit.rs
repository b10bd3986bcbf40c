//! How a whole schema falls short of an envelope.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mismatch::{FieldCheck, MismatchKind, SchemaMismatch};
use crate::model::catalog::{Envelope, Field, FieldRole, Step, Types};
use crate::model::spec::{MissingField, Problem, Shape, ShapeOnPath, Shapes};
use crate::text::syntax::Node;

#[derive(Debug, Default)]
pub struct SchemaFit<'a> {
    pub mismatches: Vec<SchemaMismatch<'a>>,
    pub not_required: Vec<NotRequired<'a>>,
    /// What cannot be read on the way to the envelope's fields.
    pub problems: Vec<Problem<'a>>,
    /// Whether so much is missing that the body is no envelope at all.
    pub is_other_schema: bool,
    /// Whether a mismatch points at the place that uses the schema. Other uses cannot share it.
    pub(super) points_at_its_use: bool,
}

/// A field that the envelope requires, and a schema only declares.
#[derive(Clone, Debug)]
pub struct NotRequired<'a> {
    pub field: &'a Field,
    /// How many steps of the field's path lead to it: a required field makes its containers
    /// required too.
    pub depth: usize,
    /// The schema that should require it.
    pub schema: Node<'a>,
}

impl<'a> SchemaFit<'a> {
    pub(super) fn of(
        shapes: &Shapes<'a>,
        shape: Shape,
        used_at: Node<'a>,
        envelope: &'a Envelope,
    ) -> Self {
        let check = SchemaCheck {
            shapes,
            shape,
            used_at,
            envelope,
        };
        let mut fit = Self {
            problems: check.problems(),
            ..Self::default()
        };
        if let Some(mismatch) = check.wrong_body_type() {
            fit.mismatches.push(mismatch);
            fit.is_other_schema = true;
            fit.points_at_its_use = true;
            return fit;
        }

        let fields = check.expected_fields();
        let required: Vec<&Field> = fields
            .iter()
            .copied()
            .filter(|field| field.required)
            .collect();
        fit.mismatches = check.field_mismatches(&fields);
        mark_wrong_uses(&mut fit.mismatches, &required);
        fit.mismatches.extend(
            required
                .iter()
                .find_map(|field| check.nullable_container(field)),
        );
        let closed = if required.is_empty() {
            check.closed_schemas()
        } else {
            Vec::new()
        };
        let is_closed_to_all = !closed.is_empty() && !check.declares_any_field();
        fit.mismatches.extend(closed);
        fit.points_at_its_use = fit
            .mismatches
            .iter()
            .any(|mismatch| mismatch.wrong_use == Some(used_at) || mismatch.place == used_at);
        fit.is_other_schema = is_closed_to_all || check.is_other_schema(&required);
        if !fit.is_other_schema {
            fit.not_required = check.not_required(&required);
        }
        fit
    }
}

struct SchemaCheck<'s, 'a> {
    shapes: &'s Shapes<'a>,
    shape: Shape,
    used_at: Node<'a>,
    envelope: &'a Envelope,
}

impl<'a> SchemaCheck<'_, 'a> {
    fn problems(&self) -> Vec<Problem<'a>> {
        let field_paths = self.envelope.fields.iter().map(|field| &field.path);
        let role_paths = self.envelope.role_paths.values().flatten();
        let mut problems = Vec::new();
        for path in field_paths.chain(role_paths) {
            problems.extend(problems_along(self.shapes, self.shape, path.steps()));
        }
        problems.extend(problems_along(self.shapes, self.shape, &[]));
        problems
    }

    /// Such as a string, where the envelope is an object.
    fn wrong_body_type(&self) -> Option<SchemaMismatch<'a>> {
        let wanted = self.envelope.body_type();
        let found = self.shapes.facts(self.shape).types?;
        if found.common(wanted) != Types::NONE {
            return None;
        }
        Some(SchemaMismatch {
            field: None,
            kind: MismatchKind::Type { found, wanted },
            schema: self.used_at,
            place: self.used_at,
            wrong_use: Some(self.used_at),
        })
    }

    /// Any object has an envelope whose fields are all optional, unless it forbids them all.
    fn closed_schemas(&self) -> Vec<SchemaMismatch<'a>> {
        let mut mismatches = Vec::new();
        let fields = self.top_fields();
        if fields.is_empty() {
            return mismatches;
        }
        for closed in self.shapes.closed_to(self.shape, self.used_at, &fields) {
            mismatches.push(SchemaMismatch {
                field: None,
                kind: MismatchKind::Closed,
                schema: closed.schema,
                place: closed.schema,
                wrong_use: Some(closed.used_at),
            });
        }
        mismatches
    }

    /// The first step of each field's path.
    fn top_fields(&self) -> Vec<&'a Step> {
        let fields = self.envelope.fields.iter();
        fields
            .filter_map(|field| field.path.steps().first())
            .collect()
    }

    fn declares_any_field(&self) -> bool {
        let mut fields = self.top_fields().into_iter();
        fields.any(|step| self.declares(std::slice::from_ref(step)))
    }

    /// A field within an optional one is expected only if the schema has the optional one.
    fn expected_fields(&self) -> Vec<&'a Field> {
        let mut expected = Vec::new();
        for field in &self.envelope.fields {
            if self
                .optional_containers(field)
                .iter()
                .all(|path| self.declares(path))
            {
                expected.push(field);
            }
        }
        expected
    }

    /// The paths of the optional fields that a field lies within.
    fn optional_containers(&self, field: &Field) -> Vec<&'a [Step]> {
        let path = field.path.steps();
        let mut containers = Vec::new();
        for other in &self.envelope.fields {
            let container = other.path.steps();
            if !other.required && container.len() < path.len() && path.starts_with(container) {
                containers.push(container);
            }
        }
        containers
    }

    fn declares(&self, path: &[Step]) -> bool {
        self.shapes.facts_at(self.shape, path).is_declared_somewhere
    }

    fn field_mismatches(&self, fields: &[&'a Field]) -> Vec<SchemaMismatch<'a>> {
        let neighbours: Vec<&[Step]> = self
            .envelope
            .fields
            .iter()
            .map(|field| field.path.steps())
            .collect();
        let mut mismatches = Vec::new();
        for field in fields {
            let check = FieldCheck {
                shapes: self.shapes,
                field,
                start: ShapeOnPath {
                    shape: self.shape,
                    depth: 0,
                },
                used_at: self.used_at,
                neighbours: &neighbours,
            };
            mismatches.extend(check.mismatches());
        }
        mismatches
    }

    /// A required field is not always there if an object around it may be null.
    fn nullable_container(&self, field: &'a Field) -> Option<SchemaMismatch<'a>> {
        let path = field.path.steps();
        for depth in 1..path.len() {
            // A container that the catalog lists is checked as a field, and may well be nullable.
            if self.envelope.field(&field.path.prefix(depth)).is_some() {
                continue;
            }
            let above = self.shapes.walk(self.shape, &path[..depth - 1]);
            let step = &path[depth - 1];
            if !self.is_nullable(self.shapes.child(above, step)) {
                continue;
            }
            for declaration in self.shapes.declarations(above, step) {
                if self.is_nullable(self.shapes.compile(declaration.property)) {
                    return Some(SchemaMismatch {
                        field: Some(field),
                        kind: MismatchKind::NullableContainer { depth },
                        schema: declaration.schema,
                        place: declaration.property,
                        wrong_use: None,
                    });
                }
            }
        }
        None
    }

    fn is_nullable(&self, shape: Shape) -> bool {
        let types = self.shapes.facts(shape).types;
        types.is_some_and(|types| types.includes(Types::NULL))
    }

    /// Whether it lacks the slug, or most of the required fields.
    fn is_other_schema(&self, required: &[&Field]) -> bool {
        let slug_path = self.envelope.path_of(FieldRole::Slug);
        let mut absent = required.to_vec();
        absent.retain(|field| !self.declares(field.path.steps()));
        absent.len() * 2 > required.len()
            || absent.iter().any(|field| Some(&field.path) == slug_path)
    }

    fn not_required(&self, required: &[&'a Field]) -> Vec<NotRequired<'a>> {
        let mut not_required = Vec::new();
        let mut seen = FxHashSet::default();
        for &field in required {
            let optional_containers = self.optional_containers(field);
            for depth in 1..=field.path.steps().len() {
                let path = &field.path.steps()[..depth];
                if optional_containers.contains(&path) || !seen.insert(path) {
                    continue;
                }
                for schema in self.schemas_not_requiring(path, required) {
                    not_required.push(NotRequired {
                        field,
                        depth,
                        schema,
                    });
                }
            }
        }
        not_required
    }

    fn schemas_not_requiring(&self, path: &[Step], required: &[&Field]) -> Vec<Node<'a>> {
        let Some((last, above)) = path.split_last() else {
            return Vec::new();
        };
        let mut neighbours = Vec::new();
        for field in required {
            if let Some([step, ..]) = field.path.steps().strip_prefix(above) {
                neighbours.push(step.clone());
            }
        }
        let container = self.shapes.walk(self.shape, above);
        self.shapes
            .schemas_not_requiring(container, last, &neighbours)
    }
}

/// One schema in one use, at one level of the body.
#[derive(PartialEq, Eq, Hash)]
struct Level<'a> {
    used_at: Node<'a>,
    depth: usize,
}

impl<'a> Level<'a> {
    fn of(missing: &MissingField<'a>) -> Self {
        Self {
            used_at: missing.used_at,
            depth: missing.depth,
        }
    }
}

/// A schema that lacks most of the required fields at its level is not an envelope with mistakes,
/// but something else. Then the mistake is to use it, and the types of its fields do not matter.
fn mark_wrong_uses(mismatches: &mut Vec<SchemaMismatch<'_>>, required: &[&Field]) {
    let mut missing_counts: FxHashMap<Level<'_>, usize> = FxHashMap::default();
    for mismatch in mismatches.iter() {
        if let MismatchKind::Missing(missing) = &mismatch.kind {
            *missing_counts.entry(Level::of(missing)).or_default() += 1;
        }
    }
    let mut other_schemas = FxHashSet::default();
    for mismatch in mismatches.iter_mut() {
        if let MismatchKind::Missing(missing) = &mismatch.kind
            && let Some(field) = mismatch.field
        {
            let expected = count_within(required, &field.path.steps()[..missing.depth]);
            if missing_counts[&Level::of(missing)] * 2 > expected {
                mismatch.wrong_use = Some(missing.used_at);
                other_schemas.insert(mismatch.schema);
            }
        }
    }
    mismatches
        .retain(|mismatch| mismatch.is_missing() || !other_schemas.contains(&mismatch.schema));
}

fn count_within(fields: &[&Field], container: &[Step]) -> usize {
    let paths = fields.iter().map(|field| field.path.steps());
    paths
        .filter(|path| path.len() > container.len() && path.starts_with(container))
        .count()
}

/// What cannot be read of the schemas from a shape down to one field.
pub(super) fn problems_along<'a>(
    shapes: &Shapes<'a>,
    shape: Shape,
    path: &[Step],
) -> Vec<Problem<'a>> {
    let mut problems = Vec::new();
    for depth in 0..=path.len() {
        problems.extend_from_slice(&shapes.facts_at(shape, &path[..depth]).problems);
    }
    problems
}
