//! What a page says of the fields of the body.

use indexmap::IndexMap;

use crate::draft::import::block::Table;
use crate::draft::import::lists::Columns;
use crate::draft::import::outline::{Content, Outline, Section, SectionKind};
use crate::draft::import::words::cell::unquoted;

use crate::draft::import::words::pattern::Pattern;
use crate::draft::import::words::topic::Topic;

pub const CELL_SEPARATOR: &str = " | ";

/// `code: what it means`, or the name alone.
static DEFINITION: Pattern =
    Pattern::new(r"^`?(?<name>[\w.\[\]]+)`?(?:$|\s*[:—–(-]\s*(?<words>.*))");

/// By the field's name. For a row of a table it is the other cells, joined by [`CELL_SEPARATOR`].
pub type FieldDescriptions = IndexMap<String, String>;

/// Of two descriptions, the first. Items that describe no field do no harm, since none asks for them.
pub fn field_descriptions(outline: &Outline) -> FieldDescriptions {
    let mut descriptions = FieldDescriptions::new();
    for part in &outline.parts {
        let section = &outline.sections[part.section];
        match &part.content {
            _ if section.topic == Topic::NeverSent => {}
            Content::Table(table) => add_table(table, &mut descriptions),
            Content::Title if matches!(section.kind, SectionKind::Item | SectionKind::Term) => {
                add_definition(section, outline, &mut descriptions);
            }
            _ => {}
        }
    }
    descriptions
}

fn add_table(table: &Table, descriptions: &mut FieldDescriptions) {
    let columns = Columns::of(table);
    if !columns.lists_fields() {
        return;
    }
    for row in columns.body {
        let cells: Vec<&str> = row
            .cells
            .iter()
            .skip(1)
            .map(|cell| cell.words.as_str())
            .collect();
        let name = unquoted(row.cell(0)).to_owned();
        descriptions
            .entry(name)
            .or_insert_with(|| cells.join(CELL_SEPARATOR));
    }
}

fn add_definition(section: &Section, outline: &Outline, descriptions: &mut FieldDescriptions) {
    let Some(groups) = DEFINITION.first_match(&section.title.words) else {
        return;
    };
    let mut pieces = vec![groups.get("words")];
    for part in outline.parts[section.parts.clone()].iter().take(2) {
        if let Content::Paragraph(text) = &part.content {
            pieces.push(text.words.trim_start_matches("type: "));
        }
    }
    let name = groups.get("name").to_owned();
    descriptions
        .entry(name)
        .or_insert_with(|| pieces.join(CELL_SEPARATOR));
}
