//! The key of a response in a spec: `404`, `4XX` or `default`.

use std::fmt;

use super::status::Status;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum StatusKey {
    Exact(Status),
    /// `4XX` is `Class(4)`.
    Class(u8),
    Default,
}

impl StatusKey {
    /// Ignores letter case and the spaces around the key, which real specs get wrong.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        if let [digit @ b'1'..=b'5', b'x' | b'X', b'x' | b'X'] = text.as_bytes() {
            return Some(Self::Class(digit - b'0'));
        }
        if text.eq_ignore_ascii_case("default") {
            return Some(Self::Default);
        }
        Status::parse(text).map(Self::Exact)
    }

    pub fn exact(self) -> Option<Status> {
        match self {
            Self::Exact(status) => Some(status),
            Self::Class(_) | Self::Default => None,
        }
    }

    pub fn covers(self, status: Status) -> bool {
        match self {
            Self::Exact(own) => own == status,
            Self::Class(class) => status.code() / 100 == u16::from(class),
            Self::Default => true,
        }
    }

    /// Whether there is a status that both keys cover.
    pub fn overlaps(self, other: Self) -> bool {
        match (self, other) {
            (Self::Exact(status), key) | (key, Self::Exact(status)) => key.covers(status),
            (Self::Class(own), Self::Class(class)) => own == class,
            (Self::Default, _) | (_, Self::Default) => true,
        }
    }

    /// Where several keys cover a status, the one with the lowest breadth applies.
    pub fn breadth(self) -> u8 {
        match self {
            Self::Exact(_) => 0,
            Self::Class(_) => 1,
            Self::Default => 2,
        }
    }

    /// Whether it covers no error. So 1XX and 3XX count too.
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

#[cfg(test)]
mod tests {
    use super::*;

    fn key(text: &str) -> StatusKey {
        StatusKey::parse(text).unwrap()
    }

    #[test]
    fn a_key_is_read_in_any_case_and_written_in_one() {
        for (text, written) in [(" 404 ", "404"), ("4xX", "4XX"), ("Default", "default")] {
            assert_eq!(key(text).to_string(), written);
        }
    }

    #[test]
    fn other_texts_are_no_keys() {
        for text in ["", "0XX", "6XX", "40X", "4XXX", "400-499", "x-default"] {
            assert_eq!(StatusKey::parse(text), None, "{text}");
        }
    }

    #[test]
    fn keys_overlap_if_they_share_a_status() {
        for (one, other, expected) in [
            ("404", "404", true),
            ("404", "410", false),
            ("499", "4XX", true),
            ("500", "4XX", false),
            ("4XX", "4XX", true),
            ("4XX", "5XX", false),
            ("200", "default", true),
            ("5XX", "default", true),
        ] {
            assert_eq!(key(one).overlaps(key(other)), expected, "{one}, {other}");
            assert_eq!(key(other).overlaps(key(one)), expected, "{other}, {one}");
        }
    }

    #[test]
    fn a_key_is_a_success_if_it_covers_no_error() {
        for text in ["101", "2XX", "399", "3XX"] {
            assert!(key(text).is_success(), "{text}");
        }
        for text in ["400", "4XX", "default"] {
            assert!(!key(text).is_success(), "{text}");
        }
    }
}
