//! A recorded request, as far as selectors may ask about it.

use crate::model::catalog::Selectable;
use crate::model::http::{HeaderName, Method};

/// A URL without its credentials, query and fragment.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Address {
    /// In lower case, with its port unless that is the usual one.
    pub host: Option<String>,
    pub path: String,
}

impl Address {
    /// A URL or a path.
    pub fn parse(url: &str) -> Self {
        let url = url.trim().split(['?', '#']).next().unwrap_or_default();
        let without_parameters = |path: &str| {
            path.split('/')
                .map(|segment| segment.split(';').next().unwrap_or_default())
                .collect::<Vec<_>>()
                .join("/")
        };
        if url.starts_with('/') {
            return Self {
                host: None,
                path: without_parameters(url),
            };
        }
        let rest = url.split_once("://").map_or(url, |(_, rest)| rest);
        let (authority, path) = rest
            .find('/')
            .map_or((rest, "/"), |slash| rest.split_at(slash));
        let host = authority
            .rsplit('@')
            .next()
            .unwrap_or_default()
            .trim_end_matches(":443")
            .trim_end_matches(":80");
        Self {
            host: Some(host.to_lowercase()),
            path: without_parameters(path),
        }
    }

    /// The rest of the path, if this lies under `base`. A base without a port takes any, and `*.` any subdomain.
    pub fn under(&self, base: &Self) -> Option<&str> {
        let is_same = |own: &str, wanted: &str| {
            own == wanted
                || wanted
                    .strip_prefix('*')
                    .is_some_and(|domain| own.ends_with(domain))
        };
        let has_host = self
            .host
            .as_ref()
            .zip(base.host.as_ref())
            .is_none_or(|(own, wanted)| {
                is_same(own, wanted)
                    || own
                        .rsplit_once(':')
                        .is_some_and(|(name, _)| is_same(name, wanted))
            });
        self.path
            .strip_prefix(base.path.trim_end_matches('/'))
            .filter(|rest| has_host && (rest.is_empty() || rest.starts_with('/')))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub method: Option<Method>,
    pub address: Option<Address>,
    /// The path without `--base-url`'s part.
    pub short_path: Option<String>,
    pub has_body: Option<bool>,
}

impl Request {
    /// `GET /pets/7`, if it is known.
    pub fn name(&self) -> Option<String> {
        let path = &self.address.as_ref()?.path;
        Some(
            self.method
                .as_ref()
                .map_or_else(|| path.clone(), |method| format!("{method} {path}")),
        )
    }
}

/// `api`, `rest`, `v1`: the segments that a server's base path is usually made of.
fn is_base_segment(segment: &str) -> bool {
    let version = segment.strip_prefix('v').unwrap_or(segment);
    matches!(segment, "api" | "rest" | "public")
        || (version.starts_with(|c: char| c.is_ascii_digit()) && version.len() <= 10)
}

/// What only a spec could tell is `None`: a request shows what it sent, not what its operation demands.
impl Selectable for Request {
    fn method(&self) -> Option<&Method> {
        self.method.as_ref()
    }

    fn has_path(&self, test: &dyn Fn(&str) -> bool) -> Option<bool> {
        let path = self.address.as_ref()?.path.as_str();
        let shorter = std::iter::successors(Some(path), |path| {
            let (first, _) = path.strip_prefix('/')?.split_once('/')?;
            is_base_segment(first).then(|| &path[first.len() + 1..])
        });
        Some(shorter.take(4).chain(self.short_path.as_deref()).any(test))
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

    fn has_body(&self) -> Option<bool> {
        self.has_body.filter(|has_body| *has_body)
    }

    fn takes_header(&self, _: &HeaderName) -> Option<bool> {
        None
    }

    fn is_webhook(&self) -> bool {
        false
    }
}
