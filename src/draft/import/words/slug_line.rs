//! Reads a heading, an item or a cell that names a slug.

use super::cell::prose;
use super::pattern::Pattern;
use super::spelling::{Style, could_be_name, is_capitalised_word, is_distinctive};
use super::statuses::{
    is_status_heading, is_status_list, starts_with_known_status, statuses_of_heading,
};
use super::vocabulary::sounds_like_error;

/// An emoji, or a section's number.
static DECORATION: Pattern = Pattern::new(concat!(
    r#"^(?:[^\w`"'“(\[/-]+|- )*"#,
    r#"(?:\d{1,2}(?:\.\d{1,2})*[.)]\s+|\d{1,2}(?:\.\d{1,2})+\s+)?"#,
));

static CALLED_ERROR: Pattern = Pattern::new(r"(?i)^(?:error(?: code)?|code)[: ]\s*");
/// After such a label, even 201 is a code and no status.
static ERROR_NUMBER: Pattern =
    Pattern::new(r"(?i)^`?(?:errno|errcode|sub-?code)`?[:= ]+`?(?<number>-?\d+)\b`?");

/// `404 `, `HTTP 404 Not Found — `, `[404] `.
static STATUS_FIRST: Pattern = Pattern::new(concat!(
    r"^[`(\[]?(?:HTTP )?(?<status>[45]\d\d(?:`?\s*/\s*`?[45]\d\d)*)[`)\]]?",
    r"(?:(?: [A-Z][a-z]+)+`?\s*[:—–·/(-]|[\s:—–·/(,-])[\s:—–·-]*",
));

static WORD: Pattern = Pattern::new(concat!(
    r#"^(?<open>[`"'“\[]*)(?<word>-?[0-9A-Za-z_/](?:[0-9A-Za-z_.:/#-]*[0-9A-Za-z_])?)"#,
    r#"(?<close>[`"'”\]]*)"#,
));
static BETWEEN_WORDS: Pattern = Pattern::new(r"^(?:\s*[,/、\n]\s*(?:or |and )?| or | and | & )");
static BRACKETS: Pattern = Pattern::new(r"^\s*[(\[（](?<inside>[^)\]）]*)[)\]）]");
/// A hyphen needs a space before it, or it would be part of the slug.
static SEPARATOR: Pattern =
    Pattern::new(r"^(?:\)?\s*[:：—–·|\n]|\s+(?:--?|=>?|->)\s|[.,;)]?\s*$)\s*");
static ENDS_WITH_BRACKETED_STATUS: Pattern = Pattern::new(
    r"[(\[](?:HTTP |[Ss]tatus:? )?`?(?<status>[45]\d\d)(?: [A-Z][A-Za-z ]+)?`?[)\]]\.?$",
);

/// What is left of a row that a style sheet lays out: `bad_key 401 The key is wrong`.
static STATUS_AND_SENTENCE: Pattern = Pattern::new(r"^ (?<status>[45]\d\d) (?<rest>\p{Lu}.*)");

/// A few words before the slug: ``Invalid key (`bad_key`)``, `Invalid key: bad_key`.
static TITLE_FIRST: Pattern =
    Pattern::new(r"^(?<title>[^`:：(（]{2,60}?)(?:\s*[:：(（]|\s[—–-]\s|\s`)\s*");

/// `slug`, `slug - Title`, `slug (404): text`, `404 slug` or `one / other`.
pub struct SlugLine<'t> {
    /// At least one.
    pub slugs: Vec<&'t str>,
    /// Whether the first is in backticks or quotes.
    pub is_quoted: bool,
    /// The part of the line that gives statuses.
    pub statuses: Option<&'t str>,
    /// A title or a description.
    pub rest: &'t str,
    /// Whether the rest follows without a colon or a dash, as it would in a sentence.
    pub runs_on: bool,
}

impl<'t> SlugLine<'t> {
    /// For a line that starts with the slug, or with a status and the slug.
    pub fn parse(text: &'t str) -> Option<Self> {
        let mut text = DECORATION.strip(text).unwrap_or(text);
        if let Some(groups) = ERROR_NUMBER.first_match(text) {
            let mut line = Self::of_word(Word {
                word: groups.get("number"),
                is_quoted: true,
                rest: &text[groups.span().end..],
            });
            line.read_rest()?;
            return Some(line);
        }
        // "Error 1042", but not "Error handling".
        if let Some(rest) = CALLED_ERROR.strip(text)
            && Word::at_start_of(rest).is_none_or(|next| {
                next.is_quoted || Style::of(next.word) != Style::Lower || is_distinctive(next.word)
            })
        {
            text = rest;
        }
        let Some(groups) = STATUS_FIRST.first_match(text) else {
            return Self::from_first_word(text);
        };
        let mut line = Self::from_first_word(&text[groups.span().end..])?;
        // "401 Unauthorized" is a status and its name, and "429 rate limits" a sentence.
        let is_ordinary = is_capitalised_word(line.slugs[0]) || line.runs_on;
        if is_ordinary && !line.is_quoted && !is_distinctive(line.slugs[0]) {
            return None;
        }
        line.statuses = Some(groups.get("status"));
        Some(line)
    }

    /// For a heading, which may also have its slug after a title.
    pub fn parse_heading(text: &'t str) -> Option<Self> {
        let line = Self::parse(text);
        if line.as_ref().is_some_and(Self::is_plain_slug) {
            return line;
        }
        Self::after_title(text).or(line)
    }

