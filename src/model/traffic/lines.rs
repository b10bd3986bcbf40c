//! One record of JSON Lines: `method`, `url` or `path`, `status`, `headers` and `body`.

use super::address::Address;
use super::broken::{BrokenRecord, RecordError};
use super::exchange::Exchange;
use super::fields::{read_headers, read_status, string_at};
use super::request::Request;
use crate::model::http::Method;
use crate::text::source::Position;
use crate::text::syntax::Node;

pub fn read_record(record: Node<'_>, at: Position) -> Result<Exchange, BrokenRecord> {
    let url = string_at(record, "url").or_else(|| string_at(record, "path"));
    let request = Request {
        method: string_at(record, "method").map(Method::new),
        address: url.map(Address::parse),
        ..Request::default()
    };
    Exchange::of(request, read_response(record, at), at)
}

fn read_response(record: Node<'_>, at: Position) -> Result<Exchange, RecordError> {
    let mut exchange = Exchange::new(at, read_status(record)?);
    if !exchange.is_error() {
        return Ok(exchange);
    }
    if let Some(headers) = record.get_non_null("headers") {
        exchange.set_headers(read_headers(headers));
    }
    if let Some(body) = record.get_non_null("body") {
        exchange.set_body(body_text(body).to_owned());
    }
    Ok(exchange)
}

/// A body is either a string, or JSON that is written straight into the record.
fn body_text(body: Node<'_>) -> &str {
    match body.string() {
        Some(text) => text,
        None => body.document.source.text.get(body.span()).unwrap_or(""),
    }
}
