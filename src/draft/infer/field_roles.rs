//! Guesses the roles of an envelope's fields from their names, their types and their values.

use enum_map::EnumMap;

use super::candidate::CandidateField;
use super::slug_field::find_slug;
use super::values::ValueKind;
use crate::model::catalog::{FieldPath, FieldRole, Types};
use crate::text::words::fold;

const RETRYABLE_ENDINGS: [&str; 4] = ["retryable", "retriable", "shouldretry", "canretry"];

/// The slug is the field with the best score. Each other role goes to the first field that fits.
pub fn assign_roles(candidates: &[CandidateField]) -> EnumMap<FieldRole, Option<FieldPath>> {
    let slug = find_slug(candidates).map(|slug| &slug.candidate.field.path);
    let mut paths: EnumMap<FieldRole, Option<FieldPath>> = EnumMap::default();
    paths[FieldRole::Slug] = slug.cloned();
    for candidate in candidates {
        let path = &candidate.field.path;
        if !candidate.is_usual() || !is_near_slug(path, slug) {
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
    let is_number = Types::NUMBER.includes(candidate.field.types.without(Types::NULL));
    match name {
        "status" | "statuscode" | "httpstatus" | "httpcode" | "httpstatuscode" => {
            candidate.has_status_values() || (candidate.values.is_empty() && is_number)
        }
        "code" | "errorcode" => {
            // An API's own codes may have three digits too.
            let kinds = candidate.value_kinds();
            let statuses = kinds
                .iter()
                .filter(|kind| **kind == ValueKind::Status)
                .count();
            let is_said_to_be =
                kinds.is_empty() && is_number && candidate.description.contains("http status");
            is_said_to_be || (statuses * 2 > kinds.len() && candidate.has_status_values())
        }
        _ => false,
    }
}

fn ends_with_any(name: &str, endings: &[&str]) -> bool {
    endings.iter().any(|ending| name.ends_with(ending))
}

#[cfg(test)]
mod tests {
    use super::{CandidateField, assign_roles};
    use crate::model::catalog::{Field, FieldPath, Types};

    fn field(path: &str, types: Types, values: &[&str]) -> CandidateField {
        let field = Field::required(FieldPath::parse(path).unwrap(), types);
        CandidateField {
            values: values.iter().map(|value| (*value).to_owned()).collect(),
            ..CandidateField::without_values(field)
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
    fn a_code_beside_a_message_beats_the_codes_of_details() {
        assert_eq!(
            roles(&[text("fault.problems[].code")]),
            "slug: fault.problems[].code"
        );
        assert_eq!(roles(&[text("message"), text("details[].code")]), "");
    }

    #[test]
    fn a_code_beats_a_category_and_a_link_even_without_values() {
        let category = field("type", Types::STRING, &["card_error", "api_error"]);
        let link = field(
            "ref",
            Types::STRING,
            &["https://a.example/x", "https://a.example/y"],
        );
        assert_eq!(roles(&[link, category, text("code")]), "slug: code");
    }

    #[test]
    fn a_bare_number_is_a_slug_only_if_something_shows_that_it_is_not_the_status() {
        let number = |path| field(path, Types::INTEGER, &[]);
        assert_eq!(roles(&[number("code"), text("message")]), "");
        assert_eq!(
            roles(&[number("code"), number("status")]),
            "slug: code, status: status"
        );
        assert_eq!(roles(&[number("errorCode")]), "slug: errorCode");
    }

    #[test]
    fn one_sloppy_sample_does_not_rule_a_code_out() {
        let code = field("code", Types::STRING, &["Busy(kiln: 7, until: noon)"]);
        assert_eq!(roles(&[code, text("message")]), "slug: code");
    }

    #[test]
    fn the_code_of_a_grpc_status_is_the_slug() {
        let code = field("code", Types::INTEGER, &[]);
        assert_eq!(
            roles(&[code, text("message"), text("details[].@type")]),
            "slug: code"
        );
    }

    #[test]
    fn the_type_of_a_resource_is_no_slug() {
        let fields = ["type", "description", "a", "b", "c", "d", "e", "f", "g"].map(text);
        assert_eq!(roles(&fields), "");
        assert_eq!(roles(&fields[..3]), "slug: type");
    }

    #[test]
    fn a_deprecated_field_gives_way() {
        let mut old = field("reasonCode", Types::STRING, &["tooHot"]);
        old.is_deprecated = true;
        assert_eq!(
            roles(&[old, field("errorCode", Types::STRING, &["2011"])]),
            "slug: errorCode"
        );
    }

    #[test]
    fn a_name_without_values_is_the_slug_only_in_an_error_object() {
        assert_eq!(
            roles(&[text("error.name"), text("error.detail")]),
            "slug: error.name"
        );
        assert_eq!(roles(&[text("errors[].name"), text("errors[].detail")]), "");
    }

    #[test]
    fn an_outcome_an_id_and_a_reason_phrase_are_no_slugs() {
        let outcome = field("status", Types::STRING, &["error", "success"]);
        let id = field(
            "id",
            Types::STRING,
            &["4d9d8375-3c56-4925-a3e7-eb137fed17e9"],
        );
        let phrase = field(
            "error",
            Types::STRING,
            &["Unauthorized", "Forbidden", "Not Found"],
        );
        assert_eq!(roles(&[outcome, id, phrase, text("message")]), "");
    }
}
