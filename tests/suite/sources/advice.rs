//! What a page says of whole statuses, and of the errors under a heading with several.

use super::{check, project_with_page};
use crate::support::*;

const EXCEPTIONS: &str = r"
    errlint: 1
    envelope: rfc9457
    statuses:
      4XX: { retryable: false }
      429: { retryable: true }
      5XX: { retryable: true }
    errors:
      not_found: { status: 404 }
      busy: { status: 409, retryable: true, retry_reason: The lock is short. }
      rate_limited: { status: 429 }
";

/// The first line of `advice` is line 11.
fn page(advice: &str) -> String {
    let errors = r"
        # Errors

        | Status | Code |
        |---|---|
        | 404 | `not_found` |
        | 409 | `busy` |
        | 429 | `rate_limited` |

        ## Retrying
    ";
    format!("{}\n{advice}\n", block(errors))
}

#[track_caller]
fn check_advice(catalog: &str, advice: &str) -> Report {
    check(&project_with_page(catalog, page(advice)))
}

#[test]
fn advice_for_a_range_need_not_list_the_exceptions() {
    check_advice(EXCEPTIONS, "- 4xx: do not retry\n- 5xx: retry").assert_clean();

    let report = check_advice(EXCEPTIONS, "- 4xx: retry\n- 5xx: retry");

    assert_eq!(report.places(), ["retryable-mismatch errors.md:11"]);
    assert_eq!(
        report.only().related[0].location.text,
        "4XX: { retryable: false }"
    );
}

#[test]
fn one_line_for_two_ranges_is_one_finding() {
    let report = check_advice(EXCEPTIONS, "- 429 and 5xx: do not retry");

    assert_eq!(
        report.only().message,
        "429 and 5XX are listed as not retryable, but the catalog says that they are"
    );
}

#[test]
fn a_status_with_advice_of_its_own_is_left_to_that() {
    let report = check_advice(EXCEPTIONS, "- 4xx: do not retry\n- 429: do not retry");

    assert_eq!(report.places(), ["retryable-mismatch errors.md:12"]);
}

#[test]
fn advice_for_one_status_may_follow_all_of_its_errors() {
    check_advice(EXCEPTIONS, "- 409: retry").assert_clean();
    check_advice(EXCEPTIONS, "- 409: do not retry").assert_clean();
}

#[test]
fn without_a_policy_advice_is_wrong_only_if_every_error_contradicts_it() {
    let catalog = EXCEPTIONS
        .edited("4XX: { retryable: false }", "4XX: { retryable: varies }")
        .edited("404 }", "404, retryable: false }");
    check_advice(&catalog, "- 4xx: do not retry").assert_clean();
    check_advice(&catalog, "- 4xx: retry").assert_clean();

    let catalog = catalog.edited("404, retryable: false", "404, retryable: true");

    assert_eq!(
        check_advice(&catalog, "- 4xx: do not retry").rules(),
        ["retryable-mismatch"]
    );
}

#[test]
fn a_status_that_is_not_emitted_must_have_no_errors() {
    check_advice(EXCEPTIONS, "- 410: not emitted").assert_clean();

    let report = check_advice(EXCEPTIONS, "- 429: not emitted");

    assert_eq!(report.places(), ["status-mismatch errors.md:11"]);
    assert_eq!(
        report.only().message,
        "the page says that the API never sends 429, but the catalog has `rate_limited`"
    );
}

#[test]
fn an_error_under_a_heading_with_several_statuses_needs_one_of_them() {
    let page = r"
        # Errors

        ## 404 / 409

        | Code | Meaning |
        |---|---|
        | `not_found` | There is none. |
        | `busy` | It is locked. |
        | `rate_limited` | Too many requests. |
    ";

    let report = check(&project_with_page(EXCEPTIONS, page));

    assert_eq!(
        report.only().message,
        "`rate_limited` is listed with 404 or 409, but the catalog gives it 429"
    );
}
