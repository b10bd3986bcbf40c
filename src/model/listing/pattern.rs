//! Reads the errors that a file of any kind declares, with a regular expression.

use std::sync::Arc;
use std::time::{Duration, Instant};

use regex::{Captures, Regex, RegexBuilder};
use regex_syntax::hir::{Hir, HirKind};

use super::line_feeds::WithLineFeeds;
use super::pattern_error::{GROUPS, PatternError};
use super::stated::{ListedError, Listing, Stated, StatedStatuses};
use super::values::{parse_answer, parse_statuses};
use crate::model::catalog::{Slug, SlugCase};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::source::{Position, Source};
use crate::text::words::quote;

/// One search takes time in proportion to the file and to the pattern, with its counts written out.
const LONGEST_PATTERN: usize = 2000;
/// The most that those two lengths may give when multiplied, since a search cannot be interrupted.
const MOST_STEPS: usize = 1_000_000_000;

/// Every search may read to the end of the file, so all of them together can take quadratic time.
const TIME_FOR_ONE_FILE: Duration = Duration::from_secs(5);

#[derive(Clone, Debug)]
pub struct SlugPattern {
    regex: Regex,
    /// With its counts written out.
    length: usize,
}

/// What a pattern finds in one file.
#[derive(Debug, Default)]
pub struct Declarations {
    pub listing: Listing,
    /// The user must be told of these. Their errors are in the listing, without the value.
    pub unread: Vec<UnreadValue>,
}

/// A text that the group `status` or `retryable` matched, and that is no such value.
#[derive(Debug)]
pub struct UnreadValue {
    /// Such as "`codes.Internal` is no HTTP status".
    pub message: String,
    /// In bytes.
    pub offset: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum PatternTooSlow {
    #[error("{0} is past the limit on a file's size for a pattern of this length")]
    LargeFile(Arc<str>),
    #[error("the pattern takes more than the limit of 5 seconds on {0}")]
    OutOfTime(Arc<str>),
}

impl SlugPattern {
    pub fn new(written: &str) -> Result<Self, PatternError> {
        let length = expanded_length(&regex_syntax::parse(written)?);
        if length > LONGEST_PATTERN {
            return Err(PatternError::TooLarge);
        }
        // It has been parsed, so only its size can be in the way.
        let Ok(regex) = RegexBuilder::new(written).multi_line(true).build() else {
            return Err(PatternError::TooLarge);
        };
        for name in regex.capture_names().flatten() {
            if !GROUPS.contains(&name) {
                let name = name.to_owned();
                return Err(PatternError::UnknownGroup { name });
            }
        }
        if !regex.capture_names().any(|name| name == Some("slug")) {
            return Err(PatternError::NoSlugGroup);
        }
        Ok(Self { regex, length })
    }

    /// `case` converts what the group `slug` matched.
    pub fn read(
        &self,
        source: &Source,
        case: Option<&SlugCase>,
    ) -> Result<Declarations, PatternTooSlow> {
        if self.length.saturating_mul(source.text.len()) > MOST_STEPS {
            return Err(PatternTooSlow::LargeFile(source.name.clone()));
        }
        let started = Instant::now();
        let lines = WithLineFeeds::new(&source.text);
        let mut declarations = Declarations::default();
        for captures in self.regex.captures_iter(&lines.text) {
            if started.elapsed() > TIME_FOR_ONE_FILE {
                return Err(PatternTooSlow::OutOfTime(source.name.clone()));
            }
            let found = Match {
                captures,
                lines: &lines,
            };
            declarations.add(&found, case);
        }
        Ok(declarations)
    }
}

struct Match<'m> {
    captures: Captures<'m>,
    lines: &'m WithLineFeeds<'m>,
}

impl<'m> Match<'m> {
    /// Without the spaces around it. `None` if the group took no part in the match, or is blank.
    fn group(&self, name: &str) -> Option<Stated<&'m str>> {
        let group = self.captures.name(name)?;
        let value = group.as_str().trim();
        if value.is_empty() {
            return None;
        }
        let start = group.end() - group.as_str().trim_start().len();
        let span = self.lines.original_span(start..start + value.len());
        Some(Stated { value, span })
    }
}

