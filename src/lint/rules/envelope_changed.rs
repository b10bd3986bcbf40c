use super::Rule;
use super::shared::{breaking, keep_or_raise};
use super::{Check, Report};
use crate::model::catalog::{
    CatalogPlace, Envelope, Field, FieldPath, FieldRole, OperationEntry, Types,
};
use crate::model::diff::Change;
use crate::model::http::MediaType;
use crate::text::words::{list, quote};

pub static RULE: Rule = Rule::new(
    "envelope-changed",
    include_str!("../../../rules/envelope-changed/rule.md"),
    &[Check::Change(check)],
);

pub(super) const MEDIA_TYPE: &str = "media type";

/// What changed, what it is about, and its lines in the old and the new catalog.
type Difference = (String, String, CatalogPlace, CatalogPlace);

fn check<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let (before, now) = (change.old.catalog, change.new.catalog);
    report_differences(
        change,
        between_specs(change),
        (CatalogPlace::NONE, CatalogPlace::NONE),
        report,
    );
    let overrides = before.operations.iter().filter_map(|old| {
        let is_same = |new: &&OperationEntry| {
            new.envelopes.is_some()
                && new
                    .matches
                    .iter()
                    .any(|a| old.matches.iter().any(|b| a.text == b.text))
        };
        old.envelopes
            .as_ref()
            .zip(now.operations.iter().find(is_same)?.envelopes.as_ref())
    });
    for (published, proposed) in [(&before.envelopes, &now.envelopes)]
        .into_iter()
        .chain(overrides)
        .filter(|_| change.are_catalogs())
    {
        for old in published {
            let same_types = proposed
                .iter()
                .find(|new| new.media_types == old.media_types);
            let Some(new) = same_types
                .or_else(|| {
                    proposed
                        .iter()
                        .find(|new| new.accepts(&old.main_media_type()))
                })
                .or(proposed.first())
            else {
                report_differences(
                    change,
                    vec![(
                        "it is no longer promised".to_owned(),
                        "body".to_owned(),
                        old.place,
                        CatalogPlace::NONE,
                    )],
                    (old.place, CatalogPlace::NONE),
                    report,
                );
                continue;
            };
            let mut differences = Vec::from_iter(
                media_type(old, proposed)
                    .map(|what| (what, MEDIA_TYPE.to_owned(), old.place, new.place)),
            );
            if differences.is_empty() || published.len() == 1 {
                differences.extend(shape(old, new));
            }
            report_differences(change, differences, (old.place, new.place), report);
        }
    }
}

fn between_specs(change: &Change<'_>) -> Vec<Difference> {
    if change.old.is_catalog || change.new.is_catalog {
        return Vec::new();
    }
    let mut differences = match (
        change.old.catalog.envelopes.first(),
        change.new.catalog.envelopes.first(),
    ) {
        (Some(old), Some(new)) => shape(old, new),
        _ => Vec::new(),
    };
    differences.extend(majority(change));
    differences
}

/// What this rule reports between two specs: field paths, or words such as `MEDIA_TYPE`.
pub(super) fn subjects_between_specs(change: &Change<'_>) -> Vec<String> {
    between_specs(change)
        .into_iter()
        .map(|(_, subject, ..)| subject)
        .collect()
}

fn report_differences<'a>(
    change: &Change<'a>,
    differences: Vec<Difference>,
    envelopes: (CatalogPlace, CatalogPlace),
    report: &mut Report<'a>,
) {
    let Some(first) = differences.first() else {
        return;
    };
    let (old_mark, new_mark) = if differences.len() == 1 && change.are_catalogs() {
        (first.2, first.3)
    } else {
        envelopes
    };
    let what = format!(
        "the envelope changed: {}",
        list(differences.iter().map(|difference| &difference.0), "and")
    );
    let fault = breaking(
        change,
        what,
        keep_or_raise(change, "Keep the envelope as it was and add to it"),
    )
    .about(differences.iter().map(|difference| &difference.1));
    let place = change
        .new
        .catalog
        .node_at(new_mark)
        .unwrap_or(change.new.fallback_place);
    report.at(place, envelopes.0, || {
        fault.cite("published here", change.old.catalog, old_mark)
    });
}

