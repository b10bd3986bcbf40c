//! `export`, as far as Rust alone can judge it. The `tools` tests run the rest through real compilers and a browser.

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::json;

use crate::support::*;

fn project_with(catalog: &str) -> Project {
    Project::new().with("errors.yaml", catalog)
}

/// The fixtures' catalogs, and the awkward one.
fn catalogs() -> Vec<String> {
    let mut catalogs = vec![AWKWARD_CATALOG.to_owned()];
    for name in CONTRACTS {
        catalogs.push(read(&fixture(name).join("clean/errors.yaml")));
    }
    catalogs
}

#[test]
fn a_spec_that_uses_the_components_passes() {
    // These are about the catalog itself, or about operations that the made-up spec lacks.
    let beside_the_point =
        "required-error-missing,selector-unmatched,slug-deprecated,slug-duplicate";
    for catalog in catalogs() {
        for version in ["3.0", "3.1"] {
            let project = project_with(&catalog);
            project
                .run(&format!(
                    "export openapi --openapi-version {version} --output components.json"
                ))
                .exits(0);
            let components = serde_json::from_str(&project.read("components.json")).unwrap();
            project.write("openapi.yaml", spec_that_uses(&components));

            let report = project.report(&format!("check --ignore {beside_the_point}"));

            report.assert_clean();
            assert!(
                report.summary.error_responses >= 4,
                "too little was checked\n{report}"
            );
        }
    }
}

#[test]
fn the_markdown_gives_the_catalog_back() {
    for catalog in catalogs() {
        let project = project_with(&catalog);
        project.run("export markdown --output page.md").exits(0);

        project
            .run("init --from page.md --output back.yaml")
            .exits(0)
            .stderr_lacks("page.md:");

        let drafted = yaml(project.read("back.yaml"));
        assert_eq!(
            slugs_and_statuses(&drafted),
            slugs_and_statuses(&yaml(&catalog))
        );
        project
            .report("diff errors.yaml back.yaml --select retryable-changed")
            .assert_clean();
    }
}

#[test]
fn catalog_text_stays_text_in_markdown() {
    let ran = project_with(AWKWARD_CATALOG)
        .run("export markdown")
        .exits(0);
    let page = ran
        .stdout_has("window.pwned")
        .stdout_lacks("\n# not a heading")
        .stdout;

    for event in Parser::new_ext(&page, Options::ENABLE_TABLES) {
        match event {
            Event::Html(html) | Event::InlineHtml(html) => {
                let own_markup = ["<!-- Generated", "<a id=", "</a>"];
                let is_own = own_markup.iter().any(|start| html.starts_with(start));
                assert!(is_own, "{html} is live markup in:\n{page}");
            }
            Event::Start(Tag::Link { dest_url, .. }) => {
                let Some(anchor) = dest_url.strip_prefix('#') else {
                    panic!("{dest_url} leads out of:\n{page}");
                };
                assert_contains(&page, &format!(r#"<a id="{anchor}">"#));
            }
            _ => {}
        }
    }
}

#[test]
fn catalog_text_stays_text_in_html() {
    let ran = project_with(AWKWARD_CATALOG)
        .run("export html")
        .exits(0)
        .stdout_has("&lt;script&gt;window.pwned")
        .stdout_has("{{ 1 + 1 }}")
        .stdout_lacks("<img")
        .stdout_lacks("<b>");

    assert_eq!(
        ran.stdout.matches("<script").count(),
        1,
        "expected only the page's own script\n{ran}"
    );
}

#[test]
fn catalog_text_stays_the_same_in_openapi() {
    let ran = project_with(AWKWARD_CATALOG).run("export openapi").exits(0);

    let exported = &yaml(ran.stdout)["components"]["schemas"]["NotFoundError"];
    let catalogued = &yaml(AWKWARD_CATALOG)["errors"]["not-found"];
    assert_eq!(string(&exported["title"]), string(&catalogued["title"]));
}

#[test]
fn anchors_match_the_slug_format() {
    let catalog = CATALOG.edited(
        "slug: code",
        "slug: code\n  slug_format: https://example.com/errors#error-{slug}",
    );

    for kind in ["markdown", "html"] {
        project_with(&catalog)
            .run(&format!("export {kind}"))
            .exits(0)
            .stdout_has(r#"id="error-not_found""#);
    }
}

#[test]
fn null_is_written_as_each_version_has_it() {
    let project = project_with(&CATALOG.edited("message: string", "wait: integer|null"));

    for (version, expected) in [
        ("3.0", json!({ "nullable": true, "type": "integer" })),
        ("3.1", json!({ "type": ["integer", "null"] })),
    ] {
        let ran = project.run(&format!("export openapi --openapi-version {version}"));

        let envelope = &yaml(ran.exits(0).stdout)["components"]["schemas"]["Error"];
        assert_eq!(envelope["properties"]["wait"], expected, "{version}");
    }
}

#[test]
fn check_passes_once_the_file_is_written() {
    let project = project_with(CATALOG);

    for kind in ["markdown", "html", "openapi", "typescript", "python"] {
        let export = format!("export {kind} --output {kind}");
        project
            .run(&format!("{export} --check"))
            .exits(1)
            .stderr_has("does not exist");
        project.run(&export).exits(0);
        project.run(&format!("{export} --check")).exits(0);
    }
}

#[test]
fn check_shows_how_a_file_is_stale_and_writes_nothing() {
    let project = project_with(CATALOG);
    project.run("export python --output errors.py").exits(0);
    let exported = project.read("errors.py");
    project.replace("errors.yaml", "conflict", "clash");

    project
        .run("export python --output errors.py --check")
        .exits(1)
        .stdout_has("-    \"conflict\",\n")
        .stdout_has("+    \"clash\",\n");

    assert_eq!(project.read("errors.py"), exported);
}

#[test]
fn check_needs_an_output_file() {
    project_with(CATALOG)
        .run("export python --check")
        .exits(2)
        .stderr_has("--output");
}

#[test]
fn without_a_catalog_it_exits_2() {
    Project::new()
        .run("export html")
        .exits(2)
        .stderr_has("--catalog");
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
        .map(|status| format!("error_{status}: {{ status: {status} }}\n"))
        .collect();

    let ran = project_with(&catalog_with_errors(errors))
        .run("export markdown")
        .exits(0)
        .stdout_has("431 Request Header Fields Too Large");

    for status in statuses {
        let named = regex::Regex::new(&format!("{status} [A-Z][A-Za-z]+")).unwrap();
        assert!(named.is_match(&ran.stdout), "{status} has no name\n{ran}");
    }
}
