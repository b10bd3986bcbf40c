use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::{Placed, RequiredResponse};
use crate::model::http::StatusKey;
use crate::text::words::{list, quote};

pub static RULE: Rule = Rule::new(
    "required-error-missing",
    include_str!("../../../rules/required-error-missing/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let cases = api.responses_by_operation();
    for (index, operation, scope) in api
        .operations()
        .filter(|(_, operation, _)| !operation.errors.is_empty() && operation.problems.is_empty())
    {
        let keys = || {
            operation
                .errors
                .iter()
                .map(|declared| api.spec.declared[*declared].status)
                .filter(|key| *key != StatusKey::Default)
        };
        let is_met = |requirement: &RequiredResponse| match requirement {
            RequiredResponse::Status(wanted) => keys().any(|key| {
                key == *wanted
                    || wanted.exact().is_some_and(|status| key.covers(status))
                    || key.exact().is_some_and(|status| wanted.covers(status))
            }),
            RequiredResponse::Slug(slug) => {
                !scope.has_main_envelope
                    || cases[index].iter().any(|case| {
                        case.status != StatusKey::Default && returns(api, case, slug.as_str())
                    })
            }
        };
        let mut missing: Vec<&Placed<RequiredResponse>> = Vec::new();
        for requirement in scope
            .entries
            .iter()
            .flat_map(|entry| &entry.require)
            .filter(|requirement| !is_met(&requirement.value))
        {
            missing.extend(
                missing
                    .iter()
                    .all(|known| known.value != requirement.value)
                    .then_some(requirement),
            );
        }
        if !missing.is_empty() {
            report
                .at(
                    operation.responses_place(),
                    Vec::from_iter(missing.iter().map(|wanted| wanted.place)),
                    || describe(api, &operation.name, &missing),
                )
                .in_operation(index);
        }
    }
}

/// A slug that is misplaced or misspelled counts: it has its finding already.
fn returns<'a>(api: &Assessment<'a>, case: &ResponseGroup<'a>, slug: &str) -> bool {
    let named = case
        .slugs()
        .filter(|occurrence| occurrence.is_paired || occurrence.error.is_none())
        .filter_map(|occurrence| api.intended_error(occurrence));
    case.returned_errors
        .iter()
        .chain(&case.possible_errors)
        .copied()
        .chain(named)
        .any(|error| error.slug.as_str() == slug)
}

fn describe<'a>(
    api: &Assessment<'a>,
    operation: &str,
    missing: &[&Placed<RequiredResponse>],
) -> Violation<'a> {
    let (subjects, names): (Vec<_>, Vec<_>) = missing
        .iter()
        .map(|requirement| match &requirement.value {
            RequiredResponse::Status(key) => (key.to_string(), key.to_string()),
            RequiredResponse::Slug(slug) => (slug.to_string(), quote(slug)),
        })
        .unzip();
    let help = "Declare what is missing under an exact status or a range; `default` does not count. Or list \
        the operation under `except` in the catalog.";
    let mut fault = Violation::new(
        format!(
            "{} does not declare {}",
            quote(operation),
            list(names, "or")
        ),
        help,
    )
    .about(subjects)
    .naming_operation(operation);
    if let [
        Placed {
            value: RequiredResponse::Slug(slug),
            ..
        },
    ] = missing
    {
        fault.slug = Some(slug.to_string());
    }
    fault.cite("required here", api.catalog, missing[0].place)
}
