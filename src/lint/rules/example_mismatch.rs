//! An example, or a recorded body, that is not what the catalog promises.

use rustc_hash::FxHashSet;

use super::shared::other_envelope::mention_both;
use super::shared::wording::Wording;
use super::{Check, Report, Rule, Violation};
use crate::lint::severity::Severity;
use crate::model::assess::{
    Assessment, Body, BodyMismatch, BodyVerdict, Origin, ResponseGroup, body_mismatches,
};
use crate::model::catalog::{ErrorDefinition, Field, FieldRole, Types};
use crate::model::http::StatusKey;
use crate::model::spec::StatedValue;
use crate::text::syntax::Node;
use crate::text::words::quote;

// A wrong example misleads, but a wrong response breaks a client.
pub static RULE: Rule = Rule::new(
    "example-mismatch",
    include_str!("../../../rules/example-mismatch/rule.md"),
    &[
        Check::Responses(check_media_examples),
        Check::Spec(check_schema_examples),
        Check::Spec(check_slugs),
    ],
)
.with_severity_in_verify(Severity::Error);

fn check_media_examples<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for response in api.responses() {
        for body in bodies_with_envelope(response) {
            for &value in &body.media.examples {
                let example = Example {
                    api,
                    response,
                    body,
                    value,
                };
                example.check(report);
            }
        }
    }
}

fn check_schema_examples<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for response in api.responses() {
        for body in bodies_with_envelope(response) {
            // A schema's example is only an illustration under `default`, under several statuses,
            // and where the response has its own.
            if response.status == StatusKey::Default || !body.media.examples.is_empty() {
                continue;
            }
            for written in examples_on_schema(api, body) {
                if api.is_shared_example(written) {
                    continue;
                }
                for value in api.spec.shapes.bodies_in_example(body.shape, written) {
                    let example = Example {
                        api,
                        response,
                        body,
                        value,
                    };
                    example.check(report);
                }
            }
        }
    }
}

/// An example's slug that is right for the response, but that its schema does not allow.
fn check_slugs<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for response in api.responses() {
        // A slug that is unknown or misplaced, in the example or in the schema, is the finding.
        if response.has_misplaced_slug() || response.slugs().any(|slug| slug.error.is_none()) {
            continue;
        }
        let values = allowed_slugs(response);
        let Some(&first) = values.first() else {
            continue;
        };
        let allowed: FxHashSet<&str> = values.iter().map(|value| value.text()).collect();
        for shown in response.slugs() {
            if shown.envelope.is_none() || allowed.contains(shown.stated.text()) {
                continue;
            }
            let slug = quote(shown.name());
            let message = format!("the example shows {slug}, which its schema does not allow");
            let help = format!("Add {slug} to the schema's values, or show one of those.");
            let violation = Violation::new(message, help)
                .about_slug(shown.name())
                .see("the schema's values", first)
                .distinct_by(shown.name())
                .in_response(response);
            report.add(shown.place(), violation);
        }
    }
}

/// Empty unless each of its schemas limits the slug.
fn allowed_slugs<'a>(response: &ResponseGroup<'a>) -> Vec<Node<'a>> {
    let mut values = Vec::new();
    let mut seen = FxHashSet::default();
    for body in &response.bodies {
        let slugs = &body.analysis.slugs;
        if !slugs.is_closed || slugs.is_unknown {
            return Vec::new();
        }
        if seen.insert((body.shape, body.envelope.id)) {
            values.extend(slugs.values.iter());
        }
    }
    values
}

/// Where the schema is not the envelope, that is the finding, and its examples do not matter.
fn bodies_with_envelope<'s, 'a>(response: &'s ResponseGroup<'a>) -> Vec<&'s Body<'a>> {
    if response.verdict != BodyVerdict::Envelope {
        return Vec::new();
    }
    response
        .bodies
        .iter()
        .filter(|body| !body.fit().is_other_schema)
        .collect()
}

fn examples_on_schema<'a>(api: &Assessment<'a>, body: &Body<'a>) -> Vec<Node<'a>> {
    // A broken reference has its own finding.
    let Ok(schema) = api.spec.resolver.follow(body.schema) else {
        return Vec::new();
    };
    let mut examples = Vec::from_iter(schema.get_non_null("example"));
    examples.extend(schema.items_of("examples"));
    examples
}

/// One concrete body, and what it is an example of.
struct Example<'s, 'a> {
    api: &'s Assessment<'a>,
    response: &'s ResponseGroup<'a>,
    body: &'s Body<'a>,
    value: StatedValue<'a>,
}

/// The fields that a body must have beside the envelope's.
#[derive(Default)]
struct ExtraFields<'a> {
    fields: Vec<&'a Field>,
    /// The error that the body shows. Without one, the fields are those of its status.
    error: Option<&'a ErrorDefinition>,
}

