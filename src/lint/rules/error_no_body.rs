//! An error response without a body. The fix gives it the schema that most other responses have.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::shared::other_envelope::mention_both;
use super::shared::wording::Wording;
use super::{Check, Report, Rule};
use crate::model::assess::{Assessment, Body, BodyVerdict, ResponseGroup};
use crate::model::catalog::FieldRole;
use crate::model::resolve::reference;
use crate::model::spec::Patch;
use crate::text::syntax::Node;

pub static RULE: Rule = Rule::new(
    "error-no-body",
    include_str!("../../../rules/error-no-body/rule.md"),
    &[Check::Responses(check)],
)
.with_fix();

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    if !api.responses().any(has_no_body) {
        return;
    }
    let fixer = Fixer::new(api);
    for response in api.responses().filter(|response| has_no_body(response)) {
        let mut violation = Wording::of(api)
            .no_body(response.status)
            .in_response(response);
        if let Some(envelope) = response.envelopes.first() {
            violation = violation.cite("the envelope", api.catalog, envelope.place);
        }
        if let Some(fixer) = &fixer
            && let Some(edit) = fixer.add_body(api, response)
        {
            violation = violation.with_fix("Refer to the spec's envelope schema", vec![edit]);
        }
        report.add(
            response.definition.node,
            mention_both(violation, api, response),
        );
    }
}

fn has_no_body(response: &ResponseGroup<'_>) -> bool {
    response.verdict == BodyVerdict::NoBody
}

struct Fixer<'s, 'a> {
    model: Model<'s, 'a>,
    /// The responses that the model's schema does not suit in every one of their uses.
    unfixable: FxHashSet<Node<'a>>,
}

/// A schema to refer to, and the first response that does.
struct Model<'s, 'a> {
    schema: Node<'a>,
    response: &'s ResponseGroup<'a>,
    uses: usize,
}

impl<'s, 'a> Fixer<'s, 'a> {
    /// `None` if the spec has no schema to refer to.
    fn new(api: &'s Assessment<'a>) -> Option<Self> {
        let model = most_used_model(api)?;
        let mut unfixable = FxHashSet::default();
        for response in api.responses() {
            // HEAD, for one, may share a response that is rightly without a body.
            if !has_no_body(response) || !model.suits(api, response) {
                unfixable.insert(response.definition.node);
            }
        }
        Some(Self { model, unfixable })
    }

    fn add_body(&self, api: &Assessment<'a>, response: &ResponseGroup<'a>) -> Option<Patch<'a>> {
        let definition = response.definition;
        if self.unfixable.contains(&definition.node) {
            return None;
        }
        let like = &self.model.response.bodies[0];
        let media = definition
            .media
            .iter()
            .find(|media| like.envelope.accepts(&media.media_type));
        api.spec
            .patch_body(definition, media, &like.media.media_type, self.model.schema)
    }
}

/// Of two that are used equally often, the first.
fn most_used_model<'s, 'a>(api: &'s Assessment<'a>) -> Option<Model<'s, 'a>> {
    let mut models: IndexMap<Node<'a>, Model<'s, 'a>, FxBuildHasher> = IndexMap::default();
    for response in api.responses() {
        if let Some(schema) = general_envelope_schema(api, response) {
            let model = models.entry(schema).or_insert(Model {
                schema,
                response,
                uses: 0,
            });
            model.uses += response.uses.len();
        }
    }
    models.into_values().rev().max_by_key(|model| model.uses)
}

/// The schema that a response refers to, if it is exactly the envelope and fits any error.
fn general_envelope_schema<'a>(
    api: &Assessment<'a>,
    response: &ResponseGroup<'a>,
) -> Option<Node<'a>> {
    if !response.matches_main_envelope() {
        return None;
    }
    let body = &response.bodies[0];
    let fit = body.fit();
    let is_exact =
        fit.mismatches.is_empty() && fit.not_required.is_empty() && fit.problems.is_empty();
    let is_for_certain_slugs = !response.allows_any_slug && response.pairs_a_slug();
    if !is_exact || is_for_certain_slugs || limits_a_field_beside_the_slug(api, body) {
        return None;
    }
    // A broken reference is among the problems, which were ruled out above.
    api.spec.resolver.target(reference(body.schema)?).ok()
}

/// Such as `status: { const: 404 }`.
fn limits_a_field_beside_the_slug<'a>(api: &Assessment<'a>, body: &Body<'a>) -> bool {
    for (role, path) in &body.envelope.role_paths {
        if let Some(path) = path
            && role != FieldRole::Slug
            && api.spec.shapes.facts_at(body.shape, path.steps()).is_closed
        {
            return true;
        }
    }
    false
}

impl<'a> Model<'_, 'a> {
    /// Whether the schema would leave nothing to report under the response's status.
    fn suits(&self, api: &Assessment<'a>, response: &ResponseGroup<'a>) -> bool {
        let policies = &api.catalog.policies;
        let status = response.status;
        let errors = api.catalog.errors_under(status);
        let needs_extra_fields = !policies.fields(status).is_empty()
            || errors
                .iter()
                .any(|error| !error.fields(policies, status).is_empty());
        if !response.has_main_envelope || needs_extra_fields {
            return false;
        }
        if !api.catalog.has_errors() {
            return true;
        }
        !errors.is_empty() && (self.response.allows_any_slug || self.has_slugs_for(response))
    }

    /// Whether the catalog knows all of the schema's slugs, and one has the response's status.
    fn has_slugs_for(&self, response: &ResponseGroup<'a>) -> bool {
        let mut has_fitting_slug = false;
        for slug in self.response.slugs() {
            let Some(error) = slug.error else {
                return false;
            };
            has_fitting_slug |= error.fits(response.status);
        }
        has_fitting_slug
    }
}
