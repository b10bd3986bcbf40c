//! The commands that only print what errlint knows: `rules`, `explain`, `schema` and `completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::args::{Arguments, SchemaKind};
use crate::lint::rules::{RULES, Rule};
use crate::lint::settings;
use crate::model::catalog::grammar;
use crate::output::report;

/// The widths of the longest group, `stability`, and the longest level, `warning`.
const GROUP_WIDTH: usize = 9;
const LEVEL_WIDTH: usize = 7;

/// A table with a line for each rule.
pub fn rules() -> String {
    let id_width = RULES.iter().map(|rule| rule.id.len()).max().unwrap_or(0);
    let mut table = String::new();
    for rule in RULES {
        let page = rule.page();
        table += &format!(
            "{:id_width$}  {:GROUP_WIDTH$}  {:LEVEL_WIDTH$}  {}\n",
            rule.id,
            page.group,
            page.severity.name(),
            page.summary
        );
    }
    table
}

pub fn explain(rule: &Rule) -> String {
    let page = rule.page();
    format!(
        "# {id}\n\n{summary}\n\nGroup: {group}. Default: {level}.\n\n{body}\n",
        id = rule.id,
        summary = page.summary,
        group = page.group,
        level = page.severity.name(),
        body = page.body
    )
}

pub fn schema(kind: SchemaKind) -> String {
    let schema = match kind {
        SchemaKind::Catalog => grammar::CATALOG.json_schema("errlint catalog"),
        SchemaKind::Config => settings::GRAMMAR.json_schema("errlint settings"),
        SchemaKind::Report => report::schema(),
    };
    format!("{schema:#}\n")
}

pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "errlint", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
