//! Turns an inferred envelope into a draft, a catalog, or words for the user.

use super::envelope::{InferredEnvelope, majority_envelope};
use crate::draft::document::Draft;
use crate::model::catalog::{Catalog, Envelope};
use crate::model::spec::Spec;
use crate::text::words::{quote, quoted_list};

/// What a spec without a catalog is read through.
pub fn catalog_of_spec<'a>(spec: &'a Spec<'a>) -> Catalog {
    catalog_of(majority_envelope(&[spec]).as_ref())
}

/// A catalog that asks for the envelope and nothing else. Without an envelope it checks no body.
pub fn catalog_of(inferred: Option<&InferredEnvelope>) -> Catalog {
    let Some(inferred) = inferred else {
        return Catalog::default();
    };
    match Draft::from(inferred).to_catalog() {
        // It is written in no file, so no finding may point into it.
        Ok(catalog) => catalog.unwritten(),
        // An envelope that no catalog can express is as good as none. The spec is not at fault.
        Err(_) => Catalog::default(),
    }
}

impl From<&InferredEnvelope> for Draft {
    fn from(inferred: &InferredEnvelope) -> Self {
        let mut envelope_remarks = vec![format!(
            "The shape of {} of the {} error bodies in the spec.",
            inferred.matching_bodies, inferred.all_bodies
        )];
        if inferred.guessed_required {
            let remark = "Guess: the fields without `?` look essential, though the spec does not \
                require them all.";
            envelope_remarks.push(remark.to_owned());
        }
        Self {
            envelope: inferred.envelope.clone(),
            envelope_remarks,
            oauth_paths: inferred.oauth_paths.clone(),
            ..Self::default()
        }
    }
}

/// Completes "the spec was checked without a catalog, …".
pub fn describe(inferred: Option<&InferredEnvelope>) -> String {
    let Some(inferred) = inferred else {
        return "and no envelope prevails in it, so what its error bodies hold was not checked"
            .to_owned();
    };
    format!(
        "against the envelope of {} of its {} error bodies: {}",
        inferred.matching_bodies,
        inferred.all_bodies,
        envelope_name(&inferred.envelope)
    )
}

/// Its preset, or else its required fields, or else all its fields.
fn envelope_name(envelope: &Envelope) -> String {
    if let Some(preset) = envelope.preset {
        return quote(preset);
    }
    let mut fields: Vec<_> = envelope.fields.iter().collect();
    if fields.iter().any(|field| field.required) {
        fields.retain(|field| field.required);
    }
    quoted_list(fields.iter().map(|field| &field.path), "and")
}
