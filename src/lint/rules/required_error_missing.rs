//! An operation that does not declare a status or a slug which the catalog requires of it.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, CheckedOperation, Renames, ResponseGroup};
use crate::model::catalog::{CatalogPlace, Placed, RequiredResponse, Slug};
use crate::model::http::StatusKey;
use crate::text::words::{list, quote};

pub static RULE: Rule = Rule::new(
    "required-error-missing",
    include_str!("../../../rules/required-error-missing/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let responses = api.responses_by_operation();
    let renames = api.renames();
    for checked in api.operations() {
        let operation = checked.operation;
        // Having no errors at all is another rule's finding, and what cannot be read may hold any.
        if operation.errors.is_empty() || !operation.problems.is_empty() {
            continue;
        }
        let missing = missing_responses(api, &renames, &checked, &responses[checked.id]);
        if !missing.is_empty() {
            report.add(
                operation.responses_place(),
                describe(api, &checked, &missing),
            );
        }
    }
}

/// Each once, even if several entries require it.
fn missing_responses<'a>(
    api: &Assessment<'a>,
    renames: &Renames<'a>,
    checked: &CheckedOperation<'_, 'a>,
    responses: &[&ResponseGroup<'a>],
) -> Vec<&'a Placed<RequiredResponse>> {
    let mut missing: Vec<&Placed<RequiredResponse>> = Vec::new();
    for required in checked
        .scope
        .entries
        .iter()
        .flat_map(|entry| &entry.require)
    {
        let is_met = match &required.value {
            RequiredResponse::Status(status) => declares_status(api, checked, *status),
            // The catalog's slugs do not apply to an operation with another envelope.
            RequiredResponse::Slug(slug) => {
                !checked.scope.has_main_envelope
                    || responses
                        .iter()
                        .any(|response| returns(api, renames, response, slug))
            }
        };
        if !is_met && missing.iter().all(|known| known.value != required.value) {
            missing.push(required);
        }
    }
    missing
}

fn declares_status(
    api: &Assessment<'_>,
    checked: &CheckedOperation<'_, '_>,
    wanted: StatusKey,
) -> bool {
    for declared in &checked.operation.errors {
        let status = api.spec.declared[*declared].status;
        let is_met = if status == StatusKey::Default || wanted == StatusKey::Default {
            status == wanted
        } else {
            status.overlaps(wanted)
        };
        if is_met {
            return true;
        }
    }
    false
}

/// A slug that is misplaced, misspelled or renamed counts, since it has its finding already.
fn returns<'a>(
    api: &Assessment<'a>,
    renames: &Renames<'a>,
    response: &ResponseGroup<'a>,
    wanted: &Slug,
) -> bool {
    if response.status == StatusKey::Default {
        return false;
    }
    let named = response
        .slugs()
        .filter(|slug| slug.is_returned_regardless())
        .filter_map(|slug| api.intended_error(slug));
    let renamed = response
        .slugs()
        .filter_map(|slug| renames.replaced_by(slug));
    response
        .errors()
        .chain(named)
        .chain(renamed.filter(|error| error.fits(response.status)))
        .any(|error| error.slug == *wanted)
}

fn describe<'a>(
    api: &Assessment<'a>,
    checked: &CheckedOperation<'_, 'a>,
    missing: &[&Placed<RequiredResponse>],
) -> Violation<'a> {
    let mut subjects = Vec::new();
    let mut names = Vec::new();
    for required in missing {
        match &required.value {
            RequiredResponse::Status(status) => {
                subjects.push(status.to_string());
                names.push(status.to_string());
            }
            RequiredResponse::Slug(slug) => {
                subjects.push(slug.to_string());
                names.push(quote(slug));
            }
        }
    }
    let message = format!(
        "{} does not declare {}",
        quote(&checked.operation.name),
        list(names, "or")
    );
    let default = RequiredResponse::Status(StatusKey::Default);
    let help = if missing.iter().any(|required| required.value == default) {
        "Declare what is missing, or list the operation under `except` in the catalog."
    } else {
        "Declare what is missing under an exact status or a range; `default` does not count. Or \
         list the operation under `except` in the catalog."
    };
    let places: Vec<CatalogPlace> = missing.iter().map(|required| required.place).collect();
    let mut violation = Violation::new(message, help)
        .about(subjects)
        .cite("required here", api.catalog, places[0])
        .distinct_by(places)
        .naming(checked.operation)
        .in_operation(checked.id);
    if let [only] = missing
        && let RequiredResponse::Slug(slug) = &only.value
    {
        violation.slug = Some(slug.to_string());
    }
    violation
}
