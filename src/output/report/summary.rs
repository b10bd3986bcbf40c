//! The sentences that close a report.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::lint::finding::Finding;
use crate::lint::outcome::{OperationSummary, Outcome, SlugCheck, TrafficSummary};
use crate::lint::rules::Rule;
use crate::lint::severity::Severity;
use crate::text::words::{agree, count, list, number, printable};

/// More files than this are counted instead of named.
const FILES_NAMED: usize = 3;

/// One or more lines, of which the last has the totals.
pub fn summary(outcome: &Outcome) -> String {
    let mut text = String::new();
    if let Some(traffic) = &outcome.traffic {
        text += &responses_read(traffic);
        text += &slug_line("Seen", &traffic.seen);
        text += &slug_line("Never seen", &traffic.never_seen);
        if let Some(operations) = &traffic.operations {
            text += &operation_lines(operations);
        }
    }
    let sentences = [
        what_was_checked(outcome),
        sources_checked(outcome),
        what_was_compared(outcome),
        stale_baseline(outcome),
    ];
    for sentence in sentences.into_iter().flatten() {
        text += &format!("{sentence}.\n");
    }
    text + &totals(outcome)
}

fn responses_read(traffic: &TrafficSummary) -> String {
    let mut line = format!("Read {}", count(traffic.responses as usize, "response"));
    if traffic.skipped > 0 {
        line += &format!(", {} skipped", number(traffic.skipped as usize));
    }
    if traffic.unchecked > 0 {
        line += &format!(", {} unchecked", number(traffic.unchecked as usize));
    }
    line + ".\n"
}

fn operation_lines(operations: &OperationSummary) -> String {
    let matched = count(operations.matched as usize, "response");
    let mut text = format!("Matched {matched} to operations");
    if operations.unmatched > 0 {
        let unmatched = operations.unmatched as usize;
        text += &format!(
            "; {} {} none",
            number(unmatched),
            agree(unmatched, "matches", "match")
        );
    }
    text += ".\n";
    let never_seen = &operations.declared_never_seen;
    // Where nothing matched, the list would only repeat the spec.
    if !never_seen.is_empty() && operations.matched > 0 {
        let names = never_seen.iter().map(|error| match &error.slug {
            Some(slug) => format!("{} {} {slug}", error.operation, error.status),
            None => format!("{} {}", error.operation, error.status),
        });
        let total = number(never_seen.len());
        let names = list(names, "and");
        text += &format!(
            "Declared, but never seen ({total}): {}\n",
            printable(&names)
        );
    }
    text
}

/// Empty if there are no slugs.
fn slug_line(label: &str, slugs: &[String]) -> String {
    if slugs.is_empty() {
        return String::new();
    }
    let names = slugs.join(", ");
    format!("{label} ({}): {}\n", slugs.len(), printable(&names))
}

/// Without this, "No findings" would read the same whether or not a single slug was checked.
fn what_was_checked(outcome: &Outcome) -> Option<String> {
    // `verify` and `diff` count no operations.
    let is_plain_check =
        outcome.documents > 0 && outcome.traffic.is_none() && outcome.compared.is_empty();
    if outcome.operations == 0 && is_plain_check && !outcome.could_not_finish() {
        return Some("Found no operation, so no error was checked".to_owned());
    }
    if outcome.error_responses > 0 {
        let responses = count(outcome.error_responses, "error response");
        return Some(format!("Checked {responses}, {}", slugs_checked(outcome)));
    }
    if outcome.operations > 0 {
        return Some("Found no error response, so no body or slug was checked".to_owned());
    }
    None
}

/// Ends the sentence "Checked 3 error responses, …".
fn slugs_checked(outcome: &Outcome) -> String {
    let with_slugs = outcome.with_slugs;
    if outcome.slug_check != SlugCheck::On || with_slugs == 0 {
        let traffic = outcome.traffic.as_ref();
        let has_unchecked = traffic.is_some_and(|traffic| traffic.unchecked > 0);
        let reason = match outcome.slug_check {
            SlugCheck::NoCatalogOfErrors => "that needs a catalog that lists errors",
            SlugCheck::RulesOff => "those rules are off",
            SlugCheck::On if has_unchecked => "none that could be checked names one",
            SlugCheck::On => "none names one in the envelope",
        };
        return format!("but no slug: {reason}");
    }
    if with_slugs == outcome.error_responses {
        format!("and {} slugs", agree(with_slugs, "its", "their"))
    } else {
        format!("and the slugs of {}", number(with_slugs))
    }
}

fn sources_checked(outcome: &Outcome) -> Option<String> {
    if outcome.sources == 0 {
        return None;
    }
    Some(format!("Read {}", count(outcome.sources, "source file")))
}

