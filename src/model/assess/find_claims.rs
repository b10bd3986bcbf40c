//! The last step: finds what a response says that its status, title and retry fields hold.

use rustc_hash::{FxHashMap, FxHashSet};

use super::body::{Body, BodyVerdict, ExampleValue, SlugBeside};
use super::claim::FieldClaim;
use super::examples::values_with_slugs;
use super::illustrations::{Illustrations, Sample};
use super::occurrence::NO_SLUG;
use super::offered_samples::Offer;
use super::response_group::ResponseGroup;
use crate::model::catalog::{Catalog, ErrorDefinition, FieldPath, FieldRole};
use crate::model::resolve::Cost;
use crate::model::spec::{Shapes, StatedValue};
use crate::text::syntax::Node;

pub(super) fn find_claims<'a>(
    catalog: &'a Catalog,
    shapes: &Shapes<'a>,
    illustrations: &Illustrations<'a>,
    response: &ResponseGroup<'a>,
) -> Vec<FieldClaim<'a>> {
    let mut claims = claims_of_retry_extension(response);
    if response.verdict != BodyVerdict::Envelope {
        return claims;
    }
    for body in response
        .bodies
        .iter()
        .filter(|body| !body.fit().is_other_schema)
    {
        for (role, path) in &body.envelope.role_paths {
            if let Some(path) = path
                && role != FieldRole::Slug
            {
                let field = FieldReader {
                    catalog,
                    shapes,
                    illustrations,
                    response,
                    body,
                    role,
                    path,
                };
                field.read_schema(&mut claims);
                field.read_examples(&mut claims);
            }
        }
    }
    claims
}

/// `x-retryable` speaks of each of the response's errors.
fn claims_of_retry_extension<'a>(response: &ResponseGroup<'a>) -> Vec<FieldClaim<'a>> {
    let mut claims = Vec::new();
    if let Some(flag) = response.definition.retryable
        && flag.scalar().is_some()
    {
        for error in subjects(response, FieldRole::Retryable) {
            claims.push(FieldClaim {
                role: FieldRole::Retryable,
                values: vec![StatedValue::of_node(flag)],
                errors: Vec::from_iter(error),
            });
        }
    }
    claims
}

/// What a response's claims are about: each returned error, or `None` for the response as a whole.
fn subjects<'a>(response: &ResponseGroup<'a>, role: FieldRole) -> Vec<Option<&'a ErrorDefinition>> {
    if !response.returned_errors.is_empty() {
        // `default` or a range may name an error whose status the operation declares itself.
        let errors = response.returned_errors.iter().copied();
        return errors
            .filter(|error| response.could_return(error))
            .map(Some)
            .collect();
    }
    // A response that names only wrong errors has its finding already, and only its status field
    // can still be checked.
    let names_only_wrong_errors =
        !response.allows_any_slug && response.slugs().any(|slug| slug.error.is_some());
    if names_only_wrong_errors && role != FieldRole::Status {
        return Vec::new();
    }
    vec![None]
}

/// Reads what one body says of one field.
struct FieldReader<'s, 'a> {
    catalog: &'a Catalog,
    shapes: &'s Shapes<'a>,
    illustrations: &'s Illustrations<'a>,
    response: &'s ResponseGroup<'a>,
    body: &'s Body<'a>,
    role: FieldRole,
    path: &'a FieldPath,
}

/// For each example on the field's own schema, the errors whose branch of the body has it.
type ExampleOwners<'a> = FxHashMap<Node<'a>, Vec<&'a ErrorDefinition>>;

impl<'s, 'a> FieldReader<'s, 'a> {
    /// The schema's `const` and `enum`, and then the examples that are written in the schema.
    fn read_schema(&self, claims: &mut Vec<FieldClaim<'a>>) {
        let paired: FxHashSet<&str> = self.paired_slugs();
        let examples = self.own_samples(&paired);
        let facts = self.shapes.facts_at(self.body.shape, self.path.steps());
        if examples.is_empty() && facts.values.is_empty() {
            return;
        }
        let owners = self.read_branches(claims);
        for example in examples {
            let slug = example.slug.map(SlugBeside::text);
            let has_paired_slug = slug.is_some_and(|slug| paired.contains(slug));
            let is_on_the_field = example.depth == self.path.steps().len();
            if is_on_the_field {
                match owners.get(&example.example) {
                    Some(_) if has_paired_slug => {
                        claims.extend(self.claim_beside_slug(example.stated, slug))
                    }
                    Some(errors) => claims.push(self.claim(vec![example.stated], errors.clone())),
                    None => {}
                }
            } else if !facts.is_closed && (has_paired_slug || slug.is_none()) {
                // An example with a slug that the response does not pair comes from a base schema.
                claims.extend(self.claim_beside_slug(example.stated, slug));
            }
        }
    }

