//! Reads a YAML or JSON file of errors as one table.
//!
//! Such files come in many shapes: a list of records, a map from slugs to records, statuses or
//! descriptions, and any of these grouped under statuses or categories.

use indexmap::{IndexMap, IndexSet};

use crate::draft::import::block::{Block, KEY_COLUMN, Row, Table, Text};
use crate::draft::import::words::label::Label;
use crate::model::http::Status;
use crate::text::syntax::Node;

const MAX_DEPTH: usize = 4;
/// Bounds what aliases can multiply.
const MAX_MEMBERS: usize = 200_000;
/// How many keys of a record, or items of a cell, are looked at.
const MAX_WIDTH: usize = 64;
const MAX_DUPLICATE_KEYS: usize = 1000;

const LIST_KEYS: [&str; 3] = ["errors", "error_codes", "errorCodes"];

const VALUE_KEYWORDS: [&str; 4] = ["const", "enum", "example", "default"];

const STATUS_COLUMN: &str = "status";
const DESCRIPTION_COLUMN: &str = "description";

pub fn blocks(root: Node<'_>) -> Vec<Block> {
    let mut collector = Collector {
        records: Vec::new(),
        members_left: MAX_MEMBERS,
    };
    // Beside a list of errors, a file may have other things that are named like slugs.
    let list_of_errors = LIST_KEYS.iter().find_map(|key| root.get(key));
    let collection = list_of_errors.filter(|list| list.scalar().is_none());
    collector.collect(collection.unwrap_or(root), None, 0);
    collector.records.sort_by_key(|record| record.offset);
    vec![Block::Table(table_of(&collector.records))]
}

/// By the names of their columns.
type Cells = IndexMap<String, Text>;

/// What the file says of one error.
struct Record {
    offset: usize,
    cells: Cells,
}

fn table_of(records: &[Record]) -> Table {
    let names: IndexSet<&String> = records
        .iter()
        .flat_map(|record| record.cells.keys())
        .collect();
    let labelled = names.into_iter().filter(|name| Label::of(name).is_some());
    let columns: Vec<&String> = labelled.take(MAX_WIDTH).collect();

    let cells = columns.iter().map(|name| Text::new(0, name)).collect();
    let header = Some(Row { cells });
    let mut rows = Vec::new();
    for record in records {
        let cell_of = |name: &&String| record.cells.get(*name).cloned().unwrap_or_default();
        let cells = columns.iter().map(cell_of).collect();
        rows.push(Row { cells });
    }
    Table { header, rows }
}

struct Collector {
    records: Vec<Record>,
    members_left: usize,
}

impl Collector {
    /// `group_status` is the key above that gives a status, as in `404: [not_found]`.
    fn collect<'d>(&mut self, collection: Node<'d>, group_status: Option<Node<'d>>, depth: usize) {
        let has_nested_collections = collection
            .entries()
            .any(|(_, value)| value.is_list() || value.is_map());
        for member in members_of(collection) {
            if self.members_left == 0 {
                return;
            }
            self.members_left -= 1;

            let status = member.key_as_status().or(group_status);
            let cells = match member.kind() {
                MemberKind::Group => {
                    if depth < MAX_DEPTH {
                        self.collect(member.value, status, depth + 1);
                    }
                    continue;
                }
                MemberKind::Record => cells_of_record(member.value),
                MemberKind::Schema(properties) => cells_of_schema(properties),
                MemberKind::Slug => one_cell(KEY_COLUMN, member.value),
                MemberKind::Statuses => one_cell(STATUS_COLUMN, member.value),
                // Beside lists and maps, a text is about the file, like `version: 2`.
                MemberKind::Description if has_nested_collections && !member.value.is_map() => {
                    continue;
                }
                MemberKind::Description => one_cell(DESCRIPTION_COLUMN, member.value),
            };
            self.records.push(member.to_record(cells, status));
        }
    }
}

/// An entry of a map, or an item of a list.
struct Member<'d> {
    key: Option<Node<'d>>,
    value: Node<'d>,
}

/// What a member's value is.
enum MemberKind<'d> {
    /// A JSON Schema of one error's body, with its properties.
    Schema(Node<'d>),
    /// `not_found: { status: 404 }`
    Record,
    /// `auth: [expired, revoked]`
    Group,
    /// `- not_found` or `404: not_found`
    Slug,
    /// `not_found: 404` or `not_found: [404, 410]`
    Statuses,
    /// `not_found: No such item`, or a slug with an empty value.
    Description,
}