impl Declarations {
    fn add(&mut self, found: &Match<'_>, case: Option<&SlugCase>) {
        // A branch without the slug lets a pattern pass over comments.
        let Some(slug) = found.group("slug") else {
            return;
        };
        let mut statuses = None;
        if let Some(written) = found.group("status")
            && let Some(mut stated) = self.parse(written, parse_statuses, "is no HTTP status")
        {
            stated.value.retain(|status| status.is_error());
            if stated.value.is_empty() {
                return;
            }
            statuses = Some(Stated {
                value: StatedStatuses::Each(stated.value),
                span: stated.span,
            });
        }
        let mut retryable = None;
        if let Some(written) = found.group("retryable") {
            retryable = self.parse(written, parse_answer, "is neither true nor false");
        }
        self.listing.errors.push(ListedError {
            slug: Stated {
                value: respelled(slug.value, case),
                span: slug.span,
            },
            statuses,
            retryable,
        });
    }

    fn parse<T>(
        &mut self,
        written: Stated<&str>,
        parse: fn(&str) -> Option<T>,
        complaint: &str,
    ) -> Option<Stated<T>> {
        let Some(value) = parse(written.value) else {
            self.unread.push(UnreadValue {
                message: format!("{} {complaint}", quote(written.value)),
                offset: written.span.start,
            });
            return None;
        };
        let span = written.span;
        Some(Stated { value, span })
    }
}

fn respelled(slug: &str, case: Option<&SlugCase>) -> String {
    match case.and_then(|case| case.respell(&Slug::new(slug))) {
        Some(converted) if !converted.is_empty() => converted,
        _ => slug.to_owned(),
    }
}

/// How many characters and classes the pattern has, if `a{3}` is written as `aaa`.
fn expanded_length(pattern: &Hir) -> usize {
    match pattern.kind() {
        HirKind::Empty | HirKind::Class(_) | HirKind::Look(_) => 1,
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Capture(group) => expanded_length(&group.sub).saturating_add(1),
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1);
            expanded_length(&repetition.sub).saturating_mul(copies as usize)
        }
        HirKind::Concat(parts) | HirKind::Alternation(parts) => {
            let lengths = parts.iter().map(expanded_length);
            lengths.fold(0, usize::saturating_add)
        }
    }
}

impl From<PatternTooSlow> for InvalidDocument {
    fn from(error: PatternTooSlow) -> Self {
        let (file, help) = match &error {
            PatternTooSlow::LargeFile(file) => (
                file,
                "Leave the file out, or write `*` or `+` in place of a count such as `{1,500}`.",
            ),
            PatternTooSlow::OutOfTime(file) => (
                file,
                "Let the pattern match one declaration, without a part that runs on through the file.",
            ),
        };
        let start = Location::at(file.clone(), Position { line: 1, column: 1 });
        Self::new(start, error.to_string(), help)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(pattern: &str, text: &str) -> Declarations {
        let source = Source::detached(text.to_owned());
        let pattern = SlugPattern::new(pattern).unwrap();
        pattern.read(&source, Some(&SlugCase::Snake)).unwrap()
    }

    fn slugs(declarations: &Declarations) -> Vec<&str> {
        let errors = declarations.listing.errors.iter();
        errors.map(|error| error.slug.value.as_str()).collect()
    }

    #[test]
    fn a_pattern_fits_every_line_ending() {
        for ending in ["\n", "\r\n", "\r"] {
            let text = "NotFound\n404\nGone\n410\n".replace('\n', ending);
            let found = read(r"^(?P<slug>\w+)\n(?P<status>.*)$", &text);
            assert_eq!(slugs(&found), ["not_found", "gone"]);
            assert_eq!(&text[found.listing.errors[1].slug.span.clone()], "Gone");
        }
    }

    #[test]
    fn a_success_is_no_error_and_an_unread_status_is_kept_apart() {
        let found = read(r"(?P<slug>\w+)=(?P<status>\w+)", "a=OK b=Lost c=404");
        assert_eq!(slugs(&found), ["b", "c"]);
        assert_eq!(found.unread[0].message, "`Lost` is no HTTP status");
    }

    #[test]
    fn counts_multiply_towards_the_limit() {
        let error = SlugPattern::new("(?P<slug>(?:a{100}){100})").unwrap_err();
        assert_eq!(error, PatternError::TooLarge);
    }
}
