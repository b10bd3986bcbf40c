//! How exports tell of the bodies that a framework or a gateway sends.

use crate::model::catalog::{Catalog, Envelope, OtherEnvelope};

/// A sentence for each entry under `statuses` that has an `other_envelope`. Backticks mark code.
pub fn sentences(catalog: &Catalog) -> Vec<String> {
    let mut policies = Vec::from_iter(catalog.policies.all());
    policies.sort_by_key(|policy| *policy.range.start());
    let mut sentences = Vec::new();
    for policy in policies {
        if let Some(other) = &policy.other_envelope
            && let Some(key) = catalog.node_at(policy.place)
        {
            let statuses = key.text().to_uppercase();
            sentences.push(format!("A {statuses} response {}.", describe(&other.value)));
        }
    }
    sentences
}

/// Completes "A response …".
pub fn describe(other: &OtherEnvelope) -> String {
    let OtherEnvelope::OneOf(envelopes) = other else {
        return "may instead have any other body, or none".to_owned();
    };
    let bodies: Vec<String> = envelopes.iter().map(describe_body).collect();
    format!(
        "may instead have {}. Such a body names no slug",
        bodies.join("; or ")
    )
}

fn describe_body(envelope: &Envelope) -> String {
    let media_type = envelope.main_media_type();
    if envelope.fields.is_empty() {
        return format!("any body as `{media_type}`");
    }
    format!(
        "a body with {}, as `{media_type}`",
        envelope.describe_fields()
    )
}
