//! Chooses the `statuses` section of a draft: under which statuses a client may retry.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use super::draft::{Draft, DraftedAdvice};
use crate::model::catalog::{Retry, codes_under};
use crate::model::http::{Status, StatusKey};
use crate::model::listing::Advice;

/// One line of the section.
pub struct StatusPolicy {
    pub codes: RangeInclusive<u16>,
    /// `None` if the statuses are never sent.
    pub retryable: Option<Retryable>,
    pub retry: Retry,
    pub has_retry_after: bool,
    /// Whether it rests on the status alone, and not on what the errors or the page say.
    pub is_guess: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Retryable {
    Yes,
    No,
    /// Each error of the status says for itself.
    Varies,
}

/// For each status, what each of its errors says of retrying, if anything.
type RetryFlags = BTreeMap<Status, Vec<Option<Retryable>>>;

/// What pages advise, `4XX` and `5XX` where that leaves gaps, and each status that differs.
pub fn status_policies(draft: &Draft) -> Vec<StatusPolicy> {
    let flags = retry_flags(draft);
    let mut policies: Vec<StatusPolicy> = draft.advice.iter().map(advised_policy).collect();
    let mut unadvised = flags.clone();
    unadvised.retain(|&status, _| advice_for(status, draft).is_none());
    for (class, retryable) in [(4, Retryable::No), (5, Retryable::Yes)] {
        let key = StatusKey::Class(class);
        let has_advice = draft
            .advice
            .iter()
            .any(|advice| advice.codes.start() / 100 == u16::from(class));
        if !has_advice || unadvised.keys().any(|&status| key.covers(status)) {
            policies.push(class_policy(key, retryable, &unadvised));
        }
    }

    for (&status, flags) in &flags {
        let exact = exact_policy(status, flags, draft);
        let wider = policy_for(status, &policies);
        if exact.has_retry_after || wider.is_none_or(|wider| wider.retryable != exact.retryable) {
            policies.retain(|policy| policy.codes != exact.codes);
            policies.push(exact);
        }
    }
    policies.sort_by_key(|policy| position_of(&policy.codes));
    policies
}

/// A range comes just before the narrower ones within it.
pub fn position_of(codes: &RangeInclusive<u16>) -> impl Ord + use<> {
    (*codes.start(), std::cmp::Reverse(*codes.end()))
}

/// The narrowest that covers the status.
pub fn policy_for(status: Status, policies: &[StatusPolicy]) -> Option<&StatusPolicy> {
    let covering = policies
        .iter()
        .filter(|policy| policy.codes.contains(&status.code()));
    covering.min_by_key(|policy| policy.codes.len())
}

/// The narrowest advice that covers the status. A status that has errors is sent, whatever it says.
pub fn advice_for(status: Status, draft: &Draft) -> Option<&DraftedAdvice> {
    let covering = draft
        .advice
        .iter()
        .filter(|advice| advice.codes.contains(&status.code()));
    covering
        .filter(|advice| advice.advice != Advice::NotEmitted)
        .min_by_key(|advice| advice.codes.len())
}

fn advised_policy(advice: &DraftedAdvice) -> StatusPolicy {
    let retryable = match advice.advice {
        Advice::Retry => Some(Retryable::Yes),
        Advice::DoNotRetry => Some(Retryable::No),
        Advice::Varies => Some(Retryable::Varies),
        Advice::NotEmitted => None,
    };
    StatusPolicy {
        codes: advice.codes.clone(),
        retryable,
        retry: advice.retry,
        has_retry_after: false,
        is_guess: false,
    }
}

fn retry_flags(draft: &Draft) -> RetryFlags {
    let mut flags = RetryFlags::new();
    for &status in &draft.statuses {
        flags.insert(status, Vec::new());
    }
    for error in draft.errors.values() {
        let flag = error.retryable.map(Retryable::from);
        for &status in &error.statuses {
            flags.entry(status).or_default().push(flag);
        }
    }
    flags
}

/// It is a guess unless some error of the class confirms it and none is silent.
fn class_policy(key: StatusKey, retryable: Retryable, flags: &RetryFlags) -> StatusPolicy {
    let mut is_confirmed = false;
    let mut has_silent_error = false;
    for (&status, flags) in flags {
        if key.covers(status) {
            is_confirmed |= flags.contains(&Some(retryable));
            has_silent_error |= flags.contains(&None);
        }
    }
    StatusPolicy {
        codes: codes_under(key),
        retryable: Some(retryable),
        retry: Retry::default(),
        has_retry_after: false,
        is_guess: !is_confirmed || has_silent_error,
    }
}

fn exact_policy(status: Status, flags: &[Option<Retryable>], draft: &Draft) -> StatusPolicy {
    let advised = advice_for(status, draft).map(advised_policy);
    let expected = advised
        .as_ref()
        .and_then(|policy| policy.retryable)
        .unwrap_or(usual_answer(status));
    // Errors that go against that answer speak for themselves only, even if they all agree.
    let retryable = if flags.iter().flatten().all(|flag| *flag == expected) {
        expected
    } else {
        Retryable::Varies
    };
    StatusPolicy {
        codes: codes_under(StatusKey::Exact(status)),
        retryable: Some(retryable),
        has_retry_after: retryable != Retryable::No && draft.retry_after_statuses.contains(&status),
        is_guess: advised.is_none() && flags.iter().all(Option::is_none),
        retry: advised.map(|policy| policy.retry).unwrap_or_default(),
    }
}

/// What most SDKs do where nothing is said.
fn usual_answer(status: Status) -> Retryable {
    match status.code() {
        501 | 505 => Retryable::No,
        408 | 429 | 500.. => Retryable::Yes,
        _ => Retryable::No,
    }
}

impl From<bool> for Retryable {
    fn from(is_retryable: bool) -> Self {
        if is_retryable { Self::Yes } else { Self::No }
    }
}

/// As a catalog writes it.
impl fmt::Display for Retryable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Yes => "true",
            Self::No => "false",
            Self::Varies => "varies",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::status_policies;
    use crate::draft::document::draft::{Draft, DraftedError};
    use crate::draft::document::write_statuses::key_text;
    use crate::model::catalog::Slug;
    use crate::model::http::Status;

