use super::{ListedCode, codes_in_error_sections, listed_codes};

fn shown(codes: Vec<ListedCode>) -> String {
    let mut words = Vec::new();
    for listed in codes {
        words.push(listed.code);
        words.extend(listed.statuses.iter().map(|status| format!("({status})")));
    }
    words.join(" ")
}

fn codes(description: &str) -> String {
    shown(listed_codes(description))
}

#[test]
fn a_table_gives_its_codes_and_their_own_statuses() {
    let table = "It failed.\n| HTTP | Type | Code |\n|---|---|---|\n| 400 | in_put | `hot` |\n| 409 | in_put | busy |";
    assert_eq!(codes(table), "hot (400) busy (409)");
    assert_eq!(codes("Code | Meaning\n--|--\n4001 | Too hot"), "4001");
}

#[test]
fn tables_of_statuses_and_of_fields_give_nothing() {
    assert_eq!(
        codes("| Code | Meaning |\n|-|-|\n| 200 | OK |\n| 404 | Gone |"),
        ""
    );
    assert_eq!(codes("| Field | Rule |\n|-|-|\n| user_id | A UUID |"), "");
    assert_eq!(codes("Send either glaze_id | clay_id."), "");
}

#[test]
fn a_list_item_may_be_written_in_many_ways() {
    let list = "- `hot`: Lower it.\n- too_cold - Raise it.\n* **NO_KILN** (404): Gone.\n1. 409 kiln_busy\n- 423: door_shut\n- locked";
    assert_eq!(
        codes(list),
        "hot too_cold NO_KILN (404) kiln_busy (409) door_shut (423) locked"
    );
}

#[test]
fn a_code_may_be_followed_by_its_condition_or_by_a_list_of_causes() {
    assert_eq!(
        codes("* `too_hot` when it glows.\n* `too_wet` if it steams."),
        "too_hot too_wet"
    );
    assert_eq!(
        codes("* `too_hot`: When:\n    * It glows.\n    * It melts the shelf."),
        "too_hot"
    );
}

#[test]
fn a_short_number_is_a_code_only_where_codes_are_announced() {
    assert_eq!(codes("Codes:\n - 2 - Too hot\n - 3 - Too cold"), "2 3");
    assert_eq!(codes("Steps:\n - 2 - Heat it\n - 3 - Cool it"), "");
    assert_eq!(codes("* [-8002] Too hot"), "-8002");
    assert_eq!(
        codes("* No such kiln.\n* It is off.\n* Error code 51: It is full."),
        "51"
    );
}

#[test]
fn prose_and_lists_of_other_things_give_nothing() {
    assert_eq!(codes("Returns `too_hot` if the kiln is too hot."), "");
    assert_eq!(
        codes("Reasons:\n- `kiln_id` is not a UUID.\n- The door is open."),
        ""
    );
    assert_eq!(
        codes("These fields are wrong:\n- `kiln_id`: not a UUID"),
        ""
    );
    assert_eq!(
        codes("- 400: Bad Request\n- 404 - Not Found\n- Note: try again"),
        ""
    );
}

#[test]
fn lists_of_wrong_fields_and_of_states_give_nothing() {
    assert_eq!(
        codes("Validation failed:\n- `email`: must be valid\n- `first_name`: is required"),
        ""
    );
    assert_eq!(
        codes("It is in one of these states:\n- `shipped`\n- `cancelled`"),
        ""
    );
}

#[test]
fn a_heading_may_be_underlined() {
    let text = "Errors\n------\nThey are few.\n\n| Code | When |\n|-|-|\n| kiln_busy | Firing |";
    assert_eq!(shown(codes_in_error_sections(text)), "kiln_busy");
}

#[test]
fn html_is_read_like_markdown() {
    assert_eq!(
        codes("No.<ul><li><code>hot</code>: Lower it</li> <li>too_cold</li></ul>"),
        "hot too_cold"
    );
    let table = "<table>\n<tr><th>Code</th><th>Why</th></tr>\n<tr>\n<td><p>hot</p></td>\n<td>a<br>b</td></tr></table>";
    assert_eq!(codes(table), "hot");
}

#[test]
fn of_a_long_text_only_the_sections_about_errors_are_read() {
    let text = "# Events\n| Name | When |\n|-|-|\n| kiln_lit | Always |\n\n# Errors\n- `request_id`: An id\n\n\
                ## 409 Conflict\n| Code | When |\n|-|-|\n| kiln_busy | Firing |\n\n# Limits\n- `rate_limit`: 10";
    assert_eq!(shown(codes_in_error_sections(text)), "kiln_busy (409)");
}
