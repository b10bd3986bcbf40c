//! `retry-policy-conflict`: an error that departs from its status must say why.

use super::{catalog, check_catalog};
use crate::support::*;

const RULE: &str = "retry-policy-conflict";

#[test]
fn a_departure_in_either_direction_is_an_error_at_the_flag() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          5XX: { retryable: true }
        errors:
          locked:
            status: 423
            retryable: true # planted: retry-policy-conflict
          too_slow:
            status: 504
            retryable: false # planted: retry-policy-conflict
    ";
    let project = Project::new().with("errors.yaml", catalog(keys));

    let report = project
        .run("check errors.yaml --format json")
        .exits(1)
        .report();

    assert_eq!(report.places(), project.planted());
    assert_eq!(report.slugs_of(RULE), ["locked", "too_slow"]);
}

#[test]
fn a_reason_or_varies_allows_a_departure() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          409: { retryable: varies }
        errors:
          locked:
            status: 423
            retryable: true
            retry_reason: The lock expires.
          in_progress: { status: 409, retryable: true }
          duplicate: { status: 409, retryable: false }
    ";
    let allowed = catalog(keys);
    check_catalog(&allowed).assert_clean();

    let without_reason = allowed.edited("retry_reason", "description");
    assert_eq!(check_catalog(&without_reason).slugs_of(RULE), ["locked"]);

    let without_varies = allowed.edited("varies", "false");
    assert_eq!(
        check_catalog(&without_varies).slugs_of(RULE),
        ["in_progress"]
    );
}

#[test]
fn an_error_that_agrees_or_has_no_policy_to_depart_from_needs_no_reason() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
        errors:
          inherits: { status: 404 }
          repeats: { status: 404, retryable: false }
          repeats_in_other_words: { status: 404, retryable: no }
          has_no_policy: { status: 503, retryable: true }
    ";
    check_catalog(&catalog(keys)).assert_clean();
}

#[test]
fn only_the_narrowest_entry_counts_and_it_is_cited() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          420-429: { retryable: true }
        errors:
          agrees_with_the_range: { status: 429, retryable: true }
          agrees_with_the_class: { status: 429, retryable: false }
    ";

    let report = check_catalog(&catalog(keys));

    let finding = report.only_of(RULE);
    assert_eq!(finding.slug(), "agrees_with_the_class");
    let cited = &finding.related[0].location.text;
    assert_eq!(cited, "420-429: { retryable: true }");
}

#[test]
fn departing_from_any_of_several_statuses_is_one_finding() {
    for (statuses, departs_from) in [
        ("[424, 502]", "424"),
        ("[502, 424]", "424"),
        ("[404, 410]", "404"),
    ] {
        let keys = format!(
            r"
            statuses:
              4XX: {{ retryable: false }}
              5XX: {{ retryable: true }}
            errors:
              upstream_failed:
                status: {statuses}
                retryable: true
            "
        );

        let report = check_catalog(&catalog(&keys));

        assert_contains(&report.only_of(RULE).message, departs_from);
    }
}
