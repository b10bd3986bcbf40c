//! A status or a slug that a server sent, and that the operation does not declare.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Declaration, MatchedResponse, ResponseGroup};
use crate::model::http::StatusKey;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "response-undeclared",
    include_str!("../../../rules/response-undeclared/rule.md"),
    &[Check::Matched(check)],
);

fn check<'a>(sent: &MatchedResponse<'_, 'a>, report: &mut Report<'a>) {
    match sent.declaration {
        Declaration::None => report_status(sent, report),
        Declaration::Response(declared) if !declared.allows_any_slug => {
            for slug in sent.slugs {
                if is_left_out(slug, sent, declared) {
                    report_slug(slug, sent, declared, report);
                }
            }
        }
        Declaration::Response(_) | Declaration::LoneDefault | Declaration::Unknown(_) => {}
    }
}

/// A slug that the catalog lacks, or has under another status or operation, has its own finding.
fn is_left_out(slug: &str, sent: &MatchedResponse<'_, '_>, declared: &ResponseGroup<'_>) -> bool {
    if !sent.catalog.has_errors() {
        return declared.all_slugs().all(|named| named.name() != slug);
    }
    let Some(error) = sent.catalog.error(slug) else {
        return false;
    };
    error.fits(StatusKey::Exact(sent.status))
        && declared.allows(error)
        && declared.errors().all(|named| named.slug != error.slug)
}

fn report_status<'a>(sent: &MatchedResponse<'_, 'a>, report: &mut Report<'a>) {
    let name = quote(&sent.operation.name);
    let status = sent.status;
    let help = format!("Declare a {status} response on the operation, or stop sending it.");
    if sent.slugs.is_empty() {
        let message = format!("{name} sent {status}, but does not declare that status");
        add(Violation::new(message, &help), sent, report);
    }
    for slug in sent.slugs {
        let message = format!(
            "{name} sent {status} with {}, but does not declare that status",
            quote(slug)
        );
        let violation = Violation::new(message, &help).about_slug(slug);
        add(violation.distinct_by(slug), sent, report);
    }
}

fn report_slug<'a>(
    slug: &str,
    sent: &MatchedResponse<'_, 'a>,
    declared: &ResponseGroup<'a>,
    report: &mut Report<'a>,
) {
    let message = format!(
        "{} sent {} with {}, but does not declare that slug",
        quote(&sent.operation.name),
        sent.status,
        quote(slug)
    );
    let help = format!(
        "Add it to the slugs of the operation's {} response, or stop sending it.",
        declared.status
    );
    let mut violation = Violation::new(message, help)
        .about_slug(slug)
        .distinct_by(slug);
    if let Some(first) = declared.all_slugs().next() {
        violation = violation.see("the declared slugs", first.place());
    }
    add(violation, sent, report);
}

fn add<'a>(violation: Violation<'a>, sent: &MatchedResponse<'_, 'a>, report: &mut Report<'a>) {
    report.add(sent.operation.place(), violation);
}
