//! Writes the `sources` section of a draft.

use super::draft::{Draft, DraftedSource};
use super::write_envelope::yaml_string;
use crate::text::words::is_unprintable;

const HEADING: &str = "
# `errlint check` compares these files with the catalog.
sources:
";

pub fn sources_section(draft: &Draft) -> String {
    if draft.sources.is_empty() {
        return String::new();
    }
    let mut yaml = HEADING.to_owned();
    for source in &draft.sources {
        yaml += &source_entry(source);
    }
    yaml
}

fn source_entry(source: &DraftedSource) -> String {
    let files: Vec<String> = source.files.iter().map(yaml_string).collect();
    let mut yaml = match files.as_slice() {
        [only] => format!("  - files: {only}\n"),
        several => format!("  - files: [{}]\n", several.join(", ")),
    };
    if let Some(pattern) = &source.pattern {
        yaml += &format!("    pattern: {}\n", quoted_pattern(pattern));
    }
    if let Some(case) = &source.case {
        yaml += &format!("    case: {}\n", case.name());
    }
    yaml
}

/// Single quotes keep each `\` as it is.
fn quoted_pattern(pattern: &str) -> String {
    if pattern.contains(is_unprintable) || pattern.contains(['\n', '\t']) {
        return yaml_string(pattern);
    }
    format!("'{}'", pattern.replace('\'', "''"))
}
