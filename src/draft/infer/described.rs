//! Finds the codes that a spec's descriptions list, for a draft.

use rustc_hash::FxHashSet;

use crate::model::assess::{Assessment, BodyVerdict, ResponseGroup};
use crate::model::catalog::{Envelope, FieldRole, Types};
use crate::model::spec::{ListedCode, codes_in_error_sections, listed_codes, sounds_like_error};

/// Those of the responses' descriptions, each with its response's status unless it has its own.
pub fn codes_of_responses(api: &Assessment<'_>, envelope: &Envelope) -> Vec<ListedCode> {
    let mut codes = Vec::new();
    let mut seen = FxHashSet::default();
    for response in api.responses() {
        let Some(description) = response.definition.description else {
            continue;
        };
        if !response.has_main_envelope || response.verdict == BodyVerdict::OtherEnvelope {
            continue;
        }
        if !seen.insert((description, response.status)) {
            continue;
        }
        for mut listed in listed_codes(description.text()) {
            if listed.statuses.is_empty() {
                listed.statuses.extend(response.status.exact());
            }
            codes.push(listed);
        }
    }
    if !fit_the_slug_field(&codes, envelope) || are_names_of_fields(&codes, api) {
        return Vec::new();
    }
    codes
}

/// Those of the slug field's description and of `info.description`.
pub fn codes_of_the_api(api: &Assessment<'_>, envelope: &Envelope) -> Vec<ListedCode> {
    let mut codes = Vec::new();
    // Where every response lists its slugs, a table can add nothing but mistakes.
    let is_open = api
        .responses()
        .any(|response| response.allows_any_slug && response.verdict == BodyVerdict::Envelope)
        || !api.responses().any(ResponseGroup::matches_main_envelope);
    if is_open && let Some(description) = api.spec.description() {
        codes = codes_in_error_sections(description);
        codes.retain(|listed| {
            envelope
                .fields
                .iter()
                .all(|field| field.path.name() != listed.code)
        });
        if !fit_the_slug_field(&codes, envelope) || are_names_of_fields(&codes, api) {
            codes.clear();
        }
    }
    let Some(path) = envelope.path_of(FieldRole::Slug) else {
        return codes;
    };
    let shapes = &api.spec.shapes;
    let mut read = FxHashSet::default();
    let mut seen = FxHashSet::default();
    for body in api.responses().flat_map(|response| &response.bodies) {
        let field = shapes.walk(body.shape, path.steps());
        if !shapes.facts(field).is_closed
            && seen.insert(field)
            && let Some(description) = shapes.description(field)
            && read.insert(description)
        {
            codes.extend(listed_codes(description.text()));
        }
    }
    codes
}

fn fit_the_slug_field(codes: &[ListedCode], envelope: &Envelope) -> bool {
    if envelope.path_of(FieldRole::Slug).is_none() {
        return false;
    }
    let takes_text = envelope
        .slug_field()
        .is_none_or(|field| field.types.includes(Types::STRING));
    takes_text
        || codes
            .iter()
            .all(|listed| listed.code.parse::<i64>().is_ok())
}

/// A list of what is wrong with each field of a request looks just like a list of codes.
fn are_names_of_fields(codes: &[ListedCode], api: &Assessment<'_>) -> bool {
    if codes.is_empty() || codes.iter().any(|listed| sounds_like_error(&listed.code)) {
        return false;
    }
    let document = api.spec.resolver.root().document;
    let mut names = FxHashSet::default();
    for properties in document.find_all("properties") {
        names.extend(properties.entries().map(|(name, _)| name.text()));
    }
    names.extend(document.find_all("name").map(|name| name.text()));
    let known = codes
        .iter()
        .filter(|listed| names.contains(listed.code.as_str()));
    known.count() * 2 > codes.len()
}
