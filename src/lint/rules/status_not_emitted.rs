use super::Rule;
use super::{Check, Report, Use, Violation};
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::http::StatusKey;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "status-not-emitted",
    include_str!("../../../rules/status-not-emitted/rule.md"),
    &[Check::Responses(in_responses), Check::Catalog(in_catalog)],
)
.ignoring_the_body();

fn in_responses<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for &index in api.never_sent.iter().flat_map(|case| &case.uses) {
        let declared = &api.spec.declared[index];
        let describe = || {
            let (verb, remedy) = if api.is_recorded {
                ("was sent", "Stop sending it")
            } else {
                ("is declared", "Remove the response")
            };
            let message = format!(
                "{} {verb}, but the catalog says that the API never sends it",
                declared.status
            );
            let mark = api
                .catalog
                .policies
                .never_sent(declared.status)
                .unwrap_or_default();
            Violation::new(
                message,
                format!("{remedy}, or take `emitted: false` out of the catalog."),
            )
            .cite("never sent", api.catalog, mark)
        };
        report
            .at(declared.key_node, (), describe)
            .users
            .push(Use::Response(index));
    }
}

fn in_catalog<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for error in catalog.errors() {
        for (status, mark) in error.statuses.iter().filter_map(|status| {
            Some((
                status,
                catalog.policies.never_sent(StatusKey::Exact(*status))?,
            ))
        }) {
            let message = format!(
                "{} has the status {status}, which the API never sends",
                quote(&error.slug)
            );
            let fault = Violation::new(
                message,
                "Give it the status that it really has, or take `emitted: false` out.",
            );
            report.at_mark(
                catalog,
                error.status_place,
                fault
                    .slug(&error.slug)
                    .about([status])
                    .cite("never sent", catalog, mark),
            );
        }
    }
}
