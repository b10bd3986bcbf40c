//! What a field's name says of it.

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
#[rustfmt::skip]
const NEVER_SLUGS: &[&str] = &[
    "request", "trace", "debug", "correlation", "instance", "time", "date", "url", "uri", "link",
    "href", "doc", "path", "param", "field", "version", "method", "pointer", "country", "currency",
    "language", "postal", "zip", "http", "severity", "level", "source", "location", "target",
];

/// How the name of a field ends that holds an error, or a list of them.
#[rustfmt::skip]
const ERROR_ENDINGS: &[&str] = &[
    "error", "errors", "fault", "faults", "problem", "problems", "failure", "failures", "exception",
    "messages", "issues", "detail", "details", "errorlist", "errorinfo", "errorresponse",
];

/// How likely a field of some name is to hold the slug. The greater is the likelier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NameClass {
    Never,
    Unknown,
    /// Such as `name` or `reason`. It is a slug in some APIs, and only its values can tell.
    Ambiguous,
    /// Such as `type`. Beside a code, it only groups the errors.
    Category,
    /// `code` alone, which may also repeat the HTTP status.
    Code,
    /// Such as `errorCode`.
    ErrorCode,
}

impl NameClass {
    pub fn of(name: &str) -> Self {
        let name = fold(name);
        // A subcode refines the slug, and most errors have none.
        if NEVER_SLUGS.iter().any(|word| name.contains(word))
            || name == "ref"
            || name.contains("subcode")
        {
            return Self::Never;
        }
        let unprefixed = name.trim_start_matches("api");
        let own = ["error", "err", "fault", "exception", "problem"]
            .iter()
            .find_map(|prefix| unprefixed.strip_prefix(prefix));
        match (own, unprefixed) {
            (Some("code" | "slug" | "key" | "no" | "num" | "number" | "name"), _) | (_, "slug") => {
                Self::ErrorCode
            }
            (Some("type" | "kind" | "class" | "category"), _)
            | (_, "type" | "kind" | "typename") => Self::Category,
            (Some("" | "id" | "reason" | "identifier"), _) => Self::Ambiguous,
            (_, "code") => Self::Code,
            (
                _,
                "id" | "name" | "key" | "reason" | "status" | "statuscode" | "title" | "identifier"
                | "category",
            ) => Self::Ambiguous,
            (_, other) if other.ends_with("errorcode") || is_qualified_code(other) => {
                Self::ErrorCode
            }
            (_, other) if other.ends_with("code") => Self::Ambiguous,
            _ => Self::Unknown,
        }
    }
}

fn is_qualified_code(name: &str) -> bool {
    let qualifier = name.strip_suffix("code");
    matches!(
        qualifier,
        Some("internal" | "app" | "application" | "reason" | "result" | "message" | "failure")
    )
}

pub fn names_an_error(name: &str) -> bool {
    let name = fold(name);
    ERROR_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// Whether a field of this name surely holds a text for people.
pub fn names_a_message(name: &str) -> bool {
    let name = fold(name);
    ["message", "msg", "description", "detail", "title", "text"]
        .iter()
        .any(|ending| name.ends_with(ending))
}
