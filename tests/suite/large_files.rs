//! Files that are large enough to be parsed in pieces.
//!
//! From outside, a parse in pieces cannot be told from a plain one. These tests show that such files give the right
//! findings; the unit tests in `src/text/syntax` show that the pieces are used.

use serde_json::{Value, json};

use crate::support::*;

/// Well above the sizes from which `src/text/syntax` cuts a text: 128 KiB of YAML, and 1 MiB of JSON.
const LARGE_YAML: usize = 256 << 10;
const LARGE_JSON: usize = 1536 << 10;

#[track_caller]
fn assert_larger(text: &str, size: usize) {
    assert!(text.len() > size, "the input has only {} bytes", text.len());
}

/// 1,500 paths, of which every hundredth has a misplaced slug. The last has the name of the first, and hides it.
fn large_yaml() -> String {
    let mut spec = block(
        r"
        ---
        openapi: 3.1.0
        paths:
          # A comment before the first entry.
        ",
    );
    let prose = r"
        tags:
        - pets
        description: |+
          text: that looks like a key

    ";
    for number in 0..1500_usize {
        let slug = if number.is_multiple_of(100) {
            r#""con\x66lict""#
        } else {
            "not_found"
        };
        let operation = joined(
            prose,
            under("responses", under("404", Response::naming(slug))),
        );
        spec += &indented(
            2,
            under(&format!("/p{}", number % 1499), under("get", operation)),
        );
    }
    assert_larger(&spec, LARGE_YAML);
    spec
}

#[test]
fn large_yaml_gives_the_same_report_with_and_without_an_anchor() {
    let spec = large_yaml();
    // An alias could not see an anchor in another piece, so a text with one is parsed whole.
    assert_lacks(&spec, "&");
    let with_anchor = format!("{spec}x-anchor: &a 1\n");

    let report = Project::of_spec(spec).check();

    assert_eq!(report.of("status-mismatch").len(), 14, "{report}");
    assert_eq!(report.of("duplicate-key").len(), 1, "{report}");
    assert_eq!(report.json, Project::of_spec(with_anchor).check().json);
}

#[test]
fn a_syntax_error_in_the_middle_of_large_yaml_is_found() {
    let project = Project::of_spec(large_yaml().edited("  /p900:\n", "  /p900: [\n"));

    assert_eq!(project.check().rules(), ["invalid-document"]);
}

fn path_item(slug: &str) -> Value {
    json!({
        "get": {
            "summary": "two\nlines",
            "responses": { "404": yaml(Response::naming(slug)) },
        },
    })
}

/// 1,500 paths, of which every hundredth has a misplaced slug.
fn large_paths() -> Value {
    let sound = path_item("not_found");
    let faulty = path_item("conflict");
    let mut paths = json!({});
    for number in 0..1500_usize {
        let item = if number.is_multiple_of(100) {
            &faulty
        } else {
            &sound
        };
        paths[format!("/p{number}")] = item.clone();
    }
    paths
}

#[track_caller]
fn assert_same_findings_at_any_indentation(spec: &Value, expected: usize) {
    // One key in each half is the same, which is one more finding.
    let written = format!("{spec:#}").edited("/p1401", "/p1");
    assert_larger(&written, LARGE_JSON);
    // JSON is cut only before a key with little indentation, so this is parsed whole.
    let far_right = written.edited("\n", "\n        ");

    let report = Project::of_spec(&written).check();

    assert_eq!(report.findings.len(), expected, "{report}");
    assert_eq!(
        report.places(),
        Project::of_spec(far_right).check().places()
    );
    let with_stray_brace = Project::of_spec(written + "}");
    assert_eq!(with_stray_brace.check().rules(), ["invalid-document"]);
}

#[test]
fn large_json_whose_middle_is_in_a_map_gives_the_same_findings_at_any_indentation() {
    let spec = json!({ "paths": large_paths(), "openapi": "3.1.0" });

    assert_same_findings_at_any_indentation(&spec, 16);
}

/// The second half cannot be joined to the first here, so the parser must fall back.
#[test]
fn large_json_whose_middle_is_in_a_list_gives_the_same_findings_at_any_indentation() {
    let spec = json!({
        "openapi": "3.1.0",
        "x-list": [large_paths()],
        "paths": { "/pets": path_item("conflict") },
    });

    assert_same_findings_at_any_indentation(&spec, 2);
}

/// The specs are checked on the threads that also parse the catalog's pieces, and must not wait for each other.
#[test]
fn many_specs_can_share_a_large_catalog() {
    let errors: String = (0..9000)
        .map(|number| format!("error_{number}: {{ status: 400 }}\n"))
        .collect();
    let catalog = catalog_with_errors(errors);
    assert_larger(&catalog, LARGE_YAML);
    let project = Project::new().with("errors.yaml", catalog);
    for number in 0..12 {
        let spec = Spec::returning("403", Response::naming("not_found"));
        project.write(&format!("{number}.yaml"), spec);
    }

    let report = project.report("check --select status");

    assert_eq!(report.rules(), ["status-mismatch"; 12]);
}
