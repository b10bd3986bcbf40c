//! Slugs in the tables and lists of descriptions.

use crate::support::*;

const CATALOG_OF_KILNS: &str = r"
    errlint: 1
    envelope: { slug: code }
    slugs_in_descriptions: true
    statuses: { 4XX: { retryable: false } }
    errors:
      too_hot: { status: 400 }
      no_kiln: { status: 404 }
";

/// The description's first line is line 9.
fn spec_describing(status: &str, description: &str) -> String {
    let head = format!(
        r#"
        openapi: 3.1.0
        info: {{ title: Kilns, version: "1" }}
        paths:
          /kilns:
            get:
              responses:
                "{status}":
                  description: |
        "#
    );
    let body = "content: { application/json: { schema: { $ref: '#/components/schemas/Error' } } }";
    let schema = "components: { schemas: { Error: { required: [code], properties: { code: { type: string } } } } }";
    format!(
        "{}{}{}{schema}\n",
        block(head),
        indented(12, description),
        indented(10, body)
    )
}

fn findings(catalog: &str, spec: &str) -> Vec<String> {
    Project::of(catalog, spec)
        .report("check openapi.yaml")
        .places()
}

#[test]
fn a_row_is_checked_against_the_catalog_and_reported_at_its_line() {
    let description = r"
        Never no_kiln, or so we thought.
        | Code | Meaning |
        |---|---|
        | too_hot | Lower the heat. |
        | no_kiln | Check the id. |
        | too_wet | Dry it. |
    ";
    let spec = spec_describing("400", description);

    assert_eq!(
        findings(CATALOG_OF_KILNS, &spec),
        [
            "status-mismatch openapi.yaml:13",
            "slug-unknown openapi.yaml:14"
        ]
    );
    let without_the_key = CATALOG_OF_KILNS.edited("slugs_in_descriptions: true", "");
    assert_eq!(findings(&without_the_key, &spec), [""; 0]);
}

#[test]
fn a_rows_own_status_beats_the_responses() {
    let spec = spec_describing(
        "4XX",
        "- `too_hot` (400): Lower the heat.\n- `no_kiln` (409): Check the id.",
    );

    assert_eq!(
        findings(CATALOG_OF_KILNS, &spec),
        ["status-mismatch openapi.yaml:10"]
    );
}

#[test]
fn prose_names_no_slug() {
    let spec = spec_describing("400", "It is `too_wet` if the clay is wet.");

    assert_eq!(findings(CATALOG_OF_KILNS, &spec), [""; 0]);
}

#[test]
fn a_description_beside_a_reference_is_read() {
    let spec = Spec::returning(
        "400",
        "$ref: '#/components/responses/Failed'\ndescription: \"No.\\n- too_wet: Dry it.\"",
    )
    .response("404", "$ref: '#/components/responses/Failed'")
    .with(under(
        "components",
        under("responses", under("Failed", Response::open())),
    ));

    assert_eq!(
        Project::of(CATALOG_OF_KILNS, spec)
            .report("check openapi.yaml")
            .uses(),
        ["slug-unknown GET /pets 400"]
    );
}

#[test]
fn init_drafts_the_rows_and_sets_the_key() {
    let project = Project::new().with(
        "openapi.yaml",
        spec_describing("400", "- too_hot: Lower it.\n- no_kiln (404): Gone."),
    );

    let drafted = draft(&project, "");

    assert_eq!(drafted["slugs_in_descriptions"], true);
    assert_eq!(slugs_and_statuses(&drafted), ["no_kiln 404", "too_hot 400"]);
}

#[test]
fn init_reads_the_tables_of_the_api_and_of_the_slug_field() {
    let spec = spec_describing("400", "It failed.")
        .edited(
            "title: Kilns",
            r##"title: Kilns, description: "# Errors\n| HTTP | Code |\n|-|-|\n| 404 | no_kiln |""##,
        )
        .edited(
            "type: string",
            r#"type: string, description: "One of:\n- `too_hot`\n- `too_cold`""#,
        );

    let drafted = draft(&Project::new().with("openapi.yaml", spec), "");

    assert_eq!(drafted.get("slugs_in_descriptions"), None);
    assert_eq!(
        slugs_and_statuses(&drafted),
        ["no_kiln 404", "too_cold", "too_hot"]
    );
}
