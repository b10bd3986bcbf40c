//! Suppressions: `x-errlint-ignore` in a spec or a catalog, and `ignore` in the settings.

mod slug_operations;

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::lint::finding::{Finding, Suppression};
use crate::lint::rules::Rule;
use crate::lint::selection::find_rules;
use crate::lint::settings::{Ignore, Settings};
use crate::lint::severity::Severity;
use crate::model::catalog::{Selectable, Selector};
use crate::text::location::Location;
use crate::text::syntax::{Document, Node, NodeId};
use crate::text::words::{quote, quoted_list};

pub use slug_operations::SlugOperations;

pub const KEY: &str = "x-errlint-ignore";

type Id = (Arc<str>, NodeId);

fn id(node: Node<'_>) -> Id {
    (node.document.source.name.clone(), node.id)
}

/// A suppression that was written, and what to say if it turns out idle.
struct Written {
    rules: Vec<&'static Rule>,
    /// Whether only this run's specs can have a use for it.
    is_local: bool,
    complaint: Finding,
}

/// Which suppressions exist and which were needed.
#[derive(Default)]
pub struct Suppressions {
    written: IndexMap<Id, Written>,
    used: FxHashSet<Id>,
}

impl Suppressions {
    pub fn note_document(&mut self, document: &Document, is_local: bool) {
        for map in document.find_all(KEY) {
            if !map.is_map() {
                let help = format!("Write `{KEY}: {{ RULE: the reason }}`.");
                self.note(
                    map,
                    Vec::new(),
                    true,
                    format!("`{KEY}` is {}, and suppresses nothing", map.describe()),
                    help,
                );
            }
            for (name, reason) in map.entries() {
                let (rules, message, help) = match find_rules(name.text()) {
                    Err(help) => (
                        Vec::new(),
                        format!(
                            "{} is not a rule, and suppresses nothing",
                            quote(name.text())
                        ),
                        help.to_string(),
                    ),
                    Ok(_) if reason_in(reason).is_none() => (
                        Vec::new(),
                        format!(
                            "{} has no reason, and suppresses nothing",
                            quote(name.text())
                        ),
                        "Say why the finding is accepted.".to_owned(),
                    ),
                    Ok(rules) => (
                        rules,
                        format!("there is no {} to suppress here", quote(name.text())),
                        "Remove the suppression.".to_owned(),
                    ),
                };
                self.note(
                    name,
                    rules.clone(),
                    is_local || rules.is_empty(),
                    message,
                    help,
                );
            }
        }
    }

    pub fn note_settings(&mut self, settings: &Settings) {
        for (ignore, node) in settings
            .ignores
            .iter()
            .filter_map(|ignore| Some((ignore, settings.node(ignore.node)?)))
        {
            let names = node
                .get("rule")
                .into_iter()
                .flat_map(Node::one_or_many)
                .map(Node::text);
            let message = format!("this entry suppresses no {}", quoted_list(names, "or"));
            self.note(
                node,
                ignore.rules.clone(),
                false,
                message,
                "Remove it, or correct what it matches.".to_owned(),
            );
        }
    }

    fn note(
        &mut self,
        node: Node<'_>,
        rules: Vec<&'static Rule>,
        is_local: bool,
        message: String,
        help: String,
    ) {
        let mut complaint = Finding::new(
            &crate::lint::rules::UNUSED_IGNORE,
            Severity::Warning,
            Location::of(node),
            message,
            help,
        );
        complaint.anchor = Finding::anchor_of(node);
        complaint.subjects = rules.iter().map(ToString::to_string).collect();
        self.written.insert(
            id(node),
            Written {
                rules,
                is_local,
                complaint,
            },
        );
    }

    pub fn merge(&mut self, other: Self) {
        self.written.extend(other.written);
        self.used.extend(other.used);
    }

    /// The idle ones. `ran` says whether a rule had its chance, and `is_whole` whether every spec did.
    pub fn unused(
        self,
        ran: impl Fn(&'static Rule) -> bool,
        is_whole: bool,
    ) -> impl Iterator<Item = Finding> {
        let is_judged = move |written: &Written| {
            (written.is_local || is_whole)
                && (written.rules.is_empty() || written.rules.iter().any(|rule| ran(rule)))
        };
        self.written
            .into_iter()
            .filter(move |(id, written)| !self.used.contains(id) && is_judged(written))
            .map(|(_, written)| written.complaint)
    }

    /// The suppression, if any, written on one of these nodes.
    pub fn in_source<'a>(
        &mut self,
        rule: &'static Rule,
        nodes: impl Iterator<Item = Node<'a>>,
    ) -> Option<Suppression> {
        if self.written.is_empty() {
            return None;
        }
        let mut found = None;
        for (name, reason) in nodes.flat_map(|node| node.entries_of(KEY)) {
            if self
                .written
                .get(&id(name))
                .is_some_and(|written| written.rules.contains(&rule))
            {
                self.used.insert(id(name));
                found = found.or(reason_in(reason));
            }
        }
        found.map(|reason| Suppression::InSource(reason.to_owned()))
    }

    pub fn in_settings(&mut self, settings: &Settings, target: &Target<'_>) -> Option<Suppression> {
        let mut found = None;
        for ignore in settings
            .ignores
            .iter()
            .filter(|ignore| target.is_covered_by(ignore))
        {
            self.used.extend(settings.node(ignore.node).map(id));
            found = found.or(Some(&ignore.reason));
        }
        found.cloned().map(Suppression::Settings)
    }

    /// The suppression, if every operation that returns one of `slugs` is matched by an entry that covers `target`.
    pub fn for_slug_operations(
        &mut self,
        settings: &Settings,
        target: &Target<'_>,
        slug_operations: &SlugOperations,
        slugs: &[String],
    ) -> Option<Suppression> {
        let mut needed = Vec::new();
        for matching in slug_operations.of(slugs)? {
            let mut entries = matching.iter().map(|index| &settings.ignores[*index]);
            needed.push(entries.find(|ignore| target.is_covered_but_for_match(ignore))?);
        }
        self.used.extend(
            needed
                .iter()
                .filter_map(|ignore| settings.node(ignore.node))
                .map(id),
        );
        needed
            .first()
            .map(|ignore| Suppression::Settings(ignore.reason.clone()))
    }
}

fn reason_in(value: Node<'_>) -> Option<&str> {
    value.string().filter(|reason| !reason.trim().is_empty())
}

/// What an entry of `ignore` is asked about: a finding, or one operation's part in it.
pub struct Target<'t> {
    pub rule: &'static Rule,
    /// Its slug, or all of its subjects if it has several slugs.
    pub slugs: &'t [String],
    /// The file that it stands in, and the spec that was being checked.
    pub files: [&'t Path; 2],
    pub operation: Option<&'t dyn Selectable>,
}

impl Target<'_> {
    fn is_covered_by(&self, ignore: &Ignore) -> bool {
        let matches =
            |operation| Selector::any_matches(&ignore.operations, operation) == Some(true);
        self.is_covered_but_for_match(ignore)
            && (ignore.operations.is_empty() || self.operation.is_some_and(matches))
    }

    fn is_covered_but_for_match(&self, ignore: &Ignore) -> bool {
        ignore.rules.contains(&self.rule)
            && (ignore.slugs.is_empty()
                || (!self.slugs.is_empty()
                    && self.slugs.iter().all(|slug| ignore.slugs.contains(slug))))
            && (ignore.files.is_empty()
                || ignore
                    .files
                    .iter()
                    .any(|pattern| self.files.iter().any(|file| pattern.covers(file))))
    }
}