/// Includes the entries that a later duplicate key hides, so that the user is told of them.
fn members_of(collection: Node<'_>) -> impl Iterator<Item = Member<'_>> {
    let hidden_entries = collection
        .document
        .duplicates()
        .take(MAX_DUPLICATE_KEYS)
        .map(|duplicate| duplicate.hidden)
        .filter(move |key| key.parent() == Some(collection))
        .filter_map(|key| Some((key, key.hidden_value()?)));
    let entries = collection
        .entries()
        .chain(hidden_entries)
        .map(|(key, value)| Member {
            key: Some(key),
            value,
        });
    let items = collection.items().map(|value| Member { key: None, value });
    entries.chain(items)
}

impl<'d> Member<'d> {
    fn kind(&self) -> MemberKind<'d> {
        let value = self.value;
        if let Some(properties) = value
            .get("properties")
            .filter(|properties| properties.is_map())
        {
            return MemberKind::Schema(properties);
        }
        if is_record(value) && !contains_records(value) {
            return MemberKind::Record;
        }
        let first_item = value.one_or_many().next();
        let is_statuses = first_item.is_some_and(|first| Status::parse(first.text()).is_some());
        if value.entries().len() > 0 || (value.is_list() && !is_statuses) {
            return MemberKind::Group;
        }
        if self.key.is_none() || self.key_as_status().is_some() {
            return MemberKind::Slug;
        }
        if is_statuses {
            return MemberKind::Statuses;
        }
        MemberKind::Description
    }

    fn key_as_status(&self) -> Option<Node<'d>> {
        self.key
            .filter(|key| Status::parse(key.text()).is_some_and(|status| status.reason().is_some()))
    }

    /// Completes the cells of its value with its key, and with the status that a key gives.
    fn to_record(&self, mut cells: Cells, status: Option<Node<'_>>) -> Record {
        let has_own_status = cells
            .keys()
            .any(|name| Label::of(name) == Some(Label::Status));
        if !has_own_status && let Some(status) = status {
            cells.insert(STATUS_COLUMN.to_owned(), cell_text(status));
        }
        let is_key_used_as_status = !has_own_status && self.key_as_status().is_some();
        if !is_key_used_as_status
            && !cells.contains_key(KEY_COLUMN)
            && let Some(key) = self.key
        {
            cells.insert(KEY_COLUMN.to_owned(), cell_text(key));
        }
        let offset = self.key.unwrap_or(self.value).span().start;
        Record { offset, cells }
    }
}

/// Whether it is a map that describes one error: a third of its keys are labels, and one of those
/// has a value that fits in a cell.
fn is_record(node: Node<'_>) -> bool {
    let mut keys = 0;
    let mut labels = 0;
    let mut has_cell = false;
    for (key, value) in node.entries().take(MAX_WIDTH) {
        keys += 1;
        if Label::of(key.text()).is_some() {
            labels += 1;
            // `errors` is a list of slugs, and no detail of one.
            has_cell =
                has_cell || (fits_in_cell(value) && !key.text().eq_ignore_ascii_case("errors"));
        }
    }
    has_cell && labels * 3 >= keys
}

fn fits_in_cell(value: Node<'_>) -> bool {
    !value.is_map() && value.items().all(|item| item.scalar().is_some())
}

/// A category may have a title and a description as a record does, and its errors beside them.
fn contains_records(node: Node<'_>) -> bool {
    for (_, value) in node.entries().take(MAX_WIDTH) {
        let key = value.key().map_or("", Node::text);
        if is_record(value) && Label::of(key).is_none() {
            return true;
        }
        if value.items().next().is_some_and(is_record) {
            return true;
        }
    }
    false
}

fn cells_of_record(record: Node<'_>) -> Cells {
    let entries = record.entries().take(MAX_WIDTH);
    entries
        .map(|(key, value)| (key.text().to_lowercase(), cell_text(value)))
        .collect()
}

fn cells_of_schema(properties: Node<'_>) -> Cells {
    let mut cells = Cells::new();
    for (name, schema) in properties.entries().take(MAX_WIDTH) {
        if let Some(value) = VALUE_KEYWORDS
            .iter()
            .find_map(|keyword| schema.get(keyword))
        {
            cells.insert(name.text().to_lowercase(), cell_text(value));
        }
    }
    cells
}

fn one_cell(column: &str, value: Node<'_>) -> Cells {
    Cells::from([(column.to_owned(), cell_text(value))])
}

fn cell_text(value: Node<'_>) -> Text {
    let items = value.one_or_many().take(MAX_WIDTH);
    let texts: Vec<&str> = items.filter_map(Node::scalar).collect();
    Text::new(value.span().start, &texts.join(", "))
}

#[cfg(test)]
mod tests {
    use super::blocks;
    use crate::draft::import::block::sketch;
    use crate::text::source::Source;
    use crate::text::syntax::Document;

    fn table(yaml: &str) -> String {
        let document = Document::parse(Source::detached(yaml.to_owned())).unwrap();
        sketch(&blocks(document.root())).remove(0)
    }

    #[test]
    fn a_list_of_records_keeps_the_keys_that_are_labels() {
        let found = table("- { code: gone, status: [404, 410], owner: ann }\n- { code: busy }\n");
        assert_eq!(found, "[code|status] / gone|404, 410 / busy|");
    }

    #[test]
    fn the_value_of_a_slug_is_its_status_or_its_description() {
        let found = table("gone: 410\nbusy: Try later\n");
        assert_eq!(
            found,
            "[status|key|description] / 410|gone| / |busy|Try later"
        );
    }

    #[test]
    fn a_key_that_is_a_status_applies_to_the_slugs_under_it() {
        let found = table("version: 2\n404:\n  - no_user\n  - no_team\n");
        assert_eq!(found, "[key|status] / no_user|404 / no_team|404");
    }

    #[test]
    fn a_schema_of_one_error_gives_the_values_of_its_properties() {
        let found =
            table("Gone: { properties: { code: { const: gone }, status: { enum: [410] } } }");
        assert_eq!(found, "[code|status|key] / gone|410|Gone");
    }

    #[test]
    fn beside_a_list_of_errors_nothing_else_is_read() {
        let found = table("groups: { auth: [a_b] }\nerrors: { gone: 410 }\n");
        assert_eq!(found, "[status|key] / 410|gone");
    }
}
