//! The fields that a response's body has lost.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::loss::{Loss, LostPromise};
use crate::model::assess::{Assessment, BodyVerdict, ResponseGroup, definition_of};
use crate::model::catalog::{FieldPath, FieldRole, Step, Types};
use crate::model::spec::{Media, Shape};
use crate::text::syntax::Node;

/// A schema may hold itself, so the search must end somewhere.
const DEEPEST_FIELD: usize = 8;
const MOST_CONTAINERS: usize = 1000;

/// One field of a body, in one of the two specs.
#[derive(Clone, Copy)]
struct Place<'a> {
    shape: Shape,
    schema: Node<'a>,
}

pub struct Search<'s, 'a> {
    old: &'s Assessment<'a>,
    new: &'s Assessment<'a>,
    /// By the old body and the new, and whether the new one names further slugs.
    known: FxHashMap<(Shape, Shape, bool), Vec<Loss<'a>>>,
}

fn json_body<'a>(media: &[Media<'a>], like: Option<&Media<'a>>) -> Option<(usize, Place<'a>)> {
    let bodies = media
        .iter()
        .enumerate()
        .filter(|(_, media)| media.media_type.admits_json());
    let (index, media) = bodies
        .filter(|(_, media)| media.schema.is_some())
        .min_by_key(|(_, media)| like.is_some_and(|like| like.media_type != media.media_type))?;
    media
        .schema
        .map(|(schema, shape)| (index, Place { shape, schema }))
}

