//! Reads the statuses in a cell or a heading.

use super::cell::unquoted;
use super::pattern::Pattern;
use crate::model::http::Status;

/// A wider range is a class of statuses, and gives no error its status.
const WIDEST_RANGE: usize = 5;
const LONGEST_HEADING: usize = 80;

/// `502-504`, `500 to 599`.
static RANGE: Pattern = Pattern::new(r"^\D*(?<first>[45]\d\d)\s*(?:-|–|to)\s*(?<last>[45]\d\d)\b");

/// `404 Not Found`, `HTTP 502 / 503`, `4xx`.
static STARTS_WITH_STATUSES: Pattern = Pattern::new(concat!(
    r"(?i)^(?:(?:http|status|error|errors|code)[ :]+)*",
    r"(?<codes>[1-5](?:\d\d|xx)(?:\s*(?:[/,&–-]|and|or|, and|, or)\s*[1-5]\d\d)*)",
    // A name may follow, but no sentence.
    r"(?:$|[\s:.—–-]+(?:[^.→|]|\.\w)*$)",
));

/// `Conflict (409)`, `Rate limits: HTTP 429 Too Many Requests`.
static ENDS_WITH_STATUSES: Pattern = Pattern::new(concat!(
    // A name, and then a bracket, a dash or a colon.
    r"(?i)^[^.→|]*?(?:[(\[]|\s[—–-]\s|:\s)\s*(?:http |status )?",
    r"(?<codes>[1-5]\d\d(?:\s*(?:[/,&]|and|or)\s*[1-5]\d\d)*)",
    r"(?: [A-Za-z ]+)?[)\]]?$",
));

/// Every status in a text such as `400 / 422`, `404 Not Found` or `502-504`, sorted.
pub fn statuses_in(text: &str) -> Vec<Status> {
    if let Some(range) = range_in(text) {
        return range;
    }
    let words = text.split(|c: char| !c.is_alphanumeric());
    let mut statuses: Vec<Status> = words.filter_map(Status::parse).collect();
    statuses.sort();
    statuses.dedup();
    statuses
}

/// Those from 400 on.
pub fn error_statuses_in(text: &str) -> Vec<Status> {
    let mut statuses = statuses_in(text);
    statuses.retain(|status| status.is_error());
    statuses
}

fn range_in(text: &str) -> Option<Vec<Status>> {
    let groups = RANGE.first_match(text)?;
    let range = Status::parse(groups.get("first"))?..=Status::parse(groups.get("last"))?;
    let statuses: Vec<Status> = Status::errors()
        .filter(|status| range.contains(status))
        .collect();
    if statuses.len() > WIDEST_RANGE {
        return Some(Vec::new());
    }
    Some(statuses)
}

/// The error statuses that a heading gives to what follows it. `None` if it is not about statuses,
/// and empty if it gives none, like `4xx` or `200 OK`.
pub fn heading_statuses(text: &str) -> Option<Vec<Status>> {
    if text.chars().count() > LONGEST_HEADING {
        return None;
    }
    let text = unquoted(text);
    let groups = STARTS_WITH_STATUSES
        .first_match(text)
        .or_else(|| ENDS_WITH_STATUSES.first_match(text))?;
    Some(error_statuses_in(groups.get("codes")))
}

pub fn is_status_heading(text: &str) -> bool {
    heading_statuses(text).is_some()
}

#[cfg(test)]
mod tests {
    use super::{heading_statuses, statuses_in};
    use crate::model::http::Status;

    const NONE: [u16; 0] = [];

    fn codes(text: &str) -> Vec<u16> {
        statuses_in(text).into_iter().map(Status::code).collect()
    }

    fn heading_codes(text: &str) -> Option<Vec<u16>> {
        Some(
            heading_statuses(text)?
                .into_iter()
                .map(Status::code)
                .collect(),
        )
    }

    #[test]
    fn a_list_is_sorted_and_has_each_status_once() {
        assert_eq!(codes("422 / 400, or 422"), [400, 422]);
        assert_eq!(codes("`404` Not Found"), [404]);
        assert_eq!(codes("200 or 503"), [200, 503]);
    }

    #[test]
    fn other_numbers_are_no_statuses() {
        for text in ["4040", "40", "600", "E404", "4xx", ""] {
            assert_eq!(codes(text), NONE, "{text}");
        }
    }

    #[test]
    fn a_range_of_up_to_five_is_spelled_out() {
        assert_eq!(codes("502-504"), [502, 503, 504]);
        assert_eq!(codes("HTTP 401 to 402"), [401, 402]);
        assert_eq!(codes("500 – 504"), [500, 501, 502, 503, 504]);
    }

    #[test]
    fn a_wide_or_backward_range_gives_no_status() {
        assert_eq!(codes("500-505"), NONE);
        assert_eq!(codes("400-499"), NONE);
        assert_eq!(codes("504-502"), NONE);
    }

    #[test]
    fn a_heading_has_its_statuses_at_either_end() {
        assert_eq!(heading_codes("404 Not Found"), Some(vec![404]));
        assert_eq!(
            heading_codes("HTTP status: 502 and 503"),
            Some(vec![502, 503])
        );
        assert_eq!(heading_codes("Conflict (409)"), Some(vec![409]));
        assert_eq!(
            heading_codes("Limits: HTTP 429 Too Many Requests"),
            Some(vec![429])
        );
    }

    #[test]
    fn a_class_or_a_success_is_a_status_heading_without_statuses() {
        assert_eq!(heading_codes("4xx errors"), Some(vec![]));
        assert_eq!(heading_codes("200 OK"), Some(vec![]));
    }

    #[test]
    fn a_sentence_is_no_status_heading() {
        assert_eq!(heading_codes("404 means that it is gone."), None);
        assert_eq!(heading_codes("At most 500 items"), None);
        assert_eq!(heading_codes(&format!("404 {}", "x".repeat(77))), None);
    }
}
