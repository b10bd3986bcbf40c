//! Compares the JSON bodies of two versions of a response.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{AddedTypes, FieldComparison, Schema, SchemaPair};
use super::loss::{Loss, LostPromise};
use crate::model::assess::{BodyVerdict, ResponseGroup};
use crate::model::catalog::{FieldPath, FieldRole};
use crate::model::diff::majority::mismatched_fields;
use crate::model::spec::{Media, Shape, Spec};

pub struct BodyComparison<'a> {
    fields: FieldComparison<'a>,
    /// Many responses share their schemas, and each pair of schemas is compared once.
    cache: FxHashMap<CacheKey, Vec<Loss<'a>>>,
}

#[derive(PartialEq, Eq, Hash)]
struct CacheKey {
    old: Shape,
    new: Shape,
    added_types: AddedTypes,
}

impl<'a> BodyComparison<'a> {
    pub fn new(old: &'a Spec<'a>, new: &'a Spec<'a>) -> Self {
        Self {
            fields: FieldComparison::new(old, new),
            cache: FxHashMap::default(),
        }
    }

    pub fn losses(&mut self, old: &ResponseGroup<'a>, new: &ResponseGroup<'a>) -> Vec<Loss<'a>> {
        let Some(old_body) = json_bodies(old).next() else {
            return Vec::new();
        };
        // `check` asks for the envelope, so giving it to a response must not count as a break.
        let lacked_envelope = old.verdict.is_wrong() || old.verdict == BodyVerdict::OtherEnvelope;
        let has_gained_envelope = lacked_envelope && new.verdict == BodyVerdict::Envelope;
        if has_gained_envelope || new.definition.hides_body || new.is_head() {
            return Vec::new();
        }
        let Some(new_body) = matching_body(new, old_body.media) else {
            return vec![Loss {
                lost: LostPromise::Body,
                published_at: old_body.schema.node,
                place: new.definition.node,
            }];
        };

        let schemas = SchemaPair {
            old: old_body.schema,
            new: new_body.schema,
        };
        let mut losses = self.field_losses(old, new, schemas).to_vec();
        allow_corrected_types(&mut losses, old);
        if let Some(loss) = lost_media_type(old_body.media, new) {
            losses.push(loss);
        }
        losses
    }

    fn field_losses(
        &mut self,
        old: &ResponseGroup<'a>,
        new: &ResponseGroup<'a>,
        schemas: SchemaPair<'a>,
    ) -> &[Loss<'a>] {
        let added_types = if has_new_slug(old, new) {
            AddedTypes::Allowed
        } else {
            AddedTypes::Breaking
        };
        let key = CacheKey {
            old: schemas.old.shape,
            new: schemas.new.shape,
            added_types,
        };
        self.cache
            .entry(key)
            .or_insert_with(|| self.fields.losses(schemas, slug_path(old), added_types))
    }
}

struct JsonBody<'a> {
    media: &'a Media<'a>,
    schema: Schema<'a>,
}

/// The response's JSON bodies that have a schema.
fn json_bodies<'a>(response: &ResponseGroup<'a>) -> impl Iterator<Item = JsonBody<'a>> {
    response.definition.media.iter().filter_map(|media| {
        if !media.media_type.admits_json() {
            return None;
        }
        let written = media.schema?;
        let schema = Schema {
            node: written.node,
            shape: written.shape,
        };
        Some(JsonBody { media, schema })
    })
}

/// The JSON body with the same media type as `old`, or else the first one.
fn matching_body<'a>(response: &ResponseGroup<'a>, old: &Media<'a>) -> Option<JsonBody<'a>> {
    let same = json_bodies(response).find(|body| body.media.media_type == old.media_type);
    same.or_else(|| json_bodies(response).next())
}

fn has_new_slug<'a>(old: &ResponseGroup<'a>, new: &ResponseGroup<'a>) -> bool {
    let old_slugs: FxHashSet<&str> = old.all_slugs().map(|slug| slug.name()).collect();
    new.all_slugs().any(|slug| !old_slugs.contains(slug.name()))
}

fn slug_path<'r>(response: &'r ResponseGroup<'_>) -> Option<&'r FieldPath> {
    response.bodies.first()?.envelope.path_of(FieldRole::Slug)
}

/// A field that did not fit the envelope may change its type, since `check` asks for just that.
fn allow_corrected_types(losses: &mut Vec<Loss<'_>>, old: &ResponseGroup<'_>) {
    if losses.is_empty() {
        return;
    }
    let mismatched = mismatched_fields(old);
    losses.retain(|loss| match &loss.lost {
        LostPromise::Type { path, .. } => !mismatched.contains(path),
        _ => true,
    });
}

fn lost_media_type<'a>(old: &Media<'a>, new: &ResponseGroup<'a>) -> Option<Loss<'a>> {
    let mut new_media = new.definition.media.iter();
    if new_media.any(|media| media.media_type.overlaps(&old.media_type)) {
        return None;
    }
    Some(Loss {
        lost: LostPromise::MediaType(old.media_type.clone()),
        published_at: old.named_at,
        place: new.definition.node,
    })
}
