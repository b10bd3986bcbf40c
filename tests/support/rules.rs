//! The rules, as `errlint rules` lists them.

use super::{repository, run_in};

pub struct ListedRule {
    pub id: String,
    pub group: String,
    pub level: String,
    pub summary: String,
}

/// Never empty.
pub fn listed_rules() -> Vec<ListedRule> {
    let ran = run_in(repository(), "rules")
        .exits(0)
        .stdout_has("slug-unknown");
    ran.stdout.lines().map(read_line).collect()
}

/// At least two spaces are between its columns.
fn read_line(line: &str) -> ListedRule {
    let cells: Vec<&str> = line
        .split("  ")
        .map(str::trim)
        .filter(|cell| !cell.is_empty())
        .collect();
    let [id, group, level, summary] = cells[..] else {
        panic!("expected four columns in {line:?}");
    };
    ListedRule {
        id: id.to_owned(),
        group: group.to_owned(),
        level: level.to_owned(),
        summary: summary.to_owned(),
    }
}
