//! Input that is out to do harm. `benches/limits.py` measures the time and memory of these.

use crate::support::*;

fn with_schema(schema: &str) -> Spec {
    Spec::returning("404", Response::of(schema))
}

#[test]
fn a_url_is_not_fetched_and_can_be_mapped_to_a_folder() {
    let project = Project::of_spec(with_schema("$ref: https://example.com/common/error.yaml"));
    project
        .run("check openapi.yaml")
        .exits(1)
        .stdout_has("unresolved-ref")
        .stdout_has("refs:");

    let settings = r"
        refs:
          https://example.com/common/: vendor/
    ";
    project.write(".errlint.yaml", settings);
    project.write("vendor/error.yaml", ENVELOPE);

    project.check().assert_clean();
}

#[test]
fn references_stay_within_the_project() {
    // If it were read, the syntax error would quote it.
    let secret = "token: hunter2 broken: [";
    let project = Project::new()
        .with("secret.yaml", secret)
        .with("repo/.git/config", secret)
        .with("repo/errors.yaml", CATALOG);
    let absolute = project.path.join("secret.yaml").display().to_string();
    let mut references = vec!["../secret.yaml", &absolute, ".git/config"];
    #[cfg(unix)]
    {
        project.link("repo/link.yaml", "../secret.yaml");
        references.push("link.yaml");
    }

    for reference in references {
        project.write(
            "repo/openapi.yaml",
            Spec::returning("404", format!("$ref: {reference}")),
        );
        project
            .run("check repo")
            .exits(1)
            .stdout_has("--root")
            .stdout_lacks("hunter2")
            .stderr_lacks("hunter2");
    }
}

#[test]
fn root_allows_a_reference_out_of_the_project() {
    let project = Project::new()
        .with("shared.yaml", Response::open())
        .with("repo/.git/config", "")
        .with("repo/errors.yaml", CATALOG)
        .with(
            "repo/openapi.yaml",
            Spec::returning("404", "$ref: ../shared.yaml"),
        );

    project.run("check repo/openapi.yaml").exits(1);
    project.run("check repo/openapi.yaml --root .").exits(0);
}

#[cfg(unix)]
#[test]
fn references_to_pipes_and_link_loops_hold_nothing_up() {
    let schema = r"
        allOf:
          - $ref: pipe.yaml
          - $ref: loop.yaml
    ";
    let project = Project::of_spec(with_schema(schema));
    project.shell("mkfifo pipe.yaml").exits(0);
    project.link("loop.yaml", "loop.yaml");
    project.link("again", ".");

    let report = project.report("check --ignore slug-unused");

    assert_eq!(report.rules(), ["unresolved-ref"; 2]);
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for text in [
        "[".repeat(1_000_000),
        format!("a: {}", "{a: ".repeat(100_000)),
        "- ".repeat(100_000),
    ] {
        let project = Project::of_spec(text);
        project
            .run("check openapi.yaml")
            .exits(2)
            .stderr_has("512 levels");
    }
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let project = Project::of_spec("");
    let file = std::fs::File::create(project.path.join("openapi.yaml")).unwrap();
    file.set_len((512 << 20) + 1).unwrap();

    project
        .run("check openapi.yaml")
        .exits(2)
        .stderr_has("512 MiB");
}

/// Forty levels of anchors, each of which uses the one before it several times. Written out, it would fill any disk.
/// In `level`, `*last` is the level before, and `THIS` is the level's number.
fn bomb(first: &str, level: &str) -> String {
    let mut text = format!("x-0: &a0\n{}", indented(2, first));
    for number in 1..=40 {
        let keys = level
            .edited("*last", &format!("*a{}", number - 1))
            .replace("THIS", &number.to_string());
        text += &format!("x-{number}: &a{number}\n{}", indented(2, keys));
    }
    text
}

#[test]
fn a_bomb_of_schemas_or_merge_keys_is_checked() {
    let schemas = r"
        allOf: [*last, *last]
        oneOf: [*last, *last]
    ";
    let merge_keys = r"
        <<: [*last, *last]
        keyTHIS: [*last, *last]
    ";
    for level in [schemas, merge_keys] {
        let spec = joined(
            bomb(&envelope_naming("conflict"), level),
            with_schema("*a40"),
        );

        assert_eq!(
            Project::of_spec(spec).check().rules(),
            ["status-mismatch"],
            "{level}"
        );
    }
}

#[test]
fn a_bomb_as_the_example_of_a_schema_is_checked() {
    let level = r"
        allOf: [*last, *last]
        oneOf: [*last, *last]
        example: [*last, *last]
    ";
    let spec = joined(
        bomb(&envelope_naming("conflict"), level),
        with_schema("*a40"),
    );

    let report = Project::of_spec(spec).check();

    // A list is not the envelope.
    assert_eq!(report.rules(), ["status-mismatch", "example-mismatch"]);
}

#[test]
fn a_bomb_within_an_example_does_not_hide_its_slug() {
    let body = r"
        code: conflict
        message: Sorry
        details: *a40
    ";
    let spec = joined(
        bomb("cause: none", "causes: [*last, *last]"),
        Spec::returning("404", Response::open().example(body)),
    );

    let report = Project::of_spec(spec).check();

    assert_eq!(
        report.lines(),
        ["status-mismatch openapi.yaml | code: conflict"]
    );
}

