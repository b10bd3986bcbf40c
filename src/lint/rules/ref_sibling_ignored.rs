use indexmap::IndexMap;

use super::{Check, Fault, Faults};
use crate::model::assess::{Assessment, Case};
use crate::model::catalog::{FieldPath, Part};
use crate::model::spec::{IgnoredKeyword, Shape};
use crate::text::syntax::Node;
use crate::text::words::{agree, quote, quoted_list};

pub const CHECKS: &[Check] = &[Check::Spec(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let shapes = &api.spec.shapes;
    // A schema is searched once, however many responses share it.
    let mut users: IndexMap<(Shape, &FieldPath), Vec<&Case<'a>>> = IndexMap::new();
    for case in api.cases.iter().filter(|case| case.is_main) {
        for body in &case.bodies {
            let Some(slug_path) = body.envelope.part(Part::Slug) else {
                continue;
            };
            users.entry((body.shape, slug_path)).or_default().push(case);
            for keyword in shapes.ignored_beside(body.schema, &slug_path.0) {
                faults
                    .at(keyword.key, (), || describe(&keyword))
                    .in_case(case);
            }
        }
    }
    for ((shape, slug_path), cases) in users {
        for keyword in shapes.ignored_within(shape, &slug_path.0) {
            let fault = faults.at(keyword.key, (), || describe(&keyword));
            for case in &cases {
                fault.in_case(case);
            }
        }
    }
}

fn describe<'a>(keyword: &IgnoredKeyword<'a>) -> Fault<'a> {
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
    Fault::new(
        message,
        "Move the reference into an `allOf`, as in `allOf: [{ $ref: … }]`, and keep the rest beside that.",
    )
}
