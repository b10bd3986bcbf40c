//! What a page's tables and lists say of retrying.

use serde_json::Value;

use super::draft_from;
use crate::support::*;

const ERRORS: &str = "
    | Code | Status |
    |---|---|
    | bad_key | 401 |
    | rate_limited | 429 |
    | seat_limit_reached | 429 |
    | term_limit_reached | 422 |
    | busy | 503 |
";

fn draft_with(advice: &str) -> Value {
    draft_from(
        "errors.md",
        &format!("{}\n{}", block(ERRORS), block(advice)),
    )
}

#[test]
fn a_table_gives_advice_by_status_and_range() {
    let catalog = draft_with(
        "
        | Status | Retry? | How |
        |---|---|---|
        | 400–422 | No | |
        | 429 | Yes | Respect `Retry-After` |
        | 5xx | Yes | Exponential, with jitter, 3 attempts |
        ",
    );
    let expected = "
        400-422: { retryable: false }
        '429': { retryable: true, retry: { backoff: retry-after } }
        5XX: { retryable: true, retry: { backoff: exponential, jitter: true, max_attempts: 3 } }
    ";
    assert_eq!(catalog["statuses"], yaml(expected));
}

#[test]
fn a_list_gives_advice_by_slug_and_suffix() {
    let catalog = draft_with(
        "
        - 401 → get a new key and retry once.
        - 429 `rate_limited` → retry later.
        - 429 `*_limit_reached` → don’t retry.
        ",
    );
    let reauthenticate = "{ retryable: false, retry: { after_reauthentication: true } }";
    assert_eq!(catalog["statuses"]["401"], yaml(reauthenticate));
    assert_eq!(catalog["statuses"]["429"]["retryable"], "varies");
    assert_eq!(catalog["errors"]["rate_limited"]["retryable"], true);
    assert_eq!(catalog["errors"]["seat_limit_reached"]["retryable"], false);
}

#[test]
fn a_title_or_an_order_gives_advice_for_what_follows_it() {
    for advice in [
        "Do not retry:\n- 429\n- `busy`",
        "- Never retry 429 or 503.",
    ] {
        let project = Project::new().with("errors.md", format!("{}\n{advice}", block(ERRORS)));
        project.run("init --from errors.md").exits(0);

        let page = project.run("export markdown").stdout;

        assert_contains(&page, "| 429 | [`rate_limited`](#rate_limited) | No |");
        assert_contains(&page, "| 503 | [`busy`](#busy) | No |");
    }
}

#[test]
fn a_status_that_is_not_emitted_is_drafted_so() {
    let catalog = draft_with("- 402 — not currently emitted; see 403.");
    assert_eq!(catalog["statuses"]["402"], yaml("emitted: false"));
}

#[test]
fn an_error_that_goes_against_its_statuss_advice_leaves_the_others_with_it() {
    let catalog = draft_with("## Retrying\n- 4xx: do not retry.\n- `rate_limited`: retry.");

    assert_eq!(catalog["statuses"]["429"]["retryable"], "varies");
    assert_eq!(catalog["errors"]["rate_limited"]["retryable"], true);
    assert_eq!(catalog["errors"]["seat_limit_reached"]["retryable"], false);
}

#[test]
fn prose_and_advice_with_a_condition_leave_the_guess() {
    let plain = draft_with("");
    for advice in ["422 is safe to retry.", "- 422: fix the body, then retry."] {
        assert_eq!(draft_with(advice), plain, "{advice}");
    }
}

#[test]
fn an_error_without_a_status_gets_a_guess_from_its_text() {
    let page = "# Errors\n- `rate_limited`: Back off and retry.\n- `key_invalid`: It is wrong.\n";
    let errors = &draft_from("errors.md", page)["errors"];
    assert_eq!(errors["rate_limited"]["retryable"], true);
    assert_eq!(errors["key_invalid"]["retryable"], Value::Null);
}
