//! Says what errlint could not read of a spec, so that a green run never hides it.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use crate::lint::finding::Finding;
use crate::model::assess::Assessment;
use crate::model::resolve::Broken;
use crate::model::spec::{Dialect, Problem, Unread};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::{Document, Node};
use crate::text::words::{count, quote};

/// The referenced files that exist and cannot be parsed, and the schemas that nest too deep.
pub(super) fn unreadable_files(api: &Assessment<'_>) -> Vec<Finding> {
    let mut seen = FxHashSet::default();
    let mut findings = Vec::new();
    for found in api.problems() {
        if let Some(invalid) = found.problem.invalid_document()
            && seen.insert(invalid.location.to_string())
        {
            findings.push(Finding::from(invalid));
        }
    }
    findings
}

/// A remark for each kind of part that errlint does not read.
pub(super) fn unread_parts(api: &Assessment<'_>) -> Vec<String> {
    let mut by_kind: IndexMap<Unread, IndexSet<Node<'_>>> = IndexMap::new();
    for found in api.problems() {
        if let Problem::Unread(place, kind) = found.problem {
            by_kind.entry(kind).or_default().insert(place);
        }
    }
    let mut notes = Vec::new();
    for (kind, places) in by_kind {
        let first = Location::without_excerpt(places[0]);
        let mut note = format!(
            "{first}: not checked: errlint does not read {}",
            kind.describe()
        );
        if places.len() > 1 {
            note += &format!(", here and in {}", count(places.len() - 1, "more place"));
        }
        notes.push(note);
    }
    notes
}

/// Only the first YAML document of a file is read.
pub(super) fn second_spec_in_file(document: &Document) -> Option<InvalidDocument> {
    let source = &document.source;
    let offset = document.second_document()?;
    if !Dialect::is_mentioned_in(&source.text[offset..]) {
        return None;
    }
    Some(InvalidDocument::new(
        Location::in_source(source, offset..offset + 1),
        format!(
            "cannot read all of {}: it holds a second YAML document",
            source.name
        ),
        "Keep one spec in a file. Only the first was checked.",
    ))
}

/// Any slug may hide behind a broken reference, so a comparison could not be trusted.
pub(super) fn broken_reference_in_new_spec(api: &Assessment<'_>) -> Option<InvalidDocument> {
    let broken = first_broken_reference(api)?;
    // `unreadable_files` has that one.
    if broken.invalid_document().is_some() {
        return None;
    }
    let reference = quote(broken.reference.text());
    Some(InvalidDocument::new(
        Location::of(broken.reference),
        format!(
            "cannot compare {}: {reference} leads nowhere",
            api.spec.name()
        ),
        "`errlint check` says why. Correct the reference first.",
    ))
}

/// This is only a remark: nobody can mend the past, and the commit that mends the reference must
/// pass.
pub(super) fn broken_reference_in_old_spec(api: &Assessment<'_>) -> Option<String> {
    let reference = first_broken_reference(api)?.reference;
    let place = Location::without_excerpt(reference);
    Some(format!(
        "{place}: not compared: {} led nowhere in the older spec",
        quote(reference.text())
    ))
}

fn first_broken_reference<'a>(api: &Assessment<'a>) -> Option<Rc<Broken<'a>>> {
    for found in api.problems() {
        if let Problem::Broken(broken) = found.problem {
            return Some(broken);
        }
    }
    None
}
