use super::{Check, Fault, Faults};
use crate::model::catalog::Catalog;
use crate::model::http::StatusKey;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Catalog(check)];

fn check<'a>(catalog: &'a Catalog, faults: &mut Faults<'a>) {
    for error in catalog.errors() {
        let slug = quote(&error.slug);
        let is_sent = |key| catalog.policies.never_sent(key).is_none();
        let undecided = error
            .statuses
            .iter()
            .map(|status| StatusKey::Exact(*status))
            .find(|key| is_sent(*key) && error.retryable(&catalog.policies, *key).is_none());
        let fault = match undecided {
            _ if error.statuses.is_empty() => Fault::new(
                format!("{slug} has no status"),
                "Add `status`. Until then, it passes under any.",
            ),
            Some(key) => Fault::new(
                format!("nothing says whether {slug} is retryable"),
                format!("Set `retryable` on it, or on {key} under `statuses`."),
            ),
            None => continue,
        };
        faults.at_mark(catalog, error.mark, fault.slug(&error.slug));
    }
}
