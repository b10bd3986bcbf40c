//! Where a body ends. Nothing in curl's output marks that.

use serde::de::IgnoredAny;

use super::head::{Head, is_header};

/// The offset before which no other response starts: the end of the body, if the head tells it.
pub fn stated_end(text: &str, head: &Head<'_>) -> Option<usize> {
    // With `-I`, or after a redirect or a challenge, curl prints a length but no body.
    if Head::at(text, head.end()).is_some() {
        return None;
    }
    end_by_length(text, head).or_else(|| end_of_parts(text, head))
}

/// A length that does not fit is not trusted: HTTPie reformats bodies, curl decompresses them, and
/// editors change line ends.
fn end_by_length(text: &str, head: &Head<'_>) -> Option<usize> {
    let length: usize = head.value_of("content-length")?.parse().ok()?;
    let end = head.end().checked_add(length)?;
    let body = text.get(head.end()..end)?;
    let next = text.len() - text[end..].trim_start().len();
    let is_followed_well = next == text.len() || Head::at(text, next).is_some();
    if is_followed_well || length_of_json(body) == Some(body.trim_end().len()) {
        Some(end)
    } else {
        None
    }
}

/// The parts of a batch response have status lines of their own.
fn end_of_parts(text: &str, head: &Head<'_>) -> Option<usize> {
    let (_, parameters) = head.value_of("content-type")?.split_once("boundary=")?;
    let boundary = parameters.split(';').next()?.trim().trim_matches('"');
    let body = &text[head.end()..];
    if !body.trim_start().starts_with(&format!("--{boundary}")) {
        return None;
    }
    let closing = format!("--{boundary}--");
    // Parts that never end reach to the end, so that no text is searched twice.
    let length = body
        .find(&closing)
        .map_or(body.len(), |start| start + closing.len());
    Some(head.end() + length)
}

/// curl prints a response's trailers right after its body.
pub fn without_trailers<'b>(body: &'b str, head: &Head<'_>) -> &'b str {
    if head.value_of("content-length").is_some() && head.value_of("trailer").is_none() {
        return body;
    }
    let Some(length) = length_of_json(body) else {
        return body;
    };
    let (json, rest) = body.split_at(length);
    if rest.trim().lines().all(is_header) {
        json
    } else {
        body
    }
}

/// Of the object or the array that the text starts with.
fn length_of_json(text: &str) -> Option<usize> {
    if !text.trim_start().starts_with(['{', '[']) {
        return None;
    }
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    values.next()?.ok()?;
    Some(values.byte_offset())
}
