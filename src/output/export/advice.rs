//! How to retry, in sentences.

use crate::model::catalog::{Backoff, Retry};
use crate::text::words::count;

/// Empty if the catalog gives no details.
pub fn advice(retry: Retry) -> String {
    let mut sentences = Vec::new();
    if retry.after_reauthentication {
        sentences.push("Get new credentials, then try once more.".to_owned());
    }
    if let Some(backoff) = retry.backoff {
        let how = match backoff {
            Backoff::Exponential => "Back off exponentially",
            Backoff::RetryAfter => "Wait for as long as the response says",
        };
        let jitter = if retry.jitter { ", with jitter" } else { "" };
        sentences.push(format!("{how}{jitter}."));
    }
    if let Some(attempts) = retry.max_attempts {
        let attempts = count(attempts.into(), "attempt");
        sentences.push(format!("Make at most {attempts}."));
    }
    if let Some(seconds) = retry.max_delay {
        sentences.push(format!("Wait at most {seconds} s between attempts."));
    }
    sentences.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_detail_is_a_sentence() {
        let retry = Retry {
            backoff: Some(Backoff::Exponential),
            jitter: true,
            max_attempts: Some(1),
            max_delay: Some(0.5),
            after_reauthentication: false,
        };
        assert_eq!(
            advice(retry),
            "Back off exponentially, with jitter. Make at most 1 attempt. \
             Wait at most 0.5 s between attempts."
        );
    }

    #[test]
    fn jitter_means_nothing_without_a_backoff() {
        let retry = Retry {
            jitter: true,
            ..Retry::default()
        };
        assert_eq!(advice(retry), "");
    }
}
