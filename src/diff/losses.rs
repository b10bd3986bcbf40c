//! The headers and fields that a response of the old spec had, and the same response of the new one lacks.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::operations::KeptOperations;
use crate::assess::{Assessment, Case, Verdict, definition_of};
use crate::catalog::{FieldPath, Step, Types};
use crate::contract::{Media, Shape};
use crate::http::{HeaderName, StatusKey};
use crate::syntax::Node;

/// A schema may hold itself, so the search must end somewhere.
const DEEPEST_FIELD: usize = 8;
const MOST_CONTAINERS: usize = 1000;

#[derive(Clone)]
pub enum Lost {
    Header(HeaderName),
    /// The header is still declared, but no longer required.
    RequiredHeader(HeaderName),
    Body,
    Field(FieldPath),
    /// The field is still declared, but no longer required.
    RequiredField(FieldPath),
    /// With the type that it had.
    Type(FieldPath, Types),
    /// A reference in the field's place leads nowhere.
    Schema(FieldPath),
}

#[derive(Clone)]
pub struct Loss<'a> {
    pub lost: Lost,
    pub published_at: Node<'a>,
    /// Where it would be put back.
    pub at: Node<'a>,
}

/// What one response has lost, for some of its operations.
pub struct ResponseLosses<'a> {
    pub key: StatusKey,
    pub losses: Vec<Loss<'a>>,
    /// Indices into the new `Spec::declared`.
    pub uses: Vec<usize>,
}

/// One field of a body, in one of the two specs.
#[derive(Clone, Copy)]
struct Place<'a> {
    shape: Shape,
    schema: Node<'a>,
}

struct Search<'s, 'a> {
    old: &'s Assessment<'a>,
    new: &'s Assessment<'a>,
    /// By the old body and the new, and whether the new one names further slugs.
    known: FxHashMap<(Shape, Shape, bool), Vec<Loss<'a>>>,
}

pub fn find<'a>(
    kept: &[KeptOperations<'_, 'a>],
    old: &Assessment<'a>,
    new: &Assessment<'a>,
) -> Vec<ResponseLosses<'a>> {
    let mut search = Search { old, new, known: FxHashMap::default() };
    let mut found = Vec::new();
    for operations in kept {
        for before in &operations.old {
            let Some(now) = successor(before.key, &operations.new) else { continue };
            let mut losses = lost_headers(old, before, new, now);
            losses.extend(search.lost_fields(before, now));
            if !losses.is_empty() {
                found.push(ResponseLosses { key: before.key, losses, uses: operations.uses_of(now, new) });
            }
        }
    }
    found
}

/// The response under the same key, or else under the range that took the status in.
fn successor<'s, 'a>(key: StatusKey, cases: &[&'s Case<'a>]) -> Option<&'s Case<'a>> {
    let is_its_range = |case: &&&Case<'a>| {
        matches!(case.key, StatusKey::Class(_)) && key.exact().is_some_and(|status| case.key.covers(status))
    };
    cases.iter().find(|case| case.key == key).or_else(|| cases.iter().find(is_its_range)).copied()
}

fn lost_headers<'a>(old: &Assessment<'a>, before: &Case<'a>, new: &Assessment<'a>, now: &Case<'a>) -> Vec<Loss<'a>> {
    let mut losses = Vec::new();
    if now.response.hides_headers {
        return losses;
    }
    let is_required = |api: &Assessment<'a>, name: Node<'a>| {
        api.spec.resolver.follow(name.value()).is_ok_and(|header| header.is_true("required"))
    };
    let at = now.response.node.entry("headers").map_or(now.response.node, |(key, _)| key);
    // OpenAPI ignores a header of this name: the media type says it.
    for &published_at in before.response.headers.iter().filter(|name| !name.text().eq_ignore_ascii_case("Content-Type"))
    {
        let name = HeaderName::new(published_at.text());
        let lost = match now.response.header(&name) {
            None => Lost::Header(name),
            Some(kept) if is_required(old, published_at) && !is_required(new, kept) => Lost::RequiredHeader(name),
            Some(_) => continue,
        };
        losses.push(Loss { lost, published_at, at });
    }
    losses
}

fn json_body<'a>(media: &[Media<'a>], like: Option<&Media<'a>>) -> Option<(usize, Place<'a>)> {
    let bodies = media.iter().enumerate().filter(|(_, media)| media.media_type.admits_json());
    let (index, media) = bodies
        .filter(|(_, media)| media.schema.is_some())
        .min_by_key(|(_, media)| like.is_some_and(|like| like.media_type != media.media_type))?;
    media.schema.map(|(schema, shape)| (index, Place { shape, schema }))
}

