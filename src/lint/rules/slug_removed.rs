//! A published slug that is gone.

use super::shared::breaking::{TELL_CLIENTS, breaking_change_with_help, deleted_contract};
use super::{Check, Report, Rule};
use crate::model::diff::Change;
use crate::model::diff::Deletion;
use crate::text::words::{count, quote};

pub static RULE: Rule = Rule::new(
    "slug-removed",
    include_str!("../../../rules/slug-removed/rule.md"),
    &[Check::Change(check_change), Check::Deletion(check_deletion)],
);

fn check_change<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    for removed in change.removed_errors() {
        let gone = removed.error;
        let slug = quote(gone.slug);
        let retired_at = change.new.retired(gone.slug);
        let what = if let Some(new) = removed.renamed_to {
            format!(
                "{slug} was removed, and seems to be renamed to {}",
                quote(new.slug)
            )
        } else if retired_at.is_some() {
            format!("{slug} was retired")
        } else {
            format!("{slug} was removed")
        };
        let help = if !change.is_allowed() {
            "Keep it, marked `deprecated` in the catalog, or raise the major version and list it \
             under `retired`."
        } else if retired_at.is_none() {
            "List it under `retired` in the catalog, so that it is never used again."
        } else {
            TELL_CLIENTS
        };
        let violation = breaking_change_with_help(change, &what, help)
            .about_slug(gone.slug)
            .see("published here", gone.place)
            .distinct_by(gone.slug);
        let renamed_at = removed.renamed_to.map(|new| new.place);
        let place = retired_at
            .or(renamed_at)
            .unwrap_or(change.new.fallback_place);
        report.add(place, violation);
    }
}

fn check_deletion<'a>(deletion: &Deletion<'a>, report: &mut Report<'a>) {
    if !deletion.slugs.is_empty() {
        let violation = deleted_contract(deletion, &count(deletion.slugs.len(), "slug"));
        report.add(deletion.root, violation.about(&deletion.slugs));
    }
}
