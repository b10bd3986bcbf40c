//! The report for people.

use std::fmt::Write;

use indexmap::IndexMap;

use super::snippet::Snippets;
use super::{reach, summary};
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::rules::Rule;
use crate::lint::severity::Severity;
use crate::text::words::{number, printable};

/// Past these, more findings of one rule teach nothing new: they get a line each, and then a count.
const IN_FULL: usize = 10;
const IN_BRIEF: usize = 30;

pub fn render(outcome: &Outcome, colour: bool) -> String {
    findings(&outcome.findings, colour) + &summary(outcome)
}

pub fn findings(findings: &[Finding], colour: bool) -> String {
    let (snippets, mut text) = (Snippets::new(colour), String::new());
    let mut by_rule: IndexMap<&'static Rule, Vec<&Finding>> = IndexMap::new();
    for finding in findings {
        let of_rule = by_rule.entry(finding.rule).or_default();
        of_rule.push(finding);
        if of_rule.len() <= IN_FULL {
            write_finding(&mut text, finding, &snippets, colour);
        }
    }
    for (rule, all) in by_rule.iter().filter(|(_, all)| all.len() > IN_FULL) {
        let rest = &all[IN_FULL..];
        let _ = writeln!(
            text,
            "{}",
            paint(
                colour,
                "1",
                &format!("{} more of {rule}:", number(rest.len()))
            )
        );
        for finding in rest.iter().take(IN_BRIEF) {
            let _ = writeln!(
                text,
                "  {}",
                printable(&format!("{}: {}", finding.location, finding.message))
            );
        }
        if rest.len() > IN_BRIEF {
            let _ = writeln!(
                text,
                "  and {} more, which `--format concise` lists",
                number(rest.len() - IN_BRIEF)
            );
        }
        text.push('\n');
    }
    text
}

fn write_finding(text: &mut String, finding: &Finding, snippets: &Snippets, colour: bool) {
    let style = match finding.severity {
        Severity::Error => "1;31",
        Severity::Warning => "1;33",
        Severity::Info => "1;36",
    };
    let head = paint(
        colour,
        style,
        &format!("{}[{}]", finding.severity.name(), finding.rule),
    );
    let _ = writeln!(
        text,
        "{head}: {}",
        paint(colour, "1", &printable(&finding.message))
    );
    // A failure that is about a whole file or run names it in its message.
    if !finding.stops_the_run() || finding.location.excerpt.is_some() {
        snippets.write(text, &finding.location, None);
    }
    for related in &finding.related {
        snippets.write(text, &related.location, Some(&related.message));
    }
    if let Some(reach) = reach(finding) {
        let _ = writeln!(text, "  {}", printable(&reach));
    }
    let fixable = if finding.fix.is_some() {
        " `--fix` does this."
    } else {
        ""
    };
    let _ = writeln!(
        text,
        "  {} {}{fixable}\n",
        paint(colour, "36", "help:"),
        printable(&finding.help)
    );
}

fn paint(colour: bool, style: &str, text: &str) -> String {
    if colour {
        format!("\x1b[{style}m{text}\x1b[0m")
    } else {
        text.to_owned()
    }
}
