//! What `init`, and `check` without a catalog, take for the envelope and its slug.

use serde_json::{Value, json};

use crate::support::*;

const CODE_AND_MESSAGE: &str = r"
    required: [code, message]
    properties: { code: { type: string }, message: { type: string } }
";
const ONLY_MESSAGE: &str = r"
    required: [message]
    properties: { message: { type: string } }
";
const FASTAPI_422: &str = r"
    properties:
      detail:
        type: array
        items:
          properties: { loc: { type: array }, msg: { type: string }, type: { type: string } }
";

fn project_with(spec: Spec) -> Project {
    Project::new().with("openapi.yaml", spec)
}

/// The draft, which a first `check` must find nothing wrong with.
#[track_caller]
fn clean_draft(spec: Spec) -> Value {
    let project = project_with(spec);
    project.run("init").exits(0);
    project.run("check --fail-on warning").exits(0);
    yaml(project.read("errors.yaml"))
}

fn showing(code: &str) -> Response {
    Response::of(CODE_AND_MESSAGE).example(format!("{{ code: {code}, message: No. }}"))
}

/// Two errors of the API's own, and `stock` under these statuses of six operations.
fn beside(stock: &Response, statuses: &[&str]) -> Spec {
    let mut spec = Spec::returning("404", showing("no_kiln")).response("409", showing("too_hot"));
    for number in 0..6 {
        spec = spec.operation(&format!("GET /shelves/{number}"));
        for status in statuses {
            spec = spec.response(status, stock);
        }
    }
    spec
}

#[test]
fn a_gateways_body_never_outvotes_the_one_with_codes() {
    let draft = clean_draft(beside(&Response::of(ONLY_MESSAGE), &["401", "403"]));

    assert_eq!(slugs_and_statuses(&draft), ["no_kiln 404", "too_hot 409"]);
    assert_eq!(
        draft["envelope"]["fields"],
        json!({ "code": "string", "message": "string" })
    );
    assert_eq!(
        draft["statuses"]["403"]["other_envelope"],
        json!({ "fields": { "message": "string" } })
    );
}

#[test]
fn a_gateway_with_a_code_of_its_own_is_still_a_gateway() {
    let gateway =
        Response::of("properties: { fault: { properties: { errorcode: { example: bad.key } } } }");

    let draft = clean_draft(beside(&gateway, &["401"]));

    assert_eq!(slugs_and_statuses(&draft), ["no_kiln 404", "too_hot 409"]);
}

#[test]
fn without_a_catalog_each_stock_body_is_one_warning() {
    let spec = beside(&Response::of(ONLY_MESSAGE), &["401", "403"])
        .response("422", Response::of(FASTAPI_422));

    let report = project_with(spec)
        .run("check --format json")
        .exits(0)
        .report();

    assert_eq!(report.rules(), ["stock-body", "stock-body"]);
    assert_contains(
        &report.findings[0].message,
        "401 and 403 have a body with `message`",
    );
    assert_eq!(report.findings[0].uses.len(), 12, "{report}");
    assert_contains(&report.findings[1].help, "other_envelope");
}

#[test]
fn the_envelope_without_its_wrapper_is_a_mistake_however_often_it_is_repeated() {
    let wrapped = Response::of(format!(
        "required: [error]\n{}",
        under("properties", under("error", CODE_AND_MESSAGE))
    ));
    let mut spec = Spec::returning("400", &wrapped)
        .response("404", &wrapped)
        .response("409", &wrapped);
    spec = spec.response("502", Response::of(CODE_AND_MESSAGE));
    spec = spec
        .operation("GET /shelves")
        .response("502", Response::of(CODE_AND_MESSAGE));

    assert_eq!(
        project_with(spec).check().rules(),
        ["envelope-mismatch", "envelope-mismatch"]
    );
}

#[test]
fn the_frameworks_validation_body_alone_has_no_slug() {
    let draft = clean_draft(Spec::returning("422", Response::of(FASTAPI_422)));

    assert_eq!(draft["envelope"].get("slug"), None, "{draft:#}");
}

#[test]
fn an_envelope_that_only_examples_show_is_drafted() {
    let free_form = |code| {
        Response::of("type: object")
            .example(format!("{{ error: {{ code: {code}, message: No. }} }}"))
    };

    let draft = clean_draft(
        Spec::returning("404", free_form("no_kiln")).response("409", free_form("too_hot")),
    );

    assert_eq!(draft["envelope"]["slug"], "error.code");
    assert_eq!(slugs_and_statuses(&draft), ["no_kiln 404", "too_hot 409"]);
}

