use indexmap::{IndexMap, IndexSet};

use super::Rule;
use super::envelope_changed::{MEDIA_TYPE, has_new_type, subjects_between_specs};
use super::shared::{breaking, keep_or_raise};
use super::{Check, Report, Use};
use crate::model::catalog::{CatalogPlace, Field, FieldPath, Placed};
use crate::model::diff::{Change, LostPromise};
use crate::model::http::{HeaderName, Status, StatusKey};
use crate::text::syntax::Node;
use crate::text::words::{list, quote};

pub static RULE: Rule = Rule::new(
    "promise-removed",
    include_str!("../../../rules/promise-removed/rule.md"),
    &[Check::Change(in_catalogs), Check::Change(in_specs)],
);

const KEEP: &str = "Keep sending what clients were promised";

type Promises<'a> = (Vec<&'a Field>, Vec<&'a Placed<HeaderName>>);

/// What a catalog lost, at the place where it would be put back.
#[derive(Default)]
struct LostInCatalog {
    /// The description and the old line of each, by its subject.
    promises: IndexMap<String, (String, CatalogPlace)>,
    slugs: IndexSet<String>,
    statuses: IndexSet<StatusKey>,
}

fn in_catalogs<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let (before, now) = (&change.old.catalog.policies, &change.new.catalog.policies);
    let policy_place = |key: StatusKey| {
        let policy = now
            .all()
            .iter()
            .find(|policy| key.exact().is_some_and(|status| policy.covers(status)));
        policy
            .and_then(|policy| change.new.catalog.node_at(policy.place))
            .unwrap_or(change.new.fallback_place)
    };
    let mut losses: IndexMap<Node<'a>, LostInCatalog> = IndexMap::new();
    for (old, new) in change.kept_definitions() {
        for key in change.common_keys(old, new) {
            for (subject, what, mark) in lost(
                change,
                (old.fields(before, key), old.headers(before, key)),
                (new.fields(now, key), new.headers(now, key)),
            ) {
                let was_own = old.own_fields.iter().any(|field| field.place == mark)
                    || old.own_headers.iter().any(|header| header.place == mark);
                let place = change
                    .new
                    .catalog
                    .node_at(new.place)
                    .filter(|_| was_own)
                    .unwrap_or_else(|| policy_place(key));
                let loss = losses.entry(place).or_default();
                loss.promises.insert(subject, (what, mark));
                loss.slugs.insert(new.slug.to_string());
            }
        }
    }
    // Without a list of errors, the statuses make the promises.
    for key in Status::errors()
        .map(StatusKey::Exact)
        .filter(|_| change.are_catalogs() && !change.old.catalog.has_errors())
    {
        let [was, is] = [before, now].map(|policies| {
            (
                policies.fields(key).iter().collect(),
                policies.headers(key).iter().collect(),
            )
        });
        for (subject, what, mark) in lost(change, was, is) {
            let loss = losses.entry(policy_place(key)).or_default();
            loss.promises.insert(subject, (what, mark));
            loss.statuses.insert(key);
        }
    }
    for (
        place,
        LostInCatalog {
            promises,
            slugs,
            statuses,
        },
    ) in losses
    {
        let owners = slugs
            .iter()
            .map(quote)
            .chain(statuses.iter().map(StatusKey::to_string));
        let what = format!(
            "{} lost {}",
            list(owners, "and"),
            list(promises.values().map(|(what, _)| what), "and")
        );
        let mut fault = breaking(change, what, keep_or_raise(change, KEEP)).about(promises.keys());
        if slugs.len() == 1 {
            fault.slug = slugs.first().cloned();
        }
        fault.errors = slugs.into_iter().collect();
        report.at(place, (), || {
            fault.cite("promised here", change.old.catalog, promises[0].1)
        });
    }
}

/// Each lost promise: its name, its description and its old line.
fn lost<'a>(
    change: &Change<'a>,
    was: Promises<'a>,
    is: Promises<'a>,
) -> Vec<(String, String, CatalogPlace)> {
    let fields = was.0.into_iter().filter_map(|old| {
        let in_envelope = || {
            change
                .new
                .catalog
                .envelopes
                .iter()
                .find_map(|envelope| envelope.field(&old.path))
        };
        let name = quote(&old.path);
        let what = match is
            .0
            .iter()
            .copied()
            .find(|new| new.path == old.path)
            .or_else(in_envelope)
        {
            None => format!("the field {name}"),
            Some(new) if old.required && !new.required => {
                format!("the promise that {name} is always there")
            }
            Some(new) if has_new_type(old, new) => format!("the type {} of {name}", old.types),
            Some(_) => return None,
        };
        Some((old.path.to_string(), what, old.place))
    });
    let headers = was.1.into_iter().filter(|old| {
        !is.1
            .iter()
            .any(|new| old.value == new.value || old.value.matches(new.value.as_str()))
    });
    fields
        .chain(headers.map(|old| {
            (
                old.value.to_string(),
                format!("the header {}", quote(&old.value)),
                old.place,
            )
        }))
        .collect()
}

/// What the responses of a spec lost in one place.
struct LostAtPlace<'a> {
    /// The description of each, by its subject.
    promises: IndexMap<String, String>,
    keys: IndexSet<StatusKey>,
    published_at: Node<'a>,
    uses: IndexSet<crate::model::spec::DeclaredId>,
}

fn in_specs<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let envelope_changes = subjects_between_specs(change);
    let mut by_place: IndexMap<Node<'a>, LostAtPlace<'a>> = IndexMap::new();
    for response in &change.losses {
        for loss in response
            .losses
            .iter()
            .filter(|loss| !is_among(&loss.lost, &envelope_changes))
        {
            let group = by_place.entry(loss.place).or_insert_with(|| LostAtPlace {
                promises: IndexMap::new(),
                keys: IndexSet::new(),
                published_at: loss.published_at,
                uses: IndexSet::new(),
            });
            group
                .promises
                .entry(subject_of(&loss.lost))
                .or_insert_with(|| describe(&loss.lost));
            group.keys.insert(response.status);
            group.uses.extend(&response.uses);
        }
    }
    for (place, mut group) in by_place {
        group.keys.sort();
        let what = format!(
            "{} lost {}",
            list(&group.keys, "and"),
            list(group.promises.values(), "and")
        );
        let fault = breaking(change, what, keep_or_raise(change, KEEP))
            .about(group.promises.keys())
            .see("promised here", Some(group.published_at));
        report
            .at(place, (), || fault)
            .users
            .extend(group.uses.into_iter().map(Use::Response));
    }
}

/// Whether `envelope-changed` has it already.
fn is_among(lost: &LostPromise, envelope_changes: &[String]) -> bool {
    if matches!(lost, LostPromise::Body | LostPromise::MediaType(_)) {
        return envelope_changes.iter().any(|subject| subject == MEDIA_TYPE);
    }
    let Some(path) = lost.field() else {
        return false;
    };
    let mut changed = envelope_changes
        .iter()
        .filter_map(|subject| FieldPath::parse(subject));
    changed.any(|other| {
        other.steps().starts_with(path.steps()) || path.steps().starts_with(other.steps())
    })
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
