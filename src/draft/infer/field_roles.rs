//! Guesses the roles of an envelope's fields from their names, their types and their values.

use enum_map::EnumMap;

use crate::model::catalog::{Field, FieldPath, FieldRole, Step, Types};
use crate::model::http::Status;
use crate::text::words::fold;

/// The names of fields that hold a message for people, the likeliest first.
pub const MESSAGE_NAMES: [&str; 7] = [
    "message",
    "detail",
    "error_description",
    "description",
    "msg",
    "title",
    "error",
];

/// A field whose name contains one of these has values that look like slugs and are not.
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

/// How the name of a field ends that wraps the whole error.
const WRAPPER_ENDINGS: [&str; 4] = ["error", "errors", "fault", "problem"];
const RETRYABLE_ENDINGS: [&str; 4] = ["retryable", "retriable", "shouldretry", "canretry"];

/// The score that a field needs to be taken for the slug.
const MIN_SLUG_SCORE: i32 = 3;
const PENALTY_PER_LEVEL: i32 = 10;
const SHORTEST_RANDOM_ID: usize = 16;

/// A field that may belong to the envelope, with what is known of its values.
#[derive(Clone, Debug)]
pub struct CandidateField {
    pub field: Field,
    pub values: Vec<String>,
    /// Whether it has one fixed value under every status, like `object: error`.
    pub is_constant: bool,
}

impl CandidateField {
    pub fn without_values(field: Field) -> Self {
        Self {
            field,
            values: Vec::new(),
            is_constant: false,
        }
    }

    fn most_values(&self, test: impl Fn(&str) -> bool) -> bool {
        self.values.iter().filter(|value| test(value)).count() * 2 > self.values.len()
    }

    fn has_status_values(&self) -> bool {
        self.most_values(|value| Status::parse(value).is_some())
    }
}

/// The slug is the field with the best score. Each other role goes to the first field that fits.
pub fn assign_roles(candidates: &[CandidateField]) -> EnumMap<FieldRole, Option<FieldPath>> {
    let slug = find_slug(candidates);
    let mut paths: EnumMap<FieldRole, Option<FieldPath>> = EnumMap::default();
    paths[FieldRole::Slug] = slug.cloned();
    for candidate in candidates {
        let path = &candidate.field.path;
        if !is_near_slug(path, slug) {
            continue;
        }
        let name = fold(path.name());
        for role in FieldRole::ALL {
            if paths[role].is_none() && fits_role(role, &name, candidate) {
                paths[role] = Some(path.clone());
            }
        }
    }
    paths
}

/// Whether a field is beside the slug or above it. Without a slug, whether it is near the top.
fn is_near_slug(path: &FieldPath, slug: Option<&FieldPath>) -> bool {
    let Some(slug) = slug else {
        return path.steps().len() <= 2;
    };
    let Some((_, parent)) = path.steps().split_last() else {
        return false;
    };
    path != slug && slug.steps().starts_with(parent)
}

/// Here and below, `name` is the field's name in lower case and without separators.
fn fits_role(role: FieldRole, name: &str, candidate: &CandidateField) -> bool {
    let types = candidate.field.types;
    match role {
        // It is chosen by score.
        FieldRole::Slug => false,
        FieldRole::Status => is_status_field(name, candidate),
        FieldRole::Title => name == "title" && types.includes(Types::STRING),
        FieldRole::Retryable => {
            ends_with_any(name, &RETRYABLE_ENDINGS) && types.includes(Types::BOOLEAN)
        }
        FieldRole::RetryAfter => name.starts_with("retryafter") || name.starts_with("retryin"),
    }
}

fn is_status_field(name: &str, candidate: &CandidateField) -> bool {
    match name {
        "status" | "statuscode" | "httpstatus" | "httpcode" | "httpstatuscode" => {
            let is_number = Types::NUMBER.includes(candidate.field.types);
            candidate.has_status_values() || (candidate.values.is_empty() && is_number)
        }
        "code" => candidate.has_status_values(),
        _ => false,
    }
}

/// Of fields with the same score, the first.
fn find_slug(candidates: &[CandidateField]) -> Option<&FieldPath> {
    let mut best = None;
    let mut score_to_beat = MIN_SLUG_SCORE - 1;
    for candidate in candidates {
        let path = &candidate.field.path;
        let name = fold(path.name());
        if !could_be_slug(&name, candidate) {
            continue;
        }
        let score =
            name_score(&name) + values_score(&name, candidate, candidates) - nesting_penalty(path);
        if score > score_to_beat {
            best = Some(path);
            score_to_beat = score;
        }
    }
    best
}

