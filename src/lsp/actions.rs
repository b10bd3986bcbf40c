//! Quick fixes: the safe fixes, the did-you-mean, "add to the catalog" and "ignore here".

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use super::Cursor;
use super::diagnostics::Places;
use super::project::Project;
use crate::lint::finding::Finding;
use crate::lint::fix::Fix;
use crate::lint::suppress;
use crate::model::catalog::Catalog;
use crate::text::syntax::{Literal, Node};
use crate::text::words::quote;

/// Maps whose keys are names, so that an `x-` key in one would be taken for a property, a header or the like.
const MAPS_OF_NAMES: [&str; 9] = [
    "properties",
    "content",
    "headers",
    "examples",
    "mapping",
    "schemas",
    "definitions",
    "$defs",
    "fields",
];

pub fn actions(project: &Project, cursor: &Cursor, range: &Value) -> Value {
    let text = cursor.text.as_str();
    let end = cursor
        .text
        .offset(&range["end"])
        .unwrap_or(cursor.offset)
        .max(cursor.offset);
    // Anywhere on the finding's line will do, within reason on a minified one.
    let line_start = text[..cursor.offset]
        .rfind(['\n', '\r'])
        .map_or(0, |at| at + 1)
        .max(cursor.offset.saturating_sub(200));
    let line_end = text[end..]
        .find(['\n', '\r'])
        .map_or(text.len(), |at| end + at)
        .min(end + 200);
    let (mut places, mut actions) = (Places::new(project), Vec::new());
    for group in project.groups_using(&cursor.path) {
        for finding in group
            .findings
            .iter()
            .filter(|finding| !finding.stops_the_run())
        {
            let span = places.span(&finding.location);
            if places.file(&finding.location.file).0 != cursor.path
                || span.end < line_start
                || span.start > line_end
            {
                continue;
            }
            let added = group
                .catalog
                .as_deref()
                .and_then(|catalog| add_to_catalog(project, catalog, finding));
            let safe = finding
                .fix
                .clone()
                .filter(|fix| project.is_safe(group, fix));
            let fixes = [
                safe,
                finding.suggestion.clone(),
                added,
                ignore_here(project, cursor, finding),
            ];
            for (rank, fix) in fixes
                .into_iter()
                .enumerate()
                .filter_map(|(rank, fix)| Some((rank, fix?)))
            {
                let Some(edit) = workspace_edit(project, &mut places, &fix) else {
                    continue;
                };
                let action = json!({
                    "title": fix.title,
                    "kind": "quickfix",
                    "isPreferred": rank < 2,
                    "diagnostics": [places.diagnostic(finding)],
                    "edit": edit,
                });
                actions.extend((!actions.contains(&action)).then_some(action));
            }
        }
    }
    actions.into()
}

/// `None` if the edited text would not mean what the fix intends.
fn workspace_edit(project: &Project, places: &mut Places<'_>, fix: &Fix) -> Option<Value> {
    let mut changes = Map::new();
    for (path, edits) in crate::lint::fix::plan(&[fix]).0 {
        project.files.parse_input(&path).ok()?.edited(&edits)?;
        let name = project.files.name(&path);
        let edits = edits
            .iter()
            .map(|edit| json!({ "range": places.location(&name, edit.span.clone())["range"], "newText": edit.text }));
        changes.insert(
            project.uri(&path).as_str().unwrap_or_default().to_owned(),
            edits.collect(),
        );
    }
    Some(json!({ "changes": changes }))
}

fn add_to_catalog(project: &Project, catalog: &Catalog, finding: &Finding) -> Option<Fix> {
    let slug = finding.slug_to_add.as_ref()?;
    let statuses: BTreeSet<_> = finding
        .uses
        .iter()
        .filter_map(|used| used.status?.exact())
        .collect();
    let status = statuses
        .first()
        .filter(|_| statuses.len() == 1)
        .map(|status| ("status".to_owned(), Literal::bare(status)));
    let document = project.files.parse_input(catalog.path()?).ok()?;
    let edit = document
        .root()
        .get("errors")?
        .insert(&[(slug.clone(), Literal::Map(Vec::from_iter(status)))])?;
    Some(Fix {
        title: format!("Add {} to the catalog", quote(slug)),
        edits: vec![edit],
    })
}

fn ignore_here(project: &Project, cursor: &Cursor, finding: &Finding) -> Option<Fix> {
    let document = project
        .files
        .parse_input(&cursor.path)
        .ok()
        .filter(|_| !finding.rule.checks_suppressions)?;
    let node = finding
        .location
        .pointer
        .split('/')
        .skip(1)
        .try_fold(document.root(), crate::model::resolve::step)?;
    let is_data = |node: &Node<'_>| {
        node.ancestors()
            .filter_map(Node::key)
            .any(|key| matches!(key.text(), "example" | "value" | "dataValue" | "enum"))
    };
    let is_object = |node: &Node<'_>| {
        node.is_map()
            && !is_data(node)
            && node
                .key()
                .is_none_or(|key| !MAPS_OF_NAMES.contains(&key.text()))
    };
    let is_responses = |node: &Node<'_>| node.key().is_some_and(|key| key.text() == "responses");
    let owner = node
        .ancestors()
        .find(|node| is_object(node) && !is_responses(node) && node.get("$ref").is_none())?;
    let reason = (
        finding.rule.to_string(),
        Literal::text("Say why this is accepted."),
    );
    let edit = match owner.get(suppress::KEY) {
        Some(known) => known.insert(&[reason]),
        None => owner.insert(&[(suppress::KEY.to_owned(), Literal::Map(vec![reason]))]),
    };
    Some(Fix {
        title: format!("Ignore `{}` here", finding.rule),
        edits: vec![edit?],
    })
}
