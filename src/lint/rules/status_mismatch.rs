use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::shared::key_list;
use super::{Check, Fault, Faults};
use crate::model::assess::{Assessment, Case};
use crate::model::catalog::ErrorDef;
use crate::text::words::{quote, quoted_list};

pub const CHECKS: &[Check] = &[Check::Responses(pairings), Check::Spec(vocabularies)];

fn pairings<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let mut users: IndexMap<_, (&ErrorDef, Vec<&Case<'a>>), FxBuildHasher> = IndexMap::default();
    for case in &api.cases {
        for (naming, error) in case.pairings() {
            users
                .entry((naming.said.at, error.mark))
                .or_insert((error, Vec::new()))
                .1
                .push(case);
        }
    }
    for ((place, mark), (error, all)) in users {
        let wrong: Vec<&Case<'a>> = all
            .iter()
            .copied()
            .filter(|case| !error.fits(case.key))
            .collect();
        if !wrong.is_empty() {
            let fault = faults.at(place, mark, || {
                describe(api, error, &wrong, wrong.len() < all.len())
            });
            wrong.iter().for_each(|case| fault.in_case(case));
        }
    }
}

fn describe<'a>(
    api: &Assessment<'a>,
    error: &ErrorDef,
    wrong: &[&Case<'a>],
    is_right_elsewhere: bool,
) -> Fault<'a> {
    let (slug, keys, statuses) = (quote(&error.slug), key_list(wrong), error.status_list());
    let (verb, remedy) = match (api.is_recorded, is_right_elsewhere) {
        (true, _) => (
            "was sent with",
            format!("Send it with {statuses}, or send another slug"),
        ),
        (_, true) => (
            "is declared under",
            format!("It is right for its other users, so give {keys} a response of its own"),
        ),
        _ => (
            "is declared under",
            format!("Move it to {statuses}, or use another slug here"),
        ),
    };
    let help = format!("{remedy}. If the API does send it with {keys}, add that in the catalog.");
    let fault = Fault::new(
        format!("{slug} {verb} {keys}, but the catalog gives it {statuses}"),
        help,
    )
    .slug(&error.slug);
    let first_use = is_right_elsewhere.then(|| api.spec.declared[wrong[0].uses[0]].key_node);
    fault
        .cite("catalogued here", api.catalog, error.status_mark)
        .see(format!("used under {} here", wrong[0].key), first_use)
}

fn vocabularies<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    for case in api
        .cases
        .iter()
        .filter(|case| !case.is_open && case.carried.is_empty())
    {
        let is_foreign_vocabulary = case.namings().all(|naming| {
            !naming.pairs
                && api
                    .meant_by(naming)
                    .is_none_or(|error| !error.fits(case.key))
        });
        let Some(first) = case
            .namings()
            .find(|naming| naming.error.is_some())
            .filter(|_| is_foreign_vocabulary)
        else {
            continue;
        };
        let errors: Vec<_> = api
            .catalog
            .errors_under(case.key)
            .into_iter()
            .filter(|error| case.allows(error))
            .collect();
        let Some(example) = errors.first() else {
            continue;
        };
        let describe = || {
            let message = format!(
                "these slugs are offered under {}, but the catalog gives none of them that status",
                case.key
            );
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
            .at(
                first
                    .said
                    .at
                    .parent()
                    .filter(|list| list.is_list())
                    .unwrap_or(first.said.at),
                case.key,
                describe,
            )
            .in_case(case);
    }
}
