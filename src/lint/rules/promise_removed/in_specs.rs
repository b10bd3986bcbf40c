//! What a response of the old spec had, and the same response of the new one lacks.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use crate::lint::rules::Report;
use crate::lint::rules::shared::breaking::KEEP_PROMISE;
use crate::lint::rules::shared::breaking::breaking_change;
use crate::lint::rules::shared::envelope_differences::{self, Difference, Subject};
use crate::model::diff::{Change, LostPromise};
use crate::model::http::StatusKey;
use crate::model::spec::DeclaredId;
use crate::text::syntax::Node;
use crate::text::words::{list, quote};

/// All that would be put back at one place of the new spec.
struct Losses<'a> {
    descriptions_by_subject: IndexMap<String, String>,
    statuses: BTreeSet<StatusKey>,
    uses: IndexSet<DeclaredId>,
    /// Where the old spec has the first of them.
    published_at: Node<'a>,
}

pub(super) fn check<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    for (place, losses) in losses_by_place(change) {
        let statuses = list(&losses.statuses, "and");
        let descriptions = list(losses.descriptions_by_subject.values(), "and");
        let violation = breaking_change(
            change,
            &format!("{statuses} lost {descriptions}"),
            KEEP_PROMISE,
        )
        .about(losses.descriptions_by_subject.keys())
        .see("promised here", losses.published_at)
        .in_declared(losses.uses);
        report.add(place, violation);
    }
}

fn losses_by_place<'a>(change: &Change<'a>) -> IndexMap<Node<'a>, Losses<'a>> {
    let envelope_changes = envelope_differences::between_specs(change);
    let mut by_place = IndexMap::new();
    for response in &change.losses {
        for loss in &response.losses {
            // `envelope-changed` reports that once for the whole spec.
            if envelope_changes
                .iter()
                .any(|difference| explains(difference, &loss.lost))
            {
                continue;
            }
            let losses = by_place.entry(loss.place).or_insert_with(|| Losses {
                descriptions_by_subject: IndexMap::new(),
                statuses: BTreeSet::new(),
                uses: IndexSet::new(),
                published_at: loss.published_at,
            });
            let subject = subject_of(&loss.lost);
            losses
                .descriptions_by_subject
                .entry(subject)
                .or_insert(describe(&loss.lost));
            losses.statuses.insert(response.status);
            losses.uses.extend(&response.uses);
        }
    }
    by_place
}

/// Whether a change to the envelope accounts for the loss.
fn explains(difference: &Difference, lost: &LostPromise) -> bool {
    match &difference.subject {
        Subject::MediaType => matches!(lost, LostPromise::Body | LostPromise::MediaType(_)),
        Subject::Field(changed) => lost.field().is_some_and(|path| {
            path.steps().starts_with(changed.steps()) || changed.steps().starts_with(path.steps())
        }),
        Subject::Body | Subject::SlugField | Subject::SlugFormat => false,
    }
}

fn subject_of(lost: &LostPromise) -> String {
    match lost {
        LostPromise::Header(name)
        | LostPromise::RequiredHeader(name)
        | LostPromise::HeaderType { name, .. } => name.to_string(),
        LostPromise::Body => "body".to_owned(),
        LostPromise::MediaType(media_type) => media_type.to_string(),
        LostPromise::Field(path)
        | LostPromise::RequiredField(path)
        | LostPromise::Type { path, .. }
        | LostPromise::Schema(path) => path.to_string(),
    }
}

/// Completes "404 lost …".
fn describe(lost: &LostPromise) -> String {
    let name = quote(subject_of(lost));
    match lost {
        LostPromise::Header(_) => format!("the header {name}"),
        LostPromise::Body => "its JSON body".to_owned(),
        LostPromise::MediaType(_) => format!("the media type {name}"),
        LostPromise::Field(_) => format!("the field {name}"),
        LostPromise::RequiredHeader(_) | LostPromise::RequiredField(_) => {
            format!("the promise that {name} is always there")
        }
        LostPromise::Type { was, is, .. } | LostPromise::HeaderType { was, is, .. } => {
            format!("the type {was} of {name}, now {is}")
        }
        LostPromise::Schema(_) => format!("the schema of {name}, which cannot be read now"),
    }
}
