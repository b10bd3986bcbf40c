//! The status policy of a draft.

use std::collections::BTreeMap;

use super::Draft;
use crate::model::http::Status;

pub struct DraftPolicy {
    pub key: String,
    /// `None` for `varies`.
    pub retryable: Option<bool>,
    pub has_retry_after: bool,
    pub is_guess: bool,
}

/// What most SDKs do where nothing is said.
fn usual(status: Status) -> bool {
    matches!(status.code(), 408 | 429)
        || (status.code() >= 500 && !matches!(status.code(), 501 | 505))
}

impl Draft {
    /// The two classes, and each status that departs from its class.
    pub(super) fn policies(&self) -> Vec<DraftPolicy> {
        let mut stated: BTreeMap<Status, Vec<Option<bool>>> = self
            .statuses
            .iter()
            .map(|status| (*status, Vec::new()))
            .collect();
        for error in self.errors.values() {
            error
                .statuses
                .iter()
                .for_each(|status| stated.entry(*status).or_default().push(error.retryable));
        }
        let mut policies = Vec::new();
        for (class, class_answer) in [(4, false), (5, true)] {
            let members = || {
                stated
                    .iter()
                    .filter(|(status, _)| status.code() / 100 == class)
            };
            let is_guess = members().all(|(_, answers)| !answers.contains(&Some(class_answer)))
                || members().any(|(_, answers)| answers.contains(&None));
            policies.push(DraftPolicy {
                key: format!("{class}XX"),
                retryable: Some(class_answer),
                has_retry_after: false,
                is_guess,
            });
            for (status, answers) in members() {
                let mut each = answers
                    .iter()
                    .map(|answer| answer.unwrap_or(usual(*status)));
                let first = each.next().unwrap_or(usual(*status));
                // What some errors say against the usual is theirs, and no rule for every error of their status.
                let retryable = (each.all(|answer| answer == first) && first == usual(*status))
                    .then_some(first);
                let has_retry_after =
                    self.retry_after_statuses.contains(status) && retryable != Some(false);
                if retryable != Some(class_answer) || has_retry_after {
                    policies.push(DraftPolicy {
                        key: status.to_string(),
                        retryable,
                        has_retry_after,
                        is_guess: answers.iter().all(Option::is_none),
                    });
                }
            }
        }
        policies
    }
}
