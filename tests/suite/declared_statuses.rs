//! `default` and ranges do not answer for a status that the operation declares itself.

use crate::support::*;

fn catalog() -> String {
    let busy = r"
        busy:
          status: 409
          retryable: true
          retry_reason: It passes.
          fields: { etag: string }
          headers: [ETag]
    ";
    catalog_with_errors(busy)
}

fn fallbacks() -> [Response; 3] {
    [
        Response::naming("not_found, busy"),
        Response::open().with("x-error-slugs: [not_found, busy]"),
        Response::open().example("{ code: busy, message: Wait }"),
    ]
}

#[test]
fn a_fallback_needs_nothing_for_a_declared_status() {
    for status in ["default", "4XX"] {
        for fallback in fallbacks() {
            let spec = Spec::returning("409", Response::naming("conflict"))
                .response(status, fallback.with("x-retryable: false"));

            Project::of(catalog(), spec).check().assert_clean();
        }
    }
}

#[test]
fn a_fallback_needs_the_extras_of_a_status_that_it_answers() {
    for fallback in fallbacks() {
        let report = Project::of(catalog(), Spec::returning("default", fallback)).check();

        report.only_of("header-missing");
        report.only_of("extra-field-missing");
    }
}
