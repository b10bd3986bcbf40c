use super::{Check, Fault, Faults};
use crate::model::assess::Usage;
use crate::model::catalog::Catalog;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Usage(check)];

fn check<'a>(catalog: &'a Catalog, usage: &Usage, faults: &mut Faults<'a>) {
    for selector in catalog
        .selectors()
        .filter(|selector| !usage.has(selector.mark))
    {
        let help =
            "Correct it if the operation was renamed, and remove it if the operation is gone.";
        let fault = Fault::new(
            format!("{} matches no operation", quote(&selector.text)),
            help,
        );
        faults.at_mark(catalog, selector.mark, fault.about([&selector.text]));
    }
}
