//! What a page may have beside its errors, or in place of them.

use super::{assert_refused, draft_from, errors_on};
use crate::support::*;

const CODES: &str = "
    ## Error codes

    | Code | Status |
    |---|---|
    | `kiln_unknown` | 404 |
    | `glaze_invalid` | 400 |
";

const STATUSES: &str = "
    ## HTTP statuses

    | Code | Status | Meaning |
    |---|---|---|
    | 400 | Bad Request | The request is wrong |
    | 401 | Unauthorized | The key is wrong |
    | 403 | Forbidden | It is not yours |
";

#[track_caller]
fn assert_adds_no_slug(part: &str) {
    let page = format!("{}\n{}", block(part), block(CODES));
    assert_eq!(
        errors_on(&page),
        ["glaze_invalid 400", "kiln_unknown 404"],
        "{page}"
    );
}

#[test]
fn statuses_are_no_slugs() {
    assert_adds_no_slug(STATUSES);
    assert_refused("errors.md", STATUSES, "found no errors");
}

#[test]
fn categories_are_no_slugs() {
    let types = "
        | Type | Description |
        |---|---|
        | caller_error | The request was wrong |
        | server_error | Something broke |
    ";
    let sample = "```json\n{ \"code\": \"kiln_unknown\", \"type\": \"caller_error\" }\n```\n";
    assert_adds_no_slug(types);
    assert_adds_no_slug(&joined(sample, types));
}

#[test]
fn the_codes_of_single_fields_are_no_slugs() {
    assert_adds_no_slug(
        r#"
        ```json
        { "code": "glaze_invalid", "message": "No.", "details": [{ "code": "too_short" }] }
        ```

        | Code | Meaning |
        |---|---|
        | `too_short` | It is too short |
        | `too_long` | It is too long |
        "#,
    );
    assert_adds_no_slug("## Errors in `details[].code`\n- `too_short`\n- `too_long`");
    assert_adds_no_slug("## Field-level errors\n- `too_short`\n- `too_long`");
}

#[test]
fn fields_classes_and_ranges_are_no_slugs() {
    assert_adds_no_slug("- `error_code`: The slug\n- `error_message`: For people");
    assert_adds_no_slug("| Exception | Status |\n|-|-|\n| `NotFoundError` | 404 |");
    assert_adds_no_slug("| Code | Status |\n|-|-|\n| 4000-4099 | 400 |\n| 41xx | 401 |");
    assert_adds_no_slug("| Code | Status |\n|-|-|\n| 40000 - 40099 | 400 |");
}

#[test]
fn the_numbers_of_rows_are_no_slugs() {
    let page = "
        | ID | Name | Status |
        |---|---|---|
        | 1 | forbidden | 403 |
        | 2 | kiln_unknown | 404 |
    ";
    assert_eq!(errors_on(page), ["forbidden 403", "kiln_unknown 404"]);
}

#[test]
fn headings_that_name_statuses_or_classes_are_no_slugs() {
    assert_adds_no_slug("## Errors\n### NotFound (404)\nGone.\n### BadRequest (400)\nWrong.");
    assert_adds_no_slug("## Errors\n- `AuthError` (401)\n- `NotFoundError` (404)");
}

#[test]
fn another_spelling_in_a_sample_gets_a_remark() {
    let page = joined(CODES, "\n```json\n{ \"code\": \"KILN_UNKNOWN\" }\n```");
    assert_eq!(errors_on(&page), ["glaze_invalid 400", "kiln_unknown 404"]);
    Project::new()
        .with("errors.md", page)
        .run("init --from errors.md")
        .exits(0)
        .stderr_has("this sample has `KILN_UNKNOWN`, which the page lists as `kiln_unknown`");
}

#[test]
fn what_the_page_says_is_not_sent_is_no_slug() {
    assert_adds_no_slug("## Removed codes\n- `old_error`\n- `older_error`");
    assert_adds_no_slug("## Issues\nThese are not errors.\n- `bad_size`\n- `bad_shape`");
}

