//! Guesses which field plays which part, from its name, its type and the values seen in it.

use crate::model::catalog::{Field, FieldPath, FieldRole, Step, Types};
use crate::model::http::Status;
use crate::text::words::fold;
use enum_map::EnumMap;

pub const MESSAGE_NAMES: [&str; 7] = [
    "message",
    "detail",
    "error_description",
    "description",
    "msg",
    "title",
    "error",
];

/// How strongly a name alone suggests a slug.
const SLUG_NAMES: [(&str, i32); 16] = [
    ("slug", 9),
    ("errorcode", 8),
    ("errortype", 7),
    ("errorid", 6),
    ("errorname", 6),
    ("errorkey", 6),
    ("code", 6),
    ("type", 5),
    ("kind", 4),
    ("id", 3),
    ("name", 3),
    ("key", 3),
    ("error", 2),
    ("reason", 1),
    ("status", 0),
    ("title", 0),
];

/// Parts of names whose values look like slugs and are not.
const NEVER_SLUGS: [&str; 17] = [
    "request",
    "trace",
    "debug",
    "correlation",
    "instance",
    "time",
    "url",
    "uri",
    "link",
    "href",
    "doc",
    "path",
    "param",
    "field",
    "version",
    "method",
    "pointer",
];

#[derive(Clone, Debug, Default)]
pub struct FieldClues {
    pub values: Vec<String>,
    /// It has one fixed value under every status, like `object: error`.
    pub is_constant: bool,
}

impl FieldClues {
    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        self.values.iter().filter(|value| test(value)).count() * 2 > self.values.len()
    }

    fn holds_statuses(&self) -> bool {
        self.mostly(|value| Status::parse(value).is_some())
    }
}

/// By `FieldRole`.
pub fn assign_parts(fields: &[(Field, FieldClues)]) -> EnumMap<FieldRole, Option<FieldPath>> {
    let has_message = |beside: &Field| {
        fields.iter().any(|(field, _)| {
            field.path != beside.path && MESSAGE_NAMES.contains(&field.path.name())
        })
    };
    let scores = fields
        .iter()
        .filter_map(|(field, clues)| Some((slug_score(field, clues, has_message(field))?, field)));
    let slug = scores
        .rev()
        .max_by_key(|(score, _)| *score)
        .filter(|(score, _)| *score >= 3)
        .map(|(_, field)| field.path.clone());
    // The other parts stand beside the slug, or above it.
    let find = |test: &dyn Fn(&str, &Field, &FieldClues) -> bool| {
        let is_near = |path: &FieldPath| {
            slug.as_ref().map_or(path.steps().len() <= 2, |slug| {
                slug != path
                    && slug
                        .steps()
                        .starts_with(&path.steps()[..path.steps().len() - 1])
            })
        };
        fields
            .iter()
            .find(|(field, clues)| {
                is_near(&field.path) && test(&fold(field.path.name()), field, clues)
            })
            .map(|(field, _)| field.path.clone())
    };
    EnumMap::from_fn(|part| match part {
        FieldRole::Slug => slug.clone(),
        FieldRole::Status => find(&|name, field, clues| match name {
            "status" | "statuscode" | "httpstatus" | "httpcode" | "httpstatuscode" => {
                clues.holds_statuses()
                    || (clues.values.is_empty() && Types::NUMBER.includes(field.types))
            }
            "code" => clues.holds_statuses(),
            _ => false,
        }),
        FieldRole::Title => {
            find(&|name, field, _| name == "title" && field.types.includes(Types::STRING))
        }
        FieldRole::Retryable => find(&|name, field, _| {
            ["retryable", "retriable", "shouldretry", "canretry"]
                .iter()
                .any(|word| name.ends_with(word))
                && field.types.includes(Types::BOOLEAN)
        }),
        FieldRole::RetryAfter => {
            find(&|name, _, _| name.starts_with("retryafter") || name.starts_with("retryin"))
        }
    })
}

fn slug_score(field: &Field, clues: &FieldClues, has_message: bool) -> Option<i32> {
    let name = fold(field.path.name());
    let is_text = field.types.includes(Types::STRING);
    let is_ruled_out = clues.is_constant
        || !(is_text || field.types.includes(Types::INTEGER))
        || field.path.steps().last() == Some(&Step::Items)
        || NEVER_SLUGS.iter().any(|word| name.contains(word))
        || clues.holds_statuses()
        || clues.mostly(|value| value.trim().contains(' ') || looks_random(value));
    if is_ruled_out {
        return None;
    }
    let by_name = SLUG_NAMES
        .iter()
        .find(|(known, _)| *known == name)
        .map_or(-6, |(_, score)| *score);
    let is_wordy = clues.mostly(|value| value.contains(char::is_alphabetic));
    let by_values = match clues.values.len() {
        0 if !is_text => -3,
        0 => i32::from(name == "error" && has_message),
        1 if is_wordy => 3,
        1 => 0,
        _ if is_wordy => 10,
        _ => 2,
    };
    // A list of details has codes of its own, which are not the error's.
    let names_wrapper = |top: &str| {
        ["error", "errors", "fault", "problem"]
            .iter()
            .any(|word| fold(top).ends_with(word))
    };
    let is_in_wrapper =
        matches!(field.path.steps().first(), Some(Step::Key(top)) if names_wrapper(top));
    let depth = field
        .path
        .steps()
        .iter()
        .filter(|step| **step != Step::Items)
        .count() as i32
        - 1;
    Some(
        by_name + by_values
            - if is_in_wrapper {
                10 * (depth - 1).max(0)
            } else {
                10 * depth
            },
    )
}

/// A UUID or a hash.
fn looks_random(value: &str) -> bool {
    value.len() >= 16 && value.chars().all(|c| c.is_ascii_hexdigit() || c == '-')
}