impl<'a> Example<'_, 'a> {
    fn check(&self, report: &mut Report<'a>) {
        if self
            .response
            .is_example_of_other_envelope(self.body, self.value)
        {
            return;
        }
        if Types::of_value(self.value.value) != self.body.envelope.body_type() {
            self.add(
                self.value.place,
                self.with_both_envelopes(self.describe_wrong_kind()),
                report,
            );
        } else if self.is_literal_reference() {
            self.add(self.value.place, describe_literal_reference(), report);
        } else {
            self.check_fields(report);
        }
    }

    fn add(&self, place: Node<'a>, violation: Violation<'a>, report: &mut Report<'a>) {
        let message = violation.message.clone();
        report.add(
            place,
            violation.distinct_by(message).in_response(self.response),
        );
    }

    /// An example must follow its schema, but a server may send either envelope.
    fn with_both_envelopes(&self, violation: Violation<'a>) -> Violation<'a> {
        match self.api.origin {
            Origin::Spec => violation,
            Origin::Recording => mention_both(violation, self.api, self.response),
        }
    }

    /// `what` completes "the example …".
    fn violation(&self, what: &str) -> Violation<'a> {
        Wording::of(self.api).of_body(self.response.status, what)
    }

    fn describe_wrong_kind(&self) -> Violation<'a> {
        let what = Wording::of(self.api).not_the_envelope(self.value.value);
        self.violation(&format!("is {what}")).about(["body"]).cite(
            "the envelope",
            self.api.catalog,
            self.body.envelope.place,
        )
    }

    /// A server that sends a `$ref` means nothing special by it.
    fn is_literal_reference(&self) -> bool {
        let value = self.value.value;
        self.api.origin == Origin::Spec && value.entries().len() == 1 && value.get("$ref").is_some()
    }

    fn check_fields(&self, report: &mut Report<'a>) {
        let mut mismatches = self.envelope_mismatches();
        let in_envelope = mismatches.len();
        let extras = self.extra_fields();
        for mismatch in body_mismatches(self.value, extras.fields, self.body.envelope) {
            // A body that has neither the envelope nor a known slug has larger troubles.
            let is_beside_the_point =
                in_envelope > 0 && extras.error.is_none() && mismatch.is_missing();
            if !is_beside_the_point {
                mismatches.push(mismatch);
            }
        }
        let mut paths = FxHashSet::default();
        mismatches.retain(|mismatch| paths.insert(&mismatch.field.path));
        let Some(first) = mismatches.first() else {
            return;
        };

        let violation = self
            .violation(&BodyMismatch::describe_all(&mismatches))
            .about(mismatches.iter().map(|mismatch| &mismatch.field.path));
        let mut violation = if in_envelope > 1 {
            violation.cite("the envelope", self.api.catalog, self.body.envelope.place)
        } else {
            violation.cite("promised here", self.api.catalog, first.field.place)
        };
        if in_envelope > 0 {
            violation = self.with_both_envelopes(violation);
        }
        if mismatches.len() > in_envelope {
            violation.slug = extras.error.map(|error| error.slug.to_string());
        }
        let is_one_value = mismatches.len() == 1 && !first.is_missing();
        let place = if is_one_value {
            first.place
        } else {
            self.value.place
        };
        self.add(place, violation, report);
    }

    /// A field that the schema gets wrong too is left out. That is one mistake, and the schema's.
    fn envelope_mismatches(&self) -> Vec<BodyMismatch<'a>> {
        let envelope = self.body.envelope;
        let mut mismatches = body_mismatches(self.value, &envelope.fields, envelope);
        for in_schema in &self.body.fit().mismatches {
            if let Some(field) = in_schema.field {
                mismatches.retain(|mismatch| mismatch.field.path != field.path);
            }
        }
        mismatches
    }

    fn extra_fields(&self) -> ExtraFields<'a> {
        if !self.response.has_main_envelope {
            return ExtraFields::default();
        }
        let policies = &self.api.catalog.policies;
        let status = self.response.status;
        let error = self.shown_error();
        let mut fields = match error {
            Some(error) if error.fits(status) => error.fields(policies, status),
            // The slug is misplaced, which has its own finding.
            Some(_) => return ExtraFields::default(),
            None => policies.fields(status).iter().collect(),
        };
        fields.retain(|field| self.is_checked_as_extra(field));
        ExtraFields { fields, error }
    }

    fn shown_error(&self) -> Option<&'a ErrorDefinition> {
        let envelope = self.body.envelope;
        let path = envelope.path_of(FieldRole::Slug)?;
        let value = self.value.values_at(path.steps()).next()?;
        self.api
            .catalog
            .error(envelope.slug_format.extract(value.text())?)
    }

    /// One that the schema lacks is reported by `extra-field-missing`, and one that the envelope
    /// requires has been checked with the envelope.
    fn is_checked_as_extra(&self, field: &Field) -> bool {
        let facts = self
            .api
            .spec
            .shapes
            .facts_at(self.body.shape, field.path.steps());
        let in_envelope = self.body.envelope.field(&field.path);
        facts.is_declared_somewhere && in_envelope.is_none_or(|field| !field.required)
    }
}

fn describe_literal_reference<'a>() -> Violation<'a> {
    let help = "Write the body itself, or move the reference under `examples`, as in \
                `examples: { name: { $ref: … } }`.";
    Violation::new(
        "the example is a `$ref`, which tools take literally in this place",
        help,
    )
    .about(["body"])
}
