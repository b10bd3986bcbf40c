//! The ways in which a page may list its errors.

use super::{draft_from, errors_on};
use crate::support::*;

#[test]
fn slugs_may_stand_only_in_samples() {
    let page = r#"
        ## Format
        ```json
        { "error": { "code": "ERROR_CODE", "message": "…" } }
        ```
        ## 401 Unauthorized
        ```json
        { "error": { "code": "KEY_REJECTED", "message": "Check the key." } }
        ```
        ## An unknown parcel
        **Status:** 404
        ```json
        { "error": { "code": "PARCEL_UNKNOWN" "message": "A comma is missing.", ... } }
        ```
        ## Too fast
        ```http
        HTTP/1.1 429 Too Many Requests

        { "code": "SLOW_DOWN" }
        ```
    "#;
    assert_eq!(
        errors_on(page),
        ["KEY_REJECTED 401", "PARCEL_UNKNOWN 404", "SLOW_DOWN 429"]
    );
}

#[test]
fn an_index_and_a_table_of_details_are_merged() {
    let page = "
        | Code | Area |
        |---|---|
        | `LOAN_OVERDUE` | Loans |
        | `BOOK_UNKNOWN` | Books |

        ## Details

        | Code | HTTP status |
        |---|---|
        | `LOAN_OVERDUE` | 409 |
        | `BOOK_UNKNOWN` | 404 |
    ";
    let project = Project::new().with("errors.md", page);

    project
        .run("init --from errors.md")
        .exits(0)
        .stderr_lacks("errors.md:");

    let catalog = yaml(project.read("errors.yaml"));
    assert_eq!(
        slugs_and_statuses(&catalog),
        ["BOOK_UNKNOWN 404", "LOAN_OVERDUE 409"]
    );
}

#[test]
fn a_status_may_stand_in_the_slugs_cell() {
    let page = "
        | Error | Retry? |
        |---|---|
        | `ferry_full` (409) | No |
        | `no_key` / `bad_key` (401/403) | No |
    ";
    assert_eq!(
        errors_on(page),
        ["bad_key 403", "ferry_full 409", "no_key 401"]
    );
}

#[test]
fn a_status_may_be_written_once_for_several_rows() {
    let page = "
        | Status | Code |
        |---|---|
        | 404 | no_user |
        |     | no_team |
        | 409 | name_taken |
    ";
    assert_eq!(
        errors_on(page),
        ["name_taken 409", "no_team 404", "no_user 404"]
    );
}

#[test]
fn the_sample_tells_that_the_number_is_the_slug() {
    let table = "
        | Identifier | Code | HTTP status |
        |---|---|---|
        | ErrSuccess | 70000 | 200 |
        | ErrHiveUnknown | 70011 | 404 |
        | ErrHiveClosed | 70012 | 409 |
    ";
    let sample = "```json\n{ \"code\": 70012, \"message\": \"Closed.\" }\n```\n";

    assert_eq!(
        errors_on(&joined(sample, table)),
        ["70011 404", "70012 409"]
    );
    let success = "```json\n{ \"code\": 200, \"message\": \"Done.\" }\n```\n";
    assert_eq!(
        errors_on(&joined(success, table)),
        ["70011 404", "70012 409"]
    );
    assert_eq!(
        errors_on(table),
        ["ErrHiveClosed 409", "ErrHiveUnknown 404"]
    );
}

#[test]
fn the_spec_tells_which_column_is_the_slug() {
    let page = "
        | Code | Name | Status |
        |---|---|---|
        | E001 | not_found | 404 |
        | E002 | too_late | 410 |
    ";
    let spec = Spec::returning("404", Response::naming("not_found"));
    let project = Project::of_spec(spec).with("errors.md", page);

    let with_spec = draft(&project, "openapi.yaml --from errors.md");

    assert_eq!(
        slugs_and_statuses(&with_spec),
        ["not_found 404", "too_late 410"]
    );
    assert_eq!(errors_on(page), ["E001 404", "E002 410"]);
}

