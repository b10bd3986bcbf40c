use super::shared::{breaking, keep_or_raise};
use super::{Check, Faults};
use crate::model::catalog::{Envelope, Field, FieldPath, Mark, OperationEntry, Part, Types};
use crate::model::diff::Change;
use crate::model::http::MediaType;
use crate::text::words::{list, quote};

pub const CHECKS: &[Check] = &[Check::Change(check)];

pub(super) const MEDIA_TYPE: &str = "media type";

/// What changed, what it is about, and its lines in the old and the new catalog.
type Difference = (String, String, Mark, Mark);

fn check<'a>(change: &Change<'a>, faults: &mut Faults<'a>) {
    let (before, now) = (change.old.catalog, change.new.catalog);
    report(
        change,
        between_specs(change),
        (Mark::NONE, Mark::NONE),
        faults,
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
                report(
                    change,
                    vec![(
                        "it is no longer promised".to_owned(),
                        "body".to_owned(),
                        old.mark,
                        Mark::NONE,
                    )],
                    (old.mark, Mark::NONE),
                    faults,
                );
                continue;
            };
            let mut differences = Vec::from_iter(
                media_type(old, proposed)
                    .map(|what| (what, MEDIA_TYPE.to_owned(), old.mark, new.mark)),
            );
            if differences.is_empty() || published.len() == 1 {
                differences.extend(shape(old, new));
            }
            report(change, differences, (old.mark, new.mark), faults);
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
    differences.extend(habits(change));
    differences
}

/// What this rule reports between two specs: field paths, or words such as `MEDIA_TYPE`.
pub(super) fn subjects_between_specs(change: &Change<'_>) -> Vec<String> {
    between_specs(change)
        .into_iter()
        .map(|(_, subject, ..)| subject)
        .collect()
}

fn report<'a>(
    change: &Change<'a>,
    differences: Vec<Difference>,
    envelopes: (Mark, Mark),
    faults: &mut Faults<'a>,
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
    let place = change.new.catalog.at(new_mark).unwrap_or(change.new.home);
    faults.at(place, envelopes.0, || {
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
fn habits(change: &Change<'_>) -> Vec<Difference> {
    let (old, new) = (&change.old.habits, &change.new.habits);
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
        std::ptr::eq(change.old.catalog, change.new.catalog) && !old.flawed.contains(path)
    };
    let flawed = new.flawed.iter().filter(was_sound).map(|path| {
        (
            format!("{} is gone or has another type", quote(path)),
            path.to_string(),
        )
    });
    let lax = new
        .lax
        .iter()
        .filter(was_sound)
        .filter(|path| !old.lax.contains(path))
        .map(|path| (format!("{} became optional", quote(path)), path.to_string()));
    types
        .chain(flawed)
        .chain(lax)
        .map(|(what, subject)| (what, subject, Mark::NONE, Mark::NONE))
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
        |what, subject: &str| differences.push((what, subject.to_owned(), old.mark, new.mark));
    match (old.part(Part::Slug), new.part(Part::Slug)) {
        (Some(was), Some(is)) if was != is => note(
            format!("the slug moved from {} to {}", quote(was), quote(is)),
            "slug",
        ),
        (Some(was), None) => note(format!("{} no longer holds the slug", quote(was)), "slug"),
        _ => {}
    }
    if old.slug_format != new.slug_format && old.part(Part::Slug).is_some() {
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
        envelope
            .fields
            .iter()
            .any(|field| field.path.0.starts_with(&old.path.0) && (field.required || !old.required))
    };
    let (what, mark) = match envelope.field(&old.path) {
        None if within() => return None,
        None => (format!("{name} is gone"), envelope.mark),
        Some(new) if old.required && !new.required => (format!("{name} became optional"), new.mark),
        Some(new) if has_new_type(old, new) => (
            format!("{name} is {} instead of {}", new.types, old.types),
            new.mark,
        ),
        Some(_) => return None,
    };
    Some((what, old.path.to_string(), old.mark, mark))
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
