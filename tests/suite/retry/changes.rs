//! `retryable-changed`: the answer for each published slug must stay, wherever it is written.

use super::catalog;
use crate::support::*;

const RULE: &str = "retryable-changed";

const PUBLISHED: &str = r"
    version: 1.0.0
    statuses:
      4XX: { retryable: false }
      5XX: { retryable: true }
    errors:
      not_found: { status: 404 }
      gone: { status: 410 }
      busy: { status: 503 }
      upstream_failed: { status: [502, 504] }
      too_slow:
        status: 504
        retryable: false
        retry_reason: It would time out again.
";

#[track_caller]
fn compare(old: &str, new: &str) -> Report {
    diff(catalog(old), catalog(new))
}

/// [`PUBLISHED`], with one more entry under `statuses`.
fn with_status(entry: &str) -> String {
    PUBLISHED.edited("errors:", &format!("  {entry}\nerrors:"))
}

#[test]
fn an_answer_that_flips_either_way_is_an_error() {
    let flipped = PUBLISHED.edited("    retryable: false", "    retryable: true");

    for (old, new, line) in [
        (PUBLISHED, flipped.as_str(), "retryable: true"),
        (flipped.as_str(), PUBLISHED, "retryable: false"),
    ] {
        let report = compare(old, new);

        assert_eq!(report.lines(), [format!("{RULE} new.yaml | {line}")]);
        assert_eq!(report.only().slug(), "too_slow");
        assert_eq!(report.only().severity, "error");
    }
}

#[test]
fn a_major_version_makes_it_an_info() {
    let new = with_status("404: { retryable: true }").edited("1.0.0", "2.0.0");

    assert_eq!(compare(PUBLISHED, &new).only_of(RULE).severity, "info");
}

#[test]
fn a_policy_changes_only_the_errors_without_an_answer_of_their_own() {
    let new = PUBLISHED.edited("5XX: { retryable: true }", "5XX: { retryable: false }");

    let report = compare(PUBLISHED, &new);

    let message = &report.only_of(RULE).message;
    assert_contains(message, "`busy`");
    assert_contains(message, "`upstream_failed`");
    assert_lacks(message, "too_slow");
}

#[test]
fn a_new_narrower_entry_changes_only_the_errors_under_it() {
    for (entry, changed) in [
        ("404: { retryable: true }", "not_found"),
        ("405-415: { retryable: true }", "gone"),
        ("502: { retryable: false }", "upstream_failed"),
        ("504: { retryable: false }", "upstream_failed"),
    ] {
        let report = compare(PUBLISHED, &with_status(entry));

        assert_eq!(report.slugs_of(RULE), [changed], "{entry}");
    }
}

#[test]
fn an_error_that_loses_its_own_answer_changes_to_that_of_its_status() {
    let new = PUBLISHED.edited("    retryable: false\n", "");

    assert_eq!(compare(PUBLISHED, &new).slugs_of(RULE), ["too_slow"]);
}

#[test]
fn losing_an_answer_is_a_change_and_gaining_one_is_not() {
    let undecided = with_status("404: { retryable: varies }");

    assert_eq!(compare(PUBLISHED, &undecided).slugs_of(RULE), ["not_found"]);
    compare(&undecided, PUBLISHED).assert_clean();
}

#[test]
fn the_same_answers_written_otherwise_are_no_change() {
    let moved_to_the_error = with_status("404: { retryable: varies }")
        .edited("{ status: 404 }", "{ status: 404, retryable: false }");
    for new in [
        moved_to_the_error,
        PUBLISHED.edited("false", "no").edited("true", "yes"),
        PUBLISHED.edited("4XX", "400-410"),
        with_status("429: { retryable: true }"),
    ] {
        assert_eq!(compare(PUBLISHED, &new).rules(), NONE, "{new}");
        assert_eq!(compare(&new, PUBLISHED).rules(), NONE, "{new}");
    }
}
