//! Compares two versions of a body's schema, field by field.

use std::collections::VecDeque;
use std::slice;

use rustc_hash::FxHashSet;

use super::loss::{Loss, LostPromise};
use crate::model::assess::definition_of;
use crate::model::catalog::{FieldPath, Step, Types};
use crate::model::spec::ShapeOnPath;
use crate::model::spec::{Shape, Shapes, Spec};
use crate::text::syntax::Node;

// A schema may contain itself, so the search must end somewhere.
const MAX_DEPTH: usize = 8;
const MAX_CONTAINERS: usize = 1000;

pub struct FieldComparison<'a> {
    old: &'a Shapes<'a>,
    new: &'a Shapes<'a>,
}

/// The schema of a body or of one field.
#[derive(Clone, Copy)]
pub struct Schema<'a> {
    pub node: Node<'a>,
    pub shape: Shape,
}

/// The same body or field in both specs.
#[derive(Clone, Copy)]
pub struct SchemaPair<'a> {
    pub old: Schema<'a>,
    pub new: Schema<'a>,
}

/// What it means when a field keeps its types and gains another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum AddedTypes {
    /// The response has a new error, which may bring a type of its own. That breaks no client.
    Allowed,
    Breaking,
}

/// A body or a field whose own fields are still to be compared.
struct Container<'a> {
    path: FieldPath,
    schemas: SchemaPair<'a>,
}

