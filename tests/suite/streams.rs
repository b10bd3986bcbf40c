//! Standard input, pipes, and output that cannot be written.

use crate::support::*;

#[test]
fn standard_input_uses_the_catalog_of_the_current_folder() {
    let spec = Spec::returning("403", Response::naming("not_found")).to_string();
    let line = spec.lines().count();
    let project = Project::new().with("errors.yaml", CATALOG);

    let ran = project.errlint("check - --format json").stdin(spec).run();

    assert_eq!(
        ran.exits(1).report().places(),
        [format!("status-mismatch <stdin>:{line}")]
    );
}

#[cfg(unix)]
#[test]
fn a_pipe_that_is_named_on_the_command_line_is_read() {
    let script = r"
        mkfifo pipe.yaml
        echo 'openapi: 3.1.0' > pipe.yaml &
        errlint check pipe.yaml
    ";
    Project::new()
        .shell(script)
        .exits(0)
        .stderr_has("no operations");
}

#[cfg(target_os = "linux")]
#[test]
fn waiting_for_one_pipe_does_not_keep_another_from_being_read() {
    for order in ["a b", "b a"] {
        let script = format!(
            r"
            mkfifo a b
            timeout 60 sh -c 'for pipe in {order}; do echo openapi: 3.1.0 > $pipe; done' &
            RAYON_NUM_THREADS=2 timeout 60 errlint check a b
            "
        );
        Project::new().shell(&script).exits(0);
    }
}

/// Its report is larger than a pipe's buffer.
fn with_a_long_report() -> Project {
    let mut spec = Spec::of("GET /pets");
    for number in 0..2000 {
        spec = spec.operation(&format!("GET /pets/{number}"));
    }
    Project::of_spec(spec)
}

#[cfg(unix)]
#[test]
fn a_reader_that_stops_early_causes_no_complaint() {
    let ran = with_a_long_report().shell("errlint check --format json | head -c 1");

    assert_eq!(ran.stdout, "{");
    assert_eq!(ran.stderr, "");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_exits_2() {
    let project = with_a_long_report();

    project
        .run("check --output /dev/full")
        .exits(2)
        .stderr_has("no space left");
    project
        .shell("errlint check > /dev/full")
        .exits(2)
        .stderr_has("no space left");
}

#[test]
fn a_report_into_a_missing_folder_exits_2() {
    Project::of_spec(Spec::returning("404", Response::open()))
        .run("check --output missing/report.txt")
        .exits(2)
        .stderr_has("its folder does not exist");
}

#[test]
fn standard_input_with_a_name_is_checked_as_that_file() {
    let spec = Spec::returning("404", "$ref: responses.yaml#/Gone");
    let project = Project::new()
        .with("api/errors.yaml", CATALOG)
        .with(
            "api/responses.yaml",
            under("Gone", Response::naming("conflict")),
        )
        .with(
            ".errlint.yaml",
            "apis: [{ specs: api/*.yaml, rules: { status: warning } }]",
        );
    let check = |arguments: &str| {
        let command = format!("check {arguments} --stdin-filename api/openapi.yaml --format json");
        project
            .errlint(&command)
            .stdin(spec.to_string())
            .run()
            .report()
    };

    for paths in ["-", ""] {
        let report = check(paths);
        assert_eq!(report.only().rule, "status-mismatch");
        assert_eq!(report.only().severity, "warning");
    }

    project.write("api/openapi.yaml", &spec);
    project
        .run("check api/openapi.yaml --update-baseline")
        .exits(0);
    project.write("api/openapi.yaml", "not: [read");
    let report = check("-");
    report.assert_clean();
    assert_eq!(report.summary.suppressed, 1);
}

#[test]
fn standard_input_with_a_name_has_that_files_past_and_is_never_written() {
    let old = Spec::returning("404", Response::naming("not_found, lost"));
    let project = Project::new().with("openapi.yaml", old).committed();
    project.remove("openapi.yaml");
    let new = Spec::returning("404", Response::naming("not_found, other")).to_string();
    let check = |arguments: &str| {
        let command = format!("check - --stdin-filename openapi.yaml {arguments}");
        project.errlint(&command).stdin(new.clone()).run()
    };

    check("--against HEAD")
        .exits(1)
        .stdout_has("`lost` was removed");
    check("--fix").exits(2).stderr_has("cannot be used with");
}
