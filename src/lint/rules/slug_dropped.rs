use super::{Check, Fault, Faults};
use crate::model::diff::SpecChange;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::SpecChange(check)];

fn check<'a>(change: &SpecChange<'a>, faults: &mut Faults<'a>) {
    for dropped in &change.dropped {
        let error = dropped.error;
        // Clients were told that a deprecated error would go.
        if error.deprecated.is_some() {
            continue;
        }
        let message = format!(
            "{} can no longer return {} ({})",
            change.name,
            quote(&error.slug),
            change.allowance
        );
        let help = "Declare it again if the API still sends it. If not, mark it `deprecated` in the catalog.";
        let mut fault = Fault::new(message, help)
            .slug(&error.slug)
            .see("named here", Some(dropped.named_at));
        fault.is_allowed = change.allowance.allows_breaks();
        faults.at_mark(change.catalog, error.mark, fault);
    }
}