    fn after_title(text: &'t str) -> Option<Self> {
        let text = DECORATION.strip(text).unwrap_or(text);
        let groups = TITLE_FIRST.first_match(text)?;
        let mut line = Self::parse(&text[groups.span().end..])?;
        let slug = line.slugs[0];
        let is_slug = match Style::of(slug) {
            Style::Number => slug.len() > 3,
            Style::Numbered => line.is_quoted || slug.matches(char::is_numeric).count() > 2,
            _ => is_distinctive(slug) && (line.is_quoted || sounds_like_error(slug)),
        };
        if line.runs_on || !is_slug {
            return None;
        }
        let title = groups.get("title");
        line.statuses = line.statuses.or(statuses_of_heading(title));
        if line.rest.is_empty() {
            line.rest = title;
        }
        Some(line)
    }

    fn of_word(word: Word<'t>) -> Self {
        Self {
            slugs: vec![word.word],
            is_quoted: word.is_quoted,
            statuses: None,
            rest: word.rest,
            runs_on: false,
        }
    }

    fn from_first_word(text: &'t str) -> Option<Self> {
        let first = Word::at_start_of(text)?;
        let mut line = Self::of_word(first);
        while let Some(next) = BETWEEN_WORDS.strip(line.rest).and_then(Word::at_start_of)
            && (next.is_quoted || Style::of(next.word) == Style::of(first.word))
            && (BETWEEN_WORDS.is_match(next.rest) || ends_slugs(next.rest))
        {
            line.slugs.push(next.word);
            line.rest = next.rest;
        }
        line.read_rest()?;
        Some(line)
    }

    /// `None` if the slug is only the start of something longer, such as `rate_*`.
    fn read_rest(&mut self) -> Option<()> {
        if let Some(groups) = BRACKETS.first_match(self.rest) {
            self.statuses = statuses_of_heading(groups.get("inside"));
            self.rest = &self.rest[groups.span().end..];
        }
        if is_distinctive(self.slugs[0])
            && let Some(groups) = STATUS_AND_SENTENCE.first_match(self.rest)
            && !is_status_list(self.rest)
        {
            self.statuses = Some(groups.get("status"));
            self.rest = groups.get("rest");
            return Some(());
        }
        match SEPARATOR.strip(self.rest) {
            Some(rest) => self.rest = rest,
            None => {
                self.rest = self.rest.strip_prefix(' ')?.trim_start();
                self.runs_on = !is_status_list(self.rest);
            }
        }
        if self.statuses.is_none() {
            self.statuses = statuses_of_heading(self.rest).or_else(|| {
                Some(
                    ENDS_WITH_BRACKETED_STATUS
                        .first_match(self.rest)?
                        .get("status"),
                )
            });
        }
        Some(())
    }

    /// Whether the first slug is plainly one, and no word that starts a title or a sentence.
    pub fn is_plain_slug(&self) -> bool {
        let slug = self.slugs[0];
        let is_alone = !self.runs_on && !is_capitalised_word(slug);
        let is_code = match Style::of(slug) {
            Style::Number => slug.len() > 3,
            Style::Upper | Style::Numbered => is_distinctive(slug),
            Style::Lower | Style::Mixed => is_distinctive(slug) && sounds_like_error(slug),
        };
        is_alone || is_code || (!self.runs_on && self.is_quoted)
    }

    /// The rest as a title or a description, unless it only gives the status.
    pub fn rest_as_prose(&self) -> Option<String> {
        prose(self.rest).filter(|text| !is_status_heading(text) || self.statuses.is_none())
    }
}

fn ends_slugs(rest: &str) -> bool {
    BRACKETS.is_match(rest) || SEPARATOR.is_match(rest)
}

/// A name or a number.
#[derive(Clone, Copy)]
struct Word<'t> {
    word: &'t str,
    is_quoted: bool,
    rest: &'t str,
}

impl<'t> Word<'t> {
    fn at_start_of(text: &'t str) -> Option<Self> {
        let groups = WORD.first_match(text)?;
        let word = groups.get("word");
        let is_quoted = !groups.get("close").is_empty();
        // As in `Retry-After: 30` within one pair of backticks.
        if !groups.get("open").is_empty() && !is_quoted {
            return None;
        }
        let is_number = Style::of(word) == Style::Number && !starts_with_known_status(word);
        if !is_number && !could_be_name(word) {
            return None;
        }
        let rest = &text[groups.span().end..];
        Some(Self {
            word,
            is_quoted,
            rest,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::SlugLine;

    fn parse(text: &str) -> Option<String> {
        let line = SlugLine::parse_heading(text).filter(SlugLine::is_plain_slug)?;
        let statuses = line.statuses.unwrap_or("");
        Some(format!(
            "{} [{statuses}] {}",
            line.slugs.join("+"),
            line.rest
        ))
    }

    #[test]
    fn the_status_and_a_title_may_come_before_or_after_the_slug() {
        let expected_by_text = [
            ("not-found", "not-found [] "),
            (
                "HTTP 404 not_found - No such item",
                "not_found [404] No such item",
            ),
            ("`gone` (404 or 410): Deleted", "gone [404 or 410] Deleted"),
            ("not_found — 404 Not Found", "not_found [404] 404 Not Found"),
            ("`401 BAD_KEY`", "BAD_KEY [401] "),
            ("410 Gone — `too_late`", "too_late [410] "),
            ("❌ 3. Error 10042: Declined", "10042 [] Declined"),
            ("errno 201 - Back off", "201 [] Back off"),
            ("Wrong key (`bad_key`)", "bad_key [] Wrong key"),
            ("`one` / `other` (401/403)", "one+other [401/403] "),
        ];
        for (text, expected) in expected_by_text {
            assert_eq!(parse(text).as_deref(), Some(expected), "{text}");
        }
    }

    #[test]
    fn statuses_wildcards_and_titles_are_no_slugs() {
        for text in [
            "401 Unauthorized",
            "`404`",
            "`REQ_*`",
            "Overview",
            "rate limits",
            "1. Intro",
        ] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
