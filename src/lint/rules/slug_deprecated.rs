use super::{Check, Fault, Faults};
use crate::model::assess::Assessment;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Responses(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    for case in &api.cases {
        for (naming, error, mark) in case
            .pairings()
            .filter_map(|(naming, error)| Some((naming, error, error.deprecated?)))
        {
            let describe = || {
                let help = error.replaced_by.as_ref().map_or(
                    "Stop returning it once clients have moved on.".to_owned(),
                    |slug| format!("Move to {}.", quote(slug)),
                );
                Fault::new(format!("{} is deprecated", quote(&error.slug)), help)
                    .slug(&error.slug)
                    .cite("deprecated here", api.catalog, mark)
            };
            faults
                .at(naming.said.at, error.mark, describe)
                .in_case(case);
        }
    }
}
