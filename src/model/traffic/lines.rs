//! One record of JSON Lines: `method`, `url` or `path`, `status`, `headers` and `body`.

use super::{Address, Exchange, Recorded};
use crate::model::http::{Method, Status};
use crate::text::source::Position;
use crate::text::syntax::Node;

pub fn read_record(record: Node<'_>, at: Position) -> Recorded {
    let mut exchange = Exchange::new(at, status_in(record).map_err(|cause| (at, cause))?);
    let text = |key| record.get(key).and_then(Node::string);
    exchange.request.method = text("method").map(Method::new);
    exchange.request.address = text("url").or_else(|| text("path")).map(Address::parse);
    if exchange.status.is_none_or(|status| !status.is_error()) {
        return Ok(exchange);
    }
    if let Some(headers) = record.get_non_null("headers") {
        exchange.set_headers(headers_in(headers));
    }
    if let Some(body) = record.get_non_null("body") {
        exchange.set_body(
            body.string()
                .or_else(|| body.document.source.text.get(body.span()))
                .unwrap_or_default()
                .to_owned(),
        );
    }
    Ok(exchange)
}

/// 0 and -1 are what recorders write for a request that got no answer.
pub(super) fn status_in(record: Node<'_>) -> Result<Option<Status>, String> {
    let status = record.get("status").ok_or("it has no `status`")?;
    match status.text().trim().trim_end_matches(".0") {
        "0" | "-1" => Ok(None),
        _ if status.is_null() => Ok(None),
        text => Status::parse(text)
            .map(Some)
            .ok_or_else(|| "its `status` is not an HTTP status".to_owned()),
    }
}

/// A map of names to a value or a list of them, or a list of pairs or of `name` and `value` maps.
pub(super) fn headers_in(headers: Node<'_>) -> impl Iterator<Item = (&str, &str)> {
    let pairs = headers.items().filter_map(|header| {
        header
            .get("name")
            .zip(header.get("value"))
            .or_else(|| header.items().next().zip(header.items().nth(1)))
    });
    headers.entries().chain(pairs).map(|(name, value)| {
        (
            name.text(),
            value.one_or_many().next().map_or("", Node::text),
        )
    })
}
