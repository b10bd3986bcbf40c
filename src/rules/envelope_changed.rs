use super::shared::{breaking, keep_or_raise};
use super::{Check, Faults};
use crate::catalog::{Envelope, Field, Mark, Part, Types};
use crate::diff::Change;
use crate::words::{list, quote};

pub const CHECKS: &[Check] = &[Check::Change(check)];

/// What changed, what it is about, and its lines in the old and the new catalog.
type Difference = (String, String, Mark, Mark);

fn check<'a>(change: &Change<'a>, faults: &mut Faults<'a>) {
    let (before, now) = (change.old.catalog, change.new.catalog);
    for old in before.envelopes.iter().filter(|_| change.old.is_catalog == change.new.is_catalog) {
        let serves = |new: &&Envelope| new.accepts(&old.main_media_type());
        let same_types = now.envelopes.iter().find(|new| new.media_types == old.media_types);
        let Some(new) = same_types.or_else(|| now.envelopes.iter().find(serves)).or(now.envelopes.first()) else {
            continue;
        };
        let mut differences: Vec<Difference> = media_type(old, &now.envelopes)
            .map(|what| (what, "media type".to_owned(), old.mark, new.mark))
            .into_iter()
            .collect();
        if differences.is_empty() || before.envelopes.len() == 1 {
            differences.extend(parts(old, new));
            differences.extend(old.fields.iter().filter_map(|field| field_change(field, new)));
        }
        let Some(first) = differences.first() else { continue };
        let (old_mark, new_mark) = if differences.len() == 1 { (first.2, first.3) } else { (old.mark, new.mark) };
        let what = format!("the envelope changed: {}", list(differences.iter().map(|difference| &difference.0), "and"));
        let fault = breaking(change, what, keep_or_raise(change, "Keep the envelope as it was and add to it"))
            .about(differences.iter().map(|difference| &difference.1));
        faults.at(now.at(new_mark).unwrap_or(change.new.home), old.mark, || {
            fault.cite("published here", before, old_mark)
        });
    }
}

fn media_type(old: &Envelope, now: &[Envelope]) -> Option<String> {
    let main = [old.main_media_type()];
    let published = if old.media_types.is_empty() { &main[..] } else { &old.media_types };
    let is_kept = published.iter().all(|media_type| now.iter().any(|new| new.accepts(media_type)));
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
    let mut note = |what, subject: &str| differences.push((what, subject.to_owned(), old.mark, new.mark));
    match (old.part(Part::Slug), new.part(Part::Slug)) {
        (Some(was), Some(is)) if was != is => {
            note(format!("the slug moved from {} to {}", quote(was), quote(is)), "slug")
        }
        (Some(was), None) => note(format!("{} no longer holds the slug", quote(was)), "slug"),
        _ => {}
    }
    if old.slug_format != new.slug_format && old.part(Part::Slug).is_some() {
        note(
            format!("the slug's format is {} instead of {}", quote(&new.slug_format), quote(&old.slug_format)),
            "slug format",
        );
    }
    differences
}

fn field_change(old: &Field, envelope: &Envelope) -> Option<Difference> {
    let name = quote(&old.path);
    // A container is still there while a field within it is.
    let within = || {
        envelope.fields.iter().any(|field| field.path.0.starts_with(&old.path.0) && (field.required || !old.required))
    };
    let (what, mark) = match envelope.field(&old.path) {
        None if within() => return None,
        None => (format!("{name} is gone"), envelope.mark),
        Some(new) if old.required && !new.required => (format!("{name} became optional"), new.mark),
        Some(new) if has_new_type(old, new) => (format!("{name} is {} instead of {}", new.types, old.types), new.mark),
        Some(_) => return None,
    };
    Some((what, old.path.to_string(), old.mark, mark))
}

/// A client that reads the old type can read a narrower one, and an optional field could always be null.
pub(super) fn has_new_type(old: &Field, new: &Field) -> bool {
    !(if old.required { old.types } else { old.types.with(Types::NULL) }).includes(new.types)
}
