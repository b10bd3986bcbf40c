//! Whether some words say to retry, and how. What is not plain gives no answer.

use crate::draft::import::words::cell::yes_or_no;
use crate::draft::import::words::pattern::Pattern;
use crate::model::catalog::{Backoff, Retry};
use crate::model::listing::Advice;

static NOT_EMITTED: Pattern = Pattern::new(concat!(
    r"(?i)^\W*(?:is |are )?(?:currently )?(?:not|never) (?:currently |yet |being )?",
    r"(?:emitted|sent|returned|used)(?:$|[.;,:)]| by| today| at| yet)",
));
static DO_NOT: Pattern = Pattern::new(concat!(
    r"(?i)(?:\b(?:not|never|no|non)|n['’]t)[ -](?:be |safe to |blindly |automatically |auto-)*",
    r"retr(?:y|ied|[yi]able|ies)\b|\b(?:is|are) (?:terminal|permanent|final)\b|不(?:可|要|应|建议)?重试",
));
/// A retry that needs a change first is a new request.
static CONDITION: Pattern = Pattern::new(concat!(
    r"(?i)\b(?:fix|correct|chang|check|verif|updat|re-?fetch|re-?read|reload|refresh|re-?auth|",
    r"resolv|upgrad|reduc|only|unless|if|before|depend|may|some|new|different)",
));
static AS_IT_IS: Pattern = Pattern::new(r"(?i)^\W*retry (?:it )?(?:without chang|unchanged)");
static DO: Pattern =
    Pattern::new(r"(?i)\bretr(?:y|ied|[yi]able)\b(?:[^-]|$)|\bback[ -]?off\b|重试");
static NEW_CREDENTIALS: Pattern = Pattern::new(
    r"(?i)(?:re-?auth|(?:refresh|renew|rotate|new)[^.]{0,20}(?:key|token|credential)).*\bretry\b",
);
static VARIES: Pattern = Pattern::new(r"(?i)^\W*(?:varies|(?:it )?depends|sometimes|maybe)");
static CAUTIOUS_YES: Pattern = Pattern::new(
    r"(?i)^\W*(?:cautious|with (?:\w+ )?(?:backoff|care|caution)|after (?:a )?(?:delay|wait))",
);

static ORDER_FIRST: Pattern = Pattern::new(concat!(
    r"(?i)^\W*(?:(?<no>do not|don['’]t|never|not|non)[ -]|always |only |safe to )?",
    r"retr(?:y|[yi]able)(?: only| errors| statuses)?:? ",
));
static TITLE: Pattern = Pattern::new(concat!(
    r"(?i)^\W*(?:\d\. )?(?:(?<no>do not|don['’]t|never|not|non|when not to)[ -])?",
    r"(?:(?:safe to |should )retry|retr[yi]able|retry(?<order> on| these| for)?)",
    r"(?: errors| statuses| status codes| codes| error codes)?\W*$",
));

static MAX_ATTEMPTS: Pattern =
    Pattern::new(r"(?i)(?:^|[^\d–-])(?<before>\d{1,2}) attempts|\battempts at (?<after>\d{1,2})\b");
static MAX_DELAY: Pattern =
    Pattern::new(r"(?i)(?:\bmax(?:imum)?|capped at|cap at) (?<seconds>\d+) ?(?:s|seconds)\b");
static RETRY_WORD: Pattern = Pattern::new(r"(?i)\bretr(?:y|ied|[yi]able)\b");
static WAIT_AS_TOLD: Pattern = Pattern::new(r"(?i)retry[_-]after|retryafter");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Yes,
    No,
    Varies,
    NotEmitted,
    WithNewCredentials,
}

impl Answer {
    /// Catalogs differ on whether a retry with new credentials is one, so that contradicts none.
    pub fn as_advice(self) -> Advice {
        match self {
            Self::Yes => Advice::Retry,
            Self::No => Advice::DoNotRetry,
            Self::Varies | Self::WithNewCredentials => Advice::Varies,
            Self::NotEmitted => Advice::NotEmitted,
        }
    }
}

/// For a cell in a column such as "Retry?".
pub fn answer_in_cell(cell: &str) -> Option<Answer> {
    if NOT_EMITTED.is_match(cell) {
        return Some(Answer::NotEmitted);
    }
    if VARIES.is_match(cell) {
        return Some(Answer::Varies);
    }
    if NEW_CREDENTIALS.is_match(cell) {
        return Some(Answer::WithNewCredentials);
    }
    match yes_or_no(cell) {
        Some(true) => Some(Answer::Yes),
        Some(false) => Some(Answer::No),
        None if CAUTIOUS_YES.is_match(cell) => Some(Answer::Yes),
        None => answer_in_sentence(cell),
    }
}