fn could_be_slug(name: &str, candidate: &CandidateField) -> bool {
    let field = &candidate.field;
    (field.types.includes(Types::STRING) || field.types.includes(Types::INTEGER))
        && field.path.steps().last() != Some(&Step::Items)
        && !NEVER_SLUGS.iter().any(|word| name.contains(word))
        && !candidate.is_constant
        && !candidate.has_status_values()
        && !candidate.most_values(|value| value.trim().contains(' ') || looks_random(value))
}

/// How strongly a name alone suggests a slug.
fn name_score(name: &str) -> i32 {
    match name {
        "slug" => 9,
        "errorcode" => 8,
        "errortype" => 7,
        "errorid" | "errorname" | "errorkey" | "code" => 6,
        "type" => 5,
        "kind" => 4,
        "id" | "name" | "key" => 3,
        "error" => 2,
        "reason" => 1,
        "status" | "title" => 0,
        _ => -6,
    }
}

/// How strongly a field's values suggest a slug. Several different words do so most.
fn values_score(name: &str, candidate: &CandidateField, all: &[CandidateField]) -> i32 {
    if candidate.values.is_empty() {
        return score_without_values(name, &candidate.field, all);
    }
    let are_words = candidate.most_values(|value| value.contains(char::is_alphabetic));
    let are_several = candidate.values.len() > 1;
    match (are_words, are_several) {
        (true, true) => 10,
        (true, false) => 3,
        (false, true) => 2,
        (false, false) => 0,
    }
}

fn score_without_values(name: &str, field: &Field, all: &[CandidateField]) -> i32 {
    // A number of which nothing is known is often just the HTTP status.
    if !field.types.includes(Types::STRING) {
        return -3;
    }
    // `error` is usually the message, unless another field is.
    if name == "error" && has_other_message(field, all) {
        return 1;
    }
    0
}

fn has_other_message(field: &Field, all: &[CandidateField]) -> bool {
    all.iter().any(|other| {
        other.field.path != field.path && MESSAGE_NAMES.contains(&other.field.path.name())
    })
}

/// A list of details has codes of its own, which are not the error's. So each level of nesting
/// counts against a field, but for a wrapper such as `error`.
fn nesting_penalty(path: &FieldPath) -> i32 {
    let names = path.steps().iter().filter(|step| **step != Step::Items);
    let mut levels = names.count() as i32 - 1;
    if let Some(Step::Key(top)) = path.steps().first()
        && levels > 0
        && ends_with_any(&fold(top), &WRAPPER_ENDINGS)
    {
        levels -= 1;
    }
    levels * PENALTY_PER_LEVEL
}

/// A UUID or a hash.
fn looks_random(value: &str) -> bool {
    value.len() >= SHORTEST_RANDOM_ID && value.chars().all(|c| c.is_ascii_hexdigit() || c == '-')
}

fn ends_with_any(name: &str, endings: &[&str]) -> bool {
    endings.iter().any(|ending| name.ends_with(ending))
}

#[cfg(test)]
mod tests {
    use super::{CandidateField, assign_roles};
    use crate::model::catalog::{Field, FieldPath, Types};

    fn field(path: &str, types: Types, values: &[&str]) -> CandidateField {
        CandidateField {
            field: Field::required(FieldPath::parse(path).unwrap(), types),
            values: values.iter().map(|value| (*value).to_owned()).collect(),
            is_constant: false,
        }
    }

    fn text(path: &str) -> CandidateField {
        field(path, Types::STRING, &[])
    }

    fn roles(candidates: &[CandidateField]) -> String {
        let mut roles = Vec::new();
        for (role, path) in assign_roles(candidates) {
            if let Some(path) = path {
                roles.push(format!("{}: {path}", role.key()));
            }
        }
        roles.join(", ")
    }

    #[test]
    fn several_words_as_values_outweigh_a_better_name() {
        assert_eq!(roles(&[text("reason"), text("code")]), "slug: code");
        let reason = field("reason", Types::STRING, &["not_found", "gone"]);
        assert_eq!(roles(&[reason, text("code")]), "slug: reason");
    }

    #[test]
    fn a_code_whose_values_are_statuses_is_the_status() {
        let code = field("code", Types::INTEGER, &["404", "500"]);
        assert_eq!(roles(&[code, text("type")]), "slug: type, status: code");
    }

    #[test]
    fn error_is_the_slug_only_beside_a_message() {
        assert_eq!(roles(&[text("error")]), "");
        assert_eq!(roles(&[text("error"), text("message")]), "slug: error");
    }

    #[test]
    fn a_nested_code_is_the_slug_only_in_a_wrapper() {
        assert_eq!(roles(&[text("errors[].code")]), "slug: errors[].code");
        assert_eq!(roles(&[text("details[].code")]), "");
    }
}
