//! Weighs which field of the samples holds the slug.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::sample::Sample;
use super::scan::SampleField;
use crate::draft::import::hints::Hints;
use crate::draft::import::words::cell::is_token;
use crate::draft::import::words::spelling::{is_capitalised_word, is_distinctive};
use crate::draft::import::words::vocabulary::{is_placeholder, means_success, sounds_like_error};
use crate::draft::infer::{NameClass, ValueKind, shared_prefix};
use crate::model::catalog::{FieldPath, SlugFormat, Step, Types};

/// What a prefix ends with, as in `https://example.com/errors#` or `CF-`.
const PREFIX_ENDS: [char; 4] = ['#', '/', ':', '-'];

// Only the order of the scores matters. A field needs more than zero.
const NAMED_BY_HINTS: i32 = 30;
const ERROR_CODE: i32 = 12;
const CODE: i32 = 10;
const PROVEN_BY_VALUES: i32 = 8;
const CATEGORY: i32 = 6;
const LISTED_ON_THE_PAGE: i32 = 5;
const DOUBT_OF_A_NUMBER: i32 = 3;
const DOUBT_OF_A_PLACEHOLDER: i32 = 1;
const DOUBT_OF_A_DETAIL: i32 = 13;

/// Beside one of these, a code says what is wrong with one field of the request.
const DETAIL_NAMES: [&str; 3] = ["field", "loc", "property"];

pub struct SlugField {
    pub path: FieldPath,
    pub format: SlugFormat,
}

impl SlugField {
    /// Pages often show some bodies with the wrapper, and some without it.
    pub fn is(&self, field: &SampleField, sample: &Sample) -> bool {
        field.path == self.path
            || (field.path.name() == self.path.name()
                && sample.field(&self.path).is_none()
                && !is_detail(&field.path, sample))
    }

    /// `None` if the field is another one, or its value is no slug.
    pub fn slug_in<'s>(&self, field: &'s SampleField, sample: &Sample) -> Option<&'s str> {
        if !self.is(field, sample) || !holds_code(field) {
            return None;
        }
        let value = field.value.words.as_str();
        Some(self.format.extract(value).unwrap_or(value))
    }
}

/// What the samples have at one path.
#[derive(Default)]
struct Values<'s> {
    codes: IndexSet<&'s str>,
    placeholders: usize,
    /// Statuses, sentences and the like.
    others: IndexSet<&'s str>,
    is_detail: bool,
}

/// `listed` are the words that the page's tables, headings and items start with.
pub fn choose_slug_field(
    samples: &[Sample],
    listed: &FxHashSet<&str>,
    hints: &Hints,
) -> Option<SlugField> {
    let mut best = None;
    let mut best_score = 0;
    for (path, values) in values_by_path(samples) {
        let prefix = values
            .codes
            .iter()
            .find_map(|code| prefix_before_listed(code, listed));
        let Some(mut score) = score_of(path, &values, prefix) else {
            continue;
        };
        if hints.slug_field.as_ref() == Some(path) {
            score += NAMED_BY_HINTS;
        }
        if score > best_score {
            best_score = score;
            best = Some(SlugField {
                path: path.clone(),
                format: format_of(&values, prefix, hints),
            });
        }
    }
    best
}

fn values_by_path(samples: &[Sample]) -> IndexMap<&FieldPath, Values<'_>> {
    let mut by_path: IndexMap<&FieldPath, Values<'_>> = IndexMap::new();
    for sample in samples {
        for field in &sample.fields {
            let value = field.value.words.as_str();
            if value.is_empty() || field.types == Types::NULL || means_success(value) {
                continue;
            }
            let values = by_path.entry(&field.path).or_default();
            if holds_code(field) {
                if values.codes.insert(value) {
                    values.is_detail |= is_detail(&field.path, sample);
                }
            } else if field.types == Types::ANY
                || ValueKind::of(value) == ValueKind::Placeholder
                || is_placeholder(value)
            {
                values.placeholders += 1;
                values.is_detail |= is_detail(&field.path, sample);
            } else {
                values.others.insert(value);
            }
        }
    }
    by_path
}

fn holds_code(field: &SampleField) -> bool {
    (field.types == Types::STRING || field.types == Types::INTEGER) && is_code(&field.value.words)
}

