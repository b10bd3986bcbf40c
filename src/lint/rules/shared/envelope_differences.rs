//! The changes to an envelope that a client would notice.

use std::fmt;

use crate::model::catalog::{CatalogPlace, Envelope, Field, FieldPath, FieldRole, Types};
use crate::model::diff::Change;
use crate::text::words::quote;

pub struct Difference {
    pub description: String,
    pub subject: Subject,
    pub places: Places,
}

/// What has changed.
pub enum Subject {
    Body,
    MediaType,
    SlugField,
    SlugFormat,
    Field(FieldPath),
}

/// A line in the old catalog, and the one that stands for it in the new.
#[derive(Clone, Copy, Default)]
pub struct Places {
    pub old: CatalogPlace,
    pub new: CatalogPlace,
}

impl Places {
    pub fn of(old: &Envelope, new: &Envelope) -> Self {
        Self {
            old: old.place,
            new: new.place,
        }
    }
}

/// Empty unless both sides are specs.
pub fn between_specs(change: &Change<'_>) -> Vec<Difference> {
    let mut differences = Vec::new();
    if change.old.is_catalog || change.new.is_catalog {
        return differences;
    }
    if let Some(old) = change.old.catalog.envelopes.first()
        && let Some(new) = change.new.catalog.envelopes.first()
    {
        differences.extend(between_bodies(old, new));
    }
    differences.extend(media_types_left_by_most(change));
    // Read through two envelopes, the specs' mismatches cannot be compared.
    if !change.has_two_envelopes {
        differences.extend(fields_left_by_most(change));
    }
    differences
}

/// Whether a client of `old` would get a media type that it does not expect.
pub fn in_media_type(old: &Envelope, new: &Envelope, all_new: &[Envelope]) -> Option<Difference> {
    let mut published = old.media_types.clone();
    if published.is_empty() {
        published.push(old.main_media_type());
    }
    published.retain(|media_type| !all_new.iter().any(|envelope| envelope.accepts(media_type)));
    if published.is_empty() {
        return None;
    }
    let now = Envelope::describe_media_types(all_new);
    let before = Envelope::describe_media_types(std::slice::from_ref(old));
    Some(Difference {
        description: format!("it is {now} instead of {before}"),
        subject: Subject::MediaType,
        places: Places::of(old, new),
    })
}

pub fn between_bodies(old: &Envelope, new: &Envelope) -> Vec<Difference> {
    let mut differences = in_slug(old, new);
    for field in &old.fields {
        differences.extend(in_field(field, new));
    }
    differences
}

fn in_slug(old: &Envelope, new: &Envelope) -> Vec<Difference> {
    let mut differences = Vec::new();
    let Some(old_path) = old.path_of(FieldRole::Slug) else {
        return differences;
    };
    let places = Places::of(old, new);
    let new_path = new.path_of(FieldRole::Slug);
    if new_path != Some(old_path) {
        let description = match new_path {
            Some(new_path) => format!(
                "the slug moved from {} to {}",
                quote(old_path),
                quote(new_path)
            ),
            None => format!("{} no longer holds the slug", quote(old_path)),
        };
        differences.push(Difference {
            description,
            subject: Subject::SlugField,
            places,
        });
    }
    if old.slug_format != new.slug_format {
        let now = quote(&new.slug_format);
        let before = quote(&old.slug_format);
        let description = format!("the slug's format is {now} instead of {before}");
        differences.push(Difference {
            description,
            subject: Subject::SlugFormat,
            places,
        });
    }
    differences
}

fn in_field(old: &Field, envelope: &Envelope) -> Option<Difference> {
    let name = quote(&old.path);
    let new = envelope.field(&old.path);
    let description = match new {
        None if has_field_within(envelope, old) => return None,
        None => format!("{name} is gone"),
        Some(new) if old.required && !new.required => format!("{name} became optional"),
        Some(new) if has_new_type(old, new) => {
            format!("{name} is {} instead of {}", new.types, old.types)
        }
        Some(_) => return None,
    };
    Some(Difference {
        description,
        subject: Subject::Field(old.path.clone()),
        places: Places {
            old: old.place,
            new: new.map_or(envelope.place, |field| field.place),
        },
    })
}

/// A container is still there while a field within it is.
fn has_field_within(envelope: &Envelope, container: &Field) -> bool {
    envelope.fields.iter().any(|field| {
        field.path.steps().starts_with(container.path.steps())
            && (field.required || !container.required)
    })
}

/// A client that reads the old type can read a narrower one, and an optional field could always
/// be null.
pub fn has_new_type(old: &Field, new: &Field) -> bool {
    let readable = if old.required {
        old.types
    } else {
        old.types.with(Types::NULL)
    };
    !readable.includes(new.types)
}

/// The media types that most responses of the old spec had, and most of the new one lack.
fn media_types_left_by_most(change: &Change<'_>) -> Vec<Difference> {
    let now = &change.new.majority.media_types;
    let mut differences = Vec::new();
    for before in &change.old.majority.media_types {
        if !now.is_empty() && !now.iter().any(|media_type| media_type.overlaps(before)) {
            differences.push(Difference {
                description: format!("it is no longer {}", quote(before)),
                subject: Subject::MediaType,
                places: Places::default(),
            });
        }
    }
    differences
}

/// The fields that most responses of the old spec had right, and most of the new one do not.
fn fields_left_by_most(change: &Change<'_>) -> Vec<Difference> {
    let old = &change.old.majority;
    let new = &change.new.majority;
    let mut differences = Vec::new();
    for path in &new.mismatched {
        if !old.mismatched.contains(path) {
            differences.push(field_difference(path, "is gone or has another type"));
        }
    }
    for path in &new.not_required {
        if !old.mismatched.contains(path) && !old.not_required.contains(path) {
            differences.push(field_difference(path, "became optional"));
        }
    }
    differences
}

fn field_difference(path: &FieldPath, what: &str) -> Difference {
    Difference {
        description: format!("{} {what}", quote(path)),
        subject: Subject::Field(path.clone()),
        places: Places::default(),
    }
}

/// Fingerprints go by these words.
impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Body => f.write_str("body"),
            Self::MediaType => f.write_str("media type"),
            Self::SlugField => f.write_str("slug"),
            Self::SlugFormat => f.write_str("slug format"),
            Self::Field(path) => path.fmt(f),
        }
    }
}
