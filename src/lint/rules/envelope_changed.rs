//! A change to the envelope that breaks clients.

use super::shared::breaking::{breaking_change, deleted_contract};
use super::shared::envelope_differences::{self, Difference, Places, Subject};
use super::{Check, Report, Rule};
use crate::model::catalog::{Catalog, CatalogPlace, Envelope, OperationEntry};
use crate::model::diff::Change;
use crate::model::diff::Deletion;
use crate::text::words::list;

pub static RULE: Rule = Rule::new(
    "envelope-changed",
    include_str!("../../../rules/envelope-changed/rule.md"),
    &[
        Check::Change(check_specs),
        Check::Change(check_catalogs),
        Check::Deletion(check_deletion),
    ],
);

fn check_specs<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let differences = envelope_differences::between_specs(change);
    report_differences(change, &differences, Places::default(), report);
}

fn check_catalogs<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    if !change.are_catalogs() {
        return;
    }
    let old = change.old.catalog;
    let new = change.new.catalog;
    compare_envelopes(change, &old.envelopes, &new.envelopes, report);
    for entry in &old.operations {
        if let Some(old_envelopes) = &entry.envelopes
            && let Some(new_envelopes) = envelopes_of_same_entry(new, entry)
        {
            compare_envelopes(change, old_envelopes, new_envelopes, report);
        }
    }
}

/// A deleted contract that had slugs is reported by `slug-removed`.
fn check_deletion<'a>(deletion: &Deletion<'a>, report: &mut Report<'a>) {
    if deletion.slugs.is_empty() {
        report.add(deletion.root, deleted_contract(deletion, "envelope"));
    }
}

/// Two entries under `operations` are the same if they share a selector.
fn envelopes_of_same_entry<'c>(
    catalog: &'c Catalog,
    old: &OperationEntry,
) -> Option<&'c [Envelope]> {
    let old_selectors: Vec<&String> = old.matches.iter().map(|selector| &selector.text).collect();
    for entry in &catalog.operations {
        if let Some(envelopes) = &entry.envelopes
            && entry
                .matches
                .iter()
                .any(|selector| old_selectors.contains(&&selector.text))
        {
            return Some(envelopes);
        }
    }
    None
}

fn compare_envelopes<'a>(
    change: &Change<'a>,
    all_old: &[Envelope],
    all_new: &[Envelope],
    report: &mut Report<'a>,
) {
    for old in all_old {
        let Some(new) = successor(old, all_new) else {
            let places = Places {
                old: old.place,
                new: CatalogPlace::NONE,
            };
            let description = "it is no longer promised".to_owned();
            let gone = Difference {
                description,
                subject: Subject::Body,
                places,
            };
            report_differences(change, &[gone], places, report);
            continue;
        };
        let mut differences =
            Vec::from_iter(envelope_differences::in_media_type(old, new, all_new));
        // If one of several envelopes has lost its media type, `new` is another envelope, and
        // comparing their fields would tell nothing.
        if differences.is_empty() || all_old.len() == 1 {
            differences.extend(envelope_differences::between_bodies(old, new));
        }
        report_differences(change, &differences, Places::of(old, new), report);
    }
}

/// The envelope that a client of `old` now gets.
fn successor<'e>(old: &Envelope, all_new: &'e [Envelope]) -> Option<&'e Envelope> {
    if let Some(same) = all_new
        .iter()
        .find(|new| new.media_types == old.media_types)
    {
        return Some(same);
    }
    let media_type = old.main_media_type();
    all_new
        .iter()
        .find(|new| new.accepts(&media_type))
        .or(all_new.first())
}

/// All the differences of one envelope are one violation.
fn report_differences<'a>(
    change: &Change<'a>,
    differences: &[Difference],
    envelope: Places,
    report: &mut Report<'a>,
) {
    let places = match differences {
        [] => return,
        [only] if change.are_catalogs() => only.places,
        _ => envelope,
    };
    let descriptions = differences.iter().map(|difference| &difference.description);
    let what = format!("the envelope changed: {}", list(descriptions, "and"));
    let violation = breaking_change(change, &what, "Keep the envelope as it was and add to it")
        .about(differences.iter().map(|difference| &difference.subject))
        .cite("published here", change.old.catalog, places.old)
        .distinct_by(envelope.old);
    let place = change.new.catalog.node_at(places.new);
    report.add(place.unwrap_or(change.new.fallback_place), violation);
}
