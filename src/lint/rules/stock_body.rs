//! Without a catalog: a body that a framework or a gateway writes, beside the API's own envelope.

use indexmap::IndexMap;

use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, BodyVerdict, ResponseSet};
use crate::model::catalog::Step;
use crate::model::spec::Media;
use crate::text::syntax::Node;
use crate::text::words::{agree, list, quoted_list};

pub static RULE: Rule = Rule::new(
    "stock-body",
    include_str!("../../../rules/stock-body/rule.md"),
    &[Check::Spec(check)],
);

/// The responses that have one stock body.
struct Uses<'s, 'a> {
    first_schema: Node<'a>,
    responses: ResponseSet<'s, 'a>,
}

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    // In a catalog that someone wrote, `other_envelope` is how such a body is accepted.
    if api.catalog.document.is_some() {
        return;
    }
    // By its fields, so that copies of a body count as one.
    let mut bodies: IndexMap<Vec<String>, Uses<'_, 'a>> = IndexMap::new();
    for response in api.responses() {
        if response.verdict == BodyVerdict::OtherEnvelope
            && let Some(media) = response
                .definition
                .media
                .iter()
                .find(|media| media.schema.is_some())
            && let Some(schema) = media.schema
        {
            let uses = bodies.entry(top_level_fields(api, media)).or_insert(Uses {
                first_schema: api.spec.resolver.follow(schema.node).unwrap_or(schema.node),
                responses: ResponseSet::default(),
            });
            uses.responses.insert(response);
        }
    }
    for (fields, uses) in bodies {
        report.add(uses.first_schema, describe(&fields, &uses));
    }
}

fn top_level_fields<'a>(api: &Assessment<'a>, media: &Media<'a>) -> Vec<String> {
    let mut names = Vec::new();
    for step in media
        .schema
        .iter()
        .flat_map(|schema| api.spec.shapes.steps(schema.shape))
    {
        if let Step::Key(name) = step {
            names.push(name.to_string());
        }
    }
    names.sort();
    names
}

fn describe<'a>(fields: &[String], uses: &Uses<'_, 'a>) -> Violation<'a> {
    let statuses = uses.responses.statuses();
    let body = if fields.is_empty() {
        "a body without fields".to_owned()
    } else {
        format!("a body with {}", quoted_list(fields, "and"))
    };
    let message = format!(
        "{} {} {body} in place of the API's own envelope, as if from a framework or a gateway",
        list(&statuses, "and"),
        agree(statuses.len(), "has", "have")
    );
    let help = "To accept it, give the status an `other_envelope` in a catalog: `errlint init` drafts one. To replace \
                it, make the framework's error handler or the gateway send the envelope, and declare that.";
    Violation::new(message, help)
        .about(fields)
        .distinct_by(fields)
        .in_responses(&uses.responses)
}