#[test]
fn a_numeric_code_beats_a_category_and_keeps_its_sign() {
    let schema = "required: [errorCode]\nproperties: { errorType: { type: string }, errorCode: { type: integer } }";
    let body = |code| {
        Response::of(schema).example(format!("{{ errorCode: {code}, errorType: bad_input }}"))
    };

    let draft = clean_draft(
        Spec::returning("400", body(-7001))
            .response("404", body(-7002))
            .response("409", body(-8003)),
    );

    assert_eq!(
        slugs_and_statuses(&draft),
        ["-7001 400", "-7002 404", "-8003 409"]
    );
}

#[test]
fn a_slug_may_hold_spaces_and_lie_deep() {
    let schema = r"
        required: [fault]
        properties:
          fault:
            required: [problems]
            properties:
              problems:
                type: array
                items:
                  required: [code]
                  properties:
                    code: { type: string, enum: [door open, too hot] }
    ";

    let draft = clean_draft(Spec::returning("409", Response::of(schema)));

    assert_eq!(draft["envelope"]["slug"], "fault.problems[].code");
    assert_eq!(slugs_and_statuses(&draft), ["door open 409", "too hot 409"]);
}

#[test]
fn a_slug_that_only_some_bodies_declare_is_optional() {
    let plain = Response::of("required: [done]\nproperties: { done: { type: boolean } }");
    let coded = Response::of(
        "required: [done]\nproperties: { done: { type: boolean }, error: { enum: [hot, cold] } }",
    );

    let draft = clean_draft(
        Spec::returning("400", coded)
            .operation("GET /shelves")
            .response("400", &plain)
            .operation("GET /cones")
            .response("400", &plain),
    );

    assert_eq!(draft["envelope"]["fields"]["error"], "string?");
    assert_eq!(slugs_and_statuses(&draft), ["cold 400", "hot 400"]);
}

#[test]
fn an_outcome_flag_is_no_slug() {
    let schema =
        "required: [message]\nproperties: { status: { type: string }, message: { type: string } }";

    let draft = clean_draft(Spec::returning(
        "400",
        Response::of(schema).example("{ status: error, message: No. }"),
    ));

    assert_eq!(draft["envelope"].get("slug"), None, "{draft:#}");
    assert_eq!(draft.get("errors"), None, "{draft:#}");
}

#[test]
fn a_constant_with_a_default_is_always_sent() {
    let schema = "required: [message]\nproperties: { code: { type: string, const: no_kiln, default: no_kiln }, message: {} }";

    let draft = clean_draft(Spec::returning("404", Response::of(schema)));

    assert_eq!(draft["envelope"]["fields"]["code"], "string");
}

#[test]
fn problem_details_are_recognised_as_plain_json() {
    let schema =
        "properties: { type: { type: string }, title: { type: string }, detail: { type: string } }";

    let draft = clean_draft(Spec::returning("404", Response::of(schema)));

    let media_types = ["application/problem+json", "application/json"];
    assert_eq!(
        draft["envelope"],
        json!({ "preset": "rfc9457", "media_type": media_types })
    );
}

#[test]
fn a_schemas_map_of_named_examples_names_slugs() {
    let named = "example: { first: { code: no_kiln, message: No. }, second: { code: no_shelf, message: No. } }";
    let project = project_with(Spec::returning(
        "404",
        Response::of(joined(CODE_AND_MESSAGE, named)),
    ));

    assert_eq!(
        slugs_and_statuses(&draft(&project, "")),
        ["no_kiln 404", "no_shelf 404"]
    );
    project.check().assert_clean();
}

#[test]
fn a_three_digit_code_is_not_taken_for_the_status() {
    let body = Response::of(CODE_AND_MESSAGE).example("{ code: '256', message: No. }");

    let draft = clean_draft(Spec::returning("400", body));

    assert_eq!(slugs_and_statuses(&draft), ["256 400"]);
}

#[test]
fn a_code_whose_description_mentions_the_status_is_still_the_slug() {
    let described = |text| {
        let schema = CODE_AND_MESSAGE.edited(
            "code: { type: string",
            &format!("code: {{ description: {text}, type: string"),
        );
        clean_draft(Spec::returning("400", Response::of(schema)))["envelope"]["slug"].clone()
    };

    assert_eq!(described("Refines the HTTP status."), "code");
    assert_eq!(described("The HTTP status."), Value::Null);
}

#[test]
fn a_health_report_is_no_error_but_a_success_body_under_400_is() {
    let report = Response::of("$ref: '#/components/schemas/Health'");
    let with_report_under = |status| {
        let spec = Spec::returning("400", showing("too_hot")).response("404", showing("no_kiln"));
        let spec = spec
            .operation("GET /health")
            .response("203", &report)
            .response(status, &report);
        spec.schema("Health", "properties: { state: { enum: [up, down] } }")
    };

    project_with(with_report_under("503"))
        .check()
        .assert_clean();
    assert_eq!(
        clean_draft(with_report_under("503"))["operations"][0]["match"],
        json!(["GET /health"])
    );
    assert_eq!(
        project_with(with_report_under("400")).check().uses(),
        ["envelope-mismatch GET /health 400"]
    );
}

