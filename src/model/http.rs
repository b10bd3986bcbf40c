//! HTTP's own vocabulary: statuses, methods, media types and header names.

use std::fmt;

/// A status code from 100 to 599.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Status(u16);

impl Status {
    pub fn new(code: u16) -> Option<Self> {
        (100..=599).contains(&code).then_some(Self(code))
    }

    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit());
        Self::new(text.parse().ok().filter(|_| digits)?)
    }

    pub fn code(self) -> u16 {
        self.0
    }

    pub fn is_error(self) -> bool {
        self.0 >= 400
    }

    /// An error status's name in the IANA registry.
    pub fn reason(self) -> Option<&'static str> {
        Some(match self.0 {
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
        })
    }

    /// `404 Not Found`.
    pub fn describe(self) -> String {
        self.reason()
            .map_or_else(|| self.to_string(), |reason| format!("{self} {reason}"))
    }

    pub fn errors() -> impl Iterator<Item = Self> {
        (400..=599).map(Self)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The key of a response in a spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum StatusKey {
    Exact(Status),
    /// `4XX` is `Class(4)`.
    Class(u8),
    Default,
}

impl StatusKey {
    pub fn parse(text: &str) -> Option<Self> {
        match text.trim().as_bytes() {
            [class @ b'1'..=b'5', b'x' | b'X', b'x' | b'X'] => Some(Self::Class(class - b'0')),
            other if other.eq_ignore_ascii_case(b"default") => Some(Self::Default),
            _ => Status::parse(text.trim()).map(Self::Exact),
        }
    }

    pub fn covers(self, status: Status) -> bool {
        match self {
            Self::Exact(own) => own == status,
            Self::Class(class) => status.0 / 100 == u16::from(class),
            Self::Default => true,
        }
    }

    /// Whether one status could stand under both keys.
    pub fn overlaps(self, other: Self) -> bool {
        match (self, other) {
            (Self::Exact(status), key) | (key, Self::Exact(status)) => key.covers(status),
            (Self::Class(own), Self::Class(class)) => own == class,
            (Self::Default, _) | (_, Self::Default) => true,
        }
    }

    pub fn exact(self) -> Option<Status> {
        match self {
            Self::Exact(status) => Some(status),
            _ => None,
        }
    }

    /// An exact status beats a range, which beats `default`.
    pub fn breadth(self) -> u8 {
        match self {
            Self::Exact(_) => 0,
            Self::Class(_) => 1,
            Self::Default => 2,
        }
    }

    /// Keyed 1xx to 3xx.
    pub fn is_success(self) -> bool {
        match self {
            Self::Exact(status) => !status.is_error(),
            Self::Class(class) => class < 4,
            Self::Default => false,
        }
    }
}

impl fmt::Display for StatusKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(status) => status.fmt(f),
            Self::Class(class) => write!(f, "{class}XX"),
            Self::Default => f.write_str("default"),
        }
    }
}

/// A request method, in upper case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Method(String);

impl Method {
    pub const STANDARD: [&str; 9] = [
        "GET", "PUT", "POST", "DELETE", "OPTIONS", "HEAD", "PATCH", "TRACE", "QUERY",
    ];

    pub fn new(name: &str) -> Self {
        Self(name.to_ascii_uppercase())
    }

    pub fn is_standard(name: &str) -> bool {
        Self::STANDARD
            .iter()
            .any(|method| method.eq_ignore_ascii_case(name))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A media type in lower case, without parameters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MediaType(String);

impl MediaType {
    pub fn new(text: &str) -> Self {
        Self(
            text.split(';')
                .next()
                .unwrap_or_default()
                .trim()
                .to_ascii_lowercase(),
        )
    }

    pub fn json() -> Self {
        Self::new("application/json")
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// JSON, or a wildcard that admits it.
    pub fn admits_json(&self) -> bool {
        self.0.ends_with("+json") || self.overlaps(&Self::json())
    }

    /// Whether one body could have both types.
    pub fn overlaps(&self, other: &Self) -> bool {
        let admits = |range: &str, exact: &str| match range.split_once('*') {
            _ if range == "*/*" => true,
            Some((start, end)) => exact.starts_with(start) && exact.ends_with(end),
            None => range == exact,
        };
        admits(&self.0, &other.0) || admits(&other.0, &self.0)
    }
}

impl fmt::Display for MediaType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A header's name, or a family of names such as `X-RateLimit-*`. Case is ignored.
#[derive(Clone, Debug, Eq)]
pub struct HeaderName(String);

impl HeaderName {
    pub fn new(name: &str) -> Self {
        Self(name.trim().to_owned())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn is_family(&self) -> bool {
        self.0.contains('*')
    }

    pub fn matches(&self, name: &str) -> bool {
        match self.0.split_once('*') {
            None => self.0.eq_ignore_ascii_case(name),
            Some((start, end)) => {
                let name = name.to_ascii_lowercase();
                name.strip_prefix(&start.to_ascii_lowercase())
                    .is_some_and(|rest| rest.ends_with(&end.to_ascii_lowercase()))
            }
        }
    }
}

impl PartialEq for HeaderName {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(&other.0)
    }
}

impl fmt::Display for HeaderName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub const RETRY_AFTER: &str = "Retry-After";
