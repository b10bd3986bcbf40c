use super::{Check, Fault, Faults};
use crate::model::assess::{Assessment, Verdict};
use crate::model::catalog::Part;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Spec(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    for case in api
        .cases
        .iter()
        .filter(|case| case.is_main && case.is_open && case.verdict == Verdict::Envelope)
    {
        let Some(path) = case
            .bodies
            .iter()
            .find_map(|body| body.envelope.part(Part::Slug))
        else {
            continue;
        };
        let help = format!(
            "Give {} an `enum` or a `const` for this response, or list its slugs in `x-error-slugs`.",
            quote(path)
        );
        faults
            .at(case.response.node, (), || {
                Fault::new("the response does not say which slugs it returns", help)
            })
            .in_case(case);
    }
}
