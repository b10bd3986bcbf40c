use rustc_hash::FxHashMap;

use super::{Check, Fault, Faults};
use crate::assess::{Assessment, Case};
use crate::http::StatusKey;
use crate::syntax::Node;
use crate::words::{quote, quoted_list};

pub const CHECKS: &[Check] = &[Check::Responses(pairings), Check::Spec(vocabularies)];

fn pairings<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let mut keys = FxHashMap::default();
    for case in &api.cases {
        keys.entry(case.response.node).or_insert(Some(case.key)).take_if(|key| *key != case.key);
    }
    for case in &api.cases {
        for (naming, error) in case.pairings().filter(|(_, error)| !error.fits(case.key)) {
            let describe = || {
                let (slug, key, statuses) = (quote(&error.slug), case.key, error.status_list());
                let (verb, remedy) = if api.is_recorded {
                    ("was sent with", "Send it with")
                } else {
                    ("is declared under", "Move it to")
                };
                let message = format!("{slug} {verb} {key}, but the catalog gives it {statuses}");
                let help = format!(
                    "{remedy} {statuses}, or use a slug of {key} here. If the API does send it with {key}, add that status in the catalog."
                );
                let fault =
                    Fault::new(message, help).slug(&error.slug).cite("catalogued here", api.catalog, error.status_mark);
                fault.see(format!("used under {key} here"), shared_use(api, case, &keys))
            };
            faults.at(naming.said.at, (error.mark, case.key), describe).in_case(case);
        }
    }
}

/// Where a response that other statuses share is put under this one, which may be the real slip.
fn shared_use<'a>(
    api: &Assessment<'a>,
    case: &Case<'a>,
    keys: &FxHashMap<Node<'a>, Option<StatusKey>>,
) -> Option<Node<'a>> {
    let declared = &api.spec.declared[*case.uses.first()?];
    keys.get(&case.response.node)?.is_none().then_some(declared.key_node)
}

fn vocabularies<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    for case in api.cases.iter().filter(|case| !case.is_open && case.carried.is_empty()) {
        let is_foreign_vocabulary = case
            .namings()
            .all(|naming| !naming.pairs && api.meant_by(naming).is_none_or(|error| !error.fits(case.key)));
        let Some(first) = case.namings().find(|naming| naming.error.is_some()).filter(|_| is_foreign_vocabulary) else {
            continue;
        };
        let errors: Vec<_> =
            api.catalog.errors_under(case.key).into_iter().filter(|error| case.allows(error)).collect();
        let Some(example) = errors.first() else { continue };
        let describe = || {
            let message =
                format!("these slugs are offered under {}, but the catalog gives none of them that status", case.key);
            let help = format!(
                "Add {} to them, or give {} a schema of its own.",
                quoted_list(errors.iter().map(|error| &error.slug), "or"),
                case.key
            );
            Fault::new(message, help).about([case.key]).cite(
                format!("an error of {}", case.key),
                api.catalog,
                example.mark,
            )
        };
        faults
            .at(first.said.at.parent().filter(|list| list.is_list()).unwrap_or(first.said.at), case.key, describe)
            .in_case(case);
    }
}
