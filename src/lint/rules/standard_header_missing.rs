use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::Assessment;
use crate::model::http::HeaderName;

pub static RULE: Rule = Rule::new(
    "standard-header-missing",
    include_str!("../../../rules/standard-header-missing/rule.md"),
    &[Check::Responses(check)],
)
.ignoring_the_body();

/// RFC 9110, section 15.5.
const DEMANDED: [(u16, &str); 4] = [
    (401, "WWW-Authenticate"),
    (405, "Allow"),
    (407, "Proxy-Authenticate"),
    (426, "Upgrade"),
];

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for case in api
        .responses
        .iter()
        .filter(|case| !case.definition.hides_headers)
    {
        let Some((status, name)) = DEMANDED.iter().find(|(code, _)| {
            case.status
                .exact()
                .is_some_and(|status| status.code() == *code)
        }) else {
            continue;
        };
        let header = HeaderName::new(name);
        if case.definition.header(&header).is_none()
            && api
                .required_headers(case)
                .iter()
                .all(|(due, _)| due.value != header)
        {
            let help = format!(
                "{} it: RFC 9110 demands it of every {status}.",
                if api.is_recorded { "Send" } else { "Declare" }
            );
            let describe = || {
                Violation::new(
                    format!("the {status} response lacks the header `{name}`"),
                    help,
                )
                .about([name])
            };
            report
                .at(case.definition.node, name, describe)
                .in_case(case);
        }
    }
}
