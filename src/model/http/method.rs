//! Request methods.

use std::fmt;

/// A request method, in upper case. It need not be a standard one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Method(String);

impl Method {
    /// The methods that have a key of their own in an OpenAPI path item.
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