/// Whether a value in the slug's field names an error, as a status or a sentence does not.
pub fn is_code(value: &str) -> bool {
    matches!(ValueKind::of(value), ValueKind::Name | ValueKind::Number)
        && is_token(value)
        && value.is_ascii()
        && !is_placeholder(value)
}

/// Such as `details[].code`, within an error that has a message of its own.
fn is_detail(path: &FieldPath, sample: &Sample) -> bool {
    let depth = path.steps().len();
    let parent = path.prefix(depth.saturating_sub(1));
    let is_in_list = path.steps().contains(&Step::Items);
    if !is_in_list && !parent.name().contains("detail") && depth < 3 {
        return false;
    }
    sample.fields.iter().any(|other| {
        let name = other.path.name();
        let is_outside = other.path.steps().len() < depth && !other.value.words.is_empty();
        let is_beside = other.path.steps().starts_with(parent.steps());
        let is_outer_error =
            is_outside && (name == "message" || NameClass::of(name) >= NameClass::Category);
        is_outer_error || (is_beside && DETAIL_NAMES.contains(&name) && path.name() == "type")
    })
}

/// `prefix` is there if the page lists one of the values.
fn score_of(path: &FieldPath, values: &Values<'_>, prefix: Option<&str>) -> Option<i32> {
    let codes = &values.codes;
    let is_listed = prefix.is_some();
    // `Unauthorized` is a code among codes, and a message among messages.
    let plain_codes = codes
        .iter()
        .filter(|code| !is_capitalised_word(code))
        .count();
    if !values.others.is_empty() && plain_codes < values.others.len() {
        return None;
    }
    let looks_like_slugs = codes.iter().any(|code| {
        (is_distinctive(code) || !is_capitalised_word(code)) && sounds_like_error(code)
    });
    let name = path.name().to_lowercase();
    let mut score = match NameClass::of(&name) {
        NameClass::ErrorCode => ERROR_CODE,
        NameClass::Code => CODE,
        NameClass::Category => CATEGORY,
        NameClass::Ambiguous if looks_like_slugs || name.ends_with("code") => PROVEN_BY_VALUES,
        NameClass::Ambiguous if name == "error" && (is_listed || plain_codes > 0) => CATEGORY,
        NameClass::Ambiguous if is_listed && plain_codes > 0 => 0,
        NameClass::Unknown if is_listed && looks_like_slugs => 0,
        _ => return None,
    };
    if is_listed {
        score += LISTED_ON_THE_PAGE;
    }
    if codes.is_empty() {
        score -= DOUBT_OF_A_PLACEHOLDER;
    } else if codes
        .iter()
        .all(|code| ValueKind::of(code) == ValueKind::Number)
    {
        score -= DOUBT_OF_A_NUMBER;
    }
    if values.is_detail {
        score -= DOUBT_OF_A_DETAIL;
    }
    Some(score)
}

/// What comes before the longest listed word that the value ends in.
fn prefix_before_listed<'v>(value: &'v str, listed: &FxHashSet<&str>) -> Option<&'v str> {
    let after_prefixes = value
        .match_indices(PREFIX_ENDS)
        .map(|(offset, _)| offset + 1);
    for start in [0].into_iter().chain(after_prefixes) {
        let (prefix, slug) = value.split_at(start);
        // In `card-not-found`, `card-` is part of the slug, even if the page lists `not-found`.
        let is_part_of_slug = prefix.ends_with('-') && prefix.contains(char::is_lowercase);
        if listed.contains(slug) && !is_part_of_slug {
            return Some(prefix);
        }
    }
    None
}

fn format_of(values: &Values<'_>, prefix_before_listed: Option<&str>, hints: &Hints) -> SlugFormat {
    let codes: Vec<&str> = values.codes.iter().copied().collect();
    if !hints.slug_format.is_plain()
        && codes
            .iter()
            .any(|code| hints.slug_format.extract(code).is_some())
    {
        return hints.slug_format.clone();
    }
    let mut prefix = prefix_before_listed.unwrap_or("");
    if prefix.is_empty()
        && codes
            .iter()
            .all(|code| code.contains("://") || code.starts_with('/'))
    {
        prefix = shared_prefix(&codes, &['#', '/']).unwrap_or("");
    }
    SlugFormat {
        prefix: prefix.to_owned(),
        suffix: String::new(),
    }
}
