//! What a rule is. All that differs from one rule to another is declared here, with the rule.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use super::page::Page;
use super::report::Report;
use super::violation::Violation;
use crate::lint::severity::Severity;
use crate::model::assess::{Assessment, MatchedResponse, Usage};
use crate::model::catalog::Catalog;
use crate::model::diff::{Change, Deletion, SpecChange};
use crate::model::sources::SourceSet;

/// What one function of a rule looks at.
pub enum Check {
    /// A spec, seen through its catalog.
    Spec(for<'a> fn(&Assessment<'a>, &mut Report<'a>)),
    /// Error responses, whether a spec declares them or a server sent them. `verify` runs these.
    Responses(for<'a> fn(&Assessment<'a>, &mut Report<'a>)),
    /// A response that a server sent, beside its operation. Only `verify --spec` runs these.
    Matched(for<'a> fn(&MatchedResponse<'_, 'a>, &mut Report<'a>)),
    /// A catalog by itself.
    Catalog(for<'a> fn(&'a Catalog, &mut Report<'a>)),
    /// A catalog, once all of its specs have been seen.
    Usage(for<'a> fn(&'a Catalog, &Usage, &mut Report<'a>)),
    /// The catalogs of a run that share a base.
    Family(for<'a> fn(&[&'a Catalog], &mut Report<'a>)),
    /// The files of one entry of a catalog's `sources`.
    Sources(for<'a> fn(&SourceSet<'a>, &mut Report<'a>)),
    /// An older contract and a newer one.
    Change(for<'a> fn(&Change<'a>, &mut Report<'a>)),
    /// An older spec and a newer one, where their catalog is the contract.
    SpecChange(for<'a> fn(&SpecChange<'a>, &mut Report<'a>)),
    /// A contract that is gone altogether.
    Deletion(for<'a> fn(&Deletion<'a>, &mut Report<'a>)),
}

/// What the rules are run on. Each input is for one or two kinds of `Check`.
#[derive(Clone, Copy)]
pub enum Input<'s, 'a> {
    Spec(&'s Assessment<'a>),
    Recording(&'s Assessment<'a>),
    Matched(&'s MatchedResponse<'s, 'a>),
    Catalog(&'a Catalog),
    Usage(&'a Catalog, &'s Usage),
    Family(&'s [&'a Catalog]),
    Sources(&'s SourceSet<'a>),
    Change(&'s Change<'a>),
    SpecChange(&'s SpecChange<'a>),
    Deletion(&'s Deletion<'a>),
}

pub struct Rule {
    pub id: &'static str,
    pub checks: &'static [Check],
    /// Whether its findings mean that errlint could not do its job. It cannot be switched off.
    pub stops_the_run: bool,
    /// Whether its findings may carry a fix that `--fix` applies.
    pub has_fix: bool,
    /// Whether they may carry a suggestion, or a slug to add, that only an editor offers.
    pub has_quick_fix: bool,
    /// Its severity in `verify`, unless the settings give it a level.
    pub severity_in_verify: Option<Severity>,
    /// Whether it is right even where it is not known which envelope a response must have.
    pub ignores_the_body: bool,
    /// Whether it is wrong where errlint had to guess which of the envelope's fields are required.
    pub trusts_required_fields: bool,
    /// Whether it is about the suppressions themselves.
    pub checks_suppressions: bool,
    /// Whether the same mistake in many schemas has one cause, and so is one finding.
    pub merges_alike: bool,
    page_text: &'static str,
    page: OnceLock<Page>,
}

impl Rule {
    /// `page_text` is the rule's `rule.md`.
    pub const fn new(id: &'static str, page_text: &'static str, checks: &'static [Check]) -> Self {
        Self {
            id,
            checks,
            stops_the_run: false,
            has_fix: false,
            has_quick_fix: false,
            severity_in_verify: None,
            ignores_the_body: false,
            trusts_required_fields: false,
            checks_suppressions: false,
            merges_alike: false,
            page_text,
            page: OnceLock::new(),
        }
    }

    pub const fn stopping_the_run(mut self) -> Self {
        self.stops_the_run = true;
        self
    }

    pub const fn with_fix(mut self) -> Self {
        self.has_fix = true;
        self
    }

    pub const fn with_quick_fix(mut self) -> Self {
        self.has_quick_fix = true;
        self
    }

    pub const fn with_severity_in_verify(mut self, severity: Severity) -> Self {
        self.severity_in_verify = Some(severity);
        self
    }

    pub const fn ignoring_the_body(mut self) -> Self {
        self.ignores_the_body = true;
        self
    }

    pub const fn trusting_required_fields(mut self) -> Self {
        self.trusts_required_fields = true;
        self
    }

    pub const fn checking_suppressions(mut self) -> Self {
        self.checks_suppressions = true;
        self
    }

    pub const fn merging_alike(mut self) -> Self {
        self.merges_alike = true;
        self
    }

    /// Runs those of its checks that are for this kind of input.
    pub fn run<'a>(&self, input: Input<'_, 'a>) -> Report<'a> {
        let mut report = Report::default();
        for check in self.checks {
            check.run(input, &mut report);
        }
        debug_assert!(
            report
                .violations()
                .all(|violation| self.declares_fixes_of(violation)),
            "`{self}` offers a fix, and must be declared `with_fix` or `with_quick_fix`"
        );
        report
    }

    fn declares_fixes_of(&self, violation: &Violation<'_>) -> bool {
        let has_quick_fix = violation.suggestion.is_some() || violation.slug_to_add.is_some();
        (self.has_fix || violation.fix.is_none()) && (self.has_quick_fix || !has_quick_fix)
    }

    pub fn page(&self) -> &Page {
        self.page.get_or_init(|| {
            // The text is compiled in, and a test parses every page, so no input can cause this.
            Page::parse(self.page_text)
                .unwrap_or_else(|error| panic!("rules/{self}/rule.md is invalid: {error}"))
        })
    }

    /// One file may be only part of an API, and such a rule would then be wrong.
    pub fn needs_whole_run(&self) -> bool {
        self.checks
            .iter()
            .any(|check| matches!(check, Check::Usage(_)))
    }

    pub fn needs_whole_family(&self) -> bool {
        self.checks
            .iter()
            .any(|check| matches!(check, Check::Family(_)))
    }

    pub fn needs_older_contract(&self) -> bool {
        !self.checks.is_empty() && self.checks.iter().all(Check::needs_older_contract)
    }

    pub fn needs_spec_and_recording(&self) -> bool {
        self.checks
            .iter()
            .any(|check| matches!(check, Check::Matched(_)))
    }

    /// With or without a spec.
    pub fn runs_in_verify(&self) -> bool {
        self.checks
            .iter()
            .any(|check| matches!(check, Check::Responses(_)))
    }
}

impl Check {
    fn run<'a>(&self, input: Input<'_, 'a>, report: &mut Report<'a>) {
        match (self, input) {
            (Self::Spec(check), Input::Spec(api)) => check(api, report),
            (Self::Responses(check), Input::Spec(api) | Input::Recording(api)) => {
                check(api, report)
            }
            (Self::Matched(check), Input::Matched(response)) => check(response, report),
            (Self::Catalog(check), Input::Catalog(catalog)) => check(catalog, report),
            (Self::Usage(check), Input::Usage(catalog, usage)) => check(catalog, usage, report),
            (Self::Family(check), Input::Family(catalogs)) => check(catalogs, report),
            (Self::Sources(check), Input::Sources(sources)) => check(sources, report),
            (Self::Change(check), Input::Change(change)) => check(change, report),
            (Self::SpecChange(check), Input::SpecChange(change)) => check(change, report),
            (Self::Deletion(check), Input::Deletion(deletion)) => check(deletion, report),
            _ => {}
        }
    }

    fn needs_older_contract(&self) -> bool {
        matches!(
            self,
            Self::Change(_) | Self::SpecChange(_) | Self::Deletion(_)
        )
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Rule {}

impl PartialOrd for Rule {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Rule {
    fn cmp(&self, other: &Self) -> Ordering {
        self.id.cmp(other.id)
    }
}

impl Hash for Rule {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.id)
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.id)
    }
}
