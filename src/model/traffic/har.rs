//! HAR, as browsers, Playwright and mitmproxy write it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::lines::{headers_in, status_in};
use super::{Address, Exchange, Recorded, Request, media_type};
use crate::model::http::Method;
use crate::text::syntax::Node;

/// `None` if the document is no HAR.
pub fn read_har(root: Node<'_>) -> Option<impl Iterator<Item = Recorded>> {
    Some(
        root.get("log")?
            .get("entries")
            .filter(|entries| entries.is_list())?
            .items()
            .map(read_entry),
    )
}

fn read_entry(entry: Node<'_>) -> Recorded {
    let response = entry.get("response").unwrap_or(entry);
    let at = entry
        .document
        .source
        .position(response.highlighted_span().start);
    let mut exchange = Exchange::new(at, status_in(response).map_err(|cause| (at, cause))?);
    if let Some(request) = entry.get("request") {
        let text = |key| request.get(key).and_then(Node::string);
        exchange.request = Request {
            method: text("method").map(Method::new),
            address: text("url").map(Address::parse),
            has_body: request.get("postData").map(|_| true),
            short_path: None,
        };
    }
    // An empty list is what a recorder writes that was not allowed to see them.
    if let Some(headers) = response
        .get("headers")
        .filter(|headers| headers.items().len() > 0)
    {
        exchange.set_headers(headers_in(headers));
    }
    let Some(content) = response
        .get("content")
        .filter(|_| exchange.status.is_some_and(|status| status.is_error()))
    else {
        return Ok(exchange);
    };
    exchange.media_type = exchange
        .media_type
        .take()
        .or_else(|| media_type(content.get("mimeType")?.text()));
    let announces_body = headers_in(response.get("headers").unwrap_or(content))
        .any(|(name, value)| name.eq_ignore_ascii_case("content-length") && value != "0");
    let is_empty = content.get("size").is_none_or(|size| size.text() == "0") && !announces_body;
    match content
        .get("text")
        .and_then(Node::string)
        .filter(|text| !text.is_empty() || is_empty)
    {
        Some(text)
            if content
                .get("encoding")
                .is_some_and(|encoding| encoding.text().eq_ignore_ascii_case("base64")) =>
        {
            let bytes = STANDARD
                .decode(text.split_whitespace().collect::<String>())
                .map_err(|_| (at, "its body is not valid base64".to_owned()))?;
            exchange.set_body(String::from_utf8_lossy(&bytes).into_owned());
        }
        Some(text) => exchange.set_body(text.to_owned()),
        None => {}
    }
    Ok(exchange)
}