fn using_shared(statuses: &[&str]) -> Spec {
    let mut spec = Spec::of("GET /kilns");
    for status in statuses {
        spec = spec.response(status, Response::of("$ref: failure.yaml"));
    }
    spec
}

#[test]
fn specs_that_share_an_error_schema_are_judged_together() {
    let odd = Response::of("properties: { why: {} }");
    let project = Project::new()
        .with("failure.yaml", CODE_AND_MESSAGE)
        .with("kilns.yaml", using_shared(&["400", "404", "409"]))
        .with("glazes.yaml", using_shared(&["404"]).response("409", &odd))
        .with("unrelated.yaml", Spec::returning("400", &odd));

    let report = project.report("check");

    assert_eq!(report.uses(), ["envelope-mismatch GET /kilns 409"]);
    assert_contains(&report.only().place(), "glazes.yaml");
}

#[test]
fn a_sample_under_two_statuses_of_two_specs_is_an_illustration() {
    let project = Project::new()
        .with(
            "errors.yaml",
            "errlint: 1\nenvelope: { slug: code }\nerrors: { crashed: { status: 500 } }",
        )
        .with("failure.yaml", "properties: { code: { example: crashed } }")
        .with("kilns.yaml", using_shared(&["403"]))
        .with("glazes.yaml", using_shared(&["404"]));

    let report = project.report("check");
    assert_eq!(report.summary.error_responses, 2, "{report}");
    report.assert_none_of("status-mismatch");
    project
        .report("check kilns.yaml")
        .only_of("status-mismatch");
    assert_eq!(draft(&project, "").get("errors"), None);
}

#[test]
fn a_spec_that_never_says_required_gets_one_finding_that_fix_corrects() {
    let lax = Response::of("properties: { code: { type: string }, message: { type: string } }");
    let project = project_with(
        Spec::returning("400", &lax)
            .response("404", &lax)
            .response("409", &lax),
    );
    project.run("init").exits(0);

    let report = project.check();

    assert_eq!(
        report.only().message,
        "`code` and `message` are declared but not required, here and in 2 other schemas"
    );
    assert_eq!(report.only().uses.len(), 3);
    project.run("check --fix").exits(0);
    project.check().assert_clean();
}

#[test]
fn bodies_that_have_only_examples_do_not_switch_the_check_off() {
    let only_example = "description: No.\ncontent: { application/json: { example: { code: no_kiln, message: No. } } }";
    let mut spec = Spec::returning("400", showing("too_hot")).response("409", showing("kiln_busy"));
    spec = spec.response("410", Response::of("properties: { why: {} }"));
    for status in ["401", "403", "404", "429"] {
        spec = spec.response(status, only_example);
    }

    assert_eq!(
        project_with(spec)
            .check()
            .only_of("envelope-mismatch")
            .uses
            .len(),
        1
    );
}

#[test]
fn a_code_that_a_few_bodies_have_in_their_details_is_no_slug() {
    let details = "required: [message]\nproperties: { message: { type: string }, errors: { items: { properties: { code: { example: custom } } } } }";
    let plain = Response::of(ONLY_MESSAGE);
    let spec = Spec::returning("422", Response::of(details))
        .response("400", &plain)
        .response("404", &plain)
        .response("409", &plain);

    assert_eq!(
        clean_draft(spec)["envelope"],
        json!({ "fields": { "message": "string" } })
    );
}

#[test]
fn under_default_the_bodys_own_status_field_gives_the_status() {
    let branch = |code: &str, status: u16| {
        format!(
            "{{ required: [code], properties: {{ code: {{ const: {code} }}, status: {{ const: {status} }} }} }}"
        )
    };
    let schema = one_of(&[&branch("no_kiln", 404), &branch("too_hot", 409)]);

    let draft = clean_draft(Spec::returning("default", Response::of(schema)));

    assert_eq!(slugs_and_statuses(&draft), ["no_kiln 404", "too_hot 409"]);
}

#[test]
fn a_stock_body_with_some_of_the_envelopes_fields_is_still_another_body() {
    let numeric_code =
        "properties: { code: { type: integer, example: 900902 }, message: { type: string } }";
    let validation = "required: [message, errors]\nproperties: { message: { type: string }, errors: { type: object } }";
    for (stock, status, key) in [
        (numeric_code, "401", "401"),
        (validation, "422", "422"),
        (ONLY_MESSAGE, "default", "400-599"),
    ] {
        let draft = clean_draft(beside(&Response::of(stock), &[status]));

        assert_eq!(
            draft["envelope"]["fields"],
            json!({ "code": "string", "message": "string" }),
            "{status}"
        );
        assert_eq!(slugs_and_statuses(&draft), ["no_kiln 404", "too_hot 409"]);
        assert!(
            draft["statuses"][key]["other_envelope"].is_object(),
            "{draft:#}"
        );
    }
}

