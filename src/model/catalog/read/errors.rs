//! Reads `errors`, and checks what its entries say of each other.

use rustc_hash::FxHashMap;

use super::field::read_fields;
use super::inherit::add_error;
use super::policy::read_retry;
use super::values::{read_headers, read_placed_flag, read_placed_text};
use crate::model::catalog::contents::{Catalog, DuplicateSlug};
use crate::model::catalog::error::ErrorDefinition;
use crate::model::catalog::grammar;
use crate::model::catalog::place::{CatalogPlace, Placed};
use crate::model::catalog::selector::Selector;
use crate::model::catalog::slug::Slug;
use crate::model::config::ConfigReader;
use crate::model::http::Status;
use crate::text::syntax::DuplicateKey;
use crate::text::syntax::Node;
use crate::text::words::{closest, fold, quote};

/// The catalog has the errors and the policies of its bases so far.
pub fn read_errors(reader: &mut ConfigReader, map: Node<'_>, catalog: &mut Catalog) {
    let entries = reader.map(Some(map));
    catalog.errors.reserve(entries.len());
    for &(key, definition) in &entries {
        let error = read_error(reader, key, definition);
        add_error(catalog, error);
    }
    for (_, definition) in entries {
        check_replacement(reader, definition, catalog);
    }
    read_repeated_slugs(reader, map, catalog);
}

/// For when the errors of all the files have been read.
pub fn finish_errors(catalog: &mut Catalog) {
    find_respelled_slugs(catalog);
    flag_duplicated_errors(catalog);
    index_by_status(catalog);
}

fn read_error(reader: &mut ConfigReader, key: Node<'_>, definition: Node<'_>) -> ErrorDefinition {
    reader.section(definition, &grammar::ERROR);
    ErrorDefinition {
        slug: Slug::new(reader.text(key).unwrap_or("")),
        statuses: read_statuses(reader, definition),
        own_retryable: read_placed_flag(reader, definition, "retryable"),
        retry_reason: reader
            .text_of(definition, "retry_reason")
            .filter(|reason| !reason.trim().is_empty()),
        own_retry: read_retry(reader, definition),
        title: read_placed_text(reader, definition, "title"),
        description: reader.text_of(definition, "description"),
        example: reader.text_of(definition, "example"),
        cause: reader.text_of(definition, "cause"),
        fix: reader.text_of(definition, "fix"),
        own_fields: read_fields(reader, definition.get("fields")),
        own_headers: read_headers(reader, definition, "headers"),
        only: Selector::read_all(reader, definition.get("only")),
        deprecated: read_deprecation(reader, definition),
        replaced_by: reader
            .text_of(definition, "replaced_by")
            .as_deref()
            .map(Slug::new),
        is_duplicated: false,
        place: key.into(),
        status_place: status_place(key, definition),
    }
}

fn read_statuses(reader: &mut ConfigReader, definition: Node<'_>) -> Vec<Status> {
    let mut statuses = Vec::new();
    for (text, node) in reader.texts_of(definition, "status") {
        match Status::parse(text) {
            Some(status) if status.is_error() => statuses.push(status),
            _ => reader.reject(
                node,
                format!("{} is not an error status", quote(text)),
                "Write a status from 400 to 599, or a list of them.",
            ),
        }
    }
    statuses.sort();
    statuses.dedup();
    statuses
}

fn read_deprecation(reader: &mut ConfigReader, definition: Node<'_>) -> Option<CatalogPlace> {
    let flag = read_placed_flag(reader, definition, "deprecated")?;
    if flag.value { Some(flag.place) } else { None }
}

/// A `status` that comes through an alias is written under another slug, so the key stands in.
fn status_place(key: Node<'_>, definition: Node<'_>) -> CatalogPlace {
    if let Some(status) = definition.get_non_null("status")
        && status.parent().and_then(Node::key) == Some(key)
    {
        return status.into();
    }
    key.into()
}

/// `replaced_by` must name an error of the catalog.
fn check_replacement(reader: &mut ConfigReader, definition: Node<'_>, catalog: &Catalog) {
    let Some(replacement) = definition.get_non_null("replaced_by") else {
        return;
    };
    let slug = replacement.text();
    if catalog.error(slug).is_some() {
        return;
    }
    let help = match closest(slug, catalog.slugs()) {
        Some(meant) => format!("Did you mean {}?", quote(meant)),
        None => "Add it under `errors`.".to_owned(),
    };
    let cause = format!(
        "`replaced_by` names {}, which the catalog lacks",
        quote(slug)
    );
    reader.reject(replacement, cause, help);
}

/// Finds the slugs that are written twice. The map shows only the later entry of each.
fn read_repeated_slugs(reader: &mut ConfigReader, map: Node<'_>, catalog: &mut Catalog) {
    for DuplicateKey { hidden, later } in map.document.duplicates() {
        if hidden.parent() != Some(map) {
            continue;
        }
        catalog.duplicates.push(DuplicateSlug {
            first: Placed::new(Slug::new(hidden.text()), hidden),
            second: Placed::new(Slug::new(later.text()), later),
        });
        // Until one of the two is deleted, a spec may agree with the statuses of either.
        if let Some(error) = catalog.errors.get_mut(hidden.text())
            && let Some(definition) = hidden.hidden_value()
        {
            let hidden_error = read_error(reader, hidden, definition);
            error.statuses.extend(hidden_error.statuses);
            error.statuses.sort();
            error.statuses.dedup();
        }
    }
}

/// Finds the slugs that differ from an earlier one only in letter case and separators.
fn find_respelled_slugs(catalog: &mut Catalog) {
    let mut first_spellings: FxHashMap<String, &ErrorDefinition> = FxHashMap::default();
    for error in catalog.errors.values() {
        let slug = error.slug.as_str();
        // `1.10` and `11.0`, or `-1` and `1`, are different codes.
        if !slug.contains(char::is_alphabetic) {
            continue;
        }
        let first = *first_spellings.entry(fold(slug)).or_insert(error);
        if first.slug != error.slug {
            catalog.duplicates.push(DuplicateSlug {
                first: Placed::new(first.slug.clone(), first.place),
                second: Placed::new(error.slug.clone(), error.place),
            });
        }
    }
}

fn flag_duplicated_errors(catalog: &mut Catalog) {
    for DuplicateSlug { first, second } in &catalog.duplicates {
        for slug in [&first.value, &second.value] {
            if let Some(error) = catalog.errors.get_mut(slug) {
                error.is_duplicated = true;
            }
        }
    }
}

fn index_by_status(catalog: &mut Catalog) {
    for (position, error) in catalog.errors.values().enumerate() {
        if error.statuses.is_empty() {
            catalog.has_error_without_status = true;
        }
        for status in &error.statuses {
            let positions = catalog.positions_by_status.entry(*status).or_default();
            positions.push(position);
        }
    }
}
