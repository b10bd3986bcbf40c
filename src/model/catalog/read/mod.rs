//! Turns a parsed file into a `Catalog`.
//!
//! A mistake does not stop the reading. It goes to the `ConfigReader`, and the function that found
//! it returns what it could read, so that one run shows every mistake.

mod envelope;
mod errors;
mod field;
mod operations;
mod policy;
mod selector;
mod slug_case;
mod sources;
mod values;

use super::contents::Catalog;
use super::envelope::EnvelopeId;
use super::grammar;
use super::slug::Slug;
use crate::model::config::{ConfigReader, InvalidConfig};
use crate::text::syntax::{Document, Node};
use crate::text::words::quote;

use envelope::read_envelopes;
use errors::read_errors;
use operations::read_operation_entry;
use policy::read_policies;
use slug_case::read_slug_case;
use sources::read_sources;
use values::read_placed_text;

impl Catalog {
    pub fn read(document: Document) -> Result<Self, InvalidConfig> {
        let mut reader = ConfigReader::new("catalog");
        let root = document.root();
        if let Some(format) = root.get_non_null("errlint")
            && !matches!(format.text(), "1" | "1.0")
        {
            reader.reject(
                format,
                format!("unknown catalog format {}", quote(format.text())),
                "This errlint reads format 1. Write `errlint: 1`, or upgrade errlint.",
            );
            // The other keys may mean something else in that format.
            return reader.finish(Self::default());
        }
        // A repeated slug is left to the rule `slug-duplicate`.
        reader.refuse_hidden_parts(&document, root.get("errors"));
        let mut catalog = read_sections(&mut reader, root);
        number_envelopes(&mut catalog);
        catalog.document = Some(document);
        reader.finish(catalog)
    }
}

fn read_sections(reader: &mut ConfigReader, root: Node<'_>) -> Catalog {
    reader.section(root, &grammar::CATALOG);
    let mut catalog = Catalog {
        version: read_placed_text(reader, root, "version"),
        ..Catalog::default()
    };
    if let Some(envelopes) = root.get_non_null("envelope") {
        catalog.envelopes = read_envelopes(reader, envelopes);
    }
    if let Some(slug_case) = root.get_non_null("slug_case") {
        catalog.slug_case = read_slug_case(reader, slug_case);
    }
    catalog.slugs_in_descriptions = reader
        .flag_of(root, "slugs_in_descriptions")
        .unwrap_or(false);
    catalog.policies = read_policies(reader, root.get("statuses"));
    if let Some(errors) = root.get("errors") {
        read_errors(reader, errors, &mut catalog);
    }
    for item in reader.list(root.get("retired")) {
        if let Some(slug) = reader.text(item) {
            catalog.retired.insert(Slug::new(slug), item.into());
        }
    }
    // These come after the errors, whose slugs they may require.
    for item in reader.list(root.get("operations")) {
        let entry = read_operation_entry(reader, item, &catalog);
        catalog.operations.push(entry);
    }
    catalog.sources = read_sources(reader, root.get("sources"));
    catalog
}

fn number_envelopes(catalog: &mut Catalog) {
    let of_entries = catalog
        .operations
        .iter_mut()
        .filter_map(|entry| entry.envelopes.as_mut())
        .flatten();
    let of_statuses = catalog.policies.other_envelopes_mut();
    let envelopes = catalog
        .envelopes
        .iter_mut()
        .chain(of_entries)
        .chain(of_statuses);
    for (number, envelope) in envelopes.enumerate() {
        envelope.id = EnvelopeId(number);
    }
}
