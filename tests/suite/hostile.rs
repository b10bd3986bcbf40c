//! Input that is out to do harm, or just huge. `benches/limits.py` measures the time and memory of these.

use crate::support::legacy::*;

fn with_schema(schema: &str, rest: &str) -> Project {
    Project::of_spec(&spec("3.1.0", &[("404", &response(schema))], rest))
}

#[test]
fn a_url_is_not_fetched_and_can_be_mapped() {
    let project = with_schema("{ $ref: 'https://example.com/common/e.yaml' }", "");
    project
        .run("check openapi.yaml")
        .exits(1)
        .says("unresolved-ref")
        .says("refs:");
    project.write(
        ".errlint.yaml",
        "refs: { 'https://example.com/common/': vendor/ }",
    );
    project.write("vendor/e.yaml", ENVELOPE);
    project.check().is_clean();
}

#[test]
fn references_stay_within_the_project() {
    let project = Project::new(&[
        ("secret.yaml", "token: hunter2\n broken: ["),
        ("repo/errors.yaml", CATALOG),
        ("repo/.git/config", "token: hunter2\n broken: ["),
    ]);
    let mut references = vec![
        "../secret.yaml".to_owned(),
        project.path.join("secret.yaml").display().to_string(),
        ".git/config".to_owned(),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../secret.yaml", project.path.join("repo/link.yaml")).unwrap();
        references.push("link.yaml".to_owned());
    }
    for reference in references {
        project.write(
            "repo/openapi.yaml",
            spec(
                "3.1.0",
                &[("404", &format!("{{ $ref: '{reference}' }}"))],
                "",
            ),
        );
        assert!(
            !project
                .run("check repo")
                .exits(1)
                .says("--root")
                .stdout
                .contains("hunter2")
        );
    }
    project.write("secret.yaml", response(ENVELOPE));
    project.write(
        "repo/openapi.yaml",
        spec("3.1.0", &[("404", "{ $ref: ../secret.yaml }")], ""),
    );
    project.run("check repo/openapi.yaml --root .").exits(0);
}

#[cfg(unix)]
#[test]
fn pipes_and_link_loops_hold_nothing_up() {
    let project = with_schema("{ allOf: [{ $ref: pipe.yaml }, { $ref: loop.yaml }] }", "");
    project
        .command(
            "sh",
            &[
                "-c",
                "mkfifo pipe.yaml && ln -s loop.yaml loop.yaml && ln -s . again",
            ],
        )
        .exits(0);
    assert_eq!(
        project.report("check --ignore slug-unused").rules(),
        ["unresolved-ref"; 2]
    );
    project
        .command(
            "sh",
            &[
                "-c",
                "echo 'openapi: 3.1.0' > pipe.yaml & \"$0\" check pipe.yaml",
                BINARY,
            ],
        )
        .exits(0)
        .says("no operations");
}

#[test]
fn limits_are_named() {
    for text in [
        "[".repeat(1_000_000),
        format!("a: {}", "{a: ".repeat(100_000)),
        "- ".repeat(100_000),
    ] {
        Project::of_spec(&text)
            .run("check openapi.yaml")
            .exits(2)
            .says("512 levels");
    }
    let project = Project::of_spec("");
    std::fs::File::create(project.path.join("openapi.yaml"))
        .unwrap()
        .set_len((512 << 20) + 1)
        .unwrap();
    project.run("check openapi.yaml").exits(2).says("512 MiB");
}

#[test]
fn bombs_are_answered() {
    let levels = |line: &dyn Fn(usize) -> String| (1..=40).map(line).collect::<String>();
    let aliases = levels(&|level| {
        format!(
            "x-{level}: &a{level} {{ allOf: [*a{0}, *a{0}], oneOf: [*a{0}, *a{0}], example: [*a{0}, *a{0}] }}\n",
            level - 1
        )
    })
    .replace(", example", ", x-more");
    let merges = levels(&|level| {
        format!(
            "x-{level}: &a{level} {{ <<: [*a{0}, *a{0}], k{level}: [*a{0}, *a{0}] }}\n",
            level - 1
        )
    });
    for bomb in [aliases, merges] {
        let body = spec("3.1.0", &[("404", &response("*a40"))], "");
        assert_eq!(
            Project::of_spec(&format!("x-0: &a0 {}\n{bomb}{body}", naming("conflict")))
                .check()
                .rules(),
            ["status-mismatch"]
        );
    }
}

#[test]
fn long_chains_and_cycles_of_references_end() {
    let chain: String = (0..10_000)
        .map(|link| format!("  s{link}: {{ $ref: '#/x-s/s{}' }}\n", link + 1))
        .collect();
    assert_eq!(
        with_schema(
            "{ $ref: '#/x-s/s0' }",
            &format!("x-s:\n{chain}  s10000: {}", naming("conflict"))
        )
        .check()
        .rules(),
        ["status-mismatch"]
    );
    with_schema(
        "{ $ref: '#/x-s/s0' }",
        &format!("x-s:\n{chain}  s10000: {{ $ref: '#/x-s/s0' }}"),
    )
    .run("check openapi.yaml")
    .exits(1)
    .says("leads back to itself");
    let nested = chain
        .replace("{ $ref", "{ allOf: [{ $ref")
        .replace("' }", "' }] }");
    with_schema(
        "{ $ref: '#/x-s/s0' }",
        &format!("x-s:\n{nested}  s10000: {ENVELOPE}"),
    )
    .run("check openapi.yaml")
    .exits(2)
    .says("512 levels");
}

