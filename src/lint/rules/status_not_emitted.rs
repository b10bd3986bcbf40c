//! A response or an error with a status that the catalog marks `emitted: false`.

use super::shared::wording::Wording;
use super::{Check, Report, Rule, Violation};
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::http::StatusKey;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "status-not-emitted",
    include_str!("../../../rules/status-not-emitted/rule.md"),
    &[
        Check::Responses(check_responses),
        Check::Catalog(check_catalog),
    ],
)
.ignoring_the_body();

fn check_responses<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let wording = Wording::of(api);
    for response in &api.never_sent {
        let status = response.status;
        let Some(setting) = api.catalog.policies.never_sent(status) else {
            continue;
        };
        let message = format!(
            "{status} {}, but the catalog says that the API never sends it",
            wording.occurs()
        );
        let help = format!(
            "{}, or take `emitted: false` out of the catalog.",
            wording.remove_response()
        );
        for &declared in &response.uses {
            let violation = Violation::new(&message, &help)
                .cite("never sent", api.catalog, setting)
                .in_declared([declared]);
            report.add(api.spec.declared[declared].key_node, violation);
        }
    }
}

fn check_catalog<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for error in catalog.errors() {
        for &status in &error.statuses {
            let Some(setting) = catalog.policies.never_sent(StatusKey::Exact(status)) else {
                continue;
            };
            // A service need not send every error of its base.
            if catalog.is_inherited(error.status_place) && !catalog.is_inherited(setting) {
                continue;
            }
            let message = format!(
                "{} has the status {status}, which the API never sends",
                quote(&error.slug)
            );
            let help = "Give it the status that it really has, or take `emitted: false` out.";
            let violation = Violation::new(message, help)
                .about_slug(&error.slug)
                .about([status])
                .cite("never sent", catalog, setting);
            report.add_in_catalog(catalog, error.status_place, violation);
        }
    }
}
