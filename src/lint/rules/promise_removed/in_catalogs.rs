//! The promises that an old catalog makes for an error or a status, and the new one does not.

use indexmap::{IndexMap, IndexSet};

use crate::lint::rules::shared::breaking::KEEP_PROMISE;
use crate::lint::rules::shared::breaking::breaking_change;
use crate::lint::rules::shared::envelope_differences::has_new_type;
use crate::lint::rules::{Report, Violation};
use crate::model::catalog::{Catalog, CatalogPlace, ErrorDefinition, Field, Placed};
use crate::model::diff::Change;
use crate::model::diff::KeptDefinition;
use crate::model::http::{HeaderName, Status, StatusKey};
use crate::text::syntax::Node;
use crate::text::words::{list, quote};

/// All that is promised for one error or one status.
struct Promises<'a> {
    fields: Vec<&'a Field>,
    headers: Vec<&'a Placed<HeaderName>>,
}

struct LostPromise {
    /// The field's path or the header's name.
    subject: String,
    description: String,
    old_place: CatalogPlace,
}

/// All that would be put back at one place of the new catalog.
#[derive(Default)]
struct Losses {
    by_subject: IndexMap<String, LostPromise>,
    slugs: IndexSet<String>,
    statuses: IndexSet<StatusKey>,
}

type LossesByPlace<'a> = IndexMap<Node<'a>, Losses>;

pub(super) fn check<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let mut by_place = LossesByPlace::new();
    for KeptDefinition { old, new } in change.kept_definitions() {
        find_losses_of_error(change, old, new, &mut by_place);
    }
    // Without a list of errors, the statuses make the promises.
    if change.are_catalogs() && !change.old.catalog.has_errors() {
        find_losses_of_statuses(change, &mut by_place);
    }
    for (place, losses) in by_place {
        report.add(place, describe(change, losses));
    }
}

fn find_losses_of_error<'a>(
    change: &Change<'a>,
    old: &'a ErrorDefinition,
    new: &'a ErrorDefinition,
    by_place: &mut LossesByPlace<'a>,
) {
    for status in change.common_keys(old, new) {
        let before = Promises::of_error(change.old.catalog, old, status);
        let now = Promises::of_error(change.new.catalog, new, status);
        for lost in lost_promises(&before, &now, change.new.catalog) {
            let place = match change.new.catalog.node_at(new.place) {
                Some(error) if is_written_on(old, lost.old_place) => error,
                _ => place_of_policy(change, status),
            };
            let losses = by_place.entry(place).or_default();
            losses.by_subject.insert(lost.subject.clone(), lost);
            losses.slugs.insert(new.slug.to_string());
        }
    }
}

fn find_losses_of_statuses<'a>(change: &Change<'a>, by_place: &mut LossesByPlace<'a>) {
    for status in Status::errors().map(StatusKey::Exact) {
        let before = Promises::of_status(change.old.catalog, status);
        let now = Promises::of_status(change.new.catalog, status);
        for lost in lost_promises(&before, &now, change.new.catalog) {
            let losses = by_place.entry(place_of_policy(change, status)).or_default();
            losses.by_subject.insert(lost.subject.clone(), lost);
            losses.statuses.insert(status);
        }
    }
}

impl<'a> Promises<'a> {
    fn of_error(catalog: &'a Catalog, error: &'a ErrorDefinition, status: StatusKey) -> Self {
        Self {
            fields: error.fields(&catalog.policies, status),
            headers: error.headers(&catalog.policies, status),
        }
    }

    fn of_status(catalog: &'a Catalog, status: StatusKey) -> Self {
        Self {
            fields: catalog.policies.fields(status).iter().collect(),
            headers: catalog.policies.headers(status).iter().collect(),
        }
    }

    /// One header of a family such as `X-RateLimit-*` keeps the family's promise.
    fn keeps_header(&self, old: &HeaderName) -> bool {
        self.headers
            .iter()
            .any(|new| *old == new.value || old.matches(new.value.as_str()))
    }
}

fn lost_promises<'a>(
    before: &Promises<'a>,
    now: &Promises<'a>,
    new_catalog: &'a Catalog,
) -> Vec<LostPromise> {
    let mut lost = Vec::new();
    for old in &before.fields {
        if let Some(description) = describe_lost_field(old, successor(old, now, new_catalog)) {
            lost.push(LostPromise {
                subject: old.path.to_string(),
                description,
                old_place: old.place,
            });
        }
    }
    for old in &before.headers {
        if !now.keeps_header(&old.value) {
            lost.push(LostPromise {
                subject: old.value.to_string(),
                description: format!("the header {}", quote(&old.value)),
                old_place: old.place,
            });
        }
    }
    lost
}

/// A field may also have moved into the envelope.
fn successor<'a>(old: &Field, now: &Promises<'a>, new_catalog: &'a Catalog) -> Option<&'a Field> {
    if let Some(same) = now.fields.iter().find(|new| new.path == old.path) {
        return Some(same);
    }
    new_catalog
        .envelopes
        .iter()
        .find_map(|envelope| envelope.field(&old.path))
}

/// `None` if `new` keeps the promise.
fn describe_lost_field(old: &Field, new: Option<&Field>) -> Option<String> {
    let name = quote(&old.path);
    let Some(new) = new else {
        return Some(format!("the field {name}"));
    };
    if old.required && !new.required {
        return Some(format!("the promise that {name} is always there"));
    }
    if has_new_type(old, new) {
        return Some(format!("the type {} of {name}", old.types));
    }
    None
}

/// Whether the error made the promise itself, and did not inherit it from its status.
fn is_written_on(error: &ErrorDefinition, promise: CatalogPlace) -> bool {
    error.own_fields.iter().any(|field| field.place == promise)
        || error
            .own_headers
            .iter()
            .any(|header| header.place == promise)
}

/// The new catalog's narrowest entry under `statuses` that covers the status.
fn place_of_policy<'a>(change: &Change<'a>, status: StatusKey) -> Node<'a> {
    let catalog = change.new.catalog;
    if let Some(status) = status.exact()
        && let Some(policy) = catalog
            .policies
            .all()
            .iter()
            .find(|policy| policy.covers(status))
        && let Some(node) = catalog.node_at(policy.place)
    {
        return node;
    }
    change.new.fallback_place
}

fn describe<'a>(change: &Change<'a>, losses: Losses) -> Violation<'a> {
    let mut losers: Vec<String> = losses.slugs.iter().map(quote).collect();
    losers.extend(losses.statuses.iter().map(StatusKey::to_string));
    let descriptions = losses.by_subject.values().map(|lost| &lost.description);
    let what = format!("{} lost {}", list(losers, "and"), list(descriptions, "and"));
    let first = &losses.by_subject[0];
    let mut violation = breaking_change(change, &what, KEEP_PROMISE)
        .about(losses.by_subject.keys())
        .cite("promised here", change.old.catalog, first.old_place);
    if losses.slugs.len() == 1 {
        violation.slug = losses.slugs.first().cloned();
    }
    violation.errors = losses.slugs.into_iter().collect();
    violation
}
