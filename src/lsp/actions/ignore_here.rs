//! The quick fix that suppresses a finding with `x-errlint-ignore`.

use std::path::Path;

use crate::lint::finding::Finding;
use crate::lint::fix::Fix;
use crate::lint::suppress;
use crate::model::resolve::step;
use crate::project::Files;
use crate::text::syntax::{Literal, Node};

/// Maps whose keys are names. An `x-` key in one could be taken for a property or a header.
const MAPS_OF_NAMES: [&str; 10] = [
    "properties",
    "content",
    "headers",
    "examples",
    "mapping",
    "schemas",
    "definitions",
    "$defs",
    "fields",
    "responses",
];

/// Keys under which everything is the user's own data.
const KEYS_OF_DATA: [&str; 4] = ["example", "value", "dataValue", "enum"];

/// `path` is the finding's file.
pub fn ignore_here(finding: &Finding, path: &Path, files: &Files) -> Option<Fix> {
    // A source may be YAML, but no suppression is read from it.
    if finding.rule.checks_suppressions || finding.in_source.is_some() {
        return None;
    }
    // If it does not parse, a diagnostic says so.
    let document = files.parse_input(path).ok()?;
    let mut pointer_tokens = finding.location.pointer.split('/').skip(1);
    let node = pointer_tokens.try_fold(document.root(), step)?;
    let owner = node.ancestors().find(|node| takes_extensions(*node))?;

    let reason = Literal::text("Say why this is accepted.");
    let suppression = vec![(finding.rule.to_string(), reason)];
    let edit = match owner.get(suppress::KEY) {
        Some(suppressions) => suppressions.insert(&suppression)?,
        None => owner.insert(&[(suppress::KEY.to_owned(), Literal::Map(suppression))])?,
    };
    Some(Fix {
        title: format!("Ignore `{}` here", finding.rule),
        edits: vec![edit],
    })
}

/// Whether an `x-` key can be added to the node without changing what the file says.
fn takes_extensions(node: Node<'_>) -> bool {
    node.is_map()
        && node.get("$ref").is_none()
        && !has_key_in(node, &MAPS_OF_NAMES)
        && !node
            .ancestors()
            .any(|outer| has_key_in(outer, &KEYS_OF_DATA))
}

fn has_key_in(node: Node<'_>, keys: &[&str]) -> bool {
    node.key().is_some_and(|key| keys.contains(&key.text()))
}
