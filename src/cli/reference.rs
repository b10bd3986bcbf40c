//! The commands that only print what errlint knows: `rules`, `explain`, `schema` and `completions`.

use clap::CommandFactory;

use super::args::{Arguments, SchemaKind};
use crate::lint::rules::{RULES, Rule};
use crate::lint::settings;
use crate::model::catalog;
use crate::output::report;

pub fn rules() -> String {
    let width = RULES
        .iter()
        .copied()
        .map(|rule| rule.id.len())
        .max()
        .unwrap_or(0);
    let line = |rule: &Rule| {
        format!(
            "{:width$}  {:9}  {:7}  {}\n",
            rule.id,
            rule.page().group,
            rule.page().severity.name(),
            rule.page().summary
        )
    };
    RULES.iter().copied().map(line).collect()
}

pub fn explain(id: &str) -> String {
    let describe = |rule: &Rule| {
        let page = rule.page();
        format!(
            "# {}\n\n{}\n\nGroup: {}. Default: {}.\n\n{}\n",
            rule.id,
            page.summary,
            page.group,
            page.severity.name(),
            page.body
        )
    };
    Rule::named(id).map(describe).unwrap_or_default()
}

pub fn schema(kind: SchemaKind) -> String {
    let schema = match kind {
        SchemaKind::Catalog => catalog::grammar::CATALOG.json_schema("errlint catalog"),
        SchemaKind::Config => settings::GRAMMAR.json_schema("errlint settings"),
        SchemaKind::Report => report::schema(),
    };
    format!("{schema:#}\n")
}

pub fn completions(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "errlint", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
