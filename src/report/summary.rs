//! The sentences that close a report.

use indexmap::IndexMap;

use crate::finding::{Outcome, RuleId, Severity, TrafficSummary};
use crate::words::{count, number, printable};

/// The number of findings of each rule, the commonest first.
pub fn by_rule(outcome: &Outcome) -> Vec<(RuleId, usize)> {
    let mut counts: IndexMap<RuleId, usize> = IndexMap::new();
    outcome.findings.iter().for_each(|finding| *counts.entry(finding.rule).or_default() += 1);
    counts.sorted_by(|a, a_count, b, b_count| b_count.cmp(a_count).then(a.cmp(b))).collect()
}

pub fn summary(outcome: &Outcome) -> String {
    let levels = [(Severity::Error, "error"), (Severity::Warning, "warning"), (Severity::Info, "info")];
    let found = levels
        .iter()
        .filter(|(severity, _)| outcome.count(*severity) > 0)
        .map(|(severity, noun)| count(outcome.count(*severity), noun));
    let mut text =
        if outcome.findings.is_empty() { "No findings".to_owned() } else { crate::words::list(found, "and") };
    match &outcome.traffic {
        Some(_) => text += &format!(" in {}", count(outcome.error_responses, "error response")),
        None if outcome.operations == 0 => {}
        None if outcome.documents > 1 => {
            text += &format!(" in {} of {}", count(outcome.operations, "operation"), count(outcome.documents, "spec"))
        }
        None => text += &format!(" in {}", count(outcome.operations, "operation")),
    }
    if !outcome.suppressed.is_empty() {
        text += &format!(" ({} suppressed)", number(outcome.suppressed.len()));
    }
    let rules: Vec<String> =
        by_rule(outcome).into_iter().map(|(rule, total)| format!("{} {rule}", number(total))).collect();
    if !rules.is_empty() {
        text += &format!(": {}", rules.join(", "));
    }
    let fixable = outcome.findings.iter().filter(|finding| finding.fix.is_some()).count();
    text += &if fixable > 0 { format!(". `--fix` corrects {}.\n", number(fixable)) } else { ".\n".to_owned() };
    outcome.traffic.as_ref().map(traffic).unwrap_or_default() + &text
}

fn traffic(traffic: &TrafficSummary) -> String {
    let mut text = format!("Read {}", count(traffic.responses as usize, "response"));
    for (total, what) in
        [(traffic.skipped, "skipped"), (traffic.unchecked, "unchecked")].into_iter().filter(|(total, _)| *total > 0)
    {
        text += &format!(", {} {what}", number(total as usize));
    }
    text += ".\n";
    for (label, slugs) in [("Seen", &traffic.seen), ("Never seen", &traffic.never_seen)]
        .into_iter()
        .filter(|(_, slugs)| !slugs.is_empty())
    {
        text += &format!("{label} ({}): {}\n", slugs.len(), printable(&slugs.join(", ")));
    }
    text
}