#[test]
fn a_list_of_errors_beats_a_table_of_something_else() {
    let page = "
        ## Error codes

        `E_SEAT_TAKEN`
        : Someone else has the seat.

        `E_NO_TICKET`
        : The caller has no ticket.

        ## Ways to sign in

        | Type | Description |
        |---|---|
        | `login.password` | With a password |
        | `login.email` | With a link |
    ";
    let errors = slugs_and_statuses(&draft_from("guide.md", page));
    assert_eq!(errors, ["E_NO_TICKET", "E_SEAT_TAKEN"]);
}

#[test]
fn a_heading_over_errors_and_a_list_within_one_are_no_slugs() {
    let page = "
        # auth_errors
        ## bad_key (401)
        The `reason` is one of:
        - `key_expired`: It is old.
        - `key_revoked`: It was withdrawn.
        ## no_key (401)
    ";
    assert_eq!(errors_on(page), ["bad_key 401", "no_key 401"]);
}

#[test]
fn a_header_is_no_slug_in_any_language() {
    let pages = [
        (
            "errors.md",
            "| 错误代码 | 含义 |\n|-|-|\n| LAMP_OFF | 关 |\n| NO_LAMP | 无 |",
        ),
        (
            "errors.csv",
            "Virhe;Selitys\nLAMP_OFF;Pois päältä\nNO_LAMP;Ei ole",
        ),
        ("errors.csv", "virhe_tunnus\nLAMP_OFF\nNO_LAMP"),
        (
            "errors.html",
            "<table><tr><td>Virhe<tr><td>LAMP_OFF<tr><td>NO_LAMP",
        ),
    ];
    for (name, page) in pages {
        let errors = slugs_and_statuses(&draft_from(name, page));
        assert_eq!(errors, ["LAMP_OFF", "NO_LAMP"], "{page}");
    }
}

#[test]
fn other_data_has_no_slugs() {
    let package = r#"{ "name": "shop", "scripts": { "build-all": "make", "test_one": "x" } }"#;
    assert_refused("package.json", package, "found no errors");
    assert_refused(
        "people.csv",
        "id,name\n1001,ann_b\n1002,bo_c",
        "found no errors",
    );
}

#[test]
fn a_page_whose_slugs_are_mostly_in_code_is_refused() {
    let page = r#"
        ```json
        { "code": "BAD_KEY", "message": "No." }
        ```
        ```ts
        type Code = "BAD_KEY" | "NO_KEY" | "NO_USER" | "NO_TEAM" | "TOO_LATE" | "TOO_BIG";
        ```
    "#;
    assert_refused(
        "errors.md",
        page,
        "it names 5 more in other ways, such as `NO_KEY`",
    );
}

#[test]
fn a_slug_that_is_only_in_prose_gets_a_remark() {
    let page = joined(CODES, "\nAnything else is an `internal_error`.");
    Project::new()
        .with("errors.md", page)
        .run("init --from errors.md")
        .exits(0)
        .stderr_has("`internal_error` is in no table or list of errors");
}

#[test]
fn an_error_with_a_success_status_is_left_out_with_a_remark() {
    let page = format!("{}| `shelf_full` | 200 |\n", block(CODES));
    Project::new()
        .with("errors.md", page)
        .run("init --from errors.md")
        .exits(0)
        .stderr_has("errors.md:7: `shelf_full` was left out: its status is a success")
        .stderr_has("2 slugs");
}

#[test]
fn a_phrase_with_a_hyphen_is_no_slug_among_slugs_with_underscores() {
    let page = format!(
        "{}| `a_bad` | 400 |\n| `b_bad` | 400 |\n| `c_bad` | 400 |\n\n\
         ### 401 — re-authenticate, once\n### 400 `a_bad` — mend it\n",
        block(CODES)
    );
    let errors = errors_on(&page);
    assert_eq!(errors.len(), 5, "{errors:?}");
}

#[test]
fn statuses_with_their_names_are_no_slugs_among_numeric_codes() {
    let page = "
        | Error code | Meaning |
        |---|---|
        | 404 | Not Found -- No such kiln |
        | 50001 | The name is missing |
        | 50002 | The name is taken |
    ";
    let errors = &draft_from("errors.md", page)["errors"];
    let slugs: Vec<&String> = errors.as_object().unwrap().keys().collect();
    assert_eq!(slugs, ["50001", "50002"]);
}
