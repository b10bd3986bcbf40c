//! The sentences that close a report.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::lint::outcome::{Outcome, SlugCheck, TrafficSummary};
use crate::lint::rules::Rule;
use crate::lint::severity::Severity;
use crate::text::words::{agree, count, list, number, printable};

/// The number of findings of each rule, the commonest first.
pub fn by_rule(outcome: &Outcome) -> Vec<(&'static Rule, usize)> {
    let mut counts: IndexMap<&'static Rule, usize> = IndexMap::new();
    outcome
        .findings
        .iter()
        .for_each(|finding| *counts.entry(finding.rule).or_default() += 1);
    counts
        .sorted_by(|a, a_count, b, b_count| b_count.cmp(a_count).then(a.cmp(b)))
        .collect()
}

pub fn summary(outcome: &Outcome) -> String {
    let levels = [
        (Severity::Error, "error"),
        (Severity::Warning, "warning"),
        (Severity::Info, "info"),
    ];
    let found = levels
        .iter()
        .filter(|(severity, _)| outcome.count(*severity) > 0)
        .map(|(severity, noun)| count(outcome.count(*severity), noun));
    let mut text = if outcome.findings.is_empty() {
        "No findings".to_owned()
    } else {
        list(found, "and")
    };
    match &outcome.traffic {
        Some(_) => text += &format!(" in {}", count(outcome.error_responses, "error response")),
        None if outcome.operations == 0 => {}
        None if outcome.documents > 1 => {
            text += &format!(
                " in {} of {}",
                count(outcome.operations, "operation"),
                count(outcome.documents, "spec")
            )
        }
        None => text += &format!(" in {}", count(outcome.operations, "operation")),
    }
    if !outcome.suppressed.is_empty() {
        text += &format!(" ({} suppressed)", number(outcome.suppressed.len()));
    }
    let rules: Vec<String> = by_rule(outcome)
        .into_iter()
        .map(|(rule, total)| format!("{} {rule}", number(total)))
        .collect();
    if !rules.is_empty() {
        text += &format!(": {}", rules.join(", "));
    }
    let fixable = outcome
        .findings
        .iter()
        .filter(|finding| finding.fix.is_some())
        .count();
    text += &if fixable > 0 {
        format!(". `--fix` corrects {}.\n", number(fixable))
    } else {
        ".\n".to_owned()
    };
    let mut lines = outcome.traffic.as_ref().map(traffic).unwrap_or_default();
    for line in [
        what_was_checked(outcome),
        what_was_compared(outcome),
        stale_baseline(outcome),
    ]
    .into_iter()
    .flatten()
    {
        lines += &format!("{line}.\n");
    }
    lines + &text
}

/// Without this, "No findings" would read the same whether or not a single slug was checked.
fn what_was_checked(outcome: &Outcome) -> Option<String> {
    let is_check =
        outcome.documents > 0 && outcome.traffic.is_none() && outcome.compared.is_empty();
    if outcome.operations == 0 && is_check && !outcome.could_not_finish() {
        return Some("Found no operation, so no error was checked".to_owned());
    }
    if outcome.error_responses == 0 {
        return (outcome.operations > 0)
            .then(|| "Found no error response, so no body or slug was checked".to_owned());
    }
    let slugs = match (outcome.slug_check, outcome.with_slugs) {
        (SlugCheck::NoCatalogOfErrors, _) => {
            "but no slug: that needs a catalog that lists errors".to_owned()
        }
        (SlugCheck::RulesOff, _) => "but no slug: those rules are off".to_owned(),
        (SlugCheck::On, 0) => "but no slug: none names one in the envelope".to_owned(),
        (SlugCheck::On, all) if all == outcome.error_responses => {
            format!("and {} slugs", agree(all, "its", "their"))
        }
        (SlugCheck::On, some) => format!("and the slugs of {}", number(some)),
    };
    Some(format!(
        "Checked {}, {slugs}",
        count(outcome.error_responses, "error response")
    ))
}

fn what_was_compared(outcome: &Outcome) -> Option<String> {
    let names = |files: &[Arc<str>]| match files {
        [_] | [_, _] | [_, _, _] => printable(&list(files, "and")).into_owned(),
        _ => count(files.len(), "file"),
    };
    let Outcome {
        compared,
        not_compared,
        ..
    } = outcome;
    let new = format!(
        "{} {} new",
        names(not_compared),
        agree(not_compared.len(), "is", "are")
    );
    let older = agree(compared.len(), "its older version", "their older versions");
    match (compared.is_empty(), not_compared.is_empty()) {
        (true, true) => None,
        (true, false) => Some(format!("Compared nothing: {new}")),
        (false, true) => Some(format!("Compared {} with {older}", names(compared))),
        (false, false) => Some(format!("Compared {} with {older}; {new}", names(compared))),
    }
}

pub fn stale_baseline(outcome: &Outcome) -> Option<String> {
    let stale = outcome.stale_baseline;
    let rest = agree(
        stale,
        "matches: `--update-baseline` drops it",
        "match: `--update-baseline` drops them",
    );
    (stale > 0).then(|| format!("{} no longer {rest}", count(stale, "baseline entry")))
}

fn traffic(traffic: &TrafficSummary) -> String {
    let mut text = format!("Read {}", count(traffic.responses as usize, "response"));
    for (total, what) in [
        (traffic.skipped, "skipped"),
        (traffic.unchecked, "unchecked"),
    ]
    .into_iter()
    .filter(|(total, _)| *total > 0)
    {
        text += &format!(", {} {what}", number(total as usize));
    }
    text += ".\n";
    for (label, slugs) in [("Seen", &traffic.seen), ("Never seen", &traffic.never_seen)]
        .into_iter()
        .filter(|(_, slugs)| !slugs.is_empty())
    {
        text += &format!(
            "{label} ({}): {}\n",
            slugs.len(),
            printable(&slugs.join(", "))
        );
    }
    text
}
