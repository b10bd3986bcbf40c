//! Reads the entries under `operations`.

use super::envelope::read_envelopes;
use super::values::read_headers;
use crate::model::catalog::contents::Catalog;
use crate::model::catalog::envelope::Envelope;
use crate::model::catalog::grammar;
use crate::model::catalog::place::Placed;
use crate::model::catalog::scope::{OperationEntry, RequiredResponse};
use crate::model::catalog::selector::Selector;
use crate::model::config::ConfigReader;
use crate::model::http::StatusKey;
use crate::text::syntax::Node;
use crate::text::words::{closest, quote};

/// The catalog must already have its errors.
pub fn read_operation_entry(
    reader: &mut ConfigReader,
    entry: Node<'_>,
    catalog: &Catalog,
) -> OperationEntry {
    reader.section(entry, &grammar::OPERATIONS);
    let required_items = reader.texts_of(entry, "require");
    OperationEntry {
        matches: Selector::read_all(reader, entry.get("match")),
        except: Selector::read_all(reader, entry.get("except")),
        require: required_items
            .into_iter()
            .filter_map(|(_, item)| read_required_response(reader, item, catalog))
            .collect(),
        request_headers: read_headers(reader, entry, "request_headers"),
        envelopes: read_other_envelopes(reader, entry),
    }
}

fn read_required_response(
    reader: &mut ConfigReader,
    item: Node<'_>,
    catalog: &Catalog,
) -> Option<Placed<RequiredResponse>> {
    let text = item.text();
    if let Some(key) = StatusKey::parse(text)
        && key != StatusKey::Default
        && !key.is_success()
    {
        return Some(Placed::new(RequiredResponse::Status(key), item));
    }
    if let Some(error) = catalog.error(text) {
        return Some(Placed::new(
            RequiredResponse::Slug(error.slug.clone()),
            item,
        ));
    }
    if text == "default" {
        let required = RequiredResponse::Status(StatusKey::Default);
        return Some(Placed::new(required, item));
    }
    let cause = format!(
        "{} is neither an error status nor one of the catalog's slugs",
        quote(text)
    );
    let help = match closest(text, catalog.slugs()) {
        Some(meant) => format!("Did you mean {}?", quote(meant)),
        None => "Name a status from 400 to 599, 4XX, 5XX, `default`, or a slug under `errors`."
            .to_owned(),
    };
    reader.reject(item, cause, help);
    None
}

fn read_other_envelopes(reader: &mut ConfigReader, entry: Node<'_>) -> Option<Vec<Envelope>> {
    let written = entry.get_non_null("envelope")?;
    if written.text() == "none" {
        return Some(Vec::new());
    }
    Some(read_envelopes(reader, written))
}
