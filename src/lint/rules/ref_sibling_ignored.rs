use indexmap::IndexMap;

use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::{FieldPath, FieldRole};
use crate::model::spec::{IgnoredKeyword, Shape};
use crate::text::syntax::Node;
use crate::text::words::{agree, quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "ref-sibling-ignored",
    include_str!("../../../rules/ref-sibling-ignored/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let shapes = &api.spec.shapes;
    // A schema is searched once, however many responses share it.
    let mut users: IndexMap<(Shape, &FieldPath), Vec<&ResponseGroup<'a>>> = IndexMap::new();
    for case in api.responses.iter().filter(|case| case.has_main_envelope) {
        for body in &case.bodies {
            let Some(slug_path) = body.envelope.path_of(FieldRole::Slug) else {
                continue;
            };
            users.entry((body.shape, slug_path)).or_default().push(case);
            for keyword in shapes.ignored_beside(body.schema, slug_path.steps()) {
                report
                    .at(keyword.key, (), || describe(&keyword))
                    .in_case(case);
            }
        }
    }
    for ((shape, slug_path), cases) in users {
        for keyword in shapes.ignored_within(shape, slug_path.steps()) {
            let fault = report.at(keyword.key, (), || describe(&keyword));
            for case in &cases {
                fault.in_case(case);
            }
        }
    }
}

fn describe<'a>(keyword: &IgnoredKeyword<'a>) -> Violation<'a> {
    let name = keyword.key.text();
    let subject = if name == "$ref" {
        "what stands".to_owned()
    } else {
        quote(name)
    };
    let message = format!(
        "{subject} beside a `$ref` is ignored before OpenAPI 3.1, so {} {} not checked",
        quoted_list(keyword.values.iter().copied().map(Node::text), "and"),
        agree(keyword.values.len(), "was", "were")
    );
    Violation::new(
        message,
        "Move the reference into an `allOf`, as in `allOf: [{ $ref: … }]`, and keep the rest beside that.",
    )
}