#[test]
fn a_huge_enum_is_one_finding() {
    let slugs: Vec<String> = (0..100_000).map(|number| format!("s{number}")).collect();
    with_schema(&naming(&slugs.join(",")), "")
        .run("check openapi.yaml")
        .exits(1)
        .says("100,000 slugs")
        .says("1 error in");
}

#[test]
fn a_very_long_line_is_shown_through_a_window() {
    let long = spec(
        "3.1.0",
        &[(
            "404",
            &response(&naming("conflict")).replace(
                "description: x",
                &format!("description: {}", "x".repeat(200_000)),
            ),
        )],
        "",
    );
    assert!(
        Project::of_spec(&long)
            .run("check openapi.yaml")
            .exits(1)
            .says("enum: [conflict]")
            .stdout
            .len()
            < 2000
    );
}

#[test]
fn a_catastrophic_pattern_is_harmless() {
    let catalog = format!(
        "{CATALOG}  {}b: {{ status: 400 }}\nslug_case: {{ pattern: '(a+)+|[a-z]+_found|conflict' }}\n",
        "a".repeat(200)
    );
    assert_eq!(
        Project::new(&[("errors.yaml", &catalog)])
            .report("check errors.yaml")
            .rules(),
        ["slug-case"]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let paths: String = (0..2000)
        .map(|number| format!("  /p{number}: {{ get: {{}} }}\n"))
        .collect();
    let project = Project::of_spec(&format!("openapi: 3.1.0\npaths:\n{paths}"));
    assert_eq!(
        project
            .command(
                "sh",
                &["-c", "\"$0\" check --format json | head -c 1", BINARY]
            )
            .stderr,
        ""
    );
    project
        .run("check --output /dev/full")
        .exits(2)
        .says("no space left");
    project
        .command("sh", &["-c", "\"$0\" check > /dev/full", BINARY])
        .exits(2)
        .says("no space left");
    project
        .run("check --output missing/report.txt")
        .exits(2)
        .says("its folder does not exist");
}

#[cfg(target_os = "linux")]
#[test]
fn waiting_for_one_pipe_does_not_keep_another_from_being_read() {
    for order in ["a b", "b a"] {
        let feed = format!("for pipe in {order}; do echo 'openapi: 3.1.0' > $pipe; done");
        let script =
            "mkfifo a b; timeout 30 sh -c \"$1\" & RAYON_NUM_THREADS=2 timeout 30 \"$0\" check a b";
        Project::new(&[])
            .command("sh", &["-c", script, BINARY, &feed])
            .exits(0);
    }
}

#[test]
fn every_use_of_a_broken_reference_is_reported_with_its_suggestion() {
    let broken = response("{ $ref: '#/components/schemas/Eror' }");
    let statuses: Vec<String> = (400..600).map(|status| status.to_string()).collect();
    let responses: Vec<(&str, &str)> = statuses
        .iter()
        .map(|status| (status.as_str(), broken.as_str()))
        .collect();
    let report = Project::of_spec(&spec(
        "3.1.0",
        &responses,
        "components: { schemas: { Error: {} } }",
    ))
    .check();

    let helps: Vec<&str> = report
        .of("unresolved-ref")
        .iter()
        .map(|finding| text(&finding["help"]))
        .collect();
    assert_eq!(helps, ["Did you mean `Error`?"; 200]);
}

/// Each path has 7 operations with 200 responses, all through aliases.
fn multiplied(paths: usize, response: &str) -> String {
    let responses: Vec<String> = (400..600)
        .map(|status| format!("{status}: *response"))
        .collect();
    let methods = ["get", "put", "post", "delete", "patch", "options", "trace"]
        .map(|method| format!("{method}: *operation"));
    let paths: String = (0..paths)
        .map(|index| format!("  /p{index}: *item\n"))
        .collect();
    format!(
        "openapi: 3.0.3\nx-response: &response {response}\nx-operation: &operation {{ responses: {{ {} }} }}\n\
         x-item: &item {{ {} }}\npaths:\n{paths}",
        responses.join(", "),
        methods.join(", ")
    )
}

#[test]
fn a_spec_with_too_many_uses_is_refused_by_every_command() {
    let operations: Vec<String> = (0..1000).map(|index| format!("M{index}: {{}}")).collect();
    let paths: String = (0..10_000)
        .map(|index| format!("  /p{index}: *item\n"))
        .collect();
    let project = Project::of_spec(&format!(
        "openapi: 3.2.0\nx-item: &item {{ additionalOperations: {{ {} }} }}\npaths:\n{paths}",
        operations.join(", ")
    ));

    for command in [
        "check openapi.yaml",
        "diff openapi.yaml openapi.yaml",
        "init --output -",
    ] {
        project
            .run(command)
            .exits(2)
            .says("more than the limit of 2,000,000 uses");
    }
}

#[test]
fn findings_with_too_many_uses_are_shown_beside_the_limit() {
    let slugs: Vec<String> = (0..150).map(|index| format!("slug{index}")).collect();
    let unknown = response(&naming(&slugs.join(", ")));
    Project::of_spec(&multiplied(1, &unknown))
        .run("check openapi.yaml --select slug-unknown")
        .exits(1)
        .says("150 errors");

    let ran =
        Project::of_spec(&multiplied(5, &unknown)).run("check openapi.yaml --select slug-unknown");
    ran.exits(2)
        .says("more than the limit of 2,000,000 uses")
        .says("`slug0` is not in the catalog");
}
