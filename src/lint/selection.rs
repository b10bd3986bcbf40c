//! Which rules run, and how severe each is.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outcome::SlugCheck;
use super::rules::{RULES, Rule, RuleGroup};
use super::severity::{Level, Severity};
use crate::model::catalog::Catalog;
use crate::text::words::{closest, quote};

/// A name that is neither a rule's id nor a group. Its text is help for the user.
#[derive(Debug, thiserror::Error)]
pub enum UnknownRule {
    #[error("Did you mean {}?", quote(.0))]
    LikeAnother(&'static str),
    #[error("`errlint rules` lists the rules and their groups.")]
    LikeNone,
}

/// The rule with this id, or the rules of this group.
pub fn find_rules(name: &str) -> Result<Vec<&'static Rule>, UnknownRule> {
    if let Some(rule) = Rule::named(name) {
        return Ok(vec![rule]);
    }
    let groups = RuleGroup::ALL.map(RuleGroup::name);
    if groups.contains(&name) {
        let rules = RULES.iter().copied();
        return Ok(rules
            .filter(|rule| rule.page().group.name() == name)
            .collect());
    }
    let ids = RULES.iter().map(|rule| rule.id);
    match closest(name, ids.chain(groups)) {
        Some(meant) => Err(UnknownRule::LikeAnother(meant)),
        None => Err(UnknownRule::LikeNone),
    }
}

/// What one `rules` map of the settings says.
pub type Levels = FxHashMap<&'static Rule, Level>;

#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// The settings' levels.
    pub levels: Levels,
    /// `--select`: rule ids and groups.
    pub selected: Vec<String>,
    /// `--ignore`: rule ids and groups.
    pub ignored: Vec<String>,
}

impl Selection {
    /// For what these APIs share, such as a catalog: each rule has its strictest level among them.
    /// An API without levels of its own is `None`.
    pub fn for_apis(&self, apis: &[Option<&Levels>]) -> Cow<'_, Self> {
        let rules: FxHashSet<&'static Rule> = apis
            .iter()
            .flatten()
            .flat_map(|own| own.keys().copied())
            .collect();
        let mut selection = Cow::Borrowed(self);
        for rule in rules {
            let level_in = |api: &Option<&Levels>| match api.and_then(|own| own.get(rule)) {
                Some(level) => *level,
                None => self.level(rule),
            };
            if let Some(strictest) = apis.iter().map(level_in).max() {
                selection.to_mut().levels.insert(rule, strictest);
            }
        }
        selection
    }

    fn level(&self, rule: &Rule) -> Level {
        let level = self.levels.get(rule).copied();
        level.unwrap_or(rule.page().severity)
    }

    /// Whether `--select` has the rule's own id.
    pub fn names(&self, rule: &Rule) -> bool {
        lists(&self.selected, rule.id)
    }

    /// `None` if the rule does not run. A rule's own id beats its group.
    pub fn severity(&self, rule: &Rule) -> Option<Severity> {
        if rule.stops_the_run {
            return Some(Severity::Error);
        }
        if lists(&self.ignored, rule.id) {
            return None;
        }
        let default = rule.page().severity;
        let level = self.level(rule);
        if self.names(rule) {
            // Whoever names a rule wants it to run, even if its level is `off`.
            let severity = level.severity().or(default.severity());
            return Some(severity.unwrap_or(Severity::Warning));
        }
        let group = rule.page().group.name();
        let is_selected = self.selected.is_empty() || lists(&self.selected, group);
        if !is_selected || lists(&self.ignored, group) {
            return None;
        }
        level.severity()
    }

    /// `Some` where the rule declares another severity for `verify`, and the settings give it none.
    pub fn severity_in_verify(&self, rule: &Rule) -> Option<Severity> {
        if self.levels.contains_key(rule) {
            return None;
        }
        rule.severity_in_verify
    }

    /// Whether a rule runs that checks the slugs of responses against this catalog.
    pub fn slug_check(&self, catalog: &Catalog) -> SlugCheck {
        if !catalog.has_errors() {
            return SlugCheck::NoCatalogOfErrors;
        }
        for rule in RULES {
            let is_about_slugs = matches!(rule.page().group, RuleGroup::Slugs | RuleGroup::Status);
            if is_about_slugs && rule.runs_in_verify() && self.severity(rule).is_some() {
                return SlugCheck::On;
            }
        }
        SlugCheck::RulesOff
    }
}

fn lists(names: &[String], wanted: &str) -> bool {
    names.iter().any(|name| name == wanted)
}