    /// As bodies write them. Left empty where no sample would ask.
    fn paired_slugs(&self) -> FxHashSet<&'a str> {
        if self.body.analysis.example_values[self.role].is_empty() {
            return FxHashSet::default();
        }
        let paired = self.response.slugs().filter(|slug| slug.is_paired);
        paired.map(|slug| slug.stated.text()).collect()
    }

    /// Many errors have the same retry flag, so a value that several statuses share still counts
    /// where it is written beside the response's own slug.
    fn own_samples(&self, paired: &FxHashSet<&str>) -> Vec<&'s ExampleValue<'a>> {
        let values = &self.body.analysis.example_values[self.role];
        let count = values.len() + self.body.analysis.example_values[FieldRole::Slug].len();
        if values.is_empty() || !self.response.budget.spend(count, Cost::Visit) {
            return Vec::new();
        }
        let offer = Offer::of(self.response, self.body);
        let mut samples = self.illustrations.own_samples(self.body, self.role, offer);
        if offer.overrides[self.role] {
            return samples;
        }
        let known: FxHashSet<Node<'a>> = samples.iter().map(|sample| sample.stated.value).collect();
        let own_slugs = self
            .illustrations
            .own_samples(self.body, FieldRole::Slug, offer);
        let own_slugs: FxHashSet<Node<'a>> =
            own_slugs.iter().map(|slug| slug.stated.value).collect();
        for value in values {
            let is_beside_own_slug = match value.slug {
                Some(SlugBeside::Constant(slug)) => paired.contains(slug.text()),
                Some(SlugBeside::Sample(slug)) => own_slugs.contains(&slug),
                None => false,
            };
            if is_beside_own_slug
                && !value.is_overridden
                && !known.contains(&value.stated.value)
                && self.can_be_meant(value)
            {
                samples.push(value);
            }
        }
        samples
    }

    /// One title or status for all errors is a placeholder. And a schema that serves several statuses
    /// of one error can show only one of them.
    fn can_be_meant(&self, value: &ExampleValue<'a>) -> bool {
        if self.role == FieldRole::Retryable {
            return true;
        }
        let slug = value
            .slug
            .and_then(|slug| self.body.envelope.slug_format.extract(slug.text()));
        let has_one_status = slug
            .and_then(|slug| self.catalog.error(slug))
            .is_some_and(|error| error.statuses.len() == 1);
        has_one_status
            && self.illustrations.differs_by_status(Sample {
                body: self.body,
                role: self.role,
                value,
            })
    }

    /// Adds the values that each error's own branch of the schema allows.
    fn read_branches(&self, claims: &mut Vec<FieldClaim<'a>>) -> ExampleOwners<'a> {
        let mut owners = ExampleOwners::default();
        for error in subjects(self.response, self.role) {
            let branch = self.body.branch_for(self.shapes, error, self.path);
            let facts = self
                .shapes
                .facts_at(branch.shape, &self.path.steps()[branch.depth..]);
            if facts.is_closed && !facts.values.is_empty() {
                let values = facts
                    .values
                    .iter()
                    .copied()
                    .map(StatedValue::of_node)
                    .collect();
                claims.push(self.claim(values, Vec::from_iter(error)));
            }
            // Where the schema allows one value only, an example adds nothing.
            if !facts.is_closed || facts.values.len() > 1 {
                for example in facts.examples.iter() {
                    owners.entry(*example).or_default().extend(error);
                }
            }
        }
        owners
    }

    /// The media type's examples.
    fn read_examples(&self, claims: &mut Vec<FieldClaim<'a>>) {
        let slug_path = self
            .body
            .envelope
            .path_of(FieldRole::Slug)
            .map(FieldPath::steps);
        for example in &self.body.media.examples {
            for found in values_with_slugs(*example, self.path.steps(), slug_path) {
                claims.extend(self.claim_beside_slug(found.stated, found.slug.map(Node::text)));
            }
        }
    }

    /// A value in an example is about the error that the example names. If that slug is unknown or
    /// misplaced, it has its finding already, and only the status field can still be checked.
    fn claim_beside_slug(
        &self,
        value: StatedValue<'a>,
        slug: Option<&str>,
    ) -> Option<FieldClaim<'a>> {
        let checks_slugs = self.response.has_main_envelope && self.catalog.has_errors();
        let slug = match slug {
            Some(slug) if checks_slugs && slug != NO_SLUG => slug,
            _ => return Some(self.claim(vec![value], Vec::new())),
        };
        let slug = self.body.envelope.slug_format.extract(slug);
        let error = slug.and_then(|slug| self.catalog.error(slug));
        let is_status = self.role == FieldRole::Status;
        let can_be_checked = match error {
            Some(error) => error.fits(self.response.status) || (is_status && self.pairs(error)),
            None => is_status,
        };
        if !can_be_checked {
            return None;
        }
        Some(self.claim(vec![value], Vec::from_iter(error)))
    }

    fn pairs(&self, error: &ErrorDefinition) -> bool {
        self.response
            .pairings()
            .any(|pairing| pairing.error.place == error.place)
    }

    fn claim(
        &self,
        values: Vec<StatedValue<'a>>,
        errors: Vec<&'a ErrorDefinition>,
    ) -> FieldClaim<'a> {
        FieldClaim {
            role: self.role,
            values,
            errors,
        }
    }
}
