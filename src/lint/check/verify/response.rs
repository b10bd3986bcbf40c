//! Checks one recorded error response against a catalog.

use super::free_text::body_without_free_text;
use crate::lint::check::run_rules::{RuleViolation, run_rules};
use crate::lint::rules::Input;
use crate::lint::selection::Selection;
use crate::model::assess::{Assessment, body_mismatches};
use crate::model::catalog::{Catalog, Envelope, ErrorDefinition, Scope, Selectable};
use crate::model::http::{Status, StatusKey};
use crate::model::resolve::{DocumentStore, NoFiles, Resolver};
use crate::model::spec::{Media, Spec};
use crate::model::traffic::{Body, Exchange};

pub struct ErrorResponse<'r> {
    pub exchange: &'r Exchange,
    pub status: Status,
    /// What selectors are matched with: its operation if that is known, or else its request.
    pub selectable: &'r dyn Selectable,
}

/// What the check of a response has shown, beside its violations.
#[derive(Default)]
pub struct Judgement {
    /// Those that its body names, known to the catalog or not.
    pub slugs: Vec<String>,
    /// Whether it names a slug that the rules checked.
    pub has_checked_slug: bool,
    pub is_checked_in_full: bool,
}

impl ErrorResponse<'_> {
    /// Makes a spec of the one response, so that the very rules of `check` can run on it.
    pub fn judge(
        &self,
        catalog: &Catalog,
        selection: &Selection,
        receive: &mut dyn FnMut(RuleViolation<'_>),
    ) -> Judgement {
        let exchange = self.exchange;
        let Some(headers) = exchange.header_document() else {
            return Judgement::default();
        };
        let scope = catalog.scope(self.selectable);
        let store = DocumentStore::with_capacity(1);
        let resolver = Resolver::new(&store, &headers, &NoFiles, &[]);
        let other = catalog
            .policies
            .other_envelope(StatusKey::Exact(self.status));
        let spec = exchange.as_spec(self.status, &resolver, |media_type| {
            let mut envelopes = scope.envelopes.iter();
            envelopes.any(|envelope| envelope.accepts(media_type))
                || other.is_some_and(|other| other.value.accepts(media_type))
        });
        let api = Assessment::of_recording(catalog, &spec, self.selectable);
        if let Some(body) = body_without_free_text(&api).map(Body::Text)
            && body != exchange.body
        {
            let exchange = &Exchange {
                body,
                ..exchange.clone()
            };
            return ErrorResponse { exchange, ..*self }.judge(catalog, selection, receive);
        }

        let errors = named_errors(&api);
        // One of the catalog's slugs shows that the main envelope is the right one.
        let is_envelope_in_doubt = errors.is_empty() && may_have_another_envelope(&scope, &spec);
        for found in run_rules(selection, Input::Recording(&api)) {
            if !is_envelope_in_doubt || found.rule.ignores_the_body {
                receive(found);
            }
        }
        if is_envelope_in_doubt {
            return Judgement::default();
        }
        Judgement {
            slugs: named_slugs(&api),
            has_checked_slug: api.count_responses_with_slugs() > 0,
            is_checked_in_full: !self.is_too_little_recorded(&scope, &api, &errors),
        }
    }

    /// Whether the recording lacks a body, the headers, or a part of the request that a check needs.
    fn is_too_little_recorded(
        &self,
        scope: &Scope<'_>,
        api: &Assessment<'_>,
        errors: &[&ErrorDefinition],
    ) -> bool {
        let exchange = self.exchange;
        let method = self.selectable.method();
        let is_head = method.is_some_and(|method| method.as_str() == "HEAD");
        let lacks_body =
            exchange.body == Body::NotRecorded && !scope.envelopes.is_empty() && !is_head;
        let lacks_headers = exchange.headers.is_none() && api.has_required_headers();
        let lacks_request = errors
            .iter()
            .any(|error| error.allows(self.selectable).is_none());
        lacks_body || lacks_headers || lacks_request
    }
}

fn named_slugs(api: &Assessment<'_>) -> Vec<String> {
    let mut slugs = Vec::new();
    for response in api.all_responses() {
        let names = response.all_slugs().filter_map(|slug| slug.slug);
        slugs.extend(names.map(str::to_owned));
    }
    slugs
}

fn named_errors<'a>(api: &Assessment<'a>) -> Vec<&'a ErrorDefinition> {
    let mut errors = Vec::new();
    for response in api.all_responses() {
        errors.extend(response.all_slugs().filter_map(|slug| slug.error));
    }
    errors
}

/// Whether an entry under `operations` that cannot be decided for this request gives an envelope
/// that the body has.
fn may_have_another_envelope(scope: &Scope<'_>, spec: &Spec<'_>) -> bool {
    for envelopes in &scope.possible_envelopes {
        // `envelope: none` takes any body.
        if envelopes.is_empty() {
            return true;
        }
        for media in spec.responses.iter().flat_map(|response| &response.media) {
            if envelopes
                .iter()
                .any(|envelope| has_envelope(media, envelope))
            {
                return true;
            }
        }
    }
    false
}

fn has_envelope(media: &Media<'_>, envelope: &Envelope) -> bool {
    envelope.accepts(&media.media_type)
        && media
            .examples
            .iter()
            .all(|body| body_mismatches(*body, &envelope.fields, envelope).is_empty())
}
