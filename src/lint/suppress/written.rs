//! Reads the suppressions that users have written, each with the finding to report if it is unused.

use std::sync::Arc;

use crate::lint::finding::Finding;
use crate::lint::rules::{Rule, UNUSED_IGNORE};
use crate::lint::selection::find_rules;
use crate::lint::settings::Ignore;
use crate::lint::severity::Severity;
use crate::text::location::Location;
use crate::text::syntax::{Document, Node, NodeId};
use crate::text::words::{quote, quoted_list};

pub const KEY: &str = "x-errlint-ignore";

/// Which specs can have a use for a suppression.
#[derive(Clone, Copy, PartialEq)]
pub enum Audience {
    ThisSpec,
    /// It can only be called unused after a run over whole APIs.
    AnySpec,
}

/// Where a suppression is written. It stays the same when another spec reads the file again.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct SuppressionId {
    file: Arc<str>,
    node: NodeId,
}

impl SuppressionId {
    pub fn of(node: Node<'_>) -> Self {
        Self {
            file: node.document.source.name.clone(),
            node: node.id,
        }
    }
}

pub(super) struct Written {
    pub id: SuppressionId,
    /// Empty if it is written wrongly, and suppresses nothing.
    pub rules: Vec<&'static Rule>,
    pub audience: Audience,
    pub if_unused: Finding,
}

impl Written {
    pub fn all_in(document: &Document, audience: Audience) -> Vec<Self> {
        let mut all = Vec::new();
        for map in document.find_all(KEY) {
            if !map.is_map() {
                let message = format!("`{KEY}` is {}, and suppresses nothing", map.describe());
                let help = format!("Write `{KEY}: {{ RULE: the reason }}`.");
                all.push(Self::mistake(map, message, &help));
            }
            for (name, reason) in map.entries() {
                all.push(Self::of_entry(name, reason, audience));
            }
        }
        all
    }

    /// `node` is the entry's place in the settings.
    pub fn in_settings(ignore: &Ignore, node: Node<'_>) -> Self {
        let names = node
            .get("rule")
            .into_iter()
            .flat_map(Node::one_or_many)
            .map(Node::text);
        let message = format!("this entry suppresses no {}", quoted_list(names, "or"));
        let help = "Remove it, or correct what it matches.";
        Self::new(node, ignore.rules.clone(), Audience::AnySpec, message, help)
    }

    fn of_entry(name: Node<'_>, reason: Node<'_>, audience: Audience) -> Self {
        let quoted = quote(name.text());
        let rules = match find_rules(name.text()) {
            Ok(rules) => rules,
            Err(unknown) => {
                let message = format!("{quoted} is not a rule, and suppresses nothing");
                return Self::mistake(name, message, &unknown.to_string());
            }
        };
        if reason_in(reason).is_none() {
            let message = format!("{quoted} has no reason, and suppresses nothing");
            return Self::mistake(name, message, "Say why the finding is accepted.");
        }
        let message = format!("there is no {quoted} to suppress here");
        Self::new(name, rules, audience, message, "Remove the suppression.")
    }

    /// No other spec could have a use for it, so any run reports it.
    fn mistake(node: Node<'_>, message: String, help: &str) -> Self {
        Self::new(node, Vec::new(), Audience::ThisSpec, message, help)
    }

    fn new(
        node: Node<'_>,
        rules: Vec<&'static Rule>,
        audience: Audience,
        message: String,
        help: &str,
    ) -> Self {
        let mut if_unused = Finding::new(
            &UNUSED_IGNORE,
            Severity::Warning,
            Location::of(node),
            message,
            help.to_owned(),
        );
        if_unused.anchor = Finding::anchor_of(node);
        if_unused.subjects = rules.iter().map(ToString::to_string).collect();
        Self {
            id: SuppressionId::of(node),
            rules,
            audience,
            if_unused,
        }
    }
}

pub(super) fn reason_in(value: Node<'_>) -> Option<&str> {
    value.string().filter(|reason| !reason.trim().is_empty())
}
