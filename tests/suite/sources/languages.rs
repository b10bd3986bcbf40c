//! The patterns of docs/sources.md, each on the declarations that the page shows beside it.

use super::check;
use crate::support::*;

const TWO_ERRORS: &str = r"
    errlint: 1
    envelope: rfc9457
    errors:
      order_not_found: { status: 404, retryable: false }
      rate_limited: { status: 429, retryable: true }
";

struct Example {
    title: String,
    code: String,
    /// A list with one entry of `sources`.
    entry: String,
}

fn examples() -> Vec<Example> {
    let page = read(&repository().join("docs/sources.md"));
    let mut examples = Vec::new();
    for section in page.split("\n### ").skip(1) {
        let parts: Vec<&str> = section.split("```").collect();
        let without_language = |block: &str| block.split_once('\n').unwrap().1.to_owned();
        examples.push(Example {
            title: section.lines().next().unwrap().to_owned(),
            code: without_language(parts[1]),
            entry: without_language(parts[3]),
        });
    }
    examples
}

impl Example {
    fn project(&self, line_ending: &str) -> Project {
        let catalog = joined(TWO_ERRORS, under("sources", &self.entry));
        let project = Project::new().with("errors.yaml", catalog);
        let entry = yaml(&self.entry);
        project.write_bytes(
            string(&entry[0]["files"]),
            self.code.replace('\n', line_ending),
        );
        project
    }
}

#[test]
fn each_language_has_a_pattern() {
    let examples = examples();
    for language in ["Python:", "TypeScript:", "Go:", "Java:", "C#:", "Rust:"] {
        assert!(
            examples
                .iter()
                .any(|example| example.title.starts_with(language)),
            "{language}"
        );
    }
}

#[test]
fn each_pattern_finds_both_errors_and_nothing_else() {
    for example in examples() {
        for line_ending in ["\n", "\r\n"] {
            let ran = example
                .project(line_ending)
                .run("check errors.yaml --fail-on info");

            ran.exits(0).stderr_lacks("not checked");
        }
    }
}

#[test]
fn each_pattern_reads_the_statuses_and_answers_that_it_has_groups_for() {
    for example in examples() {
        let project = example.project("\n");
        project.replace(
            "errors.yaml",
            "404, retryable: false",
            "400, retryable: true",
        );
        project.replace(
            "errors.yaml",
            "429, retryable: true",
            "400, retryable: false",
        );

        let report = check(&project);

        for (group, rule) in [
            ("<status>", "status-mismatch"),
            ("<retryable>", "retryable-mismatch"),
        ] {
            let expected = if example.entry.contains(group) { 2 } else { 0 };
            assert_eq!(
                report.of(rule).len(),
                expected,
                "{}\n{report}",
                example.title
            );
        }
    }
}

#[test]
fn the_catalog_at_the_top_of_the_page_is_clean_beside_its_sources() {
    let page = read(&repository().join("docs/sources.md"));
    let catalog = page
        .split("```")
        .nth(1)
        .unwrap()
        .strip_prefix("yaml")
        .unwrap();
    let table =
        "| Status | Code |\n|---|---|\n| 404 | `order_not_found` |\n| 429 | `rate_limited` |";
    let project = Project::new()
        .with("errors.yaml", catalog)
        .with("docs/errors.md", format!("# Errors\n\n{table}"))
        .with(
            "src/shop/errors.py",
            "class Error(Enum):\n    RATE_LIMITED = (429, 'Wait')",
        );

    check(&project).assert_clean();
    assert_valid(&published_schema("catalog"), &yaml(catalog));
}
