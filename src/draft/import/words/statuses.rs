//! Reads the statuses in a cell or a heading.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::cell::unquoted;
use super::pattern::Pattern;
use crate::model::catalog::codes_under;
use crate::model::http::{Status, StatusKey};
use crate::model::listing::StatedStatuses;
use crate::text::words::fold;

const LONGEST_HEADING: usize = 80;
/// The successes and redirects that pages list among their statuses.
const COMMON_SUCCESSES: [u16; 11] = [200, 201, 202, 204, 206, 207, 301, 302, 303, 304, 307];

/// `404`, `5xx`, `502-504`, `500 to 599`.
static STATUS_OR_RANGE: Pattern = Pattern::new(concat!(
    r"(?-u:\b)(?<first>[1-5](?:[0-9]{2}|[xX]{2}))(?-u:\b)",
    r"(?:`?\s*(?:-|–|~|to|through)\s*`?(?<last>[45][0-9]{2})(?-u:\b))?",
    // An amount is no status.
    r"(?<unit>\s?(?:ms|[KMG]i?B|bytes|char|request|item|second)|%)?",
));

/// `502 / 503`, `400–422`, `4xx and 5xx`, with or without backticks.
static LEADING: Pattern = Pattern::new(concat!(
    r"^`?[1-5](?:[0-9]{2}|[xX]{2})(?-u:\b)`?",
    r"(?:\s*(?:[/,&–~、-]|,? ?and|,? ?or|to)\s*`?[1-5](?:[0-9]{2}|[xX]{2})(?-u:\b)`?)*",
));

/// What may come before the statuses of a heading: an emoji, `3.1`, "HTTP status".
static BEFORE_STATUSES: Pattern = Pattern::new(concat!(
    r"(?i)^[^\w`]*(?:\d{1,2}(?:\.\d{1,2})*[.)]?\s+)?",
    r"(?:`?(?:http(?:/[\d.]+)?|status|errors?|code|response|example|e\.g\.|erro|erreur|fehler)[ :(]+)*",
));
/// A name may follow them, but no sentence.
static AFTER_STATUSES: Pattern = Pattern::new(r"^(?:$|[\s:：.)—–-]+(?:[^.→|]|\.\w)*$)");

/// `Conflict (409)`, `Rate limits: HTTP 429 Too Many Requests`.
static ENDS_WITH_STATUSES: Pattern = Pattern::new(concat!(
    // A name, and then a bracket, a dash or a colon.
    r"(?i)^(?:[^.→|]|\.\w|\d\.)*?(?:[(\[（]|\s[—–-]\s|:\s)\s*`?(?:http |status |code |:)*`?",
    r"(?<codes>[1-5](?:[0-9]{2}|xx)(?:`?\s*(?:[/,&–-]|and|or)\s*`?[1-5][0-9]{2})*)",
    r"(?: [A-Za-z ]+)?`?[)\]）]?:?$",
));

/// Each status, class and range in a text.
pub fn ranges_in(text: &str) -> Vec<RangeInclusive<u16>> {
    let mut ranges = Vec::new();
    for groups in STATUS_OR_RANGE.all_matches(text) {
        let Some(first) = StatusKey::parse(groups.get("first")) else {
            continue;
        };
        let mut range = codes_under(first);
        if let Some(last) = Status::parse(groups.get("last")) {
            range = *range.start()..=last.code();
        }
        if !range.is_empty() && groups.get("unit").is_empty() {
            ranges.push(range);
        }
    }
    ranges
}

/// The error statuses that a text such as `400 / 422` or `5xx` gives. The list is empty if it has
/// only successes.
pub fn statuses_in(text: &str) -> Option<StatedStatuses> {
    let ranges = ranges_in(text);
    let is_negative = text.starts_with('-') && text.parse::<i32>().is_ok();
    if ranges.is_empty() || is_negative {
        return None;
    }
    let mut exact = Vec::new();
    let mut within_ranges = Vec::new();
    for range in ranges {
        let statuses = range
            .clone()
            .filter_map(Status::new)
            .filter(|status| status.is_error());
        if range.len() == 1 {
            exact.extend(statuses);
        } else if within_ranges.is_empty() {
            within_ranges.extend(statuses);
        }
    }
    if exact.is_empty() && !within_ranges.is_empty() {
        return Some(StatedStatuses::OneOf(within_ranges));
    }
    exact.sort();
    exact.dedup();
    Some(StatedStatuses::Each(exact))
}