/// A spec whose schema goes through 10,000 others to `end`. In `link`, `NEXT` refers to the next one.
fn chain(link: &str, end: &str) -> Project {
    let reference = |number: usize| format!("$ref: '#/components/schemas/S{number}'");
    let mut spec = with_schema(&reference(0));
    for number in 0..10_000 {
        spec = spec.schema(
            &format!("S{number}"),
            link.edited("NEXT", &reference(number + 1)),
        );
    }
    Project::of_spec(spec.schema("S10000", end))
}

#[test]
fn a_long_chain_of_references_is_followed() {
    let project = chain("NEXT", &envelope_naming("conflict"));

    assert_eq!(project.check().rules(), ["status-mismatch"]);
}

#[test]
fn a_long_cycle_of_references_is_reported() {
    chain("NEXT", "$ref: '#/components/schemas/S0'")
        .run("check openapi.yaml")
        .exits(1)
        .stdout_has("leads back to itself");
}

#[test]
fn a_long_chain_of_all_of_is_refused() {
    chain(&all_of(&["NEXT"]), ENVELOPE)
        .run("check openapi.yaml")
        .exits(2)
        .stderr_has("512 levels");
}

/// `slug0, slug1, …`
fn unknown_slugs(count: usize) -> String {
    let slugs: Vec<String> = (0..count).map(|number| format!("slug{number}")).collect();
    slugs.join(", ")
}

#[test]
fn a_huge_enum_is_one_finding() {
    Project::of_spec(Spec::returning(
        "404",
        Response::naming(&unknown_slugs(100_000)),
    ))
    .run("check openapi.yaml")
    .exits(1)
    .stdout_has("100,000 slugs")
    .stdout_has("1 error in");
}

#[test]
fn a_very_long_line_is_shown_through_a_window() {
    let code = format!(
        "{{ description: {}, enum: [conflict] }}",
        "x".repeat(200_000)
    );
    let project = Project::of_spec(with_schema(&envelope_with_code(code)));

    let ran = project
        .run("check openapi.yaml")
        .exits(1)
        .stdout_has("enum: [conflict]");

    assert!(ran.stdout.len() < 2000, "the report is too long\n{ran}");
}

#[test]
fn a_pattern_that_backtracks_without_end_is_harmless() {
    let slug = "a".repeat(200) + "b";
    let pattern = r"
        slug_case:
          pattern: (a+)+|not_found|conflict
    ";
    let catalog = joined(
        catalog_with_errors(format!("{slug}: {{ status: 400 }}")),
        pattern,
    );
    let project = Project::new().with("errors.yaml", catalog);

    assert_eq!(project.report("check errors.yaml").rules(), ["slug-case"]);
}

#[test]
fn every_use_of_a_broken_reference_is_reported_with_its_suggestion() {
    let mut spec = Spec::of("GET /pets").schema("Error", ENVELOPE);
    for status in 400..600 {
        spec = spec.response(
            &status.to_string(),
            Response::of("$ref: '#/components/schemas/Eror'"),
        );
    }

    let report = Project::of_spec(spec).check();

    let broken = report.of("unresolved-ref");
    let helps: Vec<&str> = broken.iter().map(|finding| finding.help.as_str()).collect();
    assert_eq!(helps, ["Did you mean `Error`?"; 200]);
}

const TOO_MANY_USES: &str = "more than the limit of 2,000,000 uses";

/// `count` paths, each an alias of `item`.
fn aliased_paths(count: usize, item: &str) -> String {
    let paths: String = (0..count)
        .map(|number| format!("/p{number}: *item\n"))
        .collect();
    format!(
        "x-item: &item\n{}{}",
        indented(2, item),
        under("paths", paths)
    )
}

#[test]
fn a_spec_with_too_many_uses_is_refused_by_every_command() {
    let methods: String = (0..1000)
        .map(|number| format!("M{number}: {{}}\n"))
        .collect();
    let paths = aliased_paths(10_000, &under("additionalOperations", methods));
    let project = Project::of_spec(joined("openapi: 3.2.0", paths));

    for command in [
        "check openapi.yaml",
        "diff openapi.yaml openapi.yaml",
        "init --output -",
    ] {
        project.run(command).exits(2).stderr_has(TOO_MANY_USES);
    }
}

/// Each path has 7 operations with 200 responses, each of which has 150 unknown slugs.
fn with_many_findings(paths: usize) -> Project {
    let responses: String = (400..600)
        .map(|status| format!("{status}: *response\n"))
        .collect();
    let operations = ["get", "put", "post", "delete", "patch", "options", "trace"]
        .map(|method| format!("{method}: *operation\n"));
    let parts = [
        "openapi: 3.0.3\n".to_owned(),
        "x-response: &response\n".to_owned(),
        indented(2, Response::naming(&unknown_slugs(150))),
        "x-operation: &operation\n".to_owned(),
        indented(2, under("responses", responses)),
        aliased_paths(paths, &operations.concat()),
    ];
    Project::of_spec(parts.concat())
}

#[test]
fn findings_with_too_many_uses_are_shown_beside_the_limit() {
    let command = "check openapi.yaml --select slug-unknown";

    with_many_findings(1)
        .run(command)
        .exits(1)
        .stdout_has("150 errors");
    with_many_findings(5)
        .run(command)
        .exits(2)
        .stdout_has(TOO_MANY_USES)
        .stdout_has("`slug0` is not in the catalog");
}
