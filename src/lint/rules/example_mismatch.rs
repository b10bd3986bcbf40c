use rustc_hash::FxHashMap;

use super::Rule;
use super::{Check, Report, Violation};
use crate::lint::severity::Severity;
use crate::model::assess::{
    Assessment, Body, BodyMismatch, BodyVerdict, ResponseGroup, body_mismatches,
};
use crate::model::catalog::{CatalogPlace, ErrorDefinition, Field, FieldRole, Types};
use crate::model::spec::StatedValue;
use crate::text::syntax::Node;

pub static RULE: Rule = Rule::new(
    "example-mismatch",
    include_str!("../../../rules/example-mismatch/rule.md"),
    &[Check::Responses(check)],
)
.with_severity_in_verify(Severity::Error);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let mut on_schemas = Vec::new();
    for case in api
        .responses
        .iter()
        .filter(|case| case.verdict == BodyVerdict::Envelope)
    {
        for body in case
            .bodies
            .iter()
            .filter(|body| !body.analysis.fit.is_other_schema)
        {
            for (place, fault) in body
                .media
                .examples
                .iter()
                .filter_map(|example| judge(api, case, body, *example))
            {
                report
                    .at(place, fault.message.clone(), || fault)
                    .in_case(case);
            }
            let schema = api
                .spec
                .resolver
                .follow(body.schema)
                .ok()
                .filter(|_| !api.is_recorded);
            let examples = schema.into_iter().flat_map(|schema| {
                schema
                    .get_non_null("example")
                    .into_iter()
                    .chain(schema.items_of("examples"))
            });
            on_schemas.extend(examples.filter_map(|example| {
                Some((
                    case,
                    judge(
                        api,
                        case,
                        body,
                        StatedValue::example(api.spec.resolver, example),
                    )?,
                    example,
                ))
            }));
        }
    }
    // An example on a schema that is offered under several statuses is only an illustration.
    let mut keys = FxHashMap::default();
    for case in &api.responses {
        let examples = case
            .bodies
            .iter()
            .filter(|_| !on_schemas.is_empty())
            .flat_map(|body| api.spec.shapes.facts(body.shape).examples.to_vec());
        examples.for_each(|example| {
            _ = keys
                .entry(example.digest())
                .or_insert(Some(case.status))
                .take_if(|key| *key != case.status)
        });
    }
    for (case, (place, fault), _) in on_schemas
        .into_iter()
        .filter(|(_, _, example)| keys.get(&example.digest()) != Some(&None))
    {
        report
            .at(place, fault.message.clone(), || fault)
            .in_case(case);
    }
}

fn judge<'a>(
    api: &Assessment<'a>,
    case: &ResponseGroup<'a>,
    body: &Body<'a>,
    example: StatedValue<'a>,
) -> Option<(Node<'a>, Violation<'a>)> {
    let (envelope, subject) = (
        body.envelope,
        if api.is_recorded {
            format!("the body of a {} response", case.status)
        } else {
            "the example".to_owned()
        },
    );
    let help = if api.is_recorded {
        "Make the server send what the catalog promises."
    } else {
        "Make the example a body that the API could send: people copy it into their tests."
    };
    if Types::of_value(example.value) != envelope.body_type() {
        let found = if api.is_recorded && !example.value.document.is_json {
            "not JSON, so"
        } else {
            example.value.describe()
        };
        let fault = Violation::new(
            format!(
                "{subject} is {found}{} not the envelope",
                if found.ends_with("so") { "" } else { "," }
            ),
            help,
        );
        return Some((
            example.place,
            fault
                .about(["body"])
                .cite("the envelope", api.catalog, envelope.place),
        ));
    }
    if !api.is_recorded && example.value.entries().len() == 1 && example.value.get("$ref").is_some()
    {
        let help = "Write the body itself, or move the reference under `examples`, as in `examples: { name: { $ref: … } }`.";
        return Some((
            example.place,
            Violation::new(
                "the example is a `$ref`, which tools take literally in this place",
                help,
            )
            .about(["body"]),
        ));
    }
    // What the schema gets wrong too is one fault, and the schema's.
    let is_new = |mismatch: &BodyMismatch<'a>| {
        body.analysis.fit.mismatches.iter().all(|known| {
            known
                .field
                .is_none_or(|field| field.path != mismatch.field.path)
        })
    };
    let mut mismatches: Vec<_> = body_mismatches(example, envelope.fields.iter(), &envelope.fields)
        .into_iter()
        .filter(is_new)
        .collect();
    let (error, extras) = extras_of(api, case, body, example);
    let is_declared = |field: &&Field| {
        api.spec
            .shapes
            .facts_at(body.shape, field.path.steps())
            .is_declared_somewhere
            && envelope.field(&field.path).is_none_or(|own| !own.required)
    };
    let of_envelope = mismatches.len();
    mismatches.extend(
        body_mismatches(
            example,
            extras.into_iter().filter(is_declared),
            &envelope.fields,
        )
        .into_iter()
        .filter(|extra| error.is_some() || of_envelope == 0 || !extra.is_missing()),
    );
    let mut seen = Vec::new();
    mismatches.retain(|mismatch| {
        !seen.contains(&&mismatch.field.path) && {
            seen.push(&mismatch.field.path);
            true
        }
    });
    let first = mismatches.first()?;
    let place = if mismatches.len() == 1 && !first.is_missing() {
        first.at
    } else {
        example.place
    };
    let (label, mark): (_, CatalogPlace) = if of_envelope > 1 {
        ("the envelope", envelope.place)
    } else {
        ("promised here", first.field.place)
    };
    let mut fault = Violation::new(
        format!("{subject} {}", BodyMismatch::describe(&mismatches)),
        help,
    )
    .about(mismatches.iter().map(|mismatch| &mismatch.field.path));
    fault.slug = error
        .filter(|_| mismatches.len() > of_envelope)
        .map(|error| error.slug.to_string());
    Some((place, fault.cite(label, api.catalog, mark)))
}

/// The error that the example shows, and the extra fields that it must therefore have.
fn extras_of<'a>(
    api: &Assessment<'a>,
    case: &ResponseGroup<'a>,
    body: &Body<'a>,
    example: StatedValue<'a>,
) -> (Option<&'a ErrorDefinition>, Vec<&'a Field>) {
    let policies = &api.catalog.policies;
    let slug = body
        .envelope
        .path_of(FieldRole::Slug)
        .and_then(|path| example.values_at(path.steps()).next());
    match slug.and_then(|slug| {
        api.catalog
            .error(body.envelope.slug_format.extract(slug.text())?)
    }) {
        _ if !case.has_main_envelope => (None, Vec::new()),
        Some(error) if error.fits(case.status) => {
            (Some(error), error.fields(policies, case.status))
        }
        Some(_) => (None, Vec::new()),
        None => (None, policies.fields(case.status).iter().collect()),
    }
}
