//! Each format, read back by a real parser, with text that tries to be markup.

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::{Value, json};

use crate::support::legacy::*;

const NASTY: &str = "a\"'<b>&|`%0A::error ::x\n::error ::y\u{1b}[31m\u{9b}{0}[l](u)";
const FORMATS: [&str; 8] = [
    "human", "concise", "json", "sarif", "github", "gitlab", "junit", "markdown",
];

/// One finding, whose slug, path and file name are all nasty.
fn nasty(format: &str) -> String {
    let body = json!({ "content": { "application/json": { "schema": yaml(ENVELOPE), "example": { "code": NASTY, "message": "" } } } });
    let spec = json!({ "openapi": "3.1.0", "paths": { format!("/{NASTY}"): { "get": { "responses": { "404": body } } } } });
    let name = if cfg!(unix) {
        format!("{NASTY}.json")
    } else {
        "spec.json".to_owned()
    };
    let ran = Project::new(&[("errors.yaml", CATALOG), (&name, &spec.to_string())])
        .run(&format!("check --ignore slug-unused --format {format}"))
        .exits(1);
    assert!(
        !format!("{}{}", ran.stdout, ran.stderr).contains(|c: char| c.is_control() && c != '\n'),
        "{format}"
    );
    ran.stdout
}

#[test]
fn terminal_formats_spell_control_characters_out() {
    assert!(nasty("human").contains("\\u{1b}[31m"));
    assert_eq!(nasty("concise").lines().count(), 1);
}

#[test]
fn json_keeps_the_text_exactly() {
    let report: Value = serde_json::from_str(&nasty("json")).unwrap();
    assert_eq!(report["findings"][0]["slug"], NASTY);
    assert_eq!(
        report["findings"][0]["uses"][0]["operation"],
        format!("GET /{NASTY}")
    );
    assert_valid(&schema("report"), &report);
}

#[test]
fn sarif_encodes_uris_and_doubles_braces() {
    let log: Value = serde_json::from_str(&nasty("sarif")).unwrap();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert!(text(&result["message"]["text"]).contains("{{0}}\\[l\\](u)"));
    let uri = text(&result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]);
    assert!(
        uri.bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"%.".contains(&byte)),
        "{uri}"
    );
    assert_eq!(
        run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize]["id"],
        "slug-unknown"
    );
}

#[test]
fn github_annotations_cannot_be_forged() {
    let output = nasty("github");
    let [line] = output.lines().collect::<Vec<_>>()[..] else {
        panic!("{output}")
    };
    let (properties, message) = line
        .strip_prefix("::error ")
        .unwrap()
        .split_once("::")
        .unwrap();
    let names: Vec<&str> = properties
        .split(',')
        .map(|property| property.split_once('=').unwrap().0)
        .collect();
    assert_eq!(
        names,
        ["file", "line", "endLine", "col", "endColumn", "title"]
    );
    assert!(
        percent_encoding::percent_decode_str(message)
            .decode_utf8()
            .unwrap()
            .contains("%0A::error ::x\n::error ::y")
    );
}

#[test]
fn gitlab_has_what_code_quality_needs() {
    let issues: Value = serde_json::from_str(&nasty("gitlab")).unwrap();
    assert_eq!(
        (
            text(&issues[0]["check_name"]),
            text(&issues[0]["severity"]),
            &issues[0]["location"]["lines"]["begin"]
        ),
        ("slug-unknown", "major", &json!(1))
    );
    assert!(
        text(&issues[0]["description"]).contains("<b>&|")
            && text(&issues[0]["fingerprint"]).len() == 32
    );
}

#[test]
fn junit_is_well_formed() {
    let output = nasty("junit");
    let document = roxmltree::Document::parse(&output).unwrap();
    let failures: Vec<_> = document
        .descendants()
        .filter(|node| node.has_tag_name("failure"))
        .collect();
    assert_eq!(failures.len(), 1);
    assert!(
        failures[0]
            .attribute("message")
            .unwrap()
            .contains("a\"'<b>&|`")
    );
}

#[test]
fn markdown_has_one_whole_row_and_no_live_markup() {
    let output = nasty("markdown");
    let events: Vec<Event<'_>> = Parser::new_ext(&output, Options::ENABLE_TABLES).collect();
    assert_eq!(
        events
            .iter()
            .filter(|event| matches!(event, Event::Start(Tag::TableCell)))
            .count(),
        8
    );
    assert!(!events.iter().any(|event| matches!(
        event,
        Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Link { .. })
    )));
    let shown: String = events
        .iter()
        .filter_map(|event| {
            if let Event::Text(text) = event {
                Some(text.to_string())
            } else {
                None
            }
        })
        .collect();
    assert!(
        shown.contains("a\"'<b>&|`%0A") && shown.contains("Add it under"),
        "{shown}"
    );
}

#[test]
fn hundreds_of_findings_stay_readable() {
    let paths: String = (0..900)
        .map(|number| format!("  /p{number}: {{ get: {{}} }}\n"))
        .collect();
    let project = Project::of_spec(&format!("openapi: 3.1.0\npaths:\n{paths}"));
    let human = project
        .run("check openapi.yaml")
        .says("900 operation-no-errors")
        .stdout;
    assert!(human.lines().count() < 150 && !human.contains('\u{1b}'));
    assert!(
        project
            .run("check openapi.yaml --format markdown")
            .says("more findings.")
            .stdout
            .len()
            < 65_536
    );
}