fn shape(old: &Envelope, new: &Envelope) -> Vec<Difference> {
    parts(old, new)
        .into_iter()
        .chain(
            old.fields
                .iter()
                .filter_map(|field| field_change(field, new)),
        )
        .collect()
}

/// What most bodies of the older spec kept to, and most of the newer do not.
fn majority(change: &Change<'_>) -> Vec<Difference> {
    let (old, new) = (&change.old.majority, &change.new.majority);
    let is_offered = |was: &&&MediaType| {
        new.media_types.is_empty() || new.media_types.iter().any(|is| is.overlaps(was))
    };
    let types = old
        .media_types
        .iter()
        .filter(|was| !is_offered(was))
        .map(|was| {
            (
                format!("it is no longer {}", quote(was)),
                MEDIA_TYPE.to_owned(),
            )
        });
    let was_sound = |path: &&&FieldPath| {
        std::ptr::eq(change.old.catalog, change.new.catalog) && !old.mismatched.contains(path)
    };
    let mismatched = new.mismatched.iter().filter(was_sound).map(|path| {
        (
            format!("{} is gone or has another type", quote(path)),
            path.to_string(),
        )
    });
    let not_required = new
        .not_required
        .iter()
        .filter(was_sound)
        .filter(|path| !old.not_required.contains(path))
        .map(|path| (format!("{} became optional", quote(path)), path.to_string()));
    types
        .chain(mismatched)
        .chain(not_required)
        .map(|(what, subject)| (what, subject, CatalogPlace::NONE, CatalogPlace::NONE))
        .collect()
}

fn media_type(old: &Envelope, now: &[Envelope]) -> Option<String> {
    let main = [old.main_media_type()];
    let published = if old.media_types.is_empty() {
        &main[..]
    } else {
        &old.media_types
    };
    let is_kept = published
        .iter()
        .all(|media_type| now.iter().any(|new| new.accepts(media_type)));
    (!is_kept).then(|| {
        format!(
            "it is {} instead of {}",
            Envelope::describe_media_types(now),
            Envelope::describe_media_types(std::slice::from_ref(old))
        )
    })
}

fn parts(old: &Envelope, new: &Envelope) -> Vec<Difference> {
    let mut differences = Vec::new();
    let mut note =
        |what, subject: &str| differences.push((what, subject.to_owned(), old.place, new.place));
    match (old.path_of(FieldRole::Slug), new.path_of(FieldRole::Slug)) {
        (Some(was), Some(is)) if was != is => note(
            format!("the slug moved from {} to {}", quote(was), quote(is)),
            "slug",
        ),
        (Some(was), None) => note(format!("{} no longer holds the slug", quote(was)), "slug"),
        _ => {}
    }
    if old.slug_format != new.slug_format && old.path_of(FieldRole::Slug).is_some() {
        note(
            format!(
                "the slug's format is {} instead of {}",
                quote(&new.slug_format),
                quote(&old.slug_format)
            ),
            "slug format",
        );
    }
    differences
}

fn field_change(old: &Field, envelope: &Envelope) -> Option<Difference> {
    let name = quote(&old.path);
    // A container is still there while a field within it is.
    let within = || {
        envelope.fields.iter().any(|field| {
            field.path.steps().starts_with(old.path.steps()) && (field.required || !old.required)
        })
    };
    let (what, mark) = match envelope.field(&old.path) {
        None if within() => return None,
        None => (format!("{name} is gone"), envelope.place),
        Some(new) if old.required && !new.required => {
            (format!("{name} became optional"), new.place)
        }
        Some(new) if has_new_type(old, new) => (
            format!("{name} is {} instead of {}", new.types, old.types),
            new.place,
        ),
        Some(_) => return None,
    };
    Some((what, old.path.to_string(), old.place, mark))
}

/// A client that reads the old type can read a narrower one, and an optional field could always be null.
pub(super) fn has_new_type(old: &Field, new: &Field) -> bool {
    !(if old.required {
        old.types
    } else {
        old.types.with(Types::NULL)
    })
    .includes(new.types)
}
