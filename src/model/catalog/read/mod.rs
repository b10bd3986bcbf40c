//! Turns a parsed file into a `Catalog`.
//!
//! A mistake does not stop the reading. It goes to the `ConfigReader`, and the function that found
//! it returns what it could read, so that one run shows every mistake.
//!
//! A catalog with `extends` is read file by file, the bases first. Each file adds to what those
//! before it gave: `bases` finds the files, and `inherit` has the rules for adding.

mod bases;
mod envelope;
mod errors;
mod field;
mod inherit;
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
use crate::model::resolve::{Loader, NoFiles, UrlMapping};
use crate::text::syntax::{Document, Node};
use crate::text::words::quote;

use bases::load_bases;
use envelope::read_envelopes;
use errors::{finish_errors, read_errors};
use inherit::{add_envelopes, add_policies, add_slug_case, statuses_that_errors_rely_on};
use operations::read_operation_entry;
use policy::read_policies;
use slug_case::read_slug_case;
use sources::read_sources;
use values::read_placed_text;

impl Catalog {
    /// For a catalog that has no bases.
    pub fn read(document: Document) -> Result<Self, InvalidConfig> {
        Self::read_with_bases(document, &NoFiles, &[])
    }

    pub fn read_with_bases(
        document: Document,
        loader: &dyn Loader,
        url_mappings: &[UrlMapping],
    ) -> Result<Self, InvalidConfig> {
        let mut reader = ConfigReader::new("catalog");
        let mut catalog = Self::default();
        let bases = load_bases(&mut reader, &document, loader, url_mappings);
        for file in bases.iter().chain([&document]) {
            refuse_other_format(&mut reader, file.root());
        }
        // The keys may mean something else in another format, or rely on a base that is missing.
        if reader.has_mistakes() {
            return reader.finish(catalog);
        }
        for file in bases.iter().chain([&document]) {
            // A repeated slug is left to the rule `slug-duplicate`.
            reader.refuse_hidden_parts(file, file.root().get("errors"));
            read_inheritable_sections(&mut reader, file.root(), &mut catalog);
        }
        let root = document.root();
        catalog.version = read_placed_text(&mut reader, root, "version");
        catalog.sources = read_sources(&mut reader, root.get("sources"));
        finish_errors(&mut catalog);
        number_envelopes(&mut catalog);
        catalog.document = Some(document);
        catalog.bases = bases;
        reader.finish(catalog)
    }
}

fn refuse_other_format(reader: &mut ConfigReader, root: Node<'_>) {
    if let Some(format) = root.get_non_null("errlint")
        && !matches!(format.text(), "1" | "1.0")
    {
        reader.reject(
            format,
            format!("unknown catalog format {}", quote(format.text())),
            "This errlint reads format 1. Write `errlint: 1`, or upgrade errlint.",
        );
    }
}

fn read_inheritable_sections(reader: &mut ConfigReader, root: Node<'_>, catalog: &mut Catalog) {
    reader.section(root, &grammar::CATALOG);
    if let Some(node) = root.get_non_null("envelope") {
        let envelopes = read_envelopes(reader, node);
        add_envelopes(reader, catalog, envelopes, node);
    }
    if let Some(node) = root.get_non_null("slug_case")
        && let Some(slug_case) = read_slug_case(reader, node)
    {
        add_slug_case(reader, catalog, slug_case, node);
    }
    if let Some(flag) = reader.flag_of(root, "slugs_in_descriptions") {
        catalog.slugs_in_descriptions = flag;
    }
    let policies = read_policies(reader, root.get("statuses"));
    let relied_on = statuses_that_errors_rely_on(catalog);
    if let Some(errors) = root.get("errors") {
        read_errors(reader, errors, catalog);
    }
    add_policies(catalog, policies, &relied_on);
    for item in reader.list(root.get("retired")) {
        if let Some(slug) = reader.text(item) {
            catalog.retired.insert(Slug::new(slug), item.into());
        }
    }
    // These come after the errors, whose slugs they may require.
    for item in reader.list(root.get("operations")) {
        let entry = read_operation_entry(reader, item, catalog);
        catalog.operations.push(entry);
    }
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