    fn statuses(codes: &[u16]) -> impl Iterator<Item = Status> {
        codes.iter().map(|code| Status::new(*code).unwrap())
    }

    fn add_error(draft: &mut Draft, slug: &str, code: u16, retryable: Option<bool>) {
        let error = DraftedError {
            statuses: statuses(&[code]).collect(),
            retryable,
            ..DraftedError::default()
        };
        draft.errors.insert(Slug::new(slug), error);
    }

    /// Such as `429 true wait?`, where `wait` is Retry-After and `?` marks a guess.
    fn policies(draft: &Draft) -> Vec<String> {
        let mut lines = Vec::new();
        for policy in status_policies(draft) {
            let wait = if policy.has_retry_after { " wait" } else { "" };
            let guess = if policy.is_guess { "?" } else { "" };
            let answer = policy
                .retryable
                .map_or("never".to_owned(), |answer| answer.to_string());
            lines.push(format!("{} {answer}{wait}{guess}", key_text(&policy.codes)));
        }
        lines
    }

    #[test]
    fn only_statuses_that_differ_from_their_class_are_listed() {
        let mut draft = Draft::default();
        assert_eq!(policies(&draft), ["4XX false?", "5XX true?"]);

        draft
            .statuses
            .extend(statuses(&[404, 408, 429, 500, 501, 505]));
        let expected = [
            "4XX false?",
            "408 true?",
            "429 true?",
            "5XX true?",
            "501 false?",
            "505 false?",
        ];
        assert_eq!(policies(&draft), expected);
    }

    #[test]
    fn a_class_is_a_guess_while_one_of_its_errors_is_silent() {
        let mut draft = Draft::default();
        add_error(&mut draft, "not_found", 404, Some(false));
        assert_eq!(policies(&draft), ["4XX false", "5XX true?"]);

        add_error(&mut draft, "gone", 410, None);
        assert_eq!(policies(&draft), ["4XX false?", "5XX true?"]);
    }

    #[test]
    fn an_error_against_the_usual_answer_makes_its_status_vary() {
        let mut draft = Draft::default();
        add_error(&mut draft, "locked", 409, Some(true));
        add_error(&mut draft, "slow_down", 429, Some(true));
        let expected = ["4XX false?", "409 varies", "429 true", "5XX true?"];
        assert_eq!(policies(&draft), expected);
    }

    #[test]
    fn retry_after_is_listed_unless_a_client_must_not_retry() {
        let mut draft = Draft::default();
        draft.statuses.extend(statuses(&[403, 503]));
        draft.retry_after_statuses.extend(statuses(&[403, 503]));
        assert_eq!(
            policies(&draft),
            ["4XX false?", "5XX true?", "503 true wait?"]
        );
    }
}
