//! Collects the violations of one rule.

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use super::in_source::{RelatedText, Statement};
use super::violation::Violation;
use crate::model::catalog::{Catalog, CatalogPlace};
use crate::model::sources::SourceSet;
use crate::text::syntax::Node;

/// How many further places in a source a finding shows.
const MOST_REPEATS_SHOWN: usize = 4;

#[derive(Debug, Default)]
pub struct Report<'a> {
    violations: IndexMap<Identity<'a>, Violation<'a>, FxBuildHasher>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Identity<'a> {
    place: Node<'a>,
    distinction: u64,
}

impl<'a> Report<'a> {
    /// Reports a violation at a node.
    ///
    /// Many responses can lead to one node, and a mistake there is still one finding. So a second
    /// violation at the same node only adds its uses to the first, unless `Violation::distinct_by`
    /// tells the two apart.
    pub fn add(&mut self, place: Node<'a>, violation: Violation<'a>) {
        let identity = Identity {
            place,
            distinction: violation.distinction,
        };
        match self.violations.entry(identity) {
            Entry::Occupied(mut first) => first.get_mut().uses.extend(violation.uses),
            Entry::Vacant(free) => {
                free.insert(violation);
            }
        }
    }

    /// Reports a violation in the catalog itself. There, each message is a finding of its own.
    pub fn add_in_catalog(
        &mut self,
        catalog: &'a Catalog,
        place: CatalogPlace,
        violation: Violation<'a>,
    ) {
        if let Some(node) = catalog.node_at(place) {
            let message = violation.message.clone();
            self.add(node, violation.distinct_by(message));
        }
    }

    /// Reports what a source says wrongly.
    ///
    /// A page may say the same twice, as in an index and in a section. That is one finding, which
    /// also shows the other places.
    pub fn add_in_source(
        &mut self,
        sources: &SourceSet<'a>,
        statement: Statement<'a>,
        violation: Violation<'a>,
    ) {
        let Some(entry) = sources.catalog.node_at(sources.entry.place) else {
            return;
        };
        let subjects = violation.subjects.clone();
        let mut violation =
            violation.distinct_by((&statement.place.source.name, &statement.words, subjects));
        let identity = Identity {
            place: entry,
            distinction: violation.distinction,
        };
        let Some(first) = self.violations.get_mut(&identity) else {
            violation.statement = Some(statement);
            self.violations.insert(identity, violation);
            return;
        };
        let place = statement.place;
        let own = first.statement.iter().map(|own| &own.place);
        let mut shown = own.chain(first.related_text.iter().map(|related| &related.place));
        let is_shown = shown.any(|known| known.span == place.span);
        if !is_shown && first.related_text.len() < MOST_REPEATS_SHOWN {
            let label = "and here".to_owned();
            first.related_text.push(RelatedText { label, place });
        }
    }

    pub(super) fn violations(&self) -> impl Iterator<Item = &Violation<'a>> {
        self.violations.values()
    }

    /// Each with its node, in the order in which they were first added.
    pub fn into_violations(self) -> impl Iterator<Item = (Node<'a>, Violation<'a>)> {
        self.violations
            .into_iter()
            .map(|(identity, violation)| (identity.place, violation))
    }
}
