//! A keyword that names slugs beside a `$ref`, in an OpenAPI version that ignores it there.

use indexmap::IndexMap;

use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, ResponseSet};
use crate::model::catalog::{FieldPath, FieldRole};
use crate::model::spec::{IgnoredKeyword, Shape};
use crate::text::syntax::Node;
use crate::text::words::{agree, quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "ref-sibling-ignored",
    include_str!("../../../rules/ref-sibling-ignored/rule.md"),
    &[Check::Spec(check)],
);

/// A schema is searched once, however many responses share it.
#[derive(PartialEq, Eq, Hash)]
struct Search<'a> {
    schema: Shape,
    slug_path: &'a FieldPath,
}

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let shapes = &api.spec.shapes;
    let mut searches: IndexMap<Search<'a>, ResponseSet<'_, 'a>> = IndexMap::new();
    for response in api
        .responses()
        .filter(|response| response.has_main_envelope)
    {
        for body in &response.bodies {
            let Some(slug_path) = body.envelope.path_of(FieldRole::Slug) else {
                continue;
            };
            for keyword in shapes.ignored_beside(body.schema, slug_path.steps()) {
                report.add(keyword.key, describe(&keyword).in_response(response));
            }
            let search = Search {
                schema: body.shape,
                slug_path,
            };
            searches.entry(search).or_default().insert(response);
        }
    }
    for (search, responses) in searches {
        for keyword in shapes.ignored_within(search.schema, search.slug_path.steps()) {
            report.add(keyword.key, describe(&keyword).in_responses(&responses));
        }
    }
}

fn describe<'a>(keyword: &IgnoredKeyword<'a>) -> Violation<'a> {
    // The key is the `$ref` itself where the values are written elsewhere, as through an alias.
    let subject = match keyword.key.text() {
        "$ref" => "what stands".to_owned(),
        name => quote(name),
    };
    let message = format!(
        "{subject} beside a `$ref` is ignored before OpenAPI 3.1, so {} {} not checked",
        quoted_list(keyword.values.iter().copied().map(Node::text), "and"),
        agree(keyword.values.len(), "was", "were")
    );
    let help = "Move the reference into an `allOf`, as in `allOf: [{ $ref: … }]`, and keep the \
                rest beside that.";
    Violation::new(message, help)
}
