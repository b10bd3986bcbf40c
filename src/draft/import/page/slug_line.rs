//! Reads a heading or a list item that starts with a slug.

use crate::draft::import::words::cell::{prose, unquoted};
use crate::draft::import::words::pattern::Pattern;
use crate::draft::import::words::spelling::{Spelling, is_capitalised_word, is_distinctive_slug};
use crate::draft::import::words::statuses::{heading_statuses, is_status_heading, statuses_in};
use crate::model::http::Status;

const STATUS_DIGITS: usize = 3;

static SLUG_LINE: Pattern = Pattern::new(concat!(
    r"^(?:(?:HTTP )?(?<status_before>[45]\d\d)[\s:—–-]+)?",
    r"(?<slug>`[^`]+`|[\w.:/#-]*\w)",
    r"(?:\s*[(\[](?:HTTP |status )?(?<in_brackets>[45]\d\d[^)\]]*|[Dd]eprecated)[)\]])?",
    // A hyphen needs spaces around it, or it would be part of the slug.
    r"(?:\s*$|\s*[:—–]\s*(?<rest>.*)|\s+-\s+(?<rest_after_hyphen>.*))",
));

/// `slug`, `slug - Title`, `slug (404): text` or `404 slug`.
pub struct SlugLine<'t> {
    /// With its backticks, if it has any.
    written_slug: &'t str,
    pub statuses: Vec<Status>,
    /// What follows the colon or the dash.
    pub rest: &'t str,
}

impl<'t> SlugLine<'t> {
    pub fn parse(text: &'t str) -> Option<Self> {
        let groups = SLUG_LINE.first_match(text.trim())?;
        let written_slug = groups.get("slug");
        let status_before = groups.get("status_before");
        let in_brackets = groups.get("in_brackets");
        let rest = groups.either("rest", "rest_after_hyphen");

        if Spelling::of(unquoted(written_slug)).is_none() && !is_numeric_slug(written_slug) {
            return None;
        }
        // "401 Unauthorized" is a status and its name.
        if !status_before.is_empty() && is_capitalised_word(written_slug) {
            return None;
        }

        let mut statuses = statuses_in(status_before);
        statuses.extend(statuses_in(in_brackets));
        if status_before.is_empty()
            && in_brackets.is_empty()
            && let Some(in_rest) = heading_statuses(rest)
        {
            statuses = in_rest;
        }
        Some(Self {
            written_slug,
            statuses,
            rest,
        })
    }

    pub fn slug(&self) -> &'t str {
        unquoted(self.written_slug)
    }

    pub fn has_distinctive_slug(&self) -> bool {
        is_distinctive_slug(self.written_slug)
    }

    /// Whether the supposed slug is a word such as "Overview".
    pub fn has_ordinary_word(&self) -> bool {
        is_capitalised_word(self.written_slug)
    }

    /// The rest as a title or a description, unless it only gives the status.
    pub fn rest_as_prose(&self) -> Option<String> {
        prose(self.rest).filter(|text| !is_status_heading(text))
    }
}

/// A number is a slug only in backticks, and if it is too long for a status.
fn is_numeric_slug(written: &str) -> bool {
    let digits = unquoted(written);
    written.starts_with('`') && digits.len() > STATUS_DIGITS && digits.parse::<u32>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::SlugLine;

    fn parse(text: &str) -> Option<String> {
        let line = SlugLine::parse(text)?;
        let codes: Vec<u16> = line.statuses.iter().map(|status| status.code()).collect();
        Some(format!("{} {codes:?} {:?}", line.slug(), line.rest))
    }

    #[test]
    fn the_status_may_come_before_or_after_the_slug() {
        let expected_by_text = [
            ("not-found", r#"not-found [] """#),
            (
                "HTTP 404 not_found - No such item",
                r#"not_found [404] "No such item""#,
            ),
            (
                "`gone` (404 or 410): Deleted",
                r#"gone [404, 410] "Deleted""#,
            ),
            (
                "not_found — 404 Not Found",
                r#"not_found [404] "404 Not Found""#,
            ),
            ("`10042`: Declined", r#"10042 [] "Declined""#),
        ];
        for (text, expected) in expected_by_text {
            assert_eq!(parse(text).as_deref(), Some(expected));
        }
    }

    #[test]
    fn statuses_and_sentences_are_no_slug_lines() {
        for text in [
            "401 Unauthorized",
            "`404`",
            "10042: Declined",
            "not_found is common",
        ] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
