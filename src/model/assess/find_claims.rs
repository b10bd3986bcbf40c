//! The last step: finds what a response says that its status, title and retry fields hold.

use rustc_hash::FxHashMap;

use super::body::{Body, BodyVerdict, ExampleValue};
use super::claim::FieldClaim;
use super::examples::values_with_slugs;
use super::occurrence::NO_SLUG;
use super::response_group::ResponseGroup;
use super::shared_values::SharedValues;
use crate::model::catalog::{Catalog, ErrorDefinition, FieldPath, FieldRole};
use crate::model::spec::{Shapes, StatedValue};
use crate::text::syntax::Node;

pub(super) fn find_claims<'a>(
    catalog: &'a Catalog,
    shapes: &Shapes<'a>,
    shared: &SharedValues<'a>,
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
                    response,
                    body,
                    role,
                    path,
                };
                field.read_schema(shared, &mut claims);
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
        return response.returned_errors.iter().copied().map(Some).collect();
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
    response: &'s ResponseGroup<'a>,
    body: &'s Body<'a>,
    role: FieldRole,
    path: &'a FieldPath,
}

/// For each example on the field's own schema, the errors whose branch of the body has it.
type ExampleOwners<'a> = FxHashMap<Node<'a>, Vec<&'a ErrorDefinition>>;

impl<'a> FieldReader<'_, 'a> {
    /// The schema's `const` and `enum`, and then the examples that are written in the schema.
    fn read_schema(&self, shared: &SharedValues<'a>, claims: &mut Vec<FieldClaim<'a>>) {
        let mut examples = self.body.analysis.example_values[self.role].clone();
        examples.retain(|example| {
            !shared.is_illustration(self.body.envelope, self.role, example.stated)
        });
        let facts = self.shapes.facts_at(self.body.shape, self.path.steps());
        if examples.is_empty() && facts.values.is_empty() {
            return;
        }
        let owners = self.read_branches(claims);
        for example in examples {
            let is_on_the_field = example.depth == self.path.steps().len();
            if is_on_the_field {
                if let Some(errors) = owners.get(&example.example) {
                    claims.push(self.claim(vec![example.stated], errors.clone()));
                }
            } else if !facts.is_closed && self.is_about_this_response(&example) {
                claims.extend(self.claim_beside_slug(example.stated, example.slug));
            }
        }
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

    /// An example with a slug that the response does not pair comes from a base schema.
    fn is_about_this_response(&self, example: &ExampleValue<'a>) -> bool {
        let Some(slug) = example.slug else {
            return true;
        };
        self.response
            .slugs()
            .any(|named| named.is_paired && named.stated.text() == slug)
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
                claims.extend(self.claim_beside_slug(found.stated, found.slug));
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
