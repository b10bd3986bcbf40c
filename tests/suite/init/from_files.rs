//! Several `--from` files, patterns, recordings, and the `sources` that a draft gets.

use serde_json::json;

use crate::support::*;

const ENUM: &str =
    "class Code(Enum):\n    NoKite = auto()\n    InAir = auto()\n    Torn = auto()\n";
const READ_ENUM: &str = r"--from codes.py --pattern '^ +(?P<slug>\w+) = ' --case snake_case";
const PAGE: &str = "| Code | Status |\n|-|-|\n| no_kite | 404 |\n| in_air | 409 |\n";

fn record(host: &str, status: u16, slug: &str) -> String {
    let body = json!({ "error": { "code": slug, "message": "Token s3cret is wrong" } });
    json!({ "url": format!("https://{host}/a"), "status": status, "body": body }).to_string() + "\n"
}

#[test]
fn a_recording_gives_the_statuses_that_an_enum_lacks() {
    let traffic = record("api.example", 404, "no_kite") + &record("api.example", 409, "in_air");
    let project = Project::new()
        .with("codes.py", ENUM)
        .with("seen.jsonl", traffic);

    let catalog = draft(&project, &format!("--from seen.jsonl {READ_ENUM}"));

    assert_eq!(
        slugs_and_statuses(&catalog),
        ["in_air 409", "no_kite 404", "torn"]
    );
    assert_eq!(catalog["envelope"]["slug"], "error.code");
    assert_lacks(&catalog.to_string(), "s3cret");
}

#[test]
fn a_har_gives_the_recorded_slugs_and_none_of_its_own_keys() {
    let entry = |status: u16, text: &str| {
        let content = json!({ "mimeType": "application/json", "text": text });
        json!({
            "request": { "method": "GET", "url": "https://api.example/a", "headersSize": 9 },
            "response": { "status": status, "headers": [], "content": content },
        })
    };
    let entries = [
        entry(200, r#"{"code": "all_well"}"#),
        entry(404, r#"{"code": "no_kite"}"#),
        entry(410, r#"{"code": "no_kite"}"#),
        entry(502, r#"{"message": "Bad Gateway"}"#),
    ];
    let project = Project::new().with("seen.json", json!({ "log": { "entries": entries } }));

    assert_eq!(
        slugs_and_statuses(&draft(&project, "--from seen.json")),
        ["no_kite [404,410]"]
    );
}

#[test]
fn only_the_host_with_the_most_errors_is_read() {
    let traffic =
        record("ads.example", 400, "bad_ad") + &record("api.example", 404, "no_kite").repeat(2);
    let project = Project::new().with("seen.jsonl", traffic);

    project
        .run("init --from seen.jsonl")
        .exits(0)
        .stderr_has("only the errors of `api.example`");

    assert_eq!(
        slugs_and_statuses(&yaml(project.read("errors.yaml"))),
        ["no_kite 404"]
    );
}

#[test]
fn a_recording_without_slugs_is_refused() {
    Project::new()
        .with(
            "seen.txt",
            "HTTP/1.1 404 Not Found\n\n{\"message\": \"No such kite\"}",
        )
        .run("init --from seen.txt")
        .exits(2)
        .stderr_has("found no slug in the 1 error response of seen.txt");
}

#[test]
fn of_two_files_that_differ_the_first_wins() {
    let project = Project::new().with("errors.md", PAGE).with(
        "more.csv",
        "code,status,title\nin_air,423,Flying\ntoo_late,410,",
    );

    project
        .run("init --from errors.md --from more.csv")
        .exits(0)
        .stderr_has("more.csv gives `in_air` the status 423, but an earlier file gives it 409");

    let catalog = yaml(project.read("errors.yaml"));
    assert_eq!(
        slugs_and_statuses(&catalog),
        ["in_air 409", "no_kite 404", "too_late 410"]
    );
    assert_eq!(catalog["errors"]["in_air"]["title"], "Flying");
}

#[test]
fn a_pattern_or_a_case_that_cannot_work_is_refused() {
    let project = Project::new().with("codes.py", ENUM);
    let causes_by_arguments = [
        ("--pattern 'x'", "no group named `slug`"),
        (
            "--pattern '(?P<slug>zzz)'",
            "the pattern finds no slug in codes.py",
        ),
        (
            "--pattern '(?P<slug>a)' --case snakecase",
            "Did you mean `snake_case`",
        ),
        ("--case snake_case", "--pattern"),
    ];
    for (arguments, cause) in causes_by_arguments {
        project
            .run(&format!("init --from codes.py {arguments}"))
            .exits(2)
            .stderr_has(cause);
    }
}

#[test]
fn a_file_that_git_tracks_becomes_a_source_but_no_recording_does() {
    let project = Project::new()
        .with("codes.py", ENUM)
        .with("seen.jsonl", record("api.example", 404, "no_kite"))
        .with("api/README.md", "")
        .committed();

    project
        .run(&format!(
            "init {READ_ENUM} --from seen.jsonl --output api/errors.yaml"
        ))
        .exits(0)
        .stderr_has("next: errlint check api/errors.yaml");

    let expected = r"[{ files: ../codes.py, pattern: '^ +(?P<slug>\w+) = ', case: snake_case }]";
    assert_eq!(
        yaml(project.read("api/errors.yaml"))["sources"],
        yaml(expected)
    );
    project.replace("codes.py", "Torn", "Lost");
    let report = project.report("check api/errors.yaml");
    assert_eq!(report.only_of("slug-unknown").slug(), "lost");
}

#[test]
fn a_file_that_git_does_not_track_becomes_no_source() {
    let project = Project::new()
        .with("README.md", "Kites")
        .committed()
        .with("errors.md", PAGE);
    assert_eq!(draft(&project, "--from errors.md").get("sources"), None);
}

#[test]
fn parts_of_one_list_are_one_source_and_a_whole_copy_is_its_own() {
    let project = Project::new()
        .with("a.md", "| Code | Status |\n|-|-|\n| no_kite | 404 |")
        .with("[b].md", "| Code | Status |\n|-|-|\n| in_air | 409 |")
        .with("all.md", PAGE)
        .committed();

    project
        .run("init --from a.md --from [b].md --from all.md")
        .exits(0);

    let expected = "[{ files: all.md }, { files: [a.md, '[[]b[]].md'] }]";
    assert_eq!(yaml(project.read("errors.yaml"))["sources"], yaml(expected));
    let report = project.report("check errors.yaml");
    report.assert_clean();
    report.assert_none_of("source-incomplete");
}
