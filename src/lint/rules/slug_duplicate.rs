use super::{Check, Fault, Faults};
use crate::model::catalog::{Catalog, Twin};
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Catalog(check)];

fn check<'a>(catalog: &'a Catalog, faults: &mut Faults<'a>) {
    for Twin { first, second } in &catalog.twins {
        let fault = if first.value == second.value {
            Fault::new(
                format!("{} is defined twice", quote(&second.value)),
                "Keep one definition. An error with several statuses takes a list: `status: [400, 422]`.",
            )
        } else {
            let message = format!(
                "{} differs from {} only in case or separators",
                quote(&second.value),
                quote(&first.value)
            );
            Fault::new(
                message,
                "Keep one of the two: generated clients give both the same name.",
            )
        };
        faults.at_mark(
            catalog,
            second.mark,
            fault
                .slug(&second.value)
                .cite("first defined here", catalog, first.mark),
        );
    }
}
