//! What the samples and the hints say of the words on a page.

use rustc_hash::FxHashSet;

use super::hints::Hints;
use super::samples::{Sample, SlugField};
use super::words::spelling::Style;
use super::words::vocabulary::is_usual_field;
use crate::model::catalog::SlugFormat;
use crate::text::words::fold;

#[derive(Default)]
pub struct Known {
    slugs: FxHashSet<String>,
    format: SlugFormat,
    /// How the slugs are spelled.
    pub style: Option<Style>,
    /// Here and below, names are without separators.
    slug_field_name: Option<String>,
    other_field_names: FxHashSet<String>,
    /// What the samples have in other fields, such as a category.
    other_values: FxHashSet<String>,
}

impl Known {
    pub fn new(samples: &[Sample], slug_field: Option<&SlugField>, hints: &Hints) -> Self {
        let mut known = Self::default();
        let mut sampled_slugs = Vec::new();
        for sample in samples {
            for field in &sample.fields {
                if let Some(slug_field) =
                    slug_field.filter(|slug_field| slug_field.is(field, sample))
                {
                    sampled_slugs.extend(slug_field.slug_in(field, sample));
                } else {
                    known.other_field_names.insert(fold(field.path.name()));
                    known.other_values.insert(field.value.words.clone());
                }
            }
        }
        let mut hinted_slugs: Vec<&str> = hints.slugs.iter().map(String::as_str).collect();
        hinted_slugs.sort_unstable();
        known.style = Style::usual(sampled_slugs.iter().copied()).or(Style::usual(hinted_slugs));
        known.slugs = hints.slugs.clone();
        known
            .slugs
            .extend(sampled_slugs.into_iter().map(str::to_owned));

        let path = slug_field
            .map(|field| &field.path)
            .or(hints.slug_field.as_ref());
        known.slug_field_name = path.map(|path| fold(path.name()));
        known.format = slug_field
            .map_or(&hints.slug_format, |field| &field.format)
            .clone();
        known
    }

    pub fn is_slug(&self, word: &str) -> bool {
        self.slugs.contains(word)
            || self
                .format
                .extract(word)
                .is_some_and(|slug| self.slugs.contains(slug))
    }

    pub fn is_other_value(&self, word: &str) -> bool {
        self.other_values.contains(word) && !self.is_slug(word)
    }

    /// Whether it is the name of a field of the body, and not a slug.
    pub fn is_field_name(&self, word: &str) -> bool {
        !self.is_slug(word)
            && (is_usual_field(word) || self.other_field_names.contains(&fold(word)))
    }

    /// Whether a column of this name, such as "Error type" or `error.type`, has the slug field.
    pub fn names_slug_field(&self, column: &str) -> bool {
        self.slug_field_name
            .as_ref()
            .is_some_and(|name| names_field(column, name))
    }

    pub fn names_other_field(&self, column: &str) -> bool {
        self.slug_field_name.is_some()
            && !self.names_slug_field(column)
            && ["type", "category", "kind", "class"]
                .iter()
                .any(|name| self.other_field_names.contains(*name) && names_field(column, name))
    }
}

fn names_field(column: &str, field: &str) -> bool {
    let column = fold(&column.replace('`', ""));
    column == field || column.strip_prefix("error") == Some(field)
}
