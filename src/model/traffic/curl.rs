//! The output of `curl -i`: one response, or several in a row, as with redirects.
//!
//! Nothing marks the end of a body, so a response reaches up to the next status line.

use std::iter;

use super::exchange::{Exchange, Header};
use crate::model::http::Status;
use crate::text::source::Source;

const PROTOCOL: &str = "HTTP/";
/// How many bytes are read to tell a status line from a body that mentions the protocol.
const LOOKAHEAD: usize = 512;
/// A lower status, such as `100 Continue`, only announces the response.
const FIRST_FINAL_STATUS: u16 = 200;

struct StatusLine {
    offset: usize,
    status: Status,
}

/// Whether a file that starts with this text is curl's output, and not JSON that quotes some.
pub fn is_curl(start: &str) -> bool {
    let Some(first) = status_lines(start).next() else {
        return false;
    };
    !start[..first.offset].trim_start().starts_with(['{', '['])
}

pub fn read_curl(source: &Source) -> impl Iterator<Item = Exchange> {
    let mut status_lines = status_lines(&source.text).peekable();
    iter::from_fn(move || {
        let line = status_lines.find(StatusLine::is_final)?;
        let end = match status_lines.peek() {
            Some(next) => next.offset,
            None => source.text.len(),
        };
        Some(read_response(source, &line, end))
    })
}

fn read_response(source: &Source, status_line: &StatusLine, end: usize) -> Exchange {
    let message = &source.text[status_line.offset..end];
    let (head, body) = message.split_at(head_length(message));

    let at = source.position(status_line.offset);
    let mut exchange = Exchange::new(at, Some(status_line.status));
    exchange.set_headers(head.lines().skip(1).filter_map(split_header));
    // With `-I`, or after a challenge that curl answered itself, there is a head and no body.
    let body = body.trim();
    if !body.is_empty() {
        exchange.set_body(body.to_owned());
    }
    exchange
}

/// The head is the status line and the headers. It ends at the first empty line.
fn head_length(message: &str) -> usize {
    message
        .split_inclusive('\n')
        .take_while(|line| !line.trim().is_empty())
        .map(str::len)
        .sum()
}

/// A status line may come right after a body, on the same line.
fn status_lines(text: &str) -> impl Iterator<Item = StatusLine> {
    memchr::memmem::find_iter(text.as_bytes(), PROTOCOL)
        .filter_map(|offset| StatusLine::at(text, offset))
}

impl StatusLine {
    /// It counts only if a header, an empty line or nothing follows it.
    fn at(text: &str, offset: usize) -> Option<Self> {
        let end = text.floor_char_boundary(offset + LOOKAHEAD);
        let mut lines = text[offset..end].lines();
        let status = parse_status_line(lines.next()?)?;
        if let Some(next) = lines.next()
            && !next.trim().is_empty()
            && !is_header(next)
        {
            return None;
        }
        Some(Self { offset, status })
    }

    fn is_final(&self) -> bool {
        self.status.code() >= FIRST_FINAL_STATUS
    }
}

/// `HTTP/1.1 404 Not Found`, or `HTTP/2 404`.
fn parse_status_line(line: &str) -> Option<Status> {
    let mut words = line.trim_end().splitn(3, ' ');
    let version = words.next()?.strip_prefix(PROTOCOL)?;
    let code = words.next()?;
    let reason = words.next().unwrap_or("");

    let is_version = version
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.');
    let is_inside_json_or_html = reason.contains(['"', '<', '\\', '{', '}']);
    if !is_version || is_inside_json_or_html {
        return None;
    }
    Status::parse(code)
}

fn split_header(line: &str) -> Option<Header<'_>> {
    let (name, value) = line.split_once(':')?;
    Some(Header { name, value })
}

fn is_header(line: &str) -> bool {
    let Some(Header { name, .. }) = split_header(line) else {
        return false;
    };
    !name.is_empty()
        && name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::traffic::exchange::Body;

    /// The status and the body of each response.
    fn read(output: &str) -> Vec<String> {
        let source = Source::detached(output.to_owned());
        read_curl(&source).map(describe).collect()
    }

    fn describe(exchange: Exchange) -> String {
        let status = exchange.status.unwrap();
        match exchange.body {
            Body::NotRecorded => format!("{status} not recorded"),
            Body::Text(text) => format!("{status} <{text}>"),
        }
    }

    #[test]
    fn a_response_has_its_position_headers_and_media_type() {
        let output = "progress\nHTTP/2 429 \r\nContent-Type: Text/Plain\r\nRetry-After: 3\r\n\r\nx";
        let source = Source::detached(output.to_owned());
        let exchange = read_curl(&source).next().unwrap();
        assert_eq!(exchange.at.line, 2);
        assert_eq!(exchange.headers.unwrap(), ["Content-Type", "Retry-After"]);
        assert_eq!(exchange.media_type.unwrap().as_str(), "text/plain");
    }

    #[test]
    fn an_interim_response_is_left_out() {
        let output = "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 400 Bad Request\r\n\r\n{}\n";
        assert_eq!(read(output), ["400 <{}>"]);
    }

    #[test]
    fn a_response_may_start_on_the_last_line_of_a_body() {
        let output = "HTTP/2 404\n\n{}HTTP/1.1 100 Continue\n\nHTTP/2 409\nA: b\n\n[]";
        assert_eq!(read(output), ["404 <{}>", "409 <[]>"]);
    }

    #[test]
    fn a_missing_body_is_empty_only_if_the_head_says_so() {
        assert_eq!(read("HTTP/2 401\nA: b\n\n"), ["401 not recorded"]);
        assert_eq!(read("HTTP/2 401\nContent-Length: 0\n\n"), ["401 <>"]);
    }

    #[test]
    fn a_status_line_that_a_body_quotes_starts_no_response() {
        for body in [
            r#"{ "upstream": "HTTP/1.1 503 Unavailable" }"#,
            "<p>HTTP/1.1 503 Unavailable</p>",
            "HTTP/1.1 503 Unavailable\nsaid the upstream server",
            "HTTP/next 503",
        ] {
            let output = format!("HTTP/2 502\n\n{body}");
            assert_eq!(read(&output), [format!("502 <{body}>")]);
        }
    }

    #[test]
    fn json_that_quotes_a_response_is_not_curls_output() {
        for (start, expected) in [
            ("HTTP/1.1 404 Not Found\r\n", true),
            ("  % Total\nHTTP/2 404\n", true),
            ("{ \"log\":\nHTTP/2 404\n", false),
            ("", false),
        ] {
            assert_eq!(is_curl(start), expected, "{start:?}");
        }
    }
}