enum FieldOutcome<'a> {
    NotInOldSpec,
    Lost(Loss<'a>),
    Kept(Container<'a>),
}

impl<'a> FieldComparison<'a> {
    pub fn new(old: &'a Spec<'a>, new: &'a Spec<'a>) -> Self {
        Self {
            old: &old.shapes,
            new: &new.shapes,
        }
    }

    /// What the body as a whole has lost, and then what only the alternative of one slug has.
    pub fn losses(
        &self,
        bodies: SchemaPair<'a>,
        slug_path: Option<&FieldPath>,
        added_types: AddedTypes,
    ) -> Vec<Loss<'a>> {
        let body = Container {
            path: FieldPath::default(),
            schemas: bodies,
        };
        let mut losses = self.losses_within(body, added_types);
        let Some(slug_path) = slug_path else {
            return losses;
        };

        let lost_by_all: Vec<FieldPath> = losses
            .iter()
            .filter_map(|loss| loss.lost.field().cloned())
            .collect();
        for loss in self.losses_of_alternatives(bodies, slug_path) {
            let field = loss.lost.field();
            if field.is_none_or(|field| !lost_by_all.contains(field)) {
                losses.push(loss);
            }
        }
        losses
    }

    /// Where each slug has an alternative of its own, as in a `oneOf`, one of them may lose a
    /// field that another still has.
    fn losses_of_alternatives(
        &self,
        bodies: SchemaPair<'a>,
        slug_path: &FieldPath,
    ) -> Vec<Loss<'a>> {
        let new_facts = self.new.facts_at(bodies.new.shape, slug_path.steps());
        let new_slugs: FxHashSet<&str> = new_facts.values.iter().map(|slug| slug.text()).collect();
        let old_facts = self.old.facts_at(bodies.old.shape, slug_path.steps());

        let mut losses = Vec::new();
        for slug in old_facts.values.iter() {
            if new_slugs.contains(slug.text())
                && let Some(alternative) = self.alternative_of(slug.text(), bodies, slug_path)
            {
                losses.extend(self.losses_within(alternative, AddedTypes::Breaking));
            }
        }
        losses
    }

    /// The bodies narrowed to one slug. `None` if that makes no difference to the old body.
    fn alternative_of(
        &self,
        slug: &str,
        bodies: SchemaPair<'a>,
        slug_path: &FieldPath,
    ) -> Option<Container<'a>> {
        let steps = slug_path.steps();
        let ShapeOnPath {
            shape: old_shape,
            depth,
        } = self.old.narrow_along(bodies.old.shape, steps, steps, slug);
        if old_shape == self.old.walk(bodies.old.shape, &steps[..depth]) {
            return None;
        }
        let new_shape = self
            .new
            .narrow_along(bodies.new.shape, steps, steps, slug)
            .shape;

        let mut schemas = bodies;
        schemas.old.shape = old_shape;
        schemas.new.shape = new_shape;
        Some(Container {
            path: slug_path.prefix(depth),
            schemas,
        })
    }

    /// Searches breadth first, and does not look into a field that has lost something itself.
    fn losses_within(&self, start: Container<'a>, added_types: AddedTypes) -> Vec<Loss<'a>> {
        let mut losses = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = VecDeque::from([start]);
        while let Some(container) = pending.pop_front() {
            if container.path.steps().len() >= MAX_DEPTH || seen.len() >= MAX_CONTAINERS {
                continue;
            }
            let SchemaPair { old, new } = container.schemas;
            if !seen.insert((old.shape, new.shape)) {
                continue;
            }
            for step in self.old.steps(old.shape) {
                match self.compare_field(&container, &step, added_types) {
                    FieldOutcome::NotInOldSpec => {}
                    FieldOutcome::Lost(loss) => losses.push(loss),
                    FieldOutcome::Kept(field) => pending.push_back(field),
                }
            }
        }
        losses
    }

    fn compare_field(
        &self,
        container: &Container<'a>,
        step: &Step,
        added_types: AddedTypes,
    ) -> FieldOutcome<'a> {
        let Some(old) = field_schema(self.old, container.schemas.old, step) else {
            return FieldOutcome::NotInOldSpec;
        };
        let path = container.path.join(step.clone());
        let Some(new) = field_schema(self.new, container.schemas.new, step) else {
            return FieldOutcome::Lost(Loss {
                lost: LostPromise::Field(path),
                published_at: old.node,
                place: self.place_to_restore(container.schemas.new, step),
            });
        };
        let field = Container {
            path,
            schemas: SchemaPair { old, new },
        };
        match self.weakened_promise(container.schemas, step, &field, added_types) {
            Some(lost) => FieldOutcome::Lost(Loss {
                lost,
                published_at: old.node,
                place: definition_of(new.node),
            }),
            None => FieldOutcome::Kept(field),
        }
    }

    /// The schema of the new spec in which a missing field would be declared.
    fn place_to_restore(&self, container: Schema<'a>, step: &Step) -> Node<'a> {
        let steps = slice::from_ref(step);
        let missing = self
            .new
            .missing_fields(container.shape, container.node, steps, &[]);
        match missing.first() {
            Some(missing) => definition_of(missing.schema),
            None => definition_of(container.node),
        }
    }

    /// What a field that both specs declare has stopped promising.
    fn weakened_promise(
        &self,
        parent: SchemaPair<'a>,
        step: &Step,
        field: &Container<'a>,
        added_types: AddedTypes,
    ) -> Option<LostPromise> {
        let old_facts = self.old.facts(field.schemas.old.shape);
        let new_facts = self.new.facts(field.schemas.new.shape);

        let was_required = self.old.requires(parent.old.shape, step);
        let is_in_every_alternative = new_facts.is_declared;
        if was_required && is_in_every_alternative && !self.new.requires(parent.new.shape, step) {
            return Some(LostPromise::RequiredField(field.path.clone()));
        }
        if new_facts.is_unknown && !old_facts.is_unknown {
            return Some(LostPromise::Schema(field.path.clone()));
        }

        let old_types = old_facts.types?;
        let new_types = new_facts.types?;
        // A client that can do without the field can also take null.
        let expected_types = if was_required {
            old_types
        } else {
            old_types.with(Types::NULL)
        };
        if expected_types.includes(new_types) {
            return None;
        }
        if added_types == AddedTypes::Allowed && new_types.includes(old_types) {
            return None;
        }
        Some(LostPromise::Type {
            path: field.path.clone(),
            was: old_types,
            is: new_types,
        })
    }
}

/// `None` if no alternative of the container declares the field.
fn field_schema<'a>(shapes: &Shapes<'a>, container: Schema<'a>, step: &Step) -> Option<Schema<'a>> {
    let shape = shapes.child(container.shape, step);
    if !shapes.facts(shape).is_declared_somewhere {
        return None;
    }
    let node = match shapes.declarations(container.shape, step).first() {
        Some(declaration) => declaration.property,
        None => container.node,
    };
    Some(Schema { node, shape })
}
