//! Adds what a catalog lacks to its text, and changes nothing that is there.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::document::DraftedError;
use crate::model::catalog::{Catalog, Slug};
use crate::model::http::Status;
use crate::text::syntax::{Document, Edit, Literal, Node};
use crate::text::words::{closest, fold, list, quote};

#[derive(Default)]
pub struct Update {
    /// `None` if nothing changes.
    pub text: Option<String>,
    pub added: usize,
    pub completed: usize,
    /// For the user: each change, and each slug that was left out.
    pub notes: Vec<String>,
    /// What should have been written, but could not be without changing something else.
    pub failures: Vec<String>,
}

/// One edit, and how to tell the user of it.
struct Change {
    edit: Option<Edit>,
    kind: ChangeKind,
    notes: Vec<String>,
}

enum ChangeKind {
    /// So many errors are added.
    Add(usize),
    Complete(Slug),
}

/// `document` is the catalog's own.
pub fn update_catalog(
    catalog: &Catalog,
    document: &Document,
    found: &IndexMap<Slug, DraftedError>,
) -> Update {
    let mut update = Update::default();
    let mut changes = missing_statuses(catalog, document.root(), found);
    changes.extend(new_errors(
        catalog,
        document.root(),
        found,
        &mut update.notes,
    ));

    // Nearly always all the edits hold. Only if they do not is each tried alone.
    let proposed: Vec<&Edit> = changes
        .iter()
        .filter_map(|change| change.edit.as_ref())
        .collect();
    let all_hold = apply(document, proposed).is_some();
    let mut edits = Vec::new();
    for change in &changes {
        match &change.edit {
            Some(edit) if all_hold || apply(document, vec![edit]).is_some() => {
                edits.push(edit);
                update.count(change);
            }
            _ => update.failures.push(match &change.kind {
                ChangeKind::Add(_) => "the new errors".to_owned(),
                ChangeKind::Complete(slug) => format!("the status of {}", quote(slug)),
            }),
        }
    }
    if !edits.is_empty() {
        update.text = apply(document, edits);
        if update.text.is_none() {
            let failures = vec!["these changes together".to_owned()];
            return Update {
                failures,
                ..Update::default()
            };
        }
    }
    update
}

impl Update {
    fn count(&mut self, change: &Change) {
        match change.kind {
            ChangeKind::Add(errors) => self.added += errors,
            ChangeKind::Complete(_) => self.completed += 1,
        }
        self.notes.extend(change.notes.iter().cloned());
    }
}

/// The sort is stable, so the last error gets its status before new errors follow it.
fn apply(document: &Document, mut edits: Vec<&Edit>) -> Option<String> {
    edits.sort_by_key(|edit| edit.span.start);
    document.edited(&edits)
}

fn missing_statuses(
    catalog: &Catalog,
    root: Node<'_>,
    found: &IndexMap<Slug, DraftedError>,
) -> Vec<Change> {
    let mut changes = Vec::new();
    for (key, definition) in root.entries_of("errors") {
        let is_open = catalog
            .error(key.text())
            .is_some_and(|error| error.statuses.is_empty());
        if let Some((slug, error)) = found.get_key_value(key.text())
            && is_open
            && error.has_status()
        {
            let entry = ("status".to_owned(), status_literal(&error.statuses));
            // Through an alias, the status would be another error's too.
            let edit = if definition.is_aliased() || definition.is_merged_elsewhere() {
                None
            } else {
                definition.insert_or_fill(&[entry])
            };
            changes.push(Change {
                edit,
                kind: ChangeKind::Complete(slug.clone()),
                notes: vec![format!(
                    "gave {} the status {}",
                    quote(slug),
                    list(&error.statuses, "and")
                )],
            });
        }
    }
    changes
}

fn new_errors(
    catalog: &Catalog,
    root: Node<'_>,
    found: &IndexMap<Slug, DraftedError>,
    left_out: &mut Vec<String>,
) -> Option<Change> {
    let mut spellings: FxHashMap<String, &str> = FxHashMap::default();
    for slug in catalog
        .slugs()
        .chain(catalog.retired.keys().map(Slug::as_str))
    {
        spellings.insert(spelling_of(slug), slug);
    }
    let mut entries = Vec::new();
    let mut notes = Vec::new();
    for (slug, error) in found {
        if catalog.error(slug.as_str()).is_some() {
            continue;
        }
        if catalog.retired.contains_key(slug) {
            left_out.push(format!("left out {}: it is retired", quote(slug)));
        } else if let Some(other) = spellings.get(&spelling_of(slug.as_str())) {
            left_out.push(format!(
                "left out {}: it is another spelling of {}",
                quote(slug),
                quote(other)
            ));
        } else {
            spellings.insert(spelling_of(slug.as_str()), slug.as_str());
            entries.push((slug.to_string(), definition_of(error, catalog)));
            notes.push(note_on_new_error(slug, error, catalog));
        }
    }
    if entries.is_empty() {
        return None;
    }
    let kind = ChangeKind::Add(entries.len());
    let edit = match root.get("errors") {
        Some(errors) => errors.insert_or_fill(&entries),
        None => root.insert(&[("errors".to_owned(), Literal::Map(entries))]),
    };
    Some(Change { edit, kind, notes })
}

/// `1.10` and `11.0` are different codes.
fn spelling_of(slug: &str) -> String {
    if slug.contains(char::is_alphabetic) {
        fold(slug)
    } else {
        slug.to_owned()
    }
}

fn note_on_new_error(slug: &Slug, error: &DraftedError, catalog: &Catalog) -> String {
    let mut note = format!("added {}", quote(slug));
    if error.has_status() {
        note += &format!(", with the status {}", list(&error.statuses, "and"));
    } else {
        note += ", without a status";
    }
    let is_name = !slug.as_str().contains(|c: char| c.is_ascii_digit());
    if is_name && let Some(similar) = closest(slug.as_str(), catalog.slugs()) {
        note += &format!(". It resembles {}: is it misspelt?", quote(similar));
    }
    note
}

/// It has a retry answer only if its statuses do not give the same one.
fn definition_of(error: &DraftedError, catalog: &Catalog) -> Literal {
    let mut entries = Vec::new();
    if error.has_status() {
        entries.push(("status".to_owned(), status_literal(&error.statuses)));
    }
    let answer_of = |status: &Status| {
        catalog
            .policies
            .retryable(*status)
            .map(|answer| answer.value)
    };
    let is_inherited = error.has_status()
        && error
            .statuses
            .iter()
            .all(|status| answer_of(status) == error.retryable);
    if let Some(retryable) = error.retryable
        && !is_inherited
    {
        entries.push(("retryable".to_owned(), Literal::bare(retryable)));
    }
    for (key, text) in error.texts() {
        entries.push((key.to_owned(), Literal::text(text)));
    }
    Literal::Map(entries)
}

fn status_literal(statuses: &[Status]) -> Literal {
    match statuses {
        [status] => Literal::bare(status),
        several => Literal::List(several.iter().map(Literal::bare).collect()),
    }
}
