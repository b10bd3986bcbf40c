//! Turns an inferred envelope into a draft, a catalog, or words for the user.

use super::envelope::{InferredEnvelope, infer_envelope};
use super::survey::Survey;
use crate::draft::document::Draft;
use crate::model::catalog::{Catalog, Envelope};
use crate::model::spec::Spec;
use crate::text::words::{quote, quoted_list};

/// Stands in for the catalog of specs that have none. It asks for the envelope and nothing else.
pub struct InferredCatalog {
    /// Without an envelope it checks no body.
    pub catalog: Catalog,
    /// Completes "the spec was checked without a catalog, …".
    pub description: String,
    /// Whether the spec never says `required`, and so has not departed from anything.
    pub guessed_required: bool,
    /// What it asks for, as a draft writes it. Two with the same text judge a spec alike.
    pub text: String,
}

/// What a spec without a catalog is read through.
pub fn catalog_of_spec<'a>(spec: &'a Spec<'a>) -> Catalog {
    InferredCatalog::of(Survey::of(spec)).catalog
}

impl InferredCatalog {
    pub fn of(survey: Survey) -> Self {
        if let Some(inferred) = envelope_to_check(survey) {
            let mut draft = Draft::from(&inferred);
            draft.envelope_remarks.clear();
            // An envelope that no catalog can express is as good as none. The spec is not at fault.
            if let Ok(catalog) = draft.to_catalog() {
                return Self {
                    // It is written in no file, so no finding may point into it.
                    catalog: catalog.unwritten(),
                    description: describe(&inferred),
                    guessed_required: inferred.guessed_required,
                    text: draft.envelopes_as_yaml(),
                };
            }
        }
        Self {
            catalog: Catalog::default(),
            description:
                "and no envelope prevails in it, so what its error bodies hold was not checked"
                    .to_owned(),
            guessed_required: false,
            text: String::new(),
        }
    }
}

/// Examples are enough for a draft that a person reads. To fail a build, they must also show codes.
fn envelope_to_check(mut survey: Survey) -> Option<InferredEnvelope> {
    let inferred = infer_envelope(&survey)?;
    if inferred.has_majority() && (inferred.is_declared || inferred.has_codes) {
        return Some(inferred);
    }
    survey.drop_bodies_without_schema();
    infer_envelope(&survey).filter(|inferred| inferred.has_majority() && inferred.is_declared)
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
            stock_bodies: inferred.stock_bodies.clone(),
            health_checks: inferred.health_checks.clone(),
            ..Self::default()
        }
    }
}

fn describe(inferred: &InferredEnvelope) -> String {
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
