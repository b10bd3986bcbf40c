use super::{Check, Fault, Faults};
use crate::model::assess::{Assessment, Case};
use crate::model::catalog::{Marked, Requirement};
use crate::model::http::StatusKey;
use crate::text::words::{list, quote};

pub const CHECKS: &[Check] = &[Check::Spec(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let cases = api.cases_by_operation();
    for (index, operation, scope) in api
        .operations()
        .filter(|(_, operation, _)| !operation.errors.is_empty() && operation.problems.is_empty())
    {
        let keys = || {
            api.spec.declared[operation.errors.clone()]
                .iter()
                .map(|declared| declared.key)
                .filter(|key| *key != StatusKey::Default)
        };
        let is_met = |requirement: &Requirement| match requirement {
            Requirement::Status(wanted) => keys().any(|key| {
                key == *wanted
                    || wanted.exact().is_some_and(|status| key.covers(status))
                    || key.exact().is_some_and(|status| wanted.covers(status))
            }),
            Requirement::Slug(slug) => {
                !scope.is_main
                    || cases[index].iter().any(|case| {
                        case.key != StatusKey::Default && returns(api, case, slug.as_str())
                    })
            }
        };
        let mut missing: Vec<&Marked<Requirement>> = Vec::new();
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
            faults
                .at(
                    operation.responses_place(),
                    Vec::from_iter(missing.iter().map(|wanted| wanted.mark)),
                    || describe(api, &operation.name, &missing),
                )
                .in_operation(index);
        }
    }
}

/// A slug that is misplaced or misspelled counts: it has its finding already.
fn returns<'a>(api: &Assessment<'a>, case: &Case<'a>, slug: &str) -> bool {
    let named = case
        .namings()
        .filter(|naming| naming.pairs || naming.error.is_none())
        .filter_map(|naming| api.meant_by(naming));
    case.carried
        .iter()
        .chain(&case.possible)
        .copied()
        .chain(named)
        .any(|error| error.slug.as_str() == slug)
}

fn describe<'a>(
    api: &Assessment<'a>,
    operation: &str,
    missing: &[&Marked<Requirement>],
) -> Fault<'a> {
    let (subjects, names): (Vec<_>, Vec<_>) = missing
        .iter()
        .map(|requirement| match &requirement.value {
            Requirement::Status(key) => (key.to_string(), key.to_string()),
            Requirement::Slug(slug) => (slug.to_string(), quote(slug)),
        })
        .unzip();
    let help = "Declare what is missing under an exact status or a range; `default` does not count. Or list \
        the operation under `except` in the catalog.";
    let mut fault = Fault::new(
        format!(
            "{} does not declare {}",
            quote(operation),
            list(names, "or")
        ),
        help,
    )
    .about(subjects);
    if let [
        Marked {
            value: Requirement::Slug(slug),
            ..
        },
    ] = missing
    {
        fault.slug = Some(slug.to_string());
    }
    fault.cite("required here", api.catalog, missing[0].mark)
}
