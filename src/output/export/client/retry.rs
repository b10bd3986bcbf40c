//! The retry rules of a client module: one for each error, and others by status for errors that
//! the module does not know.

use serde::Serialize;

use super::language::{Language, RetrySetting};
use crate::model::catalog::{Backoff, ErrorDefinition, Policies, Retry};
use crate::model::http::{Status, StatusKey};
use crate::output::export::error::ExportError;

/// The rule for all statuses from `first` to `last`.
#[derive(Serialize)]
pub struct StatusRule {
    first: u16,
    last: u16,
    retry_rule: String,
}

pub fn error_rule(
    error: &ErrorDefinition,
    policies: &Policies,
    language: &impl Language,
) -> Result<String, ExportError> {
    let retryable = error.retryable(policies, StatusKey::Default);
    let retryable = retryable.map(|answer| answer.value);
    language.retry_rule(&settings(retryable, error.retry(policies)))
}

/// Neighbouring statuses that have the same rule share one entry.
pub fn status_rules(
    policies: &Policies,
    language: &impl Language,
) -> Result<Vec<StatusRule>, ExportError> {
    let mut rules: Vec<StatusRule> = Vec::new();
    for status in Status::errors() {
        let Some(settings) = settings_for_status(policies, status) else {
            continue;
        };
        let retry_rule = language.retry_rule(&settings)?;
        let code = status.code();
        if let Some(previous) = rules.last_mut()
            && previous.last + 1 == code
            && previous.retry_rule == retry_rule
        {
            previous.last = code;
        } else {
            rules.push(StatusRule {
                first: code,
                last: code,
                retry_rule,
            });
        }
    }
    Ok(rules)
}

/// `None` if the status is never sent, or does not decide whether to retry.
fn settings_for_status(policies: &Policies, status: Status) -> Option<Vec<RetrySetting>> {
    if policies.never_sent(StatusKey::Exact(status)).is_some() {
        return None;
    }
    let is_retryable = policies.retryable(status)?.value;
    let retry = policies.retry(status).unwrap_or_default();
    if is_retryable {
        Some(settings(Some(true), retry))
    } else {
        Some(settings(Some(false), retry.without_backoff()))
    }
}

/// `retryable` is always written, even as null. The others are left out unless they are set.
fn settings(retryable: Option<bool>, retry: Retry) -> Vec<RetrySetting> {
    let mut settings = vec![RetrySetting::new("retryable", retryable)];
    if let Some(backoff) = retry.backoff {
        let name = match backoff {
            Backoff::Exponential => "exponential",
            Backoff::RetryAfter => "retry-after",
        };
        settings.push(RetrySetting::new("backoff", name));
    }
    if retry.jitter {
        settings.push(RetrySetting::new("jitter", true));
    }
    if let Some(attempts) = retry.max_attempts {
        settings.push(RetrySetting::new("max_attempts", attempts));
    }
    if let Some(seconds) = retry.max_delay
        && seconds.is_finite()
    {
        settings.push(RetrySetting::new("max_delay", seconds));
    }
    if retry.after_reauthentication {
        settings.push(RetrySetting::new("after_reauthentication", true));
    }
    settings
}