#[test]
fn a_link_to_the_definition_of_a_status_is_no_slug() {
    let problem = Response::of("properties: { type: { type: string }, title: { type: string }, status: { type: integer } }")
        .example("{ type: 'https://tools.ietf.org/html/rfc9110#section-15.5.1' }");

    assert_eq!(
        clean_draft(Spec::returning("400", &problem)).get("errors"),
        None
    );
    assert_eq!(
        slugs_and_statuses(&clean_draft(beside(&problem, &["400"]))),
        ["no_kiln 404", "too_hot 409"]
    );
}

#[test]
fn a_union_of_the_envelope_and_a_stock_body_is_taken_apart() {
    let own = "{ required: [code], properties: { code: { enum: [too_hot, too_cold] } } }";
    let stock = "{ required: [detail], properties: { detail: { type: string } } }";

    let draft = clean_draft(
        Spec::returning("400", Response::of(one_of(&[own, stock])))
            .operation("GET /shelves")
            .response("400", Response::of(one_of(&[own, stock]))),
    );

    assert_eq!(slugs_and_statuses(&draft), ["too_cold 400", "too_hot 400"]);
    assert_eq!(
        draft["statuses"]["400"]["other_envelope"],
        json!({ "fields": { "detail": "string" } })
    );
}

#[test]
fn a_languages_list_of_all_statuses_is_no_list_of_slugs() {
    let schema = "required: [message]\nproperties: { statusCode: { enum: [OK, Created, BadRequest, NotFound] }, message: { type: string } }";

    assert_eq!(
        clean_draft(Spec::returning("400", Response::of(schema))).get("errors"),
        None
    );
}

#[test]
fn codes_in_examples_are_enough_to_tell_a_stock_body_without_a_catalog() {
    let free_form =
        |code| Response::of("type: object").example(format!("{{ error: {{ code: {code} }} }}"));
    let gateway = Response::of(ONLY_MESSAGE);
    let spec = Spec::returning("404", free_form("no_kiln")).response("409", free_form("too_hot"));

    let report = project_with(
        spec.response("401", &gateway)
            .response("403", &gateway)
            .response("429", &gateway),
    )
    .check();

    assert_eq!(report.rules(), ["stock-body"]);
}

#[test]
fn a_sample_that_is_copied_where_every_other_status_has_its_own_is_found() {
    let spec_with = |conflict: &str| {
        let sample = |code: &str| {
            Response::of(format!(
                "required: [code]\nproperties: {{ code: {{ type: string, example: {code} }} }}"
            ))
        };
        Spec::returning("400", sample("too_hot"))
            .response("403", sample("not_yours"))
            .response("404", sample("no_kiln"))
            .response("409", sample(conflict))
    };
    let project = project_with(spec_with("kiln_busy"));
    project.run("init").exits(0);

    project.write("openapi.yaml", spec_with("no_kiln"));

    assert_eq!(project.check().uses(), ["status-mismatch GET /pets 409"]);
}

#[test]
fn an_example_with_another_type_does_not_outvote_the_schemas() {
    let only_example = "description: No.\ncontent: { application/json: { example: { code: 10404, message: No. } } }";
    let declared = Response::of(CODE_AND_MESSAGE);
    let spec = Spec::returning("400", &declared)
        .response("429", &declared)
        .response("404", only_example)
        .response("409", only_example);

    let drafted = draft(&project_with(spec), "");

    assert_eq!(
        drafted["envelope"]["fields"],
        json!({ "code": "string", "message": "string" })
    );
    assert_lacks(&drafted.to_string(), "other_envelope");
}

#[test]
fn the_envelope_under_another_media_type_is_no_stock_body() {
    let as_csv = Response::of(CODE_AND_MESSAGE).media_type("text/csv");
    let spec = beside(&as_csv, &["401"]);

    project_with(spec)
        .run("check")
        .stdout_lacks("stock-body")
        .stderr_has("no envelope prevails");
}

#[test]
fn without_a_catalog_no_help_speaks_of_the_catalogs_envelope() {
    let spec = beside(&Response::of(ONLY_MESSAGE), &["401"])
        .operation("GET /cones")
        .response("401", "description: No.");

    assert_lacks(
        &project_with(spec).check().only_of("error-no-body").help,
        "other_envelope",
    );
}
