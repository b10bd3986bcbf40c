//! Which rules run, and how severe each is.

use rustc_hash::FxHashMap;

use super::{Check, GROUPS, RULES, Rule};
use crate::lint::finding::{RuleId, Severity, SlugCheck};
use crate::model::catalog::Catalog;
use crate::text::words::{closest, quote};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    #[default]
    Off,
    Info,
    Warning,
    Error,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::Off, Self::Info, Self::Warning, Self::Error];
    pub const NAMES: &[&str] = &["off", "info", "warning", "error"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn severity(self) -> Option<Severity> {
        [
            None,
            Some(Severity::Info),
            Some(Severity::Warning),
            Some(Severity::Error),
        ][self as usize]
    }
}

/// The rule with this id, or the rules of this group. The error is a piece of help.
pub fn find_rules(name: &str) -> Result<Vec<&'static Rule>, String> {
    match Rule::named(name) {
        Some(rule) => Ok(vec![rule]),
        None if GROUPS.contains(&name) => Ok(RULES
            .iter()
            .filter(|rule| rule.page().group == name)
            .collect()),
        None => Err(
            match closest(name, RULES.iter().map(|rule| rule.id.0).chain(GROUPS)) {
                Some(meant) => format!("Did you mean {}?", quote(meant)),
                None => "`errlint rules` lists the rules and their groups.".to_owned(),
            },
        ),
    }
}

#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// The settings' levels.
    pub levels: FxHashMap<RuleId, Level>,
    /// `--select` and `--ignore`: rule ids and groups.
    pub selected: Vec<String>,
    pub ignored: Vec<String>,
}

impl Selection {
    pub fn names(&self, rule: RuleId) -> bool {
        self.selected.iter().any(|name| name == rule.0)
    }

    /// Whether a rule runs that checks the slugs of responses against this catalog.
    pub fn slug_check(&self, catalog: &Catalog) -> SlugCheck {
        let checks_slugs = |rule: &&Rule| {
            matches!(rule.page().group.as_str(), "slugs" | "status")
                && rule
                    .checks
                    .iter()
                    .any(|check| matches!(check, Check::Responses(_)))
        };
        if !catalog.has_errors() {
            SlugCheck::NoCatalogOfErrors
        } else if RULES
            .iter()
            .filter(checks_slugs)
            .any(|rule| self.severity(rule).is_some())
        {
            SlugCheck::On
        } else {
            SlugCheck::RulesOff
        }
    }

    /// `None` if the rule does not run. A rule's own id beats its group.
    pub fn severity(&self, rule: &Rule) -> Option<Severity> {
        if rule.id == RuleId::INVALID_DOCUMENT {
            return Some(Severity::Error);
        }
        let in_group = |names: &[String]| names.iter().any(|name| *name == rule.page().group);
        let default = rule.page().severity.severity();
        let severity = self
            .levels
            .get(&rule.id)
            .map_or(default, |level| level.severity());
        if self.ignored.iter().any(|name| name == rule.id.0) {
            None
        } else if self.names(rule.id) {
            severity.or(default).or(Some(Severity::Warning))
        } else {
            severity.filter(|_| {
                !in_group(&self.ignored) && (self.selected.is_empty() || in_group(&self.selected))
            })
        }
    }
}
