use super::{Check, Fault, Faults};
use crate::model::assess::Assessment;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Spec(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    for (hidden, later) in api
        .spec
        .resolver
        .documents()
        .into_iter()
        .flat_map(|document| document.duplicate_keys())
    {
        faults.at(later, (), || {
            let message = format!(
                "{} is written twice, and this one hides the first",
                quote(later.text())
            );
            Fault::new(message, "Merge the two, or rename one.")
                .about([later.text()])
                .see("hidden", Some(hidden))
        });
    }
}