fn what_was_compared(outcome: &Outcome) -> Option<String> {
    let compared = &outcome.compared;
    // Any other file that cannot be compared stops the run.
    let new = &outcome.not_compared;
    if compared.is_empty() && new.is_empty() {
        return None;
    }
    if compared.is_empty() {
        return Some(format!("Compared nothing: {}", files_are_new(new)));
    }
    let older = agree(compared.len(), "its older version", "their older versions");
    let mut sentence = format!("Compared {} with {older}", name_files(compared));
    if !new.is_empty() {
        sentence += &format!("; {}", files_are_new(new));
    }
    Some(sentence)
}

fn files_are_new(files: &[Arc<str>]) -> String {
    let verb = agree(files.len(), "is", "are");
    format!("{} {verb} new", name_files(files))
}

fn name_files(files: &[Arc<str>]) -> String {
    if files.len() > FILES_NAMED {
        return count(files.len(), "file");
    }
    printable(&list(files, "and")).into_owned()
}

/// A sentence without its full stop, if the baseline has entries that match no finding.
pub fn stale_baseline(outcome: &Outcome) -> Option<String> {
    let stale = outcome.stale_baseline;
    if stale == 0 {
        return None;
    }
    let entries = count(stale, "baseline entry");
    let verb = agree(stale, "matches", "match");
    let them = agree(stale, "it", "them");
    Some(format!(
        "{entries} no longer {verb}: `--update-baseline` drops {them}"
    ))
}

/// Such as "2 errors in 9 operations (1 suppressed): 2 slug-unknown. `--fix` corrects 1."
fn totals(outcome: &Outcome) -> String {
    let findings = &outcome.findings;
    let mut line = count_by_severity(outcome);
    if let Some(checked) = amount_checked(outcome) {
        line += &format!(" in {checked}");
    }
    if !outcome.suppressed.is_empty() {
        line += &format!(" ({} suppressed)", number(outcome.suppressed.len()));
    }
    if !findings.is_empty() {
        line += &format!(": {}", count_by_rule(findings));
    }
    let fixable = findings
        .iter()
        .filter(|finding| finding.fix.is_some())
        .count();
    if fixable > 0 {
        line += &format!(". `--fix` corrects {}", number(fixable));
    }
    line + ".\n"
}

fn count_by_severity(outcome: &Outcome) -> String {
    if outcome.findings.is_empty() {
        return "No findings".to_owned();
    }
    let mut counts = Vec::new();
    for severity in [Severity::Error, Severity::Warning, Severity::Info] {
        let total = outcome.count(severity);
        if total > 0 {
            counts.push(count(total, severity.name()));
        }
    }
    list(counts, "and")
}

fn amount_checked(outcome: &Outcome) -> Option<String> {
    if outcome.traffic.is_some() {
        return Some(count(outcome.error_responses, "error response"));
    }
    if outcome.operations == 0 {
        return None;
    }
    let mut amount = count(outcome.operations, "operation");
    if outcome.documents > 1 {
        amount += &format!(" of {}", count(outcome.documents, "spec"));
    }
    Some(amount)
}

/// The rule with the most findings comes first.
fn count_by_rule(findings: &[Finding]) -> String {
    let mut totals: FxHashMap<&Rule, usize> = FxHashMap::default();
    for finding in findings {
        *totals.entry(finding.rule).or_default() += 1;
    }
    let mut totals = Vec::from_iter(totals);
    totals.sort_by_key(|&(rule, total)| (Reverse(total), rule));

    let mut counts = Vec::new();
    for (rule, total) in totals {
        counts.push(format!("{} {rule}", number(total)));
    }
    counts.join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(names: &[&str]) -> Vec<Arc<str>> {
        names.iter().copied().map(Arc::from).collect()
    }

    #[test]
    fn a_clean_run_says_how_many_slugs_it_checked() {
        let outcome = Outcome {
            documents: 2,
            operations: 5,
            error_responses: 3,
            with_slugs: 2,
            slug_check: SlugCheck::On,
            stale_baseline: 1,
            ..Outcome::default()
        };
        assert_eq!(
            summary(&outcome),
            "Checked 3 error responses, and the slugs of 2.\n\
             1 baseline entry no longer matches: `--update-baseline` drops it.\n\
             No findings in 5 operations of 2 specs.\n"
        );
    }

    #[test]
    fn three_files_are_named_and_four_are_counted() {
        let outcome = Outcome {
            compared: files(&["a", "b", "c"]),
            not_compared: files(&["d", "e", "f", "g"]),
            ..Outcome::default()
        };
        assert_eq!(
            what_was_compared(&outcome).unwrap(),
            "Compared a, b and c with their older versions; 4 files are new"
        );
    }
}
