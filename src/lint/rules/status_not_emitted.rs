use super::{Check, Fault, Faults, User};
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::http::StatusKey;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Responses(in_responses), Check::Catalog(in_catalog)];

fn in_responses<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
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
                declared.key
            );
            let mark = api
                .catalog
                .policies
                .never_sent(declared.key)
                .unwrap_or_default();
            Fault::new(
                message,
                format!("{remedy}, or take `emitted: false` out of the catalog."),
            )
            .cite("never sent", api.catalog, mark)
        };
        faults
            .at(declared.key_node, (), describe)
            .users
            .push(User::Response(index));
    }
}

fn in_catalog<'a>(catalog: &'a Catalog, faults: &mut Faults<'a>) {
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
            let fault = Fault::new(
                message,
                "Give it the status that it really has, or take `emitted: false` out.",
            );
            faults.at_mark(
                catalog,
                error.status_mark,
                fault
                    .slug(&error.slug)
                    .about([status])
                    .cite("never sent", catalog, mark),
            );
        }
    }
}
