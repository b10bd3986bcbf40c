//! The docs, held to the binary. `UPDATE_DOCS=1 cargo test --test suite docs` rewrites what is generated.

use std::fs;

use crate::support::legacy::*;

#[test]
fn the_rule_table_is_generated_from_the_rules() {
    let mut table = "| Group | Rule | Default | Finds |\n|---|---|---|---|\n".to_owned();
    for line in run_in(repository(), "rules").stdout.lines() {
        let [id, group, level, summary] = line
            .split("  ")
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
            .collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        table += &format!("| {group} | [`{id}`](../rules/{id}/rule.md) | {level} | {summary} |\n");
    }
    let path = repository().join("docs/rules.md");
    let page = fs::read_to_string(&path).unwrap();
    let expected = format!("{}{table}", &page[..page.find("| Group |").unwrap()]);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(path, expected).unwrap();
    }
    assert_eq!(page, expected);
}

/// Runs each `$ ` line of a page's console blocks, and compares what the block shows after it.
#[cfg(unix)]
fn replay(page: &str, folder: &std::path::Path) {
    let text = fs::read_to_string(repository().join(page)).unwrap();
    let blocks = text
        .split("```console\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let steps: Vec<(&str, &str)> = blocks
        .flat_map(|block| block.strip_prefix("$ ").unwrap().split("\n$ "))
        .map(|step| step.split_once('\n').unwrap_or((step, "")))
        .collect();
    assert!(!steps.is_empty());
    for (command, shown) in steps {
        let script = format!(
            "errlint() {{ \"$0\" \"$@\"; }}; {} 2>&1",
            command.replace("cargo run --release --", "errlint")
        );
        let mut shell = std::process::Command::new("sh");
        let ran = Ran::of(shell.current_dir(folder).args(["-c", &script, BINARY]), b"");
        assert_eq!(ran.stdout.trim_end(), shown.trim_end(), "{page}: {command}");
    }
}

#[cfg(unix)]
#[test]
fn the_commands_in_the_readme_and_in_getting_started_give_what_is_shown() {
    replay("README.md", repository());
    replay(
        "docs/getting-started.md",
        &Project::copy_of(&fixture("getting-started")).path,
    );
}

#[test]
fn the_catalogs_and_settings_in_the_docs_are_valid() {
    let mut checked = 0;
    for page in files_under(&repository().join("docs"))
        .into_iter()
        .chain([repository().join("README.md")])
    {
        for block in fs::read_to_string(page)
            .unwrap()
            .split("```yaml\n")
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap())
        {
            if block.lines().any(|line| line.starts_with("errlint: 1")) {
                Project::new(&[("errors.yaml", block)])
                    .report("check errors.yaml")
                    .is_clean();
                assert_valid(&schema("catalog"), &yaml(block));
                checked += 1;
            } else if block.starts_with("# .errlint.yaml") {
                assert_valid(&schema("config"), &yaml(block));
            }
        }
    }
    assert!(checked >= 2);
}

#[test]
fn every_link_within_the_docs_leads_somewhere() {
    for page in files_under(&repository().join("docs"))
        .into_iter()
        .chain(["README.md", "CONTRIBUTING.md"].map(|name| repository().join(name)))
    {
        for event in pulldown_cmark::Parser::new(&fs::read_to_string(&page).unwrap()) {
            if let pulldown_cmark::Event::Start(
                pulldown_cmark::Tag::Link { dest_url, .. }
                | pulldown_cmark::Tag::Image { dest_url, .. },
            ) = event
            {
                assert!(
                    page.with_file_name("")
                        .join(dest_url.split('#').next().unwrap())
                        .exists(),
                    "{}: {dest_url}",
                    page.display()
                );
            }
        }
    }
}
