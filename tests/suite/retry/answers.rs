//! Which line of the catalog says whether to retry.

use super::{catalog, check_for};
use crate::support::*;

#[derive(Debug, PartialEq)]
enum Answer {
    Retry,
    DoNotRetry,
    /// The catalog has no one answer, so either flag passes.
    Either,
}

/// Finds the catalog's answer for a response by flagging it both ways, and seeing which flag is reported.
#[track_caller]
fn answer(catalog: &str, status: &str, response: &Response) -> Answer {
    let check = |flag: &str| {
        let flagged = response.clone().with(format!("x-retryable: {flag}"));
        check_for(
            "retryable-mismatch",
            catalog,
            &Spec::returning(status, flagged),
        )
    };
    let when_true = check("true");
    let when_false = check("false");
    match (&when_true.rules()[..], &when_false.rules()[..]) {
        ([], ["retryable-mismatch"]) => Answer::Retry,
        (["retryable-mismatch"], []) => Answer::DoNotRetry,
        ([], []) => Answer::Either,
        _ => panic!("flagged true:\n{when_true}\nflagged false:\n{when_false}"),
    }
}

#[test]
fn an_error_beats_its_status_which_beats_a_range_which_beats_a_class() {
    let widest_first = r"
        4XX: { retryable: false }
        420-429: { retryable: true }
        423: { retryable: false }
    ";
    let narrowest_first = r"
        423: { retryable: false }
        420-429: { retryable: true }
        4XX: { retryable: false }
    ";
    let errors = r"
        errors:
          by_class: { status: 404 }
          by_range: { status: 424 }
          by_status: { status: 423 }
          by_itself:
            status: 423
            retryable: true
            retry_reason: The lock expires.
    ";
    for statuses in [widest_first, narrowest_first] {
        let catalog = catalog(&joined(under("statuses", statuses), errors));
        for (slug, status, expected) in [
            ("by_class", "404", Answer::DoNotRetry),
            ("by_range", "424", Answer::Retry),
            ("by_status", "423", Answer::DoNotRetry),
            ("by_itself", "423", Answer::Retry),
        ] {
            let found = answer(&catalog, status, &Response::naming(slug));
            assert_eq!(found, expected, "{slug} in:\n{catalog}");
        }
    }
}

#[test]
fn a_range_includes_both_its_ends_and_the_narrower_of_two_wins() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          420-429: { retryable: true }
          422-423: { retryable: false }
    ";
    for (status, expected) in [
        ("419", Answer::DoNotRetry),
        ("420", Answer::Retry),
        ("422", Answer::DoNotRetry),
        ("429", Answer::Retry),
        ("430", Answer::DoNotRetry),
    ] {
        let found = answer(&catalog(keys), status, &Response::open());
        assert_eq!(found, expected, "{status}");
    }
}

#[test]
fn a_narrower_entry_that_does_not_set_the_flag_leaves_it_to_the_wider_one() {
    let keys = r"
        statuses:
          5XX: { retryable: true }
          503: { headers: [Retry-After] }
    ";
    let found = answer(&catalog(keys), "503", &Response::open());
    assert_eq!(found, Answer::Retry);
}

#[test]
fn varies_hides_the_wider_entry_and_leaves_the_answer_to_each_error() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          409: { retryable: varies }
        errors:
          in_progress: { status: 409, retryable: true }
          duplicate: { status: 409, retryable: false }
          undecided: { status: 409 }
    ";
    for (slug, expected) in [
        ("in_progress", Answer::Retry),
        ("duplicate", Answer::DoNotRetry),
        ("undecided", Answer::Either),
    ] {
        let found = answer(&catalog(keys), "409", &Response::naming(slug));
        assert_eq!(found, expected, "{slug}");
    }
}

#[test]
fn a_status_that_no_entry_covers_has_no_answer() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
    ";
    for (status, expected) in [("499", Answer::DoNotRetry), ("500", Answer::Either)] {
        let found = answer(&catalog(keys), status, &Response::open());
        assert_eq!(found, expected, "{status}");
    }
}

#[test]
fn an_error_whose_statuses_disagree_goes_by_the_status_of_the_response() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          5XX: { retryable: true }
        errors:
          upstream_failed: { status: [424, 502] }
    ";
    for (status, expected) in [
        ("424", Answer::DoNotRetry),
        ("4XX", Answer::DoNotRetry),
        ("502", Answer::Retry),
        ("5XX", Answer::Retry),
        ("default", Answer::Either),
    ] {
        let found = answer(&catalog(keys), status, &Response::naming("upstream_failed"));
        assert_eq!(found, expected, "{status}");
    }
}

#[test]
fn an_error_keeps_its_answer_under_a_class_and_under_default() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          429: { retryable: true }
        errors:
          slow_down: { status: 429 }
    ";
    for status in ["429", "4XX", "default"] {
        let found = answer(&catalog(keys), status, &Response::naming("slow_down"));
        assert_eq!(found, Answer::Retry, "{status}");
    }
}

#[test]
fn an_open_response_has_an_answer_only_if_all_errors_of_its_status_agree() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
        errors:
          no_pet: { status: 404 }
          no_toy: { status: 404 }
          duplicate: { status: 409 }
          in_progress:
            status: 409
            retryable: true
            retry_reason: The first request will finish.
    ";
    for (status, expected) in [
        ("404", Answer::DoNotRetry),
        ("409", Answer::Either),
        ("4XX", Answer::Either),
    ] {
        let found = answer(&catalog(keys), status, &Response::open());
        assert_eq!(found, expected, "{status}");
    }
}

#[test]
fn an_open_class_or_default_has_an_answer_only_if_all_its_statuses_agree() {
    let mixed = r"
        statuses:
          4XX: { retryable: false }
          429: { retryable: true }
          5XX: { retryable: true }
    ";
    let never = r"
        statuses:
          4XX: { retryable: false }
          5XX: { retryable: false }
    ";
    for (keys, status, expected) in [
        (mixed, "4XX", Answer::Either),
        (mixed, "5XX", Answer::Retry),
        (mixed, "default", Answer::Either),
        (never, "4XX", Answer::DoNotRetry),
        (never, "default", Answer::DoNotRetry),
    ] {
        let found = answer(&catalog(keys), status, &Response::open());
        assert_eq!(found, expected, "{status} with {keys}");
    }
}

#[test]
fn a_class_does_not_answer_for_a_status_that_the_operation_declares_itself() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          429: { retryable: true }
    ";
    let spec = Spec::returning("429", Response::open())
        .response("4XX", Response::open().with("x-retryable: true"));

    let report = check_for("retryable-mismatch", &catalog(keys), &spec);

    assert_eq!(report.uses(), ["retryable-mismatch GET /pets 4XX"]);
}

#[test]
fn a_catalog_may_answer_with_yes_and_no() {
    let keys = r"
        statuses:
          4XX: { retryable: no }
          5XX: { retryable: Yes }
        errors:
          not_found: { status: 404 }
          busy: { status: 503 }
          too_slow:
            status: 504
            retryable: 'false'
            retry_reason: It would time out again.
    ";
    for (slug, status, expected) in [
        ("not_found", "404", Answer::DoNotRetry),
        ("busy", "503", Answer::Retry),
        ("too_slow", "504", Answer::DoNotRetry),
    ] {
        let found = answer(&catalog(keys), status, &Response::naming(slug));
        assert_eq!(found, expected, "{slug}");
    }
}
