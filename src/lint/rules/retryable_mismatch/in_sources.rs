//! What an error page or a source file says of retrying an error, or a whole status.

use crate::lint::rules::{Report, Statement, Violation};
use crate::model::catalog::{Catalog, CatalogPlace, Placed};
use crate::model::http::StatusKey;
use crate::model::listing::Advice;
use crate::model::sources::{AdviceLine, HeldAdvice, SourceSet, advice_lines};
use crate::text::words::{agree, list, quote};

const HELP: &str = "Correct the answer here, or in the catalog.";

pub fn check_errors<'a>(sources: &SourceSet<'a>, report: &mut Report<'a>) {
    let catalog = sources.catalog;
    for mention in &sources.mentions {
        let (Some(error), Some(stated)) = (mention.error, &mention.listed.retryable) else {
            continue;
        };
        // An error with two statuses may have a row for each, and each its own answer.
        let key = match mention.statuses() {
            [only] => StatusKey::Exact(*only),
            _ => StatusKey::Default,
        };
        let Some(answer) = error.retryable(&catalog.policies, key) else {
            continue;
        };
        if answer.value == stated.value {
            continue;
        }
        let place = mention.file.place(&stated.span);
        let violation = Violation::new(contradiction(&[quote(&error.slug)], answer), HELP)
            .about_slug(&error.slug)
            .see_slug_if_apart(mention, &place)
            .cite("catalogued here", catalog, answer.place);
        let statement = Statement::about(mention.statuses(), place, opposite_of(answer));
        report.add_in_source(sources, statement, violation);
    }
}

pub fn check_advice<'a>(sources: &SourceSet<'a>, report: &mut Report<'a>) {
    for file in sources.files {
        for advice in [Advice::Retry, Advice::DoNotRetry] {
            for line in advice_lines(file, advice) {
                check_line(sources, &line, advice, report);
            }
        }
    }
}

fn check_line<'a>(
    sources: &SourceSet<'a>,
    line: &AdviceLine<'a>,
    advice: Advice,
    report: &mut Report<'a>,
) {
    let stated = advice == Advice::Retry;
    let mut wrong = Vec::new();
    let mut answers = Vec::new();
    for range in &line.ranges {
        if let Some(answer) = answer_for(range, sources.catalog)
            && answer.value != stated
        {
            wrong.push(range);
            answers.push(answer);
        }
    }
    let Some(&first_answer) = answers.first() else {
        return;
    };
    let names: Vec<String> = wrong.iter().map(|range| range.name()).collect();
    let mut violation = Violation::new(contradiction(&names, first_answer), HELP).about(names);
    let mut places: Vec<CatalogPlace> = answers.iter().map(|answer| answer.place).collect();
    places.dedup();
    for place in places {
        violation = violation.cite("catalogued here", sources.catalog, place);
    }
    let statement = Statement::of_advice(&wrong, line.place.clone(), opposite_of(first_answer));
    report.add_in_source(sources, statement, violation);
}

/// The catalog's one answer for a status or a range. A page gives the rule, and need not list the
/// exceptions to it.
fn answer_for(range: &HeldAdvice, catalog: &Catalog) -> Option<Placed<bool>> {
    let of_errors = answer_of_all_errors(range, catalog);
    let Some(of_policy) = answer_of_most_statuses(range, catalog) else {
        return of_errors;
    };
    // If every error of one status departs from the policy, a page may give either answer for it.
    if range.codes.len() == 1 && of_errors.is_some_and(|answer| answer.value != of_policy.value) {
        return None;
    }
    Some(of_policy)
}

fn answer_of_most_statuses(range: &HeldAdvice, catalog: &Catalog) -> Option<Placed<bool>> {
    for flag in [true, false] {
        let mut answers = Vec::new();
        for &status in &range.statuses {
            answers.extend(catalog.policies.retryable(status));
        }
        answers.retain(|answer| answer.value == flag);
        if answers.len() * 2 > range.statuses.len() {
            // The one in the middle is from the entry for the range, and not from an exception.
            answers.sort_by_key(|answer| answer.place);
            return Some(answers[answers.len() / 2]);
        }
    }
    None
}

fn answer_of_all_errors(range: &HeldAdvice, catalog: &Catalog) -> Option<Placed<bool>> {
    let mut first = None;
    for (key, error) in range.errors(catalog) {
        let answer = error.retryable(&catalog.policies, key)?;
        if first.get_or_insert(answer).value != answer.value {
            return None;
        }
    }
    first
}

fn contradiction(subjects: &[String], answer: Placed<bool>) -> String {
    let verb = agree(subjects.len(), "is", "are");
    let pronoun = agree(subjects.len(), "it", "they");
    format!(
        "{} {verb} listed as {}, but the catalog says that {pronoun} {verb}{}",
        list(subjects, "and"),
        opposite_of(answer),
        if answer.value { "" } else { " not" }
    )
}

/// What a source says if it contradicts this answer. Baselines hold these words.
fn opposite_of(answer: Placed<bool>) -> &'static str {
    if answer.value {
        "not retryable"
    } else {
        "retryable"
    }
}
