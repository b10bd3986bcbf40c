//! HAR, as browsers, Playwright and mitmproxy write it.

use super::address::Address;
use super::broken::{BrokenRecord, RecordError};
use super::bytes::decode_base64;
use super::exchange::{Exchange, parse_media_type};
use super::fields::{read_headers, read_status, string_at};
use super::request::Request;
use crate::model::http::Method;
use crate::text::source::Position;
use crate::text::syntax::Node;

/// One item of `log.entries`.
pub(super) fn read_entry(entry: Node<'_>) -> Result<Exchange, BrokenRecord> {
    let response = entry.get("response").unwrap_or(entry);
    let source = &entry.document.source;
    let at = source.position(response.highlighted_span().start);

    let request = entry.get("request").map(read_request);
    Exchange::of(request.unwrap_or_default(), read_response(response, at), at)
}

fn read_request(request: Node<'_>) -> Request {
    Request {
        method: string_at(request, "method").map(Method::new),
        address: string_at(request, "url").map(Address::parse),
        short_path: None,
        has_recorded_body: request.get("postData").is_some(),
    }
}

fn read_response(response: Node<'_>, at: Position) -> Result<Exchange, RecordError> {
    let mut exchange = Exchange::new(at, read_status(response)?);
    // A recorder that was not allowed to see the headers writes an empty list.
    if let Some(headers) = response.get("headers")
        && headers.items().len() > 0
    {
        exchange.set_headers(read_headers(headers));
    }
    if !exchange.is_error() {
        return Ok(exchange);
    }
    let Some(content) = response.get("content") else {
        return Ok(exchange);
    };
    if exchange.media_type.is_none()
        && let Some(mime_type) = content.get("mimeType")
    {
        exchange.media_type = parse_media_type(mime_type.text());
    }
    if let Some(body) = read_body(response, content)? {
        exchange.set_body(body);
    }
    Ok(exchange)
}

/// `None` if the recorder left the body out.
fn read_body(response: Node<'_>, content: Node<'_>) -> Result<Option<String>, RecordError> {
    let Some(text) = string_at(content, "text") else {
        return Ok(None);
    };
    if text.is_empty() && announces_body(response, content) {
        return Ok(None);
    }
    if let Some(encoding) = content.get("encoding")
        && encoding.text().eq_ignore_ascii_case("base64")
    {
        return decode_base64(text).map(Some);
    }
    Ok(Some(text.to_owned()))
}

/// Whether `size` or `Content-Length` says that the server sent a body.
fn announces_body(response: Node<'_>, content: Node<'_>) -> bool {
    if content.get("size").is_some_and(|size| size.text() != "0") {
        return true;
    }
    let headers = response.get("headers").unwrap_or(content);
    read_headers(headers).any(|header| header.is_named("content-length") && header.value != "0")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::traffic::exchange::Body;
    use crate::text::syntax::Document;

    fn body_of(content: &str) -> Result<Body, RecordError> {
        let entry = format!(r#"{{ "response": {{ "status": 404, "content": {content} }} }}"#);
        let document = Document::from_json(&entry).unwrap();
        match read_entry(document.root()) {
            Ok(exchange) => Ok(exchange.body),
            Err(broken) => Err(broken.cause),
        }
    }

    #[test]
    fn an_empty_text_is_an_empty_body_only_if_none_was_announced() {
        let empty = body_of(r#"{ "size": 0, "text": "" }"#);
        assert_eq!(empty, Ok(Body::Text(String::new())));

        let left_out = body_of(r#"{ "size": 12, "text": "" }"#);
        assert_eq!(left_out, Ok(Body::NotRecorded));
    }

    #[test]
    fn base64_is_decoded_across_lines() {
        let wrapped = body_of(r#"{ "encoding": "BASE64", "text": "e3\n0=" }"#);
        assert_eq!(wrapped, Ok(Body::Text("{}".to_owned())));

        let invalid = body_of(r#"{ "encoding": "base64", "text": "{}" }"#);
        assert_eq!(invalid, Err(RecordError::InvalidBase64));
    }
}
