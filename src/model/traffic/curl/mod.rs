//! The output of `curl -i` and of HTTPie: one response, or several in a row, as with redirects.

mod body;
mod head;
mod request;

use std::mem;

use super::exchange::Exchange;
use super::request::Request;
use crate::text::source::Source;
use body::{stated_end, without_trailers};
use head::Head;
use request::first_request_in;

/// Whether a file that starts with this text is curl's output, and not JSON that quotes some.
pub fn is_curl(start: &str) -> bool {
    let Some(first) = Head::first_from(start, 0) else {
        return false;
    };
    !start[..first.offset].trim_start().starts_with(['{', '['])
}

/// Whether it starts like the output of `curl -v`.
pub fn is_curl_log(start: &str) -> bool {
    const MARKS: [&str; 3] = ["< HTTP/", "*   Trying ", "* Connected to "];
    let mut lines = start.lines();
    lines.any(|line| MARKS.iter().any(|mark| line.starts_with(mark)))
}

pub fn read_curl(source: &Source) -> impl Iterator<Item = Exchange> {
    let head = Head::first_from(&source.text, 0);
    let before = &source.text[..head.as_ref().map_or(0, |head| head.offset)];
    let printed = first_request_in(before);
    Responses {
        source,
        head,
        has_requests: printed.is_some(),
        request: printed.map(|printed| printed.request).unwrap_or_default(),
    }
}

struct Responses<'s> {
    source: &'s Source,
    /// That of the next response.
    head: Option<Head<'s>>,
    /// Whether a request is printed before each response.
    has_requests: bool,
    /// That of the next response.
    request: Request,
}

impl Iterator for Responses<'_> {
    type Item = Exchange;

    fn next(&mut self) -> Option<Exchange> {
        let text: &str = &self.source.text;
        loop {
            let head = self.head.take()?;
            let stated_end = stated_end(text, &head);
            self.head = Head::first_from(text, stated_end.unwrap_or(head.end()));
            let was_on_the_way = head.is_from_proxy() && self.head.is_some();
            if !head.is_interim() && !was_on_the_way {
                return Some(self.read(&head, stated_end));
            }
        }
    }
}

impl Responses<'_> {
    /// A body without a stated end reaches up to the next request or response.
    fn read(&mut self, head: &Head<'_>, stated_end: Option<usize>) -> Exchange {
        let text: &str = &self.source.text;
        let mut exchange = Exchange::new(self.source.position(head.offset), Some(head.status));
        exchange.request = mem::take(&mut self.request);
        exchange.set_headers(head.headers());

        let mut end = self.head.as_ref().map_or(text.len(), |next| next.offset);
        let searched_from = stated_end.unwrap_or(head.end());
        if self.has_requests
            && let Some(printed) = first_request_in(&text[searched_from..end])
        {
            end = searched_from + printed.offset;
            self.request = printed.request;
        }
        let body = text[head.end()..stated_end.unwrap_or(end)].trim();
        if !body.is_empty() {
            exchange.set_body(without_trailers(body, head).to_owned());
        }
        exchange
    }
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
    fn a_length_that_fits_frames_the_body() {
        let part = "--a\n\nHTTP/1.1 404 Not Found\nA: b\n\n{}";
        let output = format!(
            "HTTP/2 200\nContent-Length: {}\n\n{part}HTTP/2 409\n\n[]",
            part.len()
        );
        assert_eq!(
            read(&output),
            [format!("200 <{part}>"), "409 <[]>".to_owned()]
        );

        let with_timing = "HTTP/2 404\nContent-Length: 2\n\n{} took 0.3 s\n";
        assert_eq!(read(with_timing), ["404 <{}>"]);
    }

    #[test]
    fn a_length_that_does_not_fit_is_not_trusted() {
        for length in ["0", "7", "30", "99999999999999999999", "-1"] {
            let output = format!(
                "HTTP/2 404\nContent-Length: {length}\n\n{{\n  \"é\": 1\n}}\nHTTP/2 409\nA: b\n\n[] "
            );
            assert_eq!(
                read(&output),
                ["404 <{\n  \"é\": 1\n}>", "409 <[]>"],
                "{length}"
            );
        }
    }

    #[test]
    fn a_batch_without_a_length_ends_at_its_closing_boundary() {
        let parts = "--a\n\nHTTP/1.1 404 Not Found\nA: b\n\n{}\n--a--";
        let output =
            format!("HTTP/2 200\nContent-Type: multipart/mixed; boundary=\"a\"\n\n{parts}\n");
        assert_eq!(read(&output), [format!("200 <{parts}>")]);
    }

    #[test]
    fn trailers_are_no_part_of_the_body() {
        let output = "HTTP/2 404\n\n{\"a\": \"}\"}Server-Timing: db;dur=3\r\nDigest: x\r\n";
        assert_eq!(read(output), [r#"404 <{"a": "}"}>"#]);
        assert_eq!(read("HTTP/2 404\n\n{} and more"), ["404 <{} and more>"]);
    }

    #[test]
    fn what_a_proxy_said_on_the_way_is_left_out() {
        let challenge = "HTTP/1.1 407 Proxy Authentication Required\nContent-Length: 9\n\n";
        let output =
            format!("{challenge}HTTP/1.1 200 Connection established\n\nHTTP/2 404\n\n{{}}");
        assert_eq!(read(&output), ["404 <{}>"]);
        assert_eq!(read(challenge), ["407 not recorded"]);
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
