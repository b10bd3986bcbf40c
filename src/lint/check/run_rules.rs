//! Runs the selected rules on one input.

use crate::lint::finding::{Finding, Related};
use crate::lint::rules::{Input, RULES, Rule, Violation};
use crate::lint::selection::Selection;
use crate::lint::severity::Severity;
use crate::text::location::Location;
use crate::text::syntax::Node;

/// A violation, with the rule that found it and the node that it was reported at.
pub struct RuleViolation<'a> {
    pub rule: &'static Rule,
    pub severity: Severity,
    pub place: Node<'a>,
    pub violation: Violation<'a>,
}

pub fn run_rules<'a>(selection: &Selection, input: Input<'_, 'a>) -> Vec<RuleViolation<'a>> {
    let mut found = Vec::new();
    for &rule in RULES {
        let Some(severity) = selection.severity(rule) else {
            continue;
        };
        for (place, violation) in rule.run(input).into_violations() {
            let severity = if violation.is_allowed {
                Severity::Info
            } else {
                severity
            };
            found.push(RuleViolation {
                rule,
                severity,
                place,
                violation,
            });
        }
    }
    found
}

impl RuleViolation<'_> {
    /// What the `slug` of an `ignore` entry is compared with: its slug, or else all its subjects.
    pub fn slugs(&self) -> &[String] {
        match &self.violation.slug {
            Some(slug) => std::slice::from_ref(slug),
            None => &self.violation.subjects,
        }
    }

    /// The finding has no uses yet.
    pub fn into_finding(self, location: Location) -> Finding {
        let violation = self.violation;
        let mut finding = Finding::new(
            self.rule,
            self.severity,
            location,
            violation.message,
            violation.help,
        );
        finding.anchor = Finding::anchor_of(self.place);
        finding.slug = violation.slug;
        finding.subjects = violation.subjects;
        finding.subjects.sort();
        finding.subjects.dedup();
        for related in violation.related {
            finding.related.push(Related {
                message: related.label,
                location: Location::of(related.node),
            });
        }
        for related in violation.related_text {
            finding.related.push(Related {
                message: related.label,
                location: related.place.location(),
            });
        }
        finding.fix = violation.fix.map(|safe| safe.fix);
        finding.suggestion = violation.suggestion;
        finding.slug_to_add = violation.slug_to_add;
        finding.named_operation = violation.named_operation;
        finding.has_no_own_place = violation.has_no_own_place;
        finding
    }
}
