use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Rule;
use super::shared::key_list;
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::ErrorDefinition;
use crate::text::words::{quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "status-mismatch",
    include_str!("../../../rules/status-mismatch/rule.md"),
    &[Check::Responses(pairings), Check::Spec(vocabularies)],
);

fn pairings<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let mut users: IndexMap<_, (&ErrorDefinition, Vec<&ResponseGroup<'a>>), FxBuildHasher> =
        IndexMap::default();
    for case in &api.responses {
        for (occurrence, error) in case.pairings() {
            users
                .entry((occurrence.stated.place, error.place))
                .or_insert((error, Vec::new()))
                .1
                .push(case);
        }
    }
    for ((place, mark), (error, all)) in users {
        let wrong: Vec<&ResponseGroup<'a>> = all
            .iter()
            .copied()
            .filter(|case| !error.fits(case.status))
            .collect();
        if !wrong.is_empty() {
            let fault = report.at(place, mark, || {
                describe(api, error, &wrong, wrong.len() < all.len())
            });
            wrong.iter().for_each(|case| fault.in_case(case));
        }
    }
}

fn describe<'a>(
    api: &Assessment<'a>,
    error: &ErrorDefinition,
    wrong: &[&ResponseGroup<'a>],
    is_right_elsewhere: bool,
) -> Violation<'a> {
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
    let fault = Violation::new(
        format!("{slug} {verb} {keys}, but the catalog gives it {statuses}"),
        help,
    )
    .slug(&error.slug);
    let first_use = is_right_elsewhere.then(|| api.spec.declared[wrong[0].uses[0]].key_node);
    fault
        .cite("catalogued here", api.catalog, error.status_place)
        .see(format!("used under {} here", wrong[0].status), first_use)
}

fn vocabularies<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for case in api
        .responses
        .iter()
        .filter(|case| !case.allows_any_slug && case.returned_errors.is_empty())
    {
        let is_foreign_vocabulary = case.slugs().all(|occurrence| {
            !occurrence.is_paired
                && api
                    .intended_error(occurrence)
                    .is_none_or(|error| !error.fits(case.status))
        });
        let Some(first) = case
            .slugs()
            .find(|occurrence| occurrence.error.is_some())
            .filter(|_| is_foreign_vocabulary)
        else {
            continue;
        };
        let errors: Vec<_> = api
            .catalog
            .errors_under(case.status)
            .into_iter()
            .filter(|error| case.allows(error))
            .collect();
        let Some(example) = errors.first() else {
            continue;
        };
        let describe = || {
            let message = format!(
                "these slugs are offered under {}, but the catalog gives none of them that status",
                case.status
            );
            let help = format!(
                "Add {} to them, or give {} a schema of its own.",
                quoted_list(errors.iter().map(|error| &error.slug), "or"),
                case.status
            );
            Violation::new(message, help).about([case.status]).cite(
                format!("an error of {}", case.status),
                api.catalog,
                example.place,
            )
        };
        report
            .at(
                first
                    .stated
                    .place
                    .parent()
                    .filter(|list| list.is_list())
                    .unwrap_or(first.stated.place),
                case.status,
                describe,
            )
            .in_case(case);
    }
}
