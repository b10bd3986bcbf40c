//! The formats that an error page may have.

use super::{assert_lists_both_errors, assert_refused, draft_from};
use crate::support::*;

#[test]
fn markdown_may_have_the_errors_in_a_table() {
    let page = r"
        | Code | HTTP |
        |--|--|
        | `bad_key` | 401 Unauthorized |
        | [busy](#busy) | 502 / 503 |

        | Header | Meaning |
        |--|--|
        | `Retry-After` | Wait |
    ";
    assert_lists_both_errors("page.md", page);
}

#[test]
fn markdown_may_have_the_errors_in_lists() {
    let by_status = r"
        ## 401 Unauthorized
        - `bad_key`: The key is wrong.
        ## Gateway errors (502, 503)
        - `busy` — Try later.
        ## Fields
        - `request_id`: Quote it.
    ";
    let among_other_topics = r"
        ## Errors
        - `bad_key` (401): No.
        - `busy` (502, 503): Wait.
        ## Webhooks
        | Type | Meaning |
        |-|-|
        | `invoice.paid` | Paid |
    ";
    assert_lists_both_errors("page.md", by_status);
    assert_lists_both_errors("page.md", among_other_topics);
}

#[test]
fn markdown_may_have_a_section_for_each_error() {
    let page = r"
        # Errors
        ## `bad_key`
        **Status:** 401

        - `key_hint`: an extra field
        ### Cause
        Wrong.
        ## busy
        | Status | 502, 503 |
        |--|--|
        ## Support
    ";
    assert_lists_both_errors("page.md", page);
}

#[test]
fn text_that_was_copied_from_a_web_page_may_have_tables() {
    let with_spaces = r"
        API

        401 — Unauthorized

        Code Meaning
        bad_key The key is wrong.

        502 / 503

        Code Meaning
        busy Try later.
    ";
    let with_tabs = "
        Status\tError code\tDescription
        401\tbad_key\tThe key is wrong.
        502, 503\tbusy\tTry later.
    ";
    assert_lists_both_errors("page.txt", with_spaces);
    assert_lists_both_errors("page.txt", with_tabs);
}

#[test]
fn text_that_was_copied_from_a_web_page_may_have_sections() {
    let status_beside_the_slug = r"
        bad_key (401)
        The key is wrong.

        busy (502, 503)
        Try later.

        python
        import x
    ";
    let status_below_the_text = r"
        bad_key
        The key is wrong.
        401 Unauthorized
        busy
        Try later.
        HTTP status 502 / 503
    ";
    assert_lists_both_errors("page.txt", status_beside_the_slug);
    assert_lists_both_errors("page.txt", status_below_the_text);
}

#[test]
fn a_sheet_may_have_a_title_and_a_total_or_no_header_at_all() {
    let csv = r#"
        Our errors;;
        ;;
        ERROR CODE;Http Status;Notes
        bad_key;401.0;"a; b"
        ;;
        busy;502/503;
        Total;903;
    "#;
    let tsv = "
        bad_key\t401
        busy\t502, 503
    ";
    assert_lists_both_errors("sheet.csv", csv);
    assert_lists_both_errors("sheet.tsv", tsv);
}

#[test]
fn data_may_be_a_list_or_a_map() {
    let list = r#"
        {
          "version": 1,
          "errors": [
            { "code": "bad_key", "httpStatus": 401 },
            { "code": "busy", "httpStatus": [502, 503] }
          ]
        }
    "#;
    let by_number = r"
        1001: { name: bad_key, http_code: 401 }
        1002: { name: busy, http_code: [502, 503] }
    ";
    let only_statuses = r"
        bad_key: 401
        busy: [502, 503]
    ";
    let by_slug = r"
        bad_key: { status: 401, message: No. }
        busy: { status: [502, 503] }
    ";
    assert_lists_both_errors("data.json", list);
    for map in [by_number, only_statuses, by_slug] {
        assert_lists_both_errors("data.yaml", map);
    }
}

#[test]
fn texts_retry_answers_and_the_sample_body_are_kept() {
    let page = r#"
        ```json
        { "error": { "type": "urn:e:gone", "text": "x" } }
        ```

        |Slug|Status|Retry?|Title|Cause|Fix|
        |-|-|-|-|-|-|
        |gone|409|Do not retry|Gone: yes|It went.|Stop.|
        |busy|409|Yes||||
    "#;
    let gone = r"
        status: 409
        retryable: false
        title: 'Gone: yes'
        cause: It went.
        fix: Stop.
    ";

    let catalog = draft_from("page.md", page);

    assert_eq!(catalog["errors"]["gone"], yaml(gone));
    assert_eq!(catalog["statuses"]["409"]["retryable"], "varies");
    assert_eq!(catalog["envelope"]["slug"], "error.type");
    assert_eq!(catalog["envelope"]["slug_format"], "urn:e:{slug}");
}

#[test]
fn one_unusual_retry_answer_stays_with_its_error() {
    let sheet = r"
        code,status,retryable,SOAP prefix
        bad_date,400,Yes,Client
    ";

    let catalog = draft_from("sheet.csv", sheet);

    assert_eq!(
        catalog["errors"]["bad_date"],
        yaml("{ status: 400, retryable: true }")
    );
    assert_eq!(catalog["statuses"]["400"]["retryable"], "varies");
}

#[test]
fn a_sheet_in_another_encoding_keeps_its_accents() {
    let sheet = "slug,status,title\r\nbad_key,401,Clé refusée\r\n";
    for saved in [windows_1252(sheet), utf16(sheet)] {
        let project = Project::new();
        project.write_bytes("sheet.CSV", saved);

        let catalog = draft(&project, "--from sheet.CSV");

        assert_eq!(catalog["errors"]["bad_key"]["title"], "Clé refusée");
    }
}

#[test]
fn a_guessed_encoding_is_mentioned() {
    let project = Project::new();
    project.write_bytes("sheet.csv", b"code,title\nbad_key,\xcd\xe5\xec\xee\n");

    project
        .run("init --from sheet.csv")
        .exits(0)
        .stderr_has("was read as Windows-1252");
}

#[test]
fn rows_that_cannot_be_placed_and_repeats_are_reported() {
    let sheet = r"
        code,status
        bad_key,401
        ,404
        bad_key,403
        odd_one,soon
    ";
    let project = Project::new().with("sheet.csv", sheet);

    project
        .run("init --from sheet.csv")
        .exits(0)
        .stderr_has("sheet.csv:3: this row was left out")
        .stderr_has("sheet.csv:4: `bad_key` is listed with different statuses")
        .stderr_has("sheet.csv:5: `soon` is not an error status");

    let catalog = yaml(project.read("errors.yaml"));
    assert_eq!(
        slugs_and_statuses(&catalog),
        ["bad_key [401,403]", "odd_one"]
    );
}

#[test]
fn a_page_without_errors_exits_2() {
    Project::new()
        .with("page.md", "Nothing here.")
        .run("init --from page.md --output -")
        .exits(2)
        .stderr_has("found no errors in page.md");
}

#[test]
fn specs_fill_in_what_the_page_lacks() {
    let spec = Spec::returning("404", Response::naming("not_found"))
        .response("409", Response::naming("conflict"));
    let sheet = r"
        code,title
        not_found,Missing
    ";
    let project = Project::of_spec(spec).with("sheet.csv", sheet);

    let catalog = draft(&project, "openapi.yaml --from sheet.csv");

    assert_eq!(
        slugs_and_statuses(&catalog),
        ["conflict 409", "not_found 404"]
    );
    assert_eq!(catalog["errors"]["not_found"]["title"], "Missing");
}

#[test]
fn html_may_have_tables_or_sections_and_its_styles_say_nothing() {
    let table = "
        <!doctype html><style>td { padding-left: 4px; text-align: left; }</style>
        <table><tr><th>Code<th>Status
        <tr><td>bad_key<td>401
        <tr><td><a href=#busy>busy</a><td>502, 503</table>
    ";
    let sections = "
        <h1>Errors</h1>
        <details><summary><code>bad_key</code></summary><p>HTTP status: 401</details>
        <dl><dt>busy<dd><b>Status:</b> 502 or 503</dl>
    ";
    for page in [table, sections] {
        assert_lists_both_errors("page.html", page);
        assert_lists_both_errors("page.md", page);
    }
}

#[test]
fn mdx_may_have_a_component_for_each_error() {
    let page = r#"
        import { Note } from "./note"

        <AccordionGroup>
          <Accordion title="401 — bad_key" icon="key">
            The key is wrong.
          </Accordion>
        </AccordionGroup>

        <ApiError
          code="busy"
          status={[502, 503]}
        />
    "#;
    assert_lists_both_errors("page.mdx", page);
}

#[test]
fn restructured_text_may_have_tables_or_sections() {
    let table = "
        ===========  ========
        Code         Status
        ===========  ========
        ``bad_key``  401
        ``busy``     502, 503
        ===========  ========
    ";
    let sections = "
        bad_key
        -------

        :status: 401

        busy
        ----

        :status: 502, 503
    ";
    assert_lists_both_errors("page.rst", table);
    assert_lists_both_errors("page.rst", sections);
}

#[test]
fn asciidoc_may_have_a_table() {
    let page = "
        |===
        |Status |Code

        |401
        |`bad_key`

        |502, 503
        |`busy`
        |===
    ";
    assert_lists_both_errors("page.adoc", page);
}

#[test]
fn toml_may_have_a_table_for_each_error() {
    let by_slug = r#"
        [bad_key]
        status = 401
        error = "No."
        [busy]
        status = [502, 503]
    "#;
    let list = r#"
        name = "shop"
        [[error]]
        Name = "bad_key"
        StatusHTTP = 401
        [[error]]
        Name = "busy"
        StatusHTTP = [502, 503]
    "#;
    assert_lists_both_errors("data.toml", by_slug);
    assert_lists_both_errors("data.toml", list);
}

#[test]
fn what_is_no_page_is_refused_with_the_cause() {
    assert_refused("errors.py", "# Errors\nbad_key: 401", "it is source code");
    assert_refused("errors.toml", "[a]\nb = ", "it is not valid TOML");
    assert_refused("errors.xlsx", "PK\u{3}\u{4}", "it is not a text file");
    assert_refused("api.yaml", "openapi: 3.1.0", "it is an OpenAPI spec");
}

#[test]
fn rows_that_a_style_sheet_lays_out_are_read() {
    let page = "
        <h1>Errors</h1>
        <div><span>Code</span><span>HTTP</span><span>Meaning</span></div>
        <div><span>key.invalid</span><span>401</span><span>The key is wrong</span></div>
        <div><span>kiln.busy</span><span>503</span><span>Come back later</span></div>
    ";
    let errors = slugs_and_statuses(&draft_from("errors.html", page));
    assert_eq!(errors, ["key.invalid 401", "kiln.busy 503"]);
}