#[test]
fn among_numeric_codes_one_that_looks_like_a_status_is_a_code() {
    let page = "
        | Status | Errno |
        |---|---|
        | 400 | 107 |
        | 409 | 122 |
        | 500 | -301 |
        | 503 | 201 |
    ";
    assert_eq!(
        errors_on(page),
        ["-301 500", "107 400", "122 409", "201 503"]
    );
}

#[test]
fn a_slug_may_be_named_like_a_field_of_its_own_sample() {
    let page = r#"
        ### `missing_trays` (400)
        ```json
        { "error": "missing_trays", "message": "Send them all.", "missing_trays": ["a"] }
        ```
        ### `door_open` (409)
        The door is open.
    "#;
    assert_eq!(errors_on(page), ["door_open 409", "missing_trays 400"]);
}

#[test]
fn a_section_may_give_its_slug_under_a_label() {
    let page = "
        ### The key is wrong
        - **Code:** `bad_key`
        - **Status:** 401

        ### It is too late
        | Status | 410 |
        |---|---|
        | Error code | `too_late` |
    ";
    let catalog = draft_from("errors.md", page);

    assert_eq!(
        slugs_and_statuses(&catalog),
        ["bad_key 401", "too_late 410"]
    );
    assert_eq!(catalog["errors"]["bad_key"]["title"], "The key is wrong");
}

#[test]
fn a_section_may_start_with_its_status() {
    let page = "
        ### bad_key
        `401` · The key is wrong.
        ### too_late
        **HTTP 410**: It is too late. Unlike a 404, this is final.
    ";
    assert_eq!(errors_on(page), ["bad_key 401", "too_late 410"]);
}

#[test]
fn a_slug_that_looks_like_a_columns_name_is_no_header() {
    let page = "
        | Code | Description |
        |---|---|
        | INVALID_CODE | Wrong code |
        | Code | Description |
        | BAD_STATUS | Error message |
        | ERROR | Something broke |
    ";
    assert_eq!(errors_on(page), ["BAD_STATUS", "ERROR", "INVALID_CODE"]);
}

#[test]
fn one_sentence_may_run_through_all_the_slugs() {
    let page = "The `code` is one of `bad_key`, `not_found` and `too_late`.";
    assert_eq!(errors_on(page), ["bad_key", "not_found", "too_late"]);
}

#[test]
fn a_heading_may_be_the_relative_type_of_a_problem() {
    let page = "
        ### /errors/bad-key (401)
        ### /errors/too-late (410)
        ### /orders/not-found
    ";
    let catalog = draft_from("errors.md", page);

    assert_eq!(
        slugs_and_statuses(&catalog),
        ["bad-key 401", "too-late 410"]
    );
    assert_eq!(catalog["envelope"]["slug_format"], "/errors/{slug}");
}

#[test]
fn errors_that_are_sent_with_200_are_kept_without_a_status() {
    let page = "
        | Code | Status |
        |---|---|
        | OK | 200 |
        | bad_key | 200 |
        | no_user | 200 |
        | too_late | 200 |
    ";
    assert_eq!(errors_on(page), ["bad_key", "no_user", "too_late"]);
}

#[test]
fn a_sample_may_name_an_error_that_is_spelled_unlike_the_listed_ones() {
    let page = r#"
        | Code | Status |
        |---|---|
        | BAD_KEY | 401 |
        | TOO_LATE | 410 |

        ```json
        { "code": "invalid_grant", "status": 400 }
        ```
    "#;
    assert_eq!(
        errors_on(page),
        ["BAD_KEY 401", "TOO_LATE 410", "invalid_grant 400"]
    );
}

#[test]
fn a_table_of_statuses_may_give_those_of_the_slugs_that_it_names() {
    let page = "
        | Status | Meaning |
        |---|---|
        | 401 | The key is wrong, see `bad_key` |
        | 410 | It is gone, with `code=too_late` |

        ## Error codes
        - `bad_key`: The key is wrong.
        - `too_late`: It is too late.
    ";
    assert_eq!(errors_on(page), ["bad_key 401", "too_late 410"]);
}

