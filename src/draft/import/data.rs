//! YAML and JSON lists and maps of errors, as one table.

use indexmap::{IndexMap, IndexSet};

use super::table::{Role, role};
use super::{Block, Lined};
use crate::model::http::Status;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::source::Source;
use crate::text::syntax::{Document, Node};

const DEEPEST: usize = 4;
/// Bounds what aliases can multiply.
const MOST_ROWS: usize = 200_000;

/// The column for the keys of a map. Its name makes it the slug, unless a record has a better one.
const KEY: &str = "error";

type Record = IndexMap<String, String>;

pub fn blocks(source: Source) -> Result<Vec<Lined<Block>>, InvalidDocument> {
    let document = Document::parse(source).map_err(InvalidDocument::from)?;
    let (mut records, mut budget) = (Vec::new(), MOST_ROWS);
    gather(document.root(), None, 0, &mut records, &mut budget);
    records.sort_by_key(|(line, _)| *line);
    let columns: IndexSet<&String> = records
        .iter()
        .flat_map(|(_, record)| record.keys())
        .filter(|name| role(name).is_some())
        .collect();
    let header = (0, columns.iter().map(|name| (*name).clone()).collect());
    let rows = records.iter().map(|(line, record)| {
        (
            *line,
            columns
                .iter()
                .map(|name| record.get(*name).cloned().unwrap_or_default())
                .collect(),
        )
    });
    Ok(vec![(
        1,
        Block::Table([header].into_iter().chain(rows).collect()),
    )])
}

fn text_of(value: Node<'_>) -> String {
    value
        .one_or_many()
        .take(64)
        .filter_map(Node::scalar)
        .collect::<Vec<_>>()
        .join(", ")
}

fn is_record(node: Node<'_>) -> bool {
    node.entries().take(64).any(|(key, value)| {
        role(key.text()).is_some()
            && !value.is_map()
            && value.items().all(|item| item.scalar().is_some())
            && !key.text().eq_ignore_ascii_case("errors")
    }) && node
        .entries()
        .take(64)
        .filter(|(key, _)| role(key.text()).is_some())
        .count()
        * 3
        >= node.entries().len().min(64)
}

/// `status` is the one that a key above gives, as in `404: [not_found]`.
fn gather(
    collection: Node<'_>,
    status: Option<Status>,
    depth: usize,
    records: &mut Vec<Lined<Record>>,
    budget: &mut usize,
) {
    let hidden = collection
        .document
        .duplicate_keys()
        .take(1000)
        .filter(|(key, _)| key.parent() == Some(collection))
        .filter_map(|(key, _)| Some((key, key.hidden_value()?)));
    let members = collection
        .entries()
        .chain(hidden)
        .map(|(key, value)| (Some(key), value))
        .chain(collection.items().map(|item| (None, item)));
    let holds_collections = collection
        .entries()
        .any(|(_, value)| value.is_list() || value.is_map());
    for (key, value) in members {
        let Some(left) = budget.checked_sub(1) else {
            return;
        };
        *budget = left;
        let keyed_status = key
            .and_then(|key| Status::parse(key.text()))
            .filter(|status| status.is_error());
        let is_statuses = value
            .one_or_many()
            .next()
            .is_some_and(|first| Status::parse(first.text()).is_some());
        let holds_records = value.entries().take(64).any(|(_, inner)| {
            is_record(inner) && role(inner.key().map_or("", Node::text)).is_none()
                || inner.items().next().is_some_and(is_record)
        });
        let mut record = Record::new();
        if is_record(value) && !holds_records {
            record.extend(
                value
                    .entries()
                    .take(64)
                    .map(|(name, value)| (name.text().to_lowercase(), text_of(value))),
            );
        } else if (value.is_map() && value.entries().len() > 0) || (value.is_list() && !is_statuses)
        {
            if depth < DEEPEST {
                gather(value, keyed_status.or(status), depth + 1, records, budget);
            }
            continue;
        } else if key.is_none() || keyed_status.is_some() {
            record.insert(KEY.to_owned(), text_of(value));
        } else if is_statuses || !holds_collections || value.is_map() {
            record.insert(
                if is_statuses { "status" } else { "description" }.to_owned(),
                text_of(value),
            );
        } else {
            continue;
        }
        let has_status = record.keys().any(|name| role(name) == Some(Role::Status));
        if let Some(status) = keyed_status.or(status).filter(|_| !has_status) {
            record.insert("status".to_owned(), status.to_string());
        }
        if let Some(key) = key.filter(|_| keyed_status.is_none() || has_status) {
            record
                .entry(KEY.to_owned())
                .or_insert_with(|| key.text().to_owned());
        }
        records.push((
            Location::without_excerpt(key.unwrap_or(value)).start.line as usize,
            record,
        ));
    }
}
