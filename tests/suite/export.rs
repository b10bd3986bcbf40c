//! `export`, as far as Rust alone can judge it. The `tools` tests run the rest through real compilers and a browser.

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::{Value, json};

use crate::support::legacy::*;

fn catalogs() -> impl Iterator<Item = Project> {
    let real = CONTRACTS
        .iter()
        .map(|name| std::fs::read_to_string(fixture(name).join("clean/errors.yaml")).unwrap());
    real.chain([AWKWARD_CATALOG.to_owned()])
        .map(|catalog| Project::new(&[("errors.yaml", &catalog)]))
}

#[test]
fn a_spec_that_uses_the_components_passes() {
    for (project, version) in
        catalogs().flat_map(|project| [(Project::copy_of(&project.path), "3.0"), (project, "3.1")])
    {
        project
            .run(&format!(
                "export openapi --openapi-version {version} --output components.json"
            ))
            .exits(0);
        let spec =
            user_of_components(&serde_json::from_str(&project.read("components.json")).unwrap());
        project.write("openapi.yaml", spec.to_string());
        let report =
            project.report("check --ignore required-error-missing,selector-unmatched,slug-deprecated,slug-duplicate");
        report.is_clean();
        assert!(report.count("error_responses") >= 4);
    }
}

#[test]
fn the_markdown_gives_the_catalog_back() {
    for project in catalogs() {
        project.run("export markdown --output page.md").exits(0);
        let ran = project
            .run("init --from page.md --output back.yaml")
            .exits(0);
        assert!(!ran.stderr.contains("page.md:"), "{}", ran.stderr);
        assert_eq!(
            pairings(&yaml(&project.read("back.yaml"))),
            pairings(&yaml(&project.read("errors.yaml")))
        );
        project
            .report("diff errors.yaml back.yaml --select retryable-changed")
            .is_clean();
    }
}

#[test]
fn catalog_text_stays_text_in_the_pages() {
    let project = Project::new(&[("errors.yaml", AWKWARD_CATALOG)]);
    let page = project.run("export markdown").exits(0).stdout;
    for event in Parser::new_ext(&page, Options::ENABLE_TABLES) {
        match event {
            Event::Html(html) | Event::InlineHtml(html) => {
                assert!(
                    ["<!-- Generated", "<a id=", "</a>"]
                        .iter()
                        .any(|own| html.starts_with(own)),
                    "{html}"
                )
            }
            Event::Start(Tag::Link { dest_url, .. }) => {
                assert!(page.contains(&format!(
                    "<a id=\"{}\">",
                    dest_url.strip_prefix('#').unwrap()
                )))
            }
            _ => {}
        }
    }
    assert!(!page.contains("\n# not a heading"));
    let html = project
        .run("export html")
        .exits(0)
        .says("&lt;script&gt;window.pwned")
        .says("{{ 1 + 1 }}")
        .stdout;
    assert!(
        html.matches("<script").count() == 1 && !html.contains("<img") && !html.contains("<b>")
    );
    let components: Value = yaml(&project.run("export openapi").exits(0).stdout);
    assert_eq!(
        components["components"]["schemas"]["NotFoundError"]["title"],
        yaml(AWKWARD_CATALOG)["errors"]["not-found"]["title"]
    );
}

#[test]
fn anchors_match_the_slug_format() {
    let catalog = CATALOG.replace(
        "  slug: code",
        "  slug: code\n  slug_format: 'https://example.com/errors#error-{slug}'",
    );
    let project = Project::new(&[("errors.yaml", &catalog)]);
    ["markdown", "html"].iter().for_each(|kind| {
        _ = project
            .run(&format!("export {kind}"))
            .says("id=\"error-not_found\"")
    });
}

#[test]
fn null_is_written_as_each_version_has_it() {
    let field = |version: &str| {
        let exported = yaml(
            &run_in(
                &fixture("nested-retryable/clean"),
                &format!("export openapi --openapi-version {version}"),
            )
            .stdout,
        );
        exported["components"]["schemas"]["Error"]["properties"]["error"]["properties"]["retry_after"].clone()
    };
    assert_eq!(
        (field("3.0"), field("3.1")),
        (
            json!({ "nullable": true, "type": "integer" }),
            json!({ "type": ["integer", "null"] })
        )
    );
}

#[test]
fn check_tells_a_stale_file_and_writes_nothing() {
    let project = Project::new(&[("errors.yaml", CATALOG)]);
    for kind in ["markdown", "html", "openapi", "typescript", "python"] {
        project
            .run(&format!("export {kind} --output {kind} --check"))
            .exits(1)
            .says("does not exist");
        project
            .run(&format!("export {kind} --output {kind}"))
            .exits(0);
        project
            .run(&format!("export {kind} --output {kind} --check"))
            .exits(0);
    }
    project.replace("errors.yaml", "conflict", "clash");
    project
        .run("export python --output python --check")
        .exits(1)
        .says("-    \"conflict\",\n")
        .says("+    \"clash\",\n");
    assert!(project.read("python").contains("conflict"));
    project.run("export python --check").exits(2);
    Project::new(&[])
        .run("export html")
        .exits(2)
        .says("--catalog");
}

#[test]
fn every_registered_status_is_named() {
    let registered = [
        400..=417,
        421..=426,
        428..=429,
        431..=431,
        451..=451,
        500..=508,
        510..=511,
    ];
    let statuses: Vec<u16> = registered.into_iter().flatten().collect();
    let errors: String = statuses
        .iter()
        .map(|status| format!("  e{status}: {{ status: {status} }}\n"))
        .collect();
    let project = Project::new(&[("errors.yaml", &format!("{CATALOG}{errors}"))]);

    let page = project
        .run("export markdown")
        .exits(0)
        .says("431 Request Header Fields Too Large")
        .stdout;

    for status in statuses {
        let named = regex::Regex::new(&format!("{status} [A-Z][A-Za-z]+")).unwrap();
        assert!(named.is_match(&page), "{status} has no name in:\n{page}");
    }
}
