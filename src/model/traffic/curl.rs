//! The output of `curl -i`: one response, or several in a row, as with redirects and `100 Continue`.

use super::{Exchange, Recorded};
use crate::model::http::Status;
use crate::text::source::Source;

pub fn is_curl(start: &str) -> bool {
    heads(start)
        .next()
        .is_some_and(|(offset, _)| !start[..offset].trim_start().starts_with(['{', '[']))
}

/// Each status line that a header or an empty line follows. One may come right after a body, on the same line.
fn heads(text: &str) -> impl Iterator<Item = (usize, Status)> {
    memchr::memmem::find_iter(text.as_bytes(), "HTTP/").filter_map(|offset| {
        let mut lines = text[offset..text.floor_char_boundary(offset + 512)].lines();
        let mut words = lines.next()?.trim_end().splitn(3, ' ');
        let is_version = words.next()?["HTTP/".len()..]
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.');
        let status = Status::parse(words.next()?)?;
        let is_reason = words
            .next()
            .is_none_or(|reason| !reason.contains(['"', '<', '\\', '{', '}']));
        let is_header = |line: &str| {
            line.split_once(':').is_some_and(|(name, _)| {
                !name.is_empty()
                    && name
                        .bytes()
                        .all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
            })
        };
        (is_version
            && is_reason
            && lines
                .next()
                .is_none_or(|next| next.trim().is_empty() || is_header(next)))
        .then_some((offset, status))
    })
}

pub fn read_curl(source: &Source) -> impl Iterator<Item = Recorded> {
    let text = &*source.text;
    let mut heads = heads(text).peekable();
    let exchanges = std::iter::from_fn(move || {
        let (start, status) = heads.next()?;
        let message = &text[start..heads.peek().map_or(text.len(), |(next, _)| *next)];
        let head_length: usize = message
            .split_inclusive('\n')
            .take_while(|line| !line.trim().is_empty())
            .map(str::len)
            .sum();
        let (head, body) = message.split_at(head_length);
        let mut exchange = Exchange::new(source.position(start), Some(status));
        exchange.set_headers(head.lines().skip(1).filter_map(|line| line.split_once(':')));
        // With `-I`, or after a challenge that curl answered itself, there is a head and no body.
        if !body.trim().is_empty() {
            exchange.set_body(body.trim().to_owned());
        }
        Some(exchange)
    });
    exchanges
        .filter(|exchange| exchange.status.is_some_and(|status| status.code() >= 200))
        .map(Ok)
}
