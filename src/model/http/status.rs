//! Status codes and their names.

use std::fmt;
use std::ops::RangeInclusive;

const ALL_CODES: RangeInclusive<u16> = 100..=599;
const ERROR_CODES: RangeInclusive<u16> = 400..=599;

/// A status code from 100 to 599.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Status(u16);

impl Status {
    pub fn new(code: u16) -> Option<Self> {
        if ALL_CODES.contains(&code) {
            Some(Self(code))
        } else {
            None
        }
    }

    /// Takes exactly three digits, so neither `+404` nor `0404`.
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() != 3 || !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        Self::new(text.parse().ok()?)
    }

    /// Every status from 400 to 599, whether or not it has a name.
    pub fn errors() -> impl Iterator<Item = Self> {
        ERROR_CODES.map(Self)
    }

    pub fn code(self) -> u16 {
        self.0
    }

    pub fn is_error(self) -> bool {
        ERROR_CODES.contains(&self.0)
    }

    /// `404 Not Found`, or only the code if it has no name.
    pub fn describe(self) -> String {
        match self.reason() {
            Some(reason) => format!("{self} {reason}"),
            None => self.to_string(),
        }
    }

    /// An error status's name in the IANA registry.
    pub fn reason(self) -> Option<&'static str> {
        let reason = match self.0 {
            400 => "Bad Request",
            401 => "Unauthorized",
            402 => "Payment Required",
            403 => "Forbidden",
            404 => "Not Found",
            405 => "Method Not Allowed",
            406 => "Not Acceptable",
            407 => "Proxy Authentication Required",
            408 => "Request Timeout",
            409 => "Conflict",
            410 => "Gone",
            411 => "Length Required",
            412 => "Precondition Failed",
            413 => "Content Too Large",
            414 => "URI Too Long",
            415 => "Unsupported Media Type",
            416 => "Range Not Satisfiable",
            417 => "Expectation Failed",
            421 => "Misdirected Request",
            422 => "Unprocessable Content",
            423 => "Locked",
            424 => "Failed Dependency",
            425 => "Too Early",
            426 => "Upgrade Required",
            428 => "Precondition Required",
            429 => "Too Many Requests",
            431 => "Request Header Fields Too Large",
            451 => "Unavailable For Legal Reasons",
            500 => "Internal Server Error",
            501 => "Not Implemented",
            502 => "Bad Gateway",
            503 => "Service Unavailable",
            504 => "Gateway Timeout",
            505 => "HTTP Version Not Supported",
            506 => "Variant Also Negotiates",
            507 => "Insufficient Storage",
            508 => "Loop Detected",
            510 => "Not Extended",
            511 => "Network Authentication Required",
            _ => return None,
        };
        Some(reason)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Whether a URL leads to the definition of an HTTP status. Frameworks give such a `type` to a
/// problem that has none of its own.
pub fn links_to_a_status(url: &str) -> bool {
    const PLACES: [&str; 3] = [
        "//httpstatuses.",
        "/web/http/status/",
        "/http/reference/status/",
    ];
    const HTTP_RFCS: [&str; 7] = [
        "rfc2616", "rfc4918", "rfc6585", "rfc7231", "rfc7232", "rfc7235", "rfc9110",
    ];
    if !url.starts_with("http") {
        return false;
    }
    let url = url.to_lowercase();
    HTTP_RFCS.iter().any(|rfc| url.contains(rfc)) || PLACES.iter().any(|place| url.contains(place))
}
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_status_is_three_digits_from_100_to_599() {
        for (text, code) in [("100", 100), ("404", 404), ("599", 599)] {
            assert_eq!(Status::parse(text).map(Status::code), Some(code));
        }
        for text in ["", "099", "600", "40", "0404", "+404", " 404", "4XX"] {
            assert_eq!(Status::parse(text), None, "{text}");
        }
    }

    #[test]
    fn errors_start_at_400() {
        assert!(!Status(399).is_error());
        assert!(Status(400).is_error());
        assert_eq!(Status::errors().next(), Some(Status(400)));
        assert_eq!(Status::errors().last(), Some(Status(599)));
    }

    #[test]
    fn only_a_registered_error_is_described_with_its_name() {
        assert_eq!(Status(404).describe(), "404 Not Found");
        assert_eq!(Status(499).describe(), "499");
        assert_eq!(Status(200).describe(), "200");
    }
}