#[test]
fn a_sentence_may_add_errors_to_a_table() {
    let page = "
        | Code | Status |
        |---|---|
        | `BAD_KEY` | 401 |

        A sale may also return: `NO_STOCK`, `NO_PRICE`, `TOO_LATE`.

        A refund fails with `409 NOT_PAID` / `NOT_SETTLED`.

        The log has `DISK_FULL`, `BAD_BLOCK` and `NO_MEMORY`.
    ";
    let expected = "BAD_KEY 401, NOT_PAID 409, NOT_SETTLED 409, NO_PRICE, NO_STOCK, TOO_LATE";
    assert_eq!(errors_on(page).join(", "), expected);
}

#[test]
fn numbers_may_be_listed_under_their_statuses() {
    let page = "
        - 400 - **Bad request** - See the number.
          - errno 101 - A key is missing
          - errno 108 - The route is invalid
        - 503 - **Unavailable**
          - errno 201 - Try later
    ";
    assert_eq!(errors_on(page), ["101 400", "108 400", "201 503"]);
}

#[test]
fn a_table_may_have_all_its_rows_in_its_head() {
    let page =
        "<table><thead><tr><th>Error code</th></tr><tr><td>SE01</td></tr><tr><td>SE02</td></tr>";
    assert_eq!(errors_on(page), ["SE01", "SE02"]);
}

#[test]
fn a_labelled_run_of_codes_has_the_status_of_its_section() {
    let page = "
        ## 401 Unauthorized

        **Common codes:** `key_missing`, `key_revoked`

        ## 409 Conflict

        **Common codes:** `name_taken`
    ";
    assert_eq!(
        errors_on(page),
        ["key_missing 401", "key_revoked 401", "name_taken 409"]
    );
}

#[test]
fn a_sample_has_the_status_of_the_sentence_that_leads_to_it() {
    let page = r#"
        # Errors

        While the kiln cools, the API returns HTTP **503**:

        ```json
        { "code": "kiln_unavailable", "message": "Wait." }
        ```
    "#;
    assert_eq!(errors_on(page), ["kiln_unavailable 503"]);

    let with_name = page.replace(
        "returns HTTP **503**:",
        "sends a `503 Service Unavailable`.",
    );
    assert_eq!(errors_on(&with_name), ["kiln_unavailable 503"]);

    let with_two = page.replace("HTTP **503**", "HTTP 503, or else HTTP 409");
    assert_eq!(
        draft_from("errors.md", &with_two)["errors"],
        yaml("kiln_unavailable: {}")
    );
}

#[test]
fn an_item_that_is_spelled_unlike_the_others_is_an_error_too() {
    let page = "
        # Errors

        - `KilnNotFound`: No such kiln
        - `KilnLocked`: It is firing
        - `EGLAZE`: Could not mix the glaze
        - `ShelfFull`: No room
        - `ClayTooWet`: Let it dry
        - `ConeInvalid`: No such cone
    ";
    let errors = errors_on(page);
    assert_eq!(errors.len(), 6, "{errors:?}");
    assert_contains(&errors.join(" "), "EGLAZE");
}

#[test]
fn an_item_that_runs_on_is_a_slug_if_the_items_before_it_are() {
    let page = "
        # Error types

        - `kiln_not_found` there is no such kiln
        - `glaze_invalid` the glaze would run
        - `cold_kiln` it was never lit
    ";
    assert_contains(&errors_on(page).join(" "), "cold_kiln");
}

#[test]
fn a_sample_takes_no_status_from_the_section_before_its_own() {
    let page = r#"
        # Errors

        ## 503 Service Unavailable

        Come back later.

        ## Details

        ```json
        { "code": "glaze_invalid", "message": "No." }
        ```
    "#;
    assert_eq!(
        draft_from("errors.md", page)["errors"],
        yaml("glaze_invalid: {}")
    );
}

#[test]
fn a_heading_may_have_a_sentence_after_its_status() {
    let page = r#"
        #### 409: The kiln is firing, and cannot be opened.

        ```json
        { "code": "KILN_LOCKED", "message": "Wait." }
        ```
    "#;
    assert_eq!(errors_on(page), ["KILN_LOCKED 409"]);
}
