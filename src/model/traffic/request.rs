//! A recorded request, as far as selectors may ask about it.

use std::iter;

use super::address::Address;
use crate::model::catalog::Selectable;
use crate::model::http::{HeaderName, Method};

/// How many leading segments may be taken for the server's base path, as in `/public/api/v1`.
const MOST_BASE_SEGMENTS: usize = 3;
/// The length of a date, such as `2024-06-01`. A longer segment is more likely an id.
const LONGEST_VERSION: usize = 10;

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub method: Option<Method>,
    pub address: Option<Address>,
    /// The path without `--base-url`'s part.
    pub short_path: Option<String>,
    pub has_recorded_body: bool,
}

impl Request {
    /// `GET /pets/7`, if it is known.
    pub fn name(&self) -> Option<String> {
        let path = &self.address.as_ref()?.path;
        match &self.method {
            Some(method) => Some(format!("{method} {path}")),
            None => Some(path.clone()),
        }
    }
}

/// A request shows what it sent, not what its operation demands. So what only a spec could tell is
/// `None`.
impl Selectable for Request {
    fn method(&self) -> Option<&Method> {
        self.method.as_ref()
    }

    /// A selector's path lacks the server's base path, so the path is also tried without that.
    fn has_path(&self, test: &dyn Fn(&str) -> bool) -> Option<bool> {
        let whole = self.address.as_ref()?.path.as_str();
        let mut candidates = iter::successors(Some(whole), |path| without_base_segment(path))
            .take(1 + MOST_BASE_SEGMENTS)
            .chain(self.short_path.as_deref());
        Some(candidates.any(test))
    }

    fn is_concrete(&self) -> bool {
        true
    }

    fn has_id(&self, _: &str) -> Option<bool> {
        None
    }

    fn has_tag(&self, _: &str) -> Option<bool> {
        None
    }

    fn is_secured(&self) -> Option<bool> {
        None
    }

    /// The operation may take a body even if this request sent none.
    fn has_body(&self) -> Option<bool> {
        if self.has_recorded_body {
            Some(true)
        } else {
            None
        }
    }

    fn takes_header(&self, _: &HeaderName) -> Option<bool> {
        None
    }

    fn is_webhook(&self) -> bool {
        false
    }
}

/// `/pets` for `/v1/pets`. `None` if the first segment is the last, or is no part of a base path.
fn without_base_segment(path: &str) -> Option<&str> {
    let segments = path.strip_prefix('/')?;
    let (first, rest) = segments.split_at(segments.find('/')?);
    if is_base_segment(first) {
        Some(rest)
    } else {
        None
    }
}

/// `api`, `rest`, `v1`: the segments that a server's base path is usually made of.
fn is_base_segment(segment: &str) -> bool {
    if matches!(segment, "api" | "rest" | "public") {
        return true;
    }
    let version = segment.strip_prefix('v').unwrap_or(segment);
    version.starts_with(|first: char| first.is_ascii_digit()) && version.len() <= LONGEST_VERSION
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_also_matches_without_a_likely_base_path() {
        for (path, expected) in [
            ("/pets", true),
            ("/public/api/v1/pets", true),
            ("/2024-06-01/pets", true),
            ("/rest/public/api/v1/pets", false),
            ("/12345678901/pets", false),
            ("/shop/pets", false),
        ] {
            let request = Request {
                address: Some(Address::parse(path)),
                ..Request::default()
            };
            let matches = request.has_path(&|candidate| candidate == "/pets");
            assert_eq!(matches, Some(expected), "{path}");
        }
    }
}