/// The first sentence that speaks of retrying decides.
pub fn answer_in_sentence(text: &str) -> Option<Answer> {
    if NOT_EMITTED.is_match(text) {
        return Some(Answer::NotEmitted);
    }
    for sentence in text.split(". ").take(2) {
        if DO_NOT.is_match(sentence) {
            return Some(Answer::No);
        }
        if NEW_CREDENTIALS.is_match(sentence) {
            return Some(Answer::WithNewCredentials);
        }
        if AS_IT_IS.is_match(sentence) {
            return Some(Answer::Yes);
        }
        if CONDITION.is_match(sentence.split([';', '(']).next().unwrap_or(sentence)) {
            return None;
        }
        if DO.is_match(sentence) {
            return Some(Answer::Yes);
        }
    }
    None
}

/// As in "Do not retry 400 or 404". Also returns what follows the order.
pub fn answer_before_subject(text: &str) -> Option<(Answer, &str)> {
    let groups = ORDER_FIRST.first_match(text)?;
    let answer = if groups.get("no").is_empty() {
        Answer::Yes
    } else {
        Answer::No
    };
    Some((answer, &text[groups.span().end..]))
}

/// As in "Retryable errors". "Retry" alone only names the topic.
pub fn answer_of_title(title: &str) -> Option<Answer> {
    let groups = TITLE.first_match(title)?;
    if !groups.get("no").is_empty() {
        return Some(Answer::No);
    }
    let title = title.to_lowercase();
    if groups.get("order").is_empty()
        && !["able", "safe", "should"]
            .iter()
            .any(|word| title.contains(word))
    {
        return None;
    }
    Some(Answer::Yes)
}

/// The word at which to report a wrong answer. An item may wrap, so its start is not near enough.
pub fn word_for_retrying(text: &str) -> Option<&str> {
    if yes_or_no(text).is_some() {
        return None;
    }
    Some(&text[RETRY_WORD.first_match(text)?.span()])
}

pub fn how_to_retry(text: &str, answer: Answer) -> Retry {
    let mut retry = Retry::default();
    if answer != Answer::Yes {
        return retry;
    }
    let lower_case = text.to_lowercase();
    if lower_case.contains("exponential") {
        retry.backoff = Some(Backoff::Exponential);
    } else if WAIT_AS_TOLD.is_match(text) {
        retry.backoff = Some(Backoff::RetryAfter);
    }
    retry.jitter = retry.backoff.is_some() && lower_case.contains("jitter");
    if let Some(groups) = MAX_ATTEMPTS.first_match(text) {
        retry.max_attempts = groups
            .either("before", "after")
            .parse()
            .ok()
            .filter(|&count| count > 0);
    }
    if let Some(groups) = MAX_DELAY.first_match(text) {
        retry.max_delay = groups
            .get("seconds")
            .parse()
            .ok()
            .filter(|&seconds| seconds > 0.0);
    }
    retry
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_sentence_is_an_answer() {
        let expected_by_sentence = [
            ("→ don’t retry. Fix the request.", Some(Answer::No)),
            ("responses are terminal.", Some(Answer::No)),
            ("are safe to retry with backoff.", Some(Answer::Yes)),
            ("Server fault. Back off.", Some(Answer::Yes)),
            ("— not currently emitted; see 403", Some(Answer::NotEmitted)),
            (
                "mint a new key and retry once",
                Some(Answer::WithNewCredentials),
            ),
            ("Fix the body. Then retry.", None),
            ("Re-fetch and retry", None),
            ("Retry only if the call is idempotent", None),
            ("has a Retry-After header", None),
            ("Not sent in time", None),
        ];
        for (sentence, expected) in expected_by_sentence {
            assert_eq!(answer_in_sentence(sentence), expected, "{sentence}");
        }
    }

    #[test]
    fn a_title_answers_for_its_list_unless_it_only_names_the_topic() {
        assert_eq!(answer_of_title("Retryable errors:"), Some(Answer::Yes));
        assert_eq!(answer_of_title("Non-retryable"), Some(Answer::No));
        assert_eq!(answer_of_title("Retry"), None);
        assert_eq!(answer_of_title("Retryable + Retry-After"), None);
    }

    #[test]
    fn the_way_to_retry_is_read_from_its_usual_words() {
        let text = "exponential backoff (1s, 2s, max 30s, cap at 5 attempts). Use jitter.";
        let expected = Retry {
            backoff: Some(Backoff::Exponential),
            jitter: true,
            max_attempts: Some(5),
            max_delay: Some(30.0),
            after_reauthentication: false,
        };
        assert_eq!(how_to_retry(text, Answer::Yes), expected);
        assert_eq!(how_to_retry("3–5 attempts", Answer::Yes).max_attempts, None);
    }
}
