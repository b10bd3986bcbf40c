//! VCR cassettes, as vcrpy, schemathesis, Ruby's VCR and go-vcr write them.

use super::address::Address;
use super::broken::{BrokenRecord, RecordError};
use super::bytes::decode_base64;
use super::exchange::Exchange;
use super::fields::{parse_status, read_headers, string_at};
use super::request::Request;
use crate::model::http::Method;
use crate::text::source::Position;
use crate::text::syntax::Node;

/// One item of `interactions` or `http_interactions`.
pub(super) fn read_interaction(interaction: Node<'_>) -> Result<Exchange, BrokenRecord> {
    let response = interaction.get("response");
    let start = response.unwrap_or(interaction).highlighted_span().start;
    let at = interaction.document.source.position(start);
    let request = interaction.get("request").map(read_request);
    let response = match response {
        // The request got no answer.
        Some(response) if response.is_null() => Ok(Exchange::new(at, None)),
        Some(response) => read_response(response, at),
        None => Err(RecordError::NoStatus),
    };
    Exchange::of(request.unwrap_or_default(), response, at)
}

fn read_request(request: Node<'_>) -> Request {
    let url = string_at(request, "uri").or_else(|| string_at(request, "url"));
    let body = request.get("body").and_then(body_value);
    Request {
        method: string_at(request, "method").map(Method::new),
        address: url.map(Address::parse),
        short_path: None,
        has_recorded_body: body.is_some_and(|body| !body.text().is_empty()),
    }
}

fn read_response(response: Node<'_>, at: Position) -> Result<Exchange, RecordError> {
    let status = response
        .get("status")
        .and_then(|status| status.get("code"))
        .or_else(|| response.get("status_code"))
        .or_else(|| response.get("code"));
    let mut exchange = Exchange::new(at, parse_status(status)?);
    if !exchange.is_error() {
        return Ok(exchange);
    }
    if let Some(headers) = response.get_non_null("headers") {
        exchange.set_headers(read_headers(headers));
    }
    // vcrpy has written `content` for httpx.
    let body = response.get("body").or_else(|| response.get("content"));
    if let Some(value) = body.and_then(body_value) {
        if is_base64(value) {
            exchange.set_body(decode_base64(value.text())?);
        } else {
            exchange.set_body(value.text().to_owned());
        }
    }
    Ok(exchange)
}

/// The node with the body's text. `None` if it was left out.
fn body_value(body: Node<'_>) -> Option<Node<'_>> {
    if body.is_map() {
        return body
            .get_non_null("base64_string")
            .or_else(|| body.get_non_null("string"));
    }
    body.scalar()?;
    Some(body)
}

/// The tree keeps no tags, so YAML's `!!binary` is looked for after the key.
fn is_base64(value: Node<'_>) -> bool {
    let Some(key) = value.key() else {
        return false;
    };
    let after_key = value.document.source.text.get(key.span().end..);
    let tag = after_key.unwrap_or("").trim_start_matches([':', ' ']);
    key.text() == "base64_string" || tag.starts_with("!!binary") || tag.starts_with("!binary")
}
