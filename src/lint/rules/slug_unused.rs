use super::{Check, Fault, Faults};
use crate::model::assess::Usage;
use crate::model::catalog::{Catalog, ErrorDef};
use crate::model::http::StatusKey;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Usage(check)];

fn check<'a>(catalog: &'a Catalog, usage: &Usage, faults: &mut Faults<'a>) {
    let is_never_sent = |error: &ErrorDef| {
        error.statuses.iter().any(|status| {
            catalog
                .policies
                .never_sent(StatusKey::Exact(*status))
                .is_some()
        })
    };
    let has_other_finding = |error: &ErrorDef| {
        error.has_twin || catalog.retired.contains_key(&error.slug) || is_never_sent(error)
    };
    for error in catalog.errors().filter(|error| {
        !usage.has(error.mark) && error.deprecated.is_none() && !has_other_finding(error)
    }) {
        let help = "Declare it on the operations that return it. If the API no longer does, mark it `deprecated`.";
        faults.at_mark(
            catalog,
            error.mark,
            Fault::new(
                format!("no response can return {}", quote(&error.slug)),
                help,
            )
            .slug(&error.slug),
        );
    }
}
