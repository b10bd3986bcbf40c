//! The JSON report of newman, which runs Postman collections.

use super::address::Address;
use super::broken::{BrokenRecord, RecordError};
use super::bytes::text_of;
use super::exchange::Exchange;
use super::fields::{parse_status, read_headers, string_at};
use super::request::Request;
use crate::model::http::Method;
use crate::text::source::Position;
use crate::text::syntax::Node;

/// One item of `run.executions`.
pub(super) fn read_execution(execution: Node<'_>) -> Result<Exchange, BrokenRecord> {
    let response = execution.get_non_null("response");
    let start = response.unwrap_or(execution).highlighted_span().start;
    let at = execution.document.source.position(start);
    let request = execution.get("request").map(read_request);
    let response = match response {
        Some(response) => read_response(response, at),
        // The request failed, or was skipped.
        None => Ok(Exchange::new(at, None)),
    };
    Exchange::of(request.unwrap_or_default(), response, at)
}

fn read_request(request: Node<'_>) -> Request {
    Request {
        method: string_at(request, "method").map(Method::new),
        address: request.get("url").map(read_url),
        ..Request::default()
    }
}

/// A text, or its parts.
fn read_url(url: Node<'_>) -> Address {
    if let Some(text) = url.string() {
        return Address::parse(text);
    }
    let joined = |key: &str, separator: &str| {
        let parts = url.get(key).into_iter().flat_map(Node::one_or_many);
        parts.map(Node::text).collect::<Vec<_>>().join(separator)
    };
    let mut host = joined("host", ".");
    if let Some(port) = url.get_non_null("port") {
        host += &format!(":{}", port.text());
    }
    Address::parse(&format!("{host}/{}", joined("path", "/")))
}

fn read_response(response: Node<'_>, at: Position) -> Result<Exchange, RecordError> {
    let mut exchange = Exchange::new(at, parse_status(response.get("code"))?);
    if !exchange.is_error() {
        return Ok(exchange);
    }
    if let Some(headers) = response.get_non_null("header") {
        exchange.set_headers(read_headers(headers));
    }
    if let Some(bytes) = response.get("stream").and_then(bytes_of) {
        exchange.set_body(text_of(&bytes));
    } else if let Some(text) = string_at(response, "body") {
        exchange.set_body(text.to_owned());
    }
    Ok(exchange)
}

/// Node.js writes a buffer as `{ "type": "Buffer", "data": [123, 125] }`.
fn bytes_of(buffer: Node<'_>) -> Option<Vec<u8>> {
    let data = buffer.get("data").filter(|data| data.is_list())?;
    data.items().map(|byte| byte.text().parse().ok()).collect()
}