fn names_further_slugs<'a>(before: &ResponseGroup<'a>, now: &ResponseGroup<'a>) -> bool {
    let known: FxHashSet<&str> = before
        .all_slugs()
        .map(|occurrence| occurrence.name())
        .collect();
    now.all_slugs()
        .any(|occurrence| !known.contains(occurrence.name()))
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(old: &'s Assessment<'a>, new: &'s Assessment<'a>) -> Self {
        Self {
            old,
            new,
            known: FxHashMap::default(),
        }
    }

    pub fn lost_fields(
        &mut self,
        before: &ResponseGroup<'a>,
        now: &ResponseGroup<'a>,
    ) -> Vec<Loss<'a>> {
        // `check` asks for the envelope, so giving it to a response must not fail the gate.
        let is_mended = before.verdict.is_wrong() && now.verdict == BodyVerdict::Envelope;
        let Some((index, old_body)) = json_body(&before.definition.media, None) else {
            return Vec::new();
        };
        if is_mended || now.definition.hides_body || now.is_head() {
            return Vec::new();
        }
        let Some((_, new_body)) =
            json_body(&now.definition.media, Some(&before.definition.media[index]))
        else {
            return vec![Loss {
                lost: LostPromise::Body,
                published_at: old_body.schema,
                place: now.definition.node,
            }];
        };
        let has_new_errors = names_further_slugs(before, now);
        let key = (old_body.shape, new_body.shape, has_new_errors);
        if !self.known.contains_key(&key) {
            let mut losses =
                self.compare_fields(FieldPath::default(), old_body, new_body, has_new_errors);
            if let Some(slug_path) = before
                .bodies
                .first()
                .and_then(|body| body.envelope.path_of(FieldRole::Slug))
            {
                self.compare_alternatives(slug_path, old_body, new_body, &mut losses);
            }
            self.known.insert(key, losses);
        }
        let mismatches = before
            .bodies
            .iter()
            .flat_map(|body| &body.analysis.fit.mismatches);
        let mismatched: Vec<&FieldPath> = mismatches
            .filter_map(|mismatch| Some(&mismatch.field?.path))
            .collect();
        let was_flawed = |loss: &Loss<'a>| matches!(&loss.lost, LostPromise::Type { path, .. } if mismatched.contains(&path));
        let mut losses: Vec<Loss<'a>> = self.known[&key]
            .iter()
            .filter(|loss| !was_flawed(loss))
            .cloned()
            .collect();
        let published = &before.definition.media[index];
        if !now
            .definition
            .media
            .iter()
            .any(|media| media.media_type.overlaps(&published.media_type))
        {
            let lost = LostPromise::MediaType(published.media_type.clone());
            losses.push(Loss {
                lost,
                published_at: published.named_at,
                place: now.definition.node,
            });
        }
        losses
    }

    /// Where each slug has an alternative of its own, one of them may lose what another still has.
    fn compare_alternatives(
        &self,
        slug_path: &FieldPath,
        old_body: Place<'a>,
        new_body: Place<'a>,
        losses: &mut Vec<Loss<'a>>,
    ) {
        let old_shapes = &self.old.spec.shapes;
        let new_shapes = &self.new.spec.shapes;
        let path = slug_path.steps();
        let kept: FxHashSet<&str> = new_shapes
            .facts_at(new_body.shape, path)
            .values
            .iter()
            .map(|slug| slug.text())
            .collect();
        let lost_by_all: Vec<FieldPath> = losses
            .iter()
            .filter_map(|loss| loss.lost.field().cloned())
            .collect();
        for slug in old_shapes
            .facts_at(old_body.shape, path)
            .values
            .iter()
            .filter(|slug| kept.contains(slug.text()))
        {
            let (old_shape, depth) =
                old_shapes.enter_where(old_body.shape, path, path, slug.text());
            if old_shape == old_shapes.walk(old_body.shape, &path[..depth]) {
                continue;
            }
            let (new_shape, _) = new_shapes.enter_where(new_body.shape, path, path, slug.text());
            let before = Place {
                shape: old_shape,
                ..old_body
            };
            let now = Place {
                shape: new_shape,
                ..new_body
            };
            let own = self.compare_fields(slug_path.prefix(depth), before, now, false);
            losses.extend(own.into_iter().filter(|loss| {
                loss.lost
                    .field()
                    .is_none_or(|field| !lost_by_all.contains(field))
            }));
        }
    }

    /// `has_new_errors` if a further alternative may give a field a further type, which breaks no client.
    fn compare_fields(
        &self,
        start: FieldPath,
        old_body: Place<'a>,
        new_body: Place<'a>,
        has_new_errors: bool,
    ) -> Vec<Loss<'a>> {
        let old_shapes = &self.old.spec.shapes;
        let new_shapes = &self.new.spec.shapes;
        let mut losses = Vec::new();
        let mut seen = FxHashSet::default();
        let mut containers = VecDeque::from([(start, old_body, new_body)]);
        while let Some((above, before, now)) = containers.pop_front() {
            if above.steps().len() >= DEEPEST_FIELD
                || seen.len() >= MOST_CONTAINERS
                || !seen.insert((before.shape, now.shape))
            {
                continue;
            }
            for step in old_shapes.steps(before.shape) {
                let path = above.join(step.clone());
                let Some(old_field) = field_in(self.old, before, &step) else {
                    continue;
                };
                let published_at = old_field.schema;
                let Some(new_field) = field_in(self.new, now, &step) else {
                    let gaps = new_shapes.missing_fields(
                        now.shape,
                        now.schema,
                        std::slice::from_ref(&step),
                        &[],
                    );
                    let at = definition_of(gaps.first().map_or(now.schema, |gap| gap.schema));
                    losses.push(Loss {
                        lost: LostPromise::Field(path),
                        published_at,
                        place: at,
                    });
                    continue;
                };
                let was_required = old_shapes.requires(before.shape, &step);
                let is_in_every_alternative = new_shapes.facts(new_field.shape).is_declared;
                let lost = if was_required
                    && is_in_every_alternative
                    && !new_shapes.requires(now.shape, &step)
                {
                    Some(LostPromise::RequiredField(path.clone()))
                } else {
                    self.changed_value(&path, [old_field, new_field], was_required, has_new_errors)
                };
                match lost {
                    Some(lost) => losses.push(Loss {
                        lost,
                        published_at,
                        place: definition_of(new_field.schema),
                    }),
                    None => containers.push_back((path, old_field, new_field)),
                }
            }
        }
        losses
    }

    fn changed_value(
        &self,
        path: &FieldPath,
        [before, now]: [Place<'a>; 2],
        was_required: bool,
        has_new_errors: bool,
    ) -> Option<LostPromise> {
        let old_facts = self.old.spec.shapes.facts(before.shape);
        let new_facts = self.new.spec.shapes.facts(now.shape);
        if new_facts.is_unknown && !old_facts.is_unknown {
            return Some(LostPromise::Schema(path.clone()));
        }
        let (old_types, new_types) = old_facts.types.zip(new_facts.types)?;
        let readable = if was_required {
            old_types
        } else {
            old_types.with(Types::NULL)
        };
        let is_kept =
            readable.includes(new_types) || (has_new_errors && new_types.includes(old_types));
        (!is_kept).then(|| LostPromise::Type {
            path: path.clone(),
            was: old_types,
            is: new_types,
        })
    }
}

/// `None` if no alternative of the container declares the field.
fn field_in<'a>(api: &Assessment<'a>, container: Place<'a>, step: &Step) -> Option<Place<'a>> {
    let shapes = &api.spec.shapes;
    let shape = shapes.child(container.shape, step);
    if !shapes.facts(shape).is_declared_somewhere {
        return None;
    }
    let declared = shapes
        .declarations(container.shape, step)
        .first()
        .map(|declaration| declaration.property);
    Some(Place {
        shape,
        schema: declared.unwrap_or(container.schema),
    })
}