fn names_further_slugs<'a>(before: &Case<'a>, now: &Case<'a>) -> bool {
    let known: FxHashSet<&str> = before.all_namings().map(|naming| naming.name()).collect();
    now.all_namings().any(|naming| !known.contains(naming.name()))
}

impl<'a> Search<'_, 'a> {
    fn lost_fields(&mut self, before: &Case<'a>, now: &Case<'a>) -> Vec<Loss<'a>> {
        // `check` asks for the envelope, so giving it to a response must not fail the gate.
        let is_mended = before.verdict.is_faulty() && now.verdict == Verdict::Envelope;
        let Some((index, old_body)) = json_body(&before.response.media, None) else { return Vec::new() };
        if is_mended || now.response.hides_body || now.is_head() {
            return Vec::new();
        }
        let Some((_, new_body)) = json_body(&now.response.media, Some(&before.response.media[index])) else {
            return vec![Loss { lost: Lost::Body, published_at: old_body.schema, at: now.response.node }];
        };
        let has_new_errors = names_further_slugs(before, now);
        let key = (old_body.shape, new_body.shape, has_new_errors);
        if !self.known.contains_key(&key) {
            let losses = self.compare_bodies(old_body, new_body, has_new_errors);
            self.known.insert(key, losses);
        }
        let flaws = before.bodies.iter().flat_map(|body| &body.reading.fit.flaws);
        let flawed: Vec<&FieldPath> = flaws.filter_map(|flaw| Some(&flaw.field?.path)).collect();
        let was_flawed = |loss: &Loss<'a>| matches!(&loss.lost, Lost::Type(path, _) if flawed.contains(&path));
        self.known[&key].iter().filter(|loss| !was_flawed(loss)).cloned().collect()
    }

    /// `has_new_errors` if a further alternative may give a field a further type, which breaks no client.
    fn compare_bodies(&self, old_body: Place<'a>, new_body: Place<'a>, has_new_errors: bool) -> Vec<Loss<'a>> {
        let old_shapes = &self.old.spec.shapes;
        let new_shapes = &self.new.spec.shapes;
        let mut losses = Vec::new();
        let mut seen = FxHashSet::default();
        let mut containers = VecDeque::from([(FieldPath::default(), old_body, new_body)]);
        while let Some((above, before, now)) = containers.pop_front() {
            if above.0.len() >= DEEPEST_FIELD
                || seen.len() >= MOST_CONTAINERS
                || !seen.insert((before.shape, now.shape))
            {
                continue;
            }
            for step in old_shapes.steps(before.shape) {
                let path = above.join(step.clone());
                let Some(old_field) = field_in(self.old, before, &step) else { continue };
                let published_at = old_field.schema;
                let Some(new_field) = field_in(self.new, now, &step) else {
                    let gaps = new_shapes.gaps(now.shape, now.schema, std::slice::from_ref(&step), &[]);
                    let at = definition_of(gaps.first().map_or(now.schema, |gap| gap.home));
                    losses.push(Loss { lost: Lost::Field(path), published_at, at });
                    continue;
                };
                let was_required = old_shapes.requires(before.shape, &step);
                let is_in_every_alternative = new_shapes.facts(new_field.shape).is_declared;
                let lost = if was_required && is_in_every_alternative && !new_shapes.requires(now.shape, &step) {
                    Some(Lost::RequiredField(path.clone()))
                } else {
                    self.changed_value(&path, [old_field, new_field], was_required, has_new_errors)
                };
                match lost {
                    Some(lost) => losses.push(Loss { lost, published_at, at: definition_of(new_field.schema) }),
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
    ) -> Option<Lost> {
        let old_facts = self.old.spec.shapes.facts(before.shape);
        let new_facts = self.new.spec.shapes.facts(now.shape);
        if new_facts.is_unknown && !old_facts.is_unknown {
            return Some(Lost::Schema(path.clone()));
        }
        let (old_types, new_types) = old_facts.types.zip(new_facts.types)?;
        let readable = if was_required { old_types } else { old_types.with(Types::NULL) };
        let is_kept = readable.includes(new_types) || (has_new_errors && new_types.includes(old_types));
        (!is_kept).then(|| Lost::Type(path.clone(), old_types))
    }
}

/// `None` if no alternative of the container declares the field.
fn field_in<'a>(api: &Assessment<'a>, container: Place<'a>, step: &Step) -> Option<Place<'a>> {
    let shapes = &api.spec.shapes;
    let shape = shapes.child(container.shape, step);
    if !shapes.facts(shape).is_declared_somewhere {
        return None;
    }
    let declared = shapes.declarations(container.shape, step).first().map(|declaration| declaration.property);
    Some(Place { shape, schema: declared.unwrap_or(container.schema) })
}
