//! The docs, checked against the binary. `UPDATE_DOCS=1 cargo test --test suite docs` rewrites what is generated.

use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Parser, Tag};

use crate::support::*;

#[test]
fn the_rule_table_is_generated_from_the_rules() {
    let path = repository().join("docs/rules.md");
    let page = read(&path);
    let (introduction, _) = page.split_once("| Group |").unwrap();
    let mut generated =
        format!("{introduction}| Group | Rule | Default | Finds |\n|---|---|---|---|\n");
    for ListedRule {
        id,
        group,
        level,
        summary,
    } in listed_rules()
    {
        generated +=
            &format!("| {group} | [`{id}`](../rules/{id}/rule.md) | {level} | {summary} |\n");
    }

    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, generated).unwrap();
    } else {
        assert_eq!(page, generated, "run the tests with UPDATE_DOCS=1");
    }
}

/// The README, and everything in `docs`.
fn pages() -> Vec<PathBuf> {
    let mut pages = files_under(&repository().join("docs"));
    pages.push(repository().join("README.md"));
    pages
}

/// The text of each fenced block in this language.
fn code_blocks(page: &Path, language: &str) -> Vec<String> {
    read(page)
        .split(&format!("```{language}\n"))
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap().to_owned())
        .collect()
}

/// Runs each `$ ` line of a page's console blocks, and compares what the block shows after it.
#[cfg(unix)]
fn replay(page: &str, folder: &Path) {
    let blocks = code_blocks(&repository().join(page), "console");
    assert_ne!(blocks, NONE, "{page} has no console block");

    for block in blocks {
        for step in block.strip_prefix("$ ").unwrap().split("\n$ ") {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let command = command.replace("cargo run --release --", "errlint");

            // A page shows what a terminal does: both streams, in the order in which they were written.
            let ran = shell_in(folder, &format!("{command} 2>&1"));

            assert_eq!(ran.stdout.trim_end(), shown.trim_end(), "{page}: {command}");
        }
    }
}

#[cfg(unix)]
#[test]
fn the_commands_in_the_readme_give_what_is_shown() {
    replay("README.md", repository());
}

#[cfg(unix)]
#[test]
fn the_commands_in_getting_started_give_what_is_shown() {
    let project = Project::copy_of(&fixture("getting-started"));

    replay("docs/getting-started.md", &project.path);
}

#[cfg(unix)]
#[test]
fn the_commands_for_drafting_give_what_is_shown() {
    let project = Project::copy_of(&fixture("getting-started"));

    replay("docs/init.md", &project.path);
}

#[cfg(unix)]
#[test]
fn the_commands_for_a_monorepo_give_what_is_shown() {
    let project = Project::copy_of(&fixture("monorepo"));

    replay("docs/verify.md", &project.path);
    replay("docs/monorepo.md", &project.path);
}

fn yaml_blocks() -> Vec<String> {
    let pages = pages();
    pages
        .iter()
        .flat_map(|page| code_blocks(page, "yaml"))
        .collect()
}

#[test]
fn the_catalogs_in_the_docs_are_valid() {
    let schema = published_schema("catalog");
    let mut catalogs = yaml_blocks();
    catalogs.retain(|block| block.lines().any(|line| line.starts_with("errlint: 1")));
    // That one needs its files, and has a test of its own.
    let with_sources = code_blocks(&repository().join("docs/sources.md"), "yaml");
    catalogs.retain(|block| !with_sources.contains(block));
    assert!(catalogs.len() >= 2, "found only {catalogs:?}");

    for catalog in catalogs {
        let project = Project::new().with("errors.yaml", &catalog);
        project.report("check errors.yaml").assert_clean();
        assert_valid(&schema, &yaml(catalog));
    }
}

#[test]
fn the_settings_in_the_docs_are_valid() {
    let schema = published_schema("config");
    let mut blocks = yaml_blocks();
    blocks.retain(|block| block.starts_with("# .errlint.yaml"));
    assert_ne!(blocks, NONE, "found no settings");

    for settings in blocks {
        assert_valid(&schema, &yaml(settings));
    }
}

fn links_in(page: &Path) -> Vec<String> {
    let mut links = Vec::new();
    for event in Parser::new(&read(page)) {
        if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event {
            links.push(dest_url.into_string());
        }
    }
    links
}

#[test]
fn every_link_within_the_docs_leads_somewhere() {
    let mut pages = pages();
    pages.push(repository().join("CONTRIBUTING.md"));

    let mut broken = Vec::new();
    for page in pages {
        for link in links_in(&page) {
            let file = link.split('#').next().unwrap();
            if !page.parent().unwrap().join(file).exists() {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }

    assert_eq!(broken, NONE);
}
