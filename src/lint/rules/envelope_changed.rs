//! A change to the envelope that breaks clients.

use rustc_hash::FxHashSet;

use super::shared::breaking::{breaking_change, deleted_contract};
use super::shared::envelope_differences::{self, Difference, Places, Subject};
use super::{Check, Report, Rule};
use crate::model::catalog::{Catalog, CatalogPlace, Envelope, OperationEntry};
use crate::model::catalog::{OtherEnvelope, Placed};
use crate::model::diff::Change;
use crate::model::diff::Deletion;
use crate::model::http::{Status, StatusKey};
use crate::text::words::list;

pub static RULE: Rule = Rule::new(
    "envelope-changed",
    include_str!("../../../rules/envelope-changed/rule.md"),
    &[
        Check::Change(check_specs),
        Check::Change(check_catalogs),
        Check::Change(check_other_envelopes),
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

/// Taking an `other_envelope` away breaks nothing, since its status could always have the own one.
fn check_other_envelopes<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    if !change.are_catalogs() {
        return;
    }
    let old_policies = &change.old.catalog.policies;
    let new_policies = &change.new.catalog.policies;
    let mut compared = FxHashSet::default();
    for status in Status::errors().map(StatusKey::Exact) {
        let Some(new) = new_policies.other_envelope(status) else {
            continue;
        };
        let is_sent =
            old_policies.never_sent(status).is_none() && new_policies.never_sent(status).is_none();
        let old = old_policies.other_envelope(status);
        if !is_sent || !compared.insert((old.map(|old| old.place), new.place)) {
            continue;
        }
        match (old.map(|old| &old.value), &new.value) {
            (Some(OtherEnvelope::Any), _) => {}
            (Some(OtherEnvelope::OneOf(all_old)), OtherEnvelope::OneOf(all_new)) => {
                compare_envelopes(change, all_old, all_new, report);
            }
            _ => report_other_envelope(change, new, report),
        }
    }
}

/// A client that could count on the catalog's envelope may now get a body that it cannot read.
fn report_other_envelope<'a>(
    change: &Change<'a>,
    other: &Placed<OtherEnvelope>,
    report: &mut Report<'a>,
) {
    let catalog = change.new.catalog;
    let mut policies = catalog.policies.all().iter();
    let policy = policies.find(|policy| {
        policy
            .other_envelope
            .as_ref()
            .is_some_and(|own| own.place == other.place)
    });
    let Some(key) = policy.and_then(|policy| catalog.node_at(policy.place)) else {
        return;
    };
    let statuses = key.text().to_uppercase();
    let body = match other.value {
        OtherEnvelope::Any => "any body",
        OtherEnvelope::OneOf(_) => "another envelope",
    };
    let what = format!("the envelope changed: a {statuses} response may now have {body}");
    let mut violation =
        breaking_change(change, &what, "Keep sending the envelope").about([statuses]);
    if !change.is_allowed() {
        violation.help += " If the API has always sent this body, accept the change under `ignore` in .errlint.yaml.";
    }
    report.add(key, violation);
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
