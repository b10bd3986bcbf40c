//! Each report format, read back by a real parser, with text that tries to be markup.

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::json;

use crate::support::*;

const NASTY: &str = "a\"'<b>&|`%0A::error ::x\n::error ::y\u{1b}[31m\u{9b}{0}[l](u)";

/// A report with one finding, whose slug, path and file name are all nasty. It must have no control character.
#[track_caller]
fn nasty_report(format: &str) -> Ran {
    let mut response = yaml(Response::open());
    response["content"]["application/json"]["example"] = json!({ "code": NASTY, "message": "" });
    let mut spec = json!({ "openapi": "3.1.0" });
    spec["paths"][format!("/{NASTY}")]["get"]["responses"]["404"] = response;
    let name = if cfg!(unix) { NASTY } else { "spec" };
    let project = Project::new()
        .with("errors.yaml", CATALOG)
        .with(&format!("{name}.json"), spec);

    let ran = project.run(&format!("check --ignore slug-unused --format {format}"));

    for stream in [&ran.stdout, &ran.stderr] {
        let is_control = |character: char| character.is_control() && character != '\n';
        assert!(
            !stream.contains(is_control),
            "a control character is in {stream:?}"
        );
    }
    ran.exits(1)
}

#[test]
fn the_human_report_spells_control_characters_out() {
    nasty_report("human").stdout_has(r"\u{1b}[31m");
}

#[test]
fn the_concise_report_keeps_a_finding_on_one_line() {
    let ran = nasty_report("concise");

    assert_eq!(ran.stdout.lines().count(), 1, "{ran}");
}

#[test]
fn json_keeps_the_text_exactly() {
    let report = nasty_report("json").report();

    assert_eq!(report.only().slug(), NASTY);
    assert_eq!(report.only().uses[0].operation, format!("GET /{NASTY}"));
    assert_valid(&published_schema("report"), &report.json);
}

#[test]
fn sarif_encodes_uris_and_doubles_braces() {
    let log = nasty_report("sarif").json();
    let run = &log["runs"][0];
    let result = &run["results"][0];

    assert_contains(string(&result["message"]["text"]), r"{{0}}\[l\](u)");
    let uri = string(&result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]);
    let is_encoded = |byte: u8| byte.is_ascii_alphanumeric() || b"%.".contains(&byte);
    assert!(uri.bytes().all(is_encoded), "{uri} is not encoded");
    let rule_index = result["ruleIndex"].as_u64().unwrap() as usize;
    assert_eq!(
        run["tool"]["driver"]["rules"][rule_index]["id"],
        "slug-unknown"
    );
}

#[test]
fn github_annotations_cannot_be_forged() {
    let ran = nasty_report("github");
    assert_eq!(ran.stdout.lines().count(), 1, "{ran}");
    let annotation = ran.stdout.strip_prefix("::error ");
    let Some((properties, message)) = annotation.and_then(|rest| rest.split_once("::")) else {
        panic!("expected an annotation\n{ran}");
    };

    let names: Vec<&str> = properties
        .split(',')
        .map(|property| property.split('=').next().unwrap())
        .collect();
    assert_eq!(
        names,
        ["file", "line", "endLine", "col", "endColumn", "title"]
    );
    let decoded = percent_encoding::percent_decode_str(message)
        .decode_utf8()
        .unwrap();
    assert_contains(&decoded, "%0A::error ::x\n::error ::y");
}

#[test]
fn gitlab_has_what_code_quality_needs() {
    let issues = nasty_report("gitlab").json();
    let issue = &issues[0];

    assert_eq!(issue["check_name"], "slug-unknown");
    assert_eq!(issue["severity"], "major");
    assert_eq!(issue["location"]["lines"]["begin"], 1);
    assert_contains(string(&issue["description"]), "<b>&|");
    assert_eq!(string(&issue["fingerprint"]).len(), 32, "{issue:#}");
}

#[test]
fn junit_is_well_formed() {
    let ran = nasty_report("junit");

    let document = roxmltree::Document::parse(&ran.stdout).unwrap();
    let failures: Vec<_> = document
        .descendants()
        .filter(|node| node.has_tag_name("failure"))
        .collect();
    assert_eq!(failures.len(), 1, "{ran}");
    assert_contains(failures[0].attribute("message").unwrap(), "a\"'<b>&|`");
}

#[test]
fn markdown_has_one_whole_row_and_no_live_markup() {
    let ran = nasty_report("markdown");

    let mut cells = 0;
    let mut shown = String::new();
    for event in Parser::new_ext(&ran.stdout, Options::ENABLE_TABLES) {
        match event {
            Event::Start(Tag::TableCell) => cells += 1,
            Event::Text(text) => shown += &text,
            Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Link { .. }) => {
                panic!("{event:?} is live markup\n{ran}")
            }
            _ => {}
        }
    }
    assert_eq!(cells, 8, "expected a header and a row of four cells\n{ran}");
    assert_contains(&shown, "a\"'<b>&|`%0A");
    assert_contains(&shown, "Add it under");
}
