//! Turns the evidence on a field into a score. Only the order of the scores matters.
//!
//! Throughout, `None` means that the field is not the slug, even if no other is.

use super::evidence::Evidence;
use super::neighbours::Container;
use crate::draft::infer::names::{NameClass, names_a_message};

// What a name is worth.
const ERROR_CODE: i32 = 12;
const CODE: i32 = 10;
/// Such as `reason` or `id`, with several values that are plainly errors.
const PROVEN_BY_VALUES: i32 = 9;
/// `errorType`, or the `type` of problem details.
const TYPE_OF_ERROR: i32 = 8;
const PROVEN_BY_CONTEXT: i32 = 7;
const CATEGORY: i32 = 6;
const POSSIBLE: i32 = 5;
const ONE_ERROR_LIKE_VALUE: i32 = 4;
const SEVERAL_PLAIN_VALUES: i32 = 3;

/// Where an error has both a name and a number, the name is its slug.
const DOUBT_OF_A_NUMBER: i32 = 3;
const DOUBT_OF_A_RARE_FIELD: i32 = 4;
const DOUBT_OF_A_DEPRECATED_FIELD: i32 = 6;
const DOUBT_OF_INNER_ERRORS: i32 = 4;
const DOUBT_OF_OTHER_NESTING: i32 = 8;

pub fn score_of(field: &Evidence<'_>) -> Option<i32> {
    if field.codes == 0 {
        return Some(name_without_values(field)? - doubts(field));
    }
    // Each doubling of the codes adds one, so the field that tells more errors apart wins.
    let for_values = 1 + field.codes.ilog2() as i32;
    Some(name_with_values(field)? + for_values - doubts(field))
}

fn doubts(field: &Evidence<'_>) -> i32 {
    let mut doubts = 0;
    if field.are_numbers {
        doubts += DOUBT_OF_A_NUMBER;
    }
    if !field.candidate.is_usual() {
        doubts += DOUBT_OF_A_RARE_FIELD;
    }
    if field.candidate.is_deprecated {
        doubts += DOUBT_OF_A_DEPRECATED_FIELD;
    }
    for container in field.neighbours.containers() {
        doubts += match container {
            Container::Wrapper => 0,
            Container::InnerErrors => DOUBT_OF_INNER_ERRORS,
            Container::Other => DOUBT_OF_OTHER_NESTING,
        };
    }
    doubts
}

fn name_with_values(field: &Evidence<'_>) -> Option<i32> {
    // A page or an article has a `slug` too.
    if field.name == "slug" && !field.sounds_like_errors() && !field.neighbours.look_like_an_error()
    {
        return None;
    }
    let lists_errors = field.codes > 1 && field.sounds_like_errors();
    match field.class {
        NameClass::ErrorCode => Some(ERROR_CODE),
        NameClass::Code => Some(CODE),
        NameClass::Category if field.has_uris() => Some(TYPE_OF_ERROR),
        NameClass::Category => Some(CATEGORY),
        NameClass::Ambiguous => ambiguous_name_with_values(field),
        NameClass::Unknown if lists_errors && !names_a_message(&field.name) => Some(POSSIBLE),
        NameClass::Unknown | NameClass::Never => None,
    }
}

fn ambiguous_name_with_values(field: &Evidence<'_>) -> Option<i32> {
    let is_named_for_errors = field.name.contains("error") || field.name.ends_with("code");
    if field.are_numbers && !is_named_for_errors {
        return None;
    }
    if field.codes > 1 {
        if field.sounds_like_errors() || is_named_for_errors {
            return Some(PROVEN_BY_VALUES);
        }
        // A resource has a `name` and a `status` too, but no message beside them.
        if field.neighbours.has_message() && (field.candidate.is_closed || field.name != "status") {
            return Some(SEVERAL_PLAIN_VALUES);
        }
    }
    if field.sounds_like_errors() || field.name == "error" {
        return Some(ONE_ERROR_LIKE_VALUE);
    }
    None
}

fn name_without_values(field: &Evidence<'_>) -> Option<i32> {
    if !field.candidate.is_usual() || is_said_to_be_the_status(field) {
        return None;
    }
    let neighbours = field.neighbours;
    match field.class {
        NameClass::ErrorCode => Some(ERROR_CODE),
        NameClass::Code if is_more_than_the_status(field) => Some(CODE),
        NameClass::Category if field.name.starts_with("error") => Some(TYPE_OF_ERROR),
        NameClass::Category if neighbours.look_like_an_error() || neighbours.has_status() => {
            Some(CATEGORY)
        }
        NameClass::Ambiguous => ambiguous_name_without_values(field),
        _ => None,
    }
}

fn ambiguous_name_without_values(field: &Evidence<'_>) -> Option<i32> {
    if is_said_to_name_errors(field) {
        return Some(PROVEN_BY_CONTEXT);
    }
    // Such as `error.name`. In a list, `name` is more often that of a wrong parameter.
    let is_in_an_error = field.neighbours.is_in_an_error_object() && field.neighbours.has_message();
    if field.name == "name" && !field.are_numbers && is_in_an_error {
        return Some(POSSIBLE);
    }
    if field.name.ends_with("error") && is_error_a_code(field) {
        return Some(PROVEN_BY_CONTEXT);
    }
    None
}

/// The description of a code in words often mentions the status that it refines.
fn is_said_to_be_the_status(field: &Evidence<'_>) -> bool {
    let description = field.description;
    if description.says_own_code() {
        return false;
    }
    description.starts_with_the_status() || (field.are_numbers && description.mentions_the_status())
}

/// A numeric `code` of which nothing is known is often just the HTTP status.
fn is_more_than_the_status(field: &Evidence<'_>) -> bool {
    !field.are_numbers
        || field.description.says_own_code()
        || field.neighbours.has_status()
        || field.neighbours.look_like_a_grpc_status()
}

/// An `id` may name a kind of error, or one occurrence of it.
fn is_said_to_name_errors(field: &Evidence<'_>) -> bool {
    let description = field.description;
    if description.says_no_kind_of_error() {
        return false;
    }
    if field.name == "errorid" {
        return field.are_numbers || description.says_kind_of_error();
    }
    !field.are_numbers && description.mentions_errors() && description.says_kind_of_error()
}

/// `error` is usually the message, or the status in words, unless other fields are.
fn is_error_a_code(field: &Evidence<'_>) -> bool {
    if field.description.says_error_code() {
        return true;
    }
    !field.are_numbers
        && field.neighbours.has_message()
        && !field.neighbours.has_status()
        && !field.description.says_message()
}
