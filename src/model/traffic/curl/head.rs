//! The status line and the headers of a response.

use crate::model::http::Status;
use crate::model::traffic::exchange::Header;

const PROTOCOL: &str = "HTTP/";
/// How many bytes are read to tell a status line from a body that mentions the protocol.
const LOOKAHEAD: usize = 512;
/// A lower status, such as `100 Continue`, only announces the response.
const FIRST_FINAL_STATUS: u16 = 200;
const PROXY_CHALLENGE: u16 = 407;

pub struct Head<'t> {
    /// Where it starts in the whole text.
    pub offset: usize,
    pub status: Status,
    /// Up to the empty line that ends it, and with that line.
    text: &'t str,
}

impl<'t> Head<'t> {
    /// A status line may come right after a body, on the same line.
    pub fn first_from(text: &'t str, start: usize) -> Option<Self> {
        memchr::memmem::find_iter(&text.as_bytes()[start..], PROTOCOL)
            .find_map(|offset| Self::at(text, start + offset))
    }

    /// A status line counts only if a header, an empty line or nothing follows it.
    pub fn at(text: &'t str, offset: usize) -> Option<Self> {
        let end = text.floor_char_boundary(offset + LOOKAHEAD);
        let mut lines = text[offset..end].lines();
        let status = parse_status_line(lines.next()?)?;
        if let Some(next) = lines.next()
            && !next.trim().is_empty()
            && !is_header(next)
        {
            return None;
        }
        let rest = &text[offset..];
        Some(Self {
            offset,
            status,
            text: &rest[..head_length(rest)],
        })
    }

    pub fn end(&self) -> usize {
        self.offset + self.text.len()
    }

    pub fn headers(&self) -> impl Iterator<Item = Header<'t>> {
        self.text.lines().skip(1).filter_map(split_header)
    }

    pub fn value_of(&self, name: &str) -> Option<&'t str> {
        let header = self.headers().find(|header| header.is_named(name))?;
        Some(header.value.trim())
    }

    pub fn is_interim(&self) -> bool {
        self.status.code() < FIRST_FINAL_STATUS
    }

    /// A proxy asks for credentials, or has opened a tunnel.
    pub fn is_from_proxy(&self) -> bool {
        let status_line = self.text.lines().next().unwrap_or("").to_lowercase();
        self.status.code() == PROXY_CHALLENGE
            || status_line.trim_end().ends_with("connection established")
    }
}

/// A head that lacks its empty line ends where the next one starts.
fn head_length(message: &str) -> usize {
    let mut length = 0;
    for line in message.split_inclusive('\n') {
        if length > 0 && parse_status_line(line).is_some() {
            break;
        }
        length += line.len();
        if line.trim().is_empty() {
            break;
        }
    }
    length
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

pub fn split_header(line: &str) -> Option<Header<'_>> {
    let (name, value) = line.split_once(':')?;
    Some(Header { name, value })
}

pub fn is_header(line: &str) -> bool {
    let Some(Header { name, .. }) = split_header(line) else {
        return false;
    };
    !name.is_empty()
        && name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
}
