//! A response that lacks a header which HTTP itself demands of its status.

use super::shared::wording::Wording;
use super::{Check, Report, Rule, Violation};
use crate::model::assess::Assessment;
use crate::model::http::{HeaderName, StatusKey};

pub static RULE: Rule = Rule::new(
    "standard-header-missing",
    include_str!("../../../rules/standard-header-missing/rule.md"),
    &[Check::Responses(check)],
)
.ignoring_the_body();

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for response in api.responses() {
        let status = response.status;
        let Some(header) = demanded_header(status) else {
            continue;
        };
        let definition = response.definition;
        let may_have_it = definition.hides_headers || definition.header(&header).is_some();
        // If the catalog promises the header too, `header-missing` reports it.
        if may_have_it || api.requires_header(response, &header) {
            continue;
        }
        let message = format!("the {status} response lacks the header `{header}`");
        let help = format!(
            "{} it: RFC 9110 demands it of every {status}.",
            Wording::of(api).provide()
        );
        let violation = Violation::new(message, help)
            .about([header])
            .distinct_by(status)
            .in_response(response);
        report.add(definition.node, violation);
    }
}

/// RFC 9110, section 15.5.
fn demanded_header(status: StatusKey) -> Option<HeaderName> {
    let name = match status.exact()?.code() {
        401 => "WWW-Authenticate",
        405 => "Allow",
        407 => "Proxy-Authenticate",
        426 => "Upgrade",
        _ => return None,
    };
    Some(HeaderName::new(name))
}
