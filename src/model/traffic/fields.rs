//! The fields that recorders write alike: the status and the headers.

use super::broken::RecordError;
use super::exchange::Header;
use crate::model::http::Status;
use crate::text::syntax::Node;

/// What recorders write as the status of a request that got no answer.
const NO_ANSWER: [&str; 2] = ["0", "-1"];

/// `None` if no response arrived.
pub(super) fn read_status(response: Node<'_>) -> Result<Option<Status>, RecordError> {
    parse_status(response.get("status"))
}

/// For a recorder that has the status under another key.
pub(super) fn parse_status(node: Option<Node<'_>>) -> Result<Option<Status>, RecordError> {
    let node = node.ok_or(RecordError::NoStatus)?;
    let text = node.text().trim().trim_end_matches(".0");
    if node.is_null() || NO_ANSWER.contains(&text) {
        return Ok(None);
    }
    let status = Status::parse(text).ok_or(RecordError::InvalidStatus)?;
    Ok(Some(status))
}

/// Reads a map of names to values, or a list of headers.
pub(super) fn read_headers(headers: Node<'_>) -> impl Iterator<Item = Header<'_>> {
    let mapped = headers.entries().map(|(name, value)| header(name, value));
    let listed = headers.items().filter_map(read_listed_header);
    mapped.chain(listed)
}

/// `{ "name": "Allow", "value": "GET" }` or `["Allow", "GET"]`. Postman has `key` for `name`.
fn read_listed_header(item: Node<'_>) -> Option<Header<'_>> {
    if item.is_map() {
        let name = item.get("name").or_else(|| item.get("key"))?;
        return Some(header(name, item.get("value")?));
    }
    let mut pair = item.items();
    Some(header(pair.next()?, pair.next()?))
}

/// Of a list of values, the first counts.
fn header<'a>(name: Node<'a>, values: Node<'a>) -> Header<'a> {
    Header {
        name: name.text(),
        value: values.one_or_many().next().map_or("", Node::text),
    }
}

pub(super) fn string_at<'a>(map: Node<'a>, key: &str) -> Option<&'a str> {
    map.get(key)?.string()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::Document;

    #[test]
    fn a_status_may_be_written_in_several_ways() {
        for (record, expected) in [
            (r#"{ "status": 404 }"#, Ok(Some(404))),
            (r#"{ "status": " 404 " }"#, Ok(Some(404))),
            (r#"{ "status": 500.0 }"#, Ok(Some(500))),
            (r#"{ "status": 0 }"#, Ok(None)),
            (r#"{ "status": -1 }"#, Ok(None)),
            (r#"{ "status": null }"#, Ok(None)),
            (r#"{ "status": 600 }"#, Err(RecordError::InvalidStatus)),
            (r#"{ "code": 404 }"#, Err(RecordError::NoStatus)),
        ] {
            let document = Document::from_json(record).unwrap();
            let code = read_status(document.root()).map(|status| status.map(Status::code));
            assert_eq!(code, expected, "{record}");
        }
    }

    #[test]
    fn headers_may_be_written_in_several_ways() {
        for headers in [
            r#"{ "Allow": "GET" }"#,
            r#"{ "Allow": ["GET", "PUT"] }"#,
            r#"[["Allow", "GET"], ["Alone"]]"#,
            r#"[{ "name": "Allow", "value": "GET" }, { "name": "Alone" }]"#,
        ] {
            let document = Document::from_json(headers).unwrap();
            let read: Vec<String> = read_headers(document.root())
                .map(|header| format!("{}: {}", header.name, header.value))
                .collect();
            assert_eq!(read, ["Allow: GET"], "{headers}");
        }
    }
}
