//! Reads statuses and retry answers as programming languages write them.

use crate::model::http::Status;
use crate::text::words::fold;

/// What libraries put before a status's name or number, in this order.
const PREFIXES: [&str; 4] = ["http", "status", "code", "sc"];

/// The names that `Status::reason` lacks: older ones, libraries' own, and those of successes.
const OTHER_NAMES: &[(u16, &[&str])] = &[
    (100, &["continue"]),
    (101, &["switchingprotocols"]),
    (102, &["processing"]),
    (103, &["earlyhints"]),
    (200, &["ok"]),
    (201, &["created"]),
    (202, &["accepted"]),
    (
        203,
        &["nonauthoritativeinformation", "nonauthoritativeinfo"],
    ),
    (204, &["nocontent"]),
    (205, &["resetcontent"]),
    (206, &["partialcontent"]),
    (207, &["multistatus"]),
    (208, &["alreadyreported"]),
    (226, &["imused"]),
    (300, &["multiplechoices"]),
    (301, &["movedpermanently"]),
    (302, &["found", "movedtemporarily"]),
    (303, &["seeother"]),
    (304, &["notmodified"]),
    (305, &["useproxy"]),
    (307, &["temporaryredirect"]),
    (308, &["permanentredirect"]),
    (405, &["badmethod"]),
    (407, &["proxyauthrequired", "proxyauth"]),
    (408, &["clienttimeout"]),
    (412, &["preconfailed"]),
    (
        413,
        &["payloadtoolarge", "requestentitytoolarge", "entitytoolarge"],
    ),
    (413, &["requesttoolong"]),
    (414, &["requesturitoolong", "reqtoolong"]),
    (415, &["unsupportedtype"]),
    (416, &["requestedrangenotsatisfiable"]),
    (418, &["teapot", "imateapot", "iamateapot"]),
    (422, &["unprocessableentity"]),
    (431, &["headerfieldstoolarge"]),
    (499, &["clientclosedrequest"]),
    (500, &["internalerror"]),
    (503, &["unavailable"]),
    (505, &["versionnotsupported"]),
    (509, &["bandwidthlimitexceeded"]),
];

/// One status, or several as in `[404, 410]`. `None` unless each can be read.
pub fn parse_statuses(text: &str) -> Option<Vec<Status>> {
    let mut statuses = Vec::new();
    for item in text.split([',', '|', '/']) {
        if item.contains(char::is_alphanumeric) {
            statuses.push(parse_qualified(item)?);
        }
    }
    statuses.sort();
    statuses.dedup();
    if statuses.is_empty() {
        return None;
    }
    Some(statuses)
}

/// The name may stand anywhere in an expression, as in `HttpStatus.NOT_FOUND.value()`.
fn parse_qualified(expression: &str) -> Option<Status> {
    let parts = expression.split(['.', ':', '(', ')', '[', ']', '{', '}']);
    let mut statuses = parts.filter_map(parse_name);
    let first = statuses.next()?;
    if statuses.all(|other| other == first) {
        Some(first)
    } else {
        None
    }
}

fn parse_name(name: &str) -> Option<Status> {
    let folded = fold(name.trim()).replace(['"', '\'', '`'], "");
    let mut rest = folded.as_str();
    for prefix in PREFIXES {
        rest = rest.strip_prefix(prefix).unwrap_or(rest);
    }
    // In `404NotFound`, the number holds.
    let number = rest.trim_end_matches(|character: char| character.is_ascii_alphabetic());
    if !number.is_empty() {
        return Status::parse(number);
    }
    for (code, names) in OTHER_NAMES {
        if names.contains(&rest) {
            return Status::new(*code);
        }
    }
    Status::errors().find(|status| status.reason().is_some_and(|reason| spells(reason, rest)))
}

fn spells(reason: &str, folded: &str) -> bool {
    let letters = reason.bytes().filter(|&byte| byte != b' ');
    letters
        .map(|byte| byte.to_ascii_lowercase())
        .eq(folded.bytes())
}

/// A boolean, or a word such as the last one of `Retry.NEVER`.
pub fn parse_answer(text: &str) -> Option<bool> {
    let last_name = text.rsplit(['.', ':']).next()?;
    match fold(last_name.trim_matches(['"', '\'', '`'])).as_str() {
        "true" | "yes" | "1" | "retry" | "retryable" | "retriable" | "transient" => Some(true),
        "false" | "no" | "0" | "never" | "noretry" | "donotretry" | "notretryable"
        | "nonretryable" | "nonretriable" | "permanent" | "terminal" => Some(false),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn codes(text: &str) -> Option<Vec<u16>> {
        let statuses = parse_statuses(text)?;
        Some(statuses.into_iter().map(Status::code).collect())
    }

    #[test]
    fn a_status_is_read_as_each_language_spells_it() {
        for text in [
            "404",
            "'404'",
            "404 Not Found",
            "NOT_FOUND",
            ":not_found",
            "http.StatusNotFound",
            "HttpStatus.NOT_FOUND.value()",
            "status.HTTP_404_NOT_FOUND",
            "StatusCodes.Status404NotFound",
            "(int)HttpStatusCode.NotFound",
            "StatusCode::NOT_FOUND",
            "HttpServletResponse.SC_NOT_FOUND",
            "HTTP_STATUS_NOT_FOUND",
        ] {
            assert_eq!(codes(text), Some(vec![404]), "{text}");
        }
    }

    #[test]
    fn older_names_are_known() {
        for (text, code) in [
            ("UNPROCESSABLE_ENTITY", 422),
            ("PAYLOAD_TOO_LARGE", 413),
            ("RequestEntityTooLarge", 413),
            ("HTTP_VERSION_NOT_SUPPORTED", 505),
            ("StatusHTTPVersionNotSupported", 505),
            ("StatusOK", 200),
        ] {
            assert_eq!(codes(text), Some(vec![code]), "{text}");
        }
    }

    #[test]
    fn a_list_is_read_whole_or_not_at_all() {
        assert_eq!(codes("[410, NOT_FOUND,]"), Some(vec![404, 410]));
        for text in [
            "404, other",
            "4040",
            "4xx",
            "400 + 4",
            "a ? b(404) : 410",
            "[]",
        ] {
            assert_eq!(codes(text), None, "{text}");
        }
    }

    #[test]
    fn an_answer_is_a_boolean_or_a_plain_word() {
        assert_eq!(parse_answer("True"), Some(true));
        assert_eq!(parse_answer("Retry::NOT_RETRYABLE"), Some(false));
        assert_eq!(parse_answer("maybe"), None);
    }
}