#[test]
fn the_human_report_shows_both_lines_the_operations_and_the_remedy() {
    let ran = run_in(&fixture("nested-by-status/drifted"), "check")
        .says("- expired_key")
        .says("expired_key: { status: 401 }");
    ran.says("in POST /v1/audits 403, GET /v1/audits/{id} 403")
        .says("help: Move it to 401")
        .says("2 errors in 3 operations: 1 envelope-mismatch, 1 status-mismatch.");
}

#[test]
fn every_report_is_written_on_every_exit_status_and_is_the_same_twice() {
    let project = Project::copy_of(&fixture("nested-retryable"));
    let reports: String = FORMATS
        .iter()
        .map(|format| format!(" --report {format}=out.{format}"))
        .collect();
    for (path, code, findings) in [("clean", 0, 0), ("drifted", 1, 3), ("missing.yaml", 2, 1)] {
        project.run(&format!("check {path}{reports}")).exits(code);
        for format in FORMATS {
            assert_eq!(
                project.read(&format!("out.{format}")),
                project
                    .run(&format!("check {path} --format {format}"))
                    .stdout
            );
        }
        let parse = |format: &str| {
            serde_json::from_str::<Value>(&project.read(&format!("out.{format}"))).unwrap()
        };
        for list in [
            &parse("sarif")["runs"][0]["results"],
            &parse("gitlab"),
            &parse("json")["findings"],
        ] {
            assert_eq!(list.as_array().unwrap().len(), findings);
        }
        assert!(
            roxmltree::Document::parse(&project.read("out.junit"))
                .unwrap()
                .descendants()
                .any(|node| node.has_tag_name("testcase"))
        );
    }
}

#[test]
fn fingerprints_are_unique_and_survive_reformatting_and_reordering() {
    let project = Project::copy_of(&fixture("nested-retryable/drifted"));
    let fingerprints = || {
        project
            .check()
            .findings()
            .iter()
            .map(|finding| text(&finding["fingerprint"]).to_owned())
            .collect::<std::collections::BTreeSet<_>>()
    };
    let before = fingerprints();
    let mut spec = yaml(&project.read("openapi.yaml"));
    spec.sort_all_objects();
    project.write("openapi.yaml", spec.to_string());
    assert_eq!((before.len(), &before), (3, &fingerprints()));
}

/// The file of the first finding, as SARIF, GitHub and GitLab get it.
fn paths_for_ci(command: impl Fn(&str) -> std::process::Command) -> [String; 3] {
    let run = |format| Ran::of(command(format).env_remove("CI_PROJECT_DIR"), b"");
    let sarif = run("sarif").report().0;
    let github = run("github").stdout;
    [
        text(
            &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]
                ["uri"],
        )
        .to_owned(),
        github
            .split(['=', ','])
            .nth(1)
            .unwrap_or(&github)
            .to_owned(),
        text(&run("gitlab").report().0[0]["location"]["path"]).to_owned(),
    ]
}

#[test]
fn ci_systems_get_paths_from_the_repositorys_root() {
    let faulty = spec("3.1.0", &[], "");
    let outer = Project::new(&[
        ("repo/services/trips/openapi.yaml", &faulty),
        ("repo/tools/readme.txt", ""),
    ]);
    let expected = ["services/trips/openapi.yaml"; 3];
    let from = |folder: &str, arguments: &str, checkout: &str| {
        paths_for_ci(|format| {
            let mut command = errlint(
                &outer.path.join(folder),
                &format!("check {arguments} --format {format}"),
            );
            command.env("GITHUB_WORKSPACE", outer.path.join(checkout));
            command
        })
    };
    // A checkout from an archive has no `.git`.
    assert_eq!(from("repo/services/trips", "", "repo"), expected);

    outer.git("init -q repo");
    for (folder, arguments) in [
        ("repo", ""),
        ("repo/services/trips", ""),
        ("repo/tools", "../services"),
        ("", "repo"),
    ] {
        assert_eq!(from(folder, arguments, ""), expected, "from {folder:?}");
    }
}

#[test]
fn a_deleted_contract_is_annotated_at_its_path() {
    let sound = spec("3.1.0", &[("404", &response(ENVELOPE))], "");
    let project = Project::new(&[("api/errors.yaml", CATALOG), ("api/openapi.yaml", &sound)]);
    project.commit();
    project.git("rm -q api/errors.yaml");

    let paths = paths_for_ci(|format| {
        errlint(
            &project.path.join("api"),
            &format!("check --against HEAD --format {format}"),
        )
    });
    assert_eq!(paths, ["api/errors.yaml"; 3]);
}

#[test]
fn accepted_findings_can_be_left_out_of_sarif() {
    let project = Project::of_spec(&spec("3.1.0", &[], ""));
    project.run("check openapi.yaml --update-baseline").exits(0);
    let results = |flag: &str| {
        let sarif = project
            .run(&format!("check openapi.yaml --format sarif {flag}"))
            .exits(0)
            .report()
            .0;
        sarif["runs"][0]["results"].as_array().unwrap().len()
    };

    assert_eq!((results(""), results("--omit-suppressed")), (1, 0));
}
