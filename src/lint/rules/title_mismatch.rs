use super::shared::sayings;
use super::{Check, Fault, Faults};
use crate::model::assess::Assessment;
use crate::model::catalog::{ErrorDef, Part};
use crate::text::words::{quote, quoted_list};

/// Not for recordings: a server may translate its titles.
pub const CHECKS: &[Check] = &[Check::Spec(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    for (case, saying) in sayings(api, Part::Title) {
        let contradicts = |error: &&ErrorDef| {
            error.title.as_ref().is_some_and(|title| {
                saying
                    .options
                    .iter()
                    .all(|said| said.text().trim() != title.value.trim())
            })
        };
        let Some((error, title)) = saying
            .about
            .first()
            .and_then(|error| Some((error, error.title.as_ref()?)))
        else {
            continue;
        };
        if saying.about.iter().all(contradicts) {
            let describe = || {
                let found = quoted_list(saying.options.iter().map(|said| said.text()), "or");
                let message = format!(
                    "the title of {} is {found} here, but {} in the catalog",
                    quote(&error.slug),
                    quote(&title.value)
                );
                Fault::new(message, "Use one title everywhere.")
                    .slug(&error.slug)
                    .cite("catalogued here", api.catalog, title.mark)
            };
            faults.at(saying.place(), (), describe).in_case(case);
        }
    }
}
