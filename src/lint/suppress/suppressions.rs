//! Looks suppressions up, and keeps track of which exist and which were needed.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::query::IgnoreQuery;
use super::slug_operations::SlugOperations;
use super::written::{Audience, KEY, SuppressionId, Written, reason_in};
use crate::lint::coverage::Coverage;
use crate::lint::finding::{Finding, Suppression};
use crate::lint::rules::Rule;
use crate::lint::settings::{Ignore, Settings};
use crate::text::syntax::{Document, Node};

#[derive(Default)]
pub struct Suppressions {
    written: IndexMap<SuppressionId, Written>,
    used: FxHashSet<SuppressionId>,
}

impl Suppressions {
    pub fn note_document(&mut self, document: &Document, audience: Audience) {
        for written in Written::all_in(document, audience) {
            self.written.insert(written.id.clone(), written);
        }
    }

    pub fn note_settings(&mut self, settings: &Settings) {
        for ignore in &settings.ignores {
            if let Some(node) = settings.node(ignore.node) {
                let written = Written::in_settings(ignore, node);
                self.written.insert(written.id.clone(), written);
            }
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.written.extend(other.written);
        self.used.extend(other.used);
    }

    /// Most specs have none, and then nobody needs to look for one.
    pub fn are_written_anywhere(&self) -> bool {
        !self.written.is_empty()
    }

    /// The first suppression of a rule that is written on one of these nodes. All count as used.
    pub fn in_source<'a>(
        &mut self,
        rule: &'static Rule,
        nodes: impl IntoIterator<Item = Node<'a>>,
    ) -> Option<Suppression> {
        if !self.are_written_anywhere() {
            return None;
        }
        let mut first_reason = None;
        for (name, reason) in nodes.into_iter().flat_map(|node| node.entries_of(KEY)) {
            let id = SuppressionId::of(name);
            if let Some(written) = self.written.get(&id)
                && written.rules.contains(&rule)
            {
                self.used.insert(id);
                first_reason = first_reason.or(reason_in(reason));
            }
        }
        Some(Suppression::InSource(first_reason?.to_owned()))
    }

    /// The first entry of the settings' `ignore` that covers the query. All count as used.
    pub fn in_settings(
        &mut self,
        settings: &Settings,
        query: &IgnoreQuery<'_>,
    ) -> Option<Suppression> {
        let mut entries = Vec::new();
        for ignore in &settings.ignores {
            if query.is_covered_by(ignore) {
                entries.push(ignore);
            }
        }
        self.use_entries(settings, &entries)
    }

    /// For a change that belongs to no operation. It is suppressed if every operation that returns
    /// one of `slugs` is matched by an entry that covers the query.
    pub fn for_slug_operations(
        &mut self,
        settings: &Settings,
        query: &IgnoreQuery<'_>,
        operations: &SlugOperations,
        slugs: &[String],
    ) -> Option<Suppression> {
        let mut entries = Vec::new();
        for matching in operations.of(slugs)? {
            let covering = matching
                .entries(settings)
                .find(|ignore| query.is_covered_but_for_use(ignore));
            entries.push(covering?);
        }
        self.use_entries(settings, &entries)
    }

    fn use_entries(&mut self, settings: &Settings, entries: &[&Ignore]) -> Option<Suppression> {
        for ignore in entries {
            if let Some(node) = settings.node(ignore.node) {
                self.used.insert(SuppressionId::of(node));
            }
        }
        Some(Suppression::Settings(entries.first()?.reason.clone()))
    }

    /// `has_run` says whether a rule had its chance to need a suppression in the file of this name.
    pub fn unused(
        self,
        has_run: impl Fn(&'static Rule, &str) -> bool,
        coverage: Coverage,
    ) -> Vec<Finding> {
        let mut findings = Vec::new();
        for written in self.written.into_values() {
            let has_seen_its_specs =
                coverage == Coverage::WholeApis || written.audience == Audience::ThisSpec;
            let file = &written.if_unused.location.file;
            let had_its_chance =
                written.rules.is_empty() || written.rules.iter().any(|rule| has_run(rule, file));
            if has_seen_its_specs && had_its_chance && !self.used.contains(&written.id) {
                findings.push(written.if_unused);
            }
        }
        findings
    }
}