/// The start of a text, as far as it only lists statuses.
pub fn leading_statuses(text: &str) -> Option<&str> {
    Some(&text[LEADING.first_match(text)?.span()])
}

/// The part of a heading that gives statuses. `None` if it is not about any.
pub fn statuses_of_heading(text: &str) -> Option<&str> {
    if text.chars().count() > LONGEST_HEADING {
        return None;
    }
    let rest = BEFORE_STATUSES.strip(text).unwrap_or(text);
    if let Some(codes) = leading_statuses(rest)
        && AFTER_STATUSES.is_match(&rest[codes.len()..])
    {
        return Some(codes);
    }
    Some(ENDS_WITH_STATUSES.first_match(text)?.get("codes"))
}

pub fn is_status_heading(text: &str) -> bool {
    statuses_of_heading(text).is_some()
}

/// Whether it has statuses and nothing else but their name, such as `HTTP 404 Not Found`.
pub fn is_status_list(text: &str) -> bool {
    let text = BEFORE_STATUSES.strip(text).unwrap_or(text);
    let Some(codes) = leading_statuses(text) else {
        return false;
    };
    let name = text[codes.len()..].trim_matches(|c: char| !c.is_alphanumeric());
    name.is_empty() || is_reason_phrase(name)
}

/// Whether it starts with a status that HTTP defines, or a class. `477` is more likely a code.
pub fn starts_with_known_status(text: &str) -> bool {
    let Some(codes) = statuses_of_heading(unquoted(text)) else {
        return false;
    };
    if !text
        .trim_start_matches(|c: char| !c.is_alphanumeric() && c != '-')
        .starts_with(['H', '2', '3', '4', '5'])
    {
        return false;
    }
    ranges_in(codes).iter().any(|range| {
        let code = *range.start();
        COMMON_SUCCESSES.contains(&code) || Status::new(code).and_then(Status::reason).is_some()
    })
}

/// `Not Found`, `NOT_FOUND` or `NotFound`.
pub fn is_reason_phrase(text: &str) -> bool {
    const OTHER_NAMES: [&str; 6] = [
        "ok",
        "created",
        "accepted",
        "nocontent",
        "unprocessableentity",
        "payloadtoolarge",
    ];
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
        Status::errors()
            .filter_map(Status::reason)
            .map(fold)
            .collect()
    });
    let name = fold(text);
    NAMES.contains(&name) || OTHER_NAMES.contains(&name.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        let codes = |list: Vec<Status>| Vec::from_iter(list.into_iter().map(Status::code));
        match statuses_in(text) {
            None => "none".to_owned(),
            Some(StatedStatuses::Each(list)) => format!("{:?}", codes(list)),
            Some(StatedStatuses::OneOf(list)) => format!("one of {}", list.len()),
        }
    }

    #[test]
    fn a_list_is_sorted_and_has_each_error_status_once() {
        assert_eq!(read("422 / 400, or 422"), "[400, 422]");
        assert_eq!(read("`404` Not Found"), "[404]");
        assert_eq!(read("200 or 503"), "[503]");
        assert_eq!(read("204"), "[]");
    }

    #[test]
    fn other_numbers_are_no_statuses() {
        for text in ["4040", "40", "600", "E404", "-503", "500 ms", "504-502", ""] {
            assert_eq!(read(text), "none", "{text}");
        }
    }

    #[test]
    fn a_range_or_a_class_does_not_say_which_of_its_statuses_is_meant() {
        assert_eq!(read("502-504"), "one of 3");
        assert_eq!(read("HTTP 401 to 402"), "one of 2");
        assert_eq!(read("5xx"), "one of 100");
    }

    #[test]
    fn a_heading_has_its_statuses_at_either_end() {
        let expected_by_heading = [
            ("404 Not Found", "404"),
            ("2.1 HTTP status: 502 and 503", "502 and 503"),
            ("3. Conflict (409)", "409"),
            ("Limits: HTTP 429 Too Many Requests", "429"),
            ("🔥 5xx errors", "5xx"),
            ("Response 200:", "200"),
        ];
        for (heading, expected) in expected_by_heading {
            assert_eq!(statuses_of_heading(heading), Some(expected));
        }
    }

    #[test]
    fn a_sentence_is_no_status_heading() {
        let long = format!("404 {}", "x".repeat(77));
        for text in ["404 means that it is gone.", "At most 500 items", &long] {
            assert_eq!(statuses_of_heading(text), None);
        }
    }
}
