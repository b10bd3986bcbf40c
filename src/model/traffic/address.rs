//! Where a recorded request went, and whether that is under `--host` or `--base-url`.

use url::{Position, Url};

/// A URL without its credentials, query and fragment, any of which may hold a secret.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Address {
    /// In lower case, with its port unless that is 80 or 443.
    pub host: Option<String>,
    /// As it was recorded, so that users can find it in the recording.
    pub path: String,
}

impl Address {
    /// Takes a URL, a host or a path, and never fails.
    pub fn parse(text: &str) -> Self {
        let text = up_to(text.trim(), &['?', '#']);
        if text.starts_with('/') {
            return Self::new(None, text);
        }
        match parse_normal_url(text) {
            Some(url) => {
                let host = &url[Position::BeforeHost..Position::AfterPort];
                Self::new(Some(host), url.path())
            }
            None => Self::split_as_written(text),
        }
    }

    /// For what `Url` would refuse or rewrite: `{{host}}/pets`, `*.example.com`, `..` in a path.
    fn split_as_written(text: &str) -> Self {
        let rest = match text.split_once("://") {
            Some((_scheme, rest)) => rest,
            None => text,
        };
        let (authority, path) = match rest.find('/') {
            Some(slash) => rest.split_at(slash),
            None => (rest, "/"),
        };
        let host = match authority.rsplit_once('@') {
            Some((_credentials, host)) => host,
            None => authority,
        };
        Self::new(Some(host), path)
    }

    fn new(host: Option<&str>, path: &str) -> Self {
        Self {
            host: host.map(comparable_host),
            path: without_parameters(path),
        }
    }

    /// The rest of the path, if this address is under `base`.
    pub fn under(&self, base: &Self) -> Option<&str> {
        if let Some(host) = &self.host
            && let Some(pattern) = &base.host
            && !host_matches(host, pattern)
        {
            return None;
        }
        let rest = self.path.strip_prefix(base.path.trim_end_matches('/'))?;
        if rest.is_empty() || rest.starts_with('/') {
            Some(rest)
        } else {
            None
        }
    }
}

/// An HTTP URL that is already in its normal form, as browsers and proxies record them.
fn parse_normal_url(text: &str) -> Option<Url> {
    let url = Url::parse(text).ok()?;
    if matches!(url.scheme(), "http" | "https") && url.as_str() == text {
        Some(url)
    } else {
        None
    }
}

/// `--host` has no scheme, so both default ports are dropped whatever the scheme is.
fn comparable_host(host: &str) -> String {
    host.trim_end_matches(":443")
        .trim_end_matches(":80")
        .to_lowercase()
}

/// `/cart/items` for `/cart;jsessionid=7/items`.
fn without_parameters(path: &str) -> String {
    if !path.contains(';') {
        return path.to_owned();
    }
    let segments = path.split('/').map(|segment| up_to(segment, &[';']));
    segments.collect::<Vec<_>>().join("/")
}

/// The text before the first of `ends`, or all of it.
fn up_to<'a>(text: &'a str, ends: &[char]) -> &'a str {
    match text.find(ends) {
        Some(end) => &text[..end],
        None => text,
    }
}

/// A pattern without a port takes any port.
fn host_matches(host: &str, pattern: &str) -> bool {
    if name_matches(host, pattern) {
        return true;
    }
    match host.rsplit_once(':') {
        Some((name, _port)) => name_matches(name, pattern),
        None => false,
    }
}

/// `*.example.com` takes any subdomain.
fn name_matches(name: &str, pattern: &str) -> bool {
    match pattern.strip_prefix('*') {
        Some(domain) => name.ends_with(domain),
        None => name == pattern,
    }
}

#[cfg(test)]
mod tests {
    use super::Address;

    #[track_caller]
    fn assert_parses(text: &str, host: Option<&str>, path: &str) {
        let expected = Address {
            host: host.map(str::to_owned),
            path: path.to_owned(),
        };
        assert_eq!(Address::parse(text), expected, "{text}");
    }

    #[test]
    fn what_may_hold_a_secret_is_dropped() {
        let host = Some("a.test");
        assert_parses("https://me:pw@a.test/pets?key=1#top", host, "/pets");
        assert_parses("https://me:p@w@a.test/pets", host, "/pets");
        assert_parses("https://a.test/cart;id=7/items;v=2", host, "/cart/items");
        assert_parses(" /pets?next=https://b.test/ ", None, "/pets");
    }

    #[test]
    fn a_path_stays_as_it_was_recorded() {
        for path in ["/a/../b/./c", "/a b/{id}/é", "/%7e/%2E%2e", "//a", r"/a\b"] {
            assert_parses(&format!("https://a.test{path}"), Some("a.test"), path);
            assert_parses(path, None, path);
        }
    }

    #[test]
    fn a_host_is_only_put_in_lower_case() {
        assert_parses("HTTPS://A.Test", Some("a.test"), "/");
        assert_parses("https://BÜCHER.test/", Some("bücher.test"), "/");
        assert_parses("http://0x7f.1/", Some("0x7f.1"), "/");
        assert_parses("http://[0:0::1]:81/", Some("[0:0::1]:81"), "/");
    }

    #[test]
    fn only_the_ports_80_and_443_are_dropped() {
        assert_parses("https://a.test:443/", Some("a.test"), "/");
        assert_parses("https://a.test:80/", Some("a.test"), "/");
        assert_parses("http://a.test:8080/", Some("a.test:8080"), "/");
        assert_parses("http://a.test:080/", Some("a.test:080"), "/");
        assert_parses("http://a.test:99999/", Some("a.test:99999"), "/");
        assert_parses("ftp://a.test:21/", Some("a.test:21"), "/");
    }

    #[test]
    fn text_that_is_no_url_starts_with_its_host() {
        assert_parses("{{Host}}/pets", Some("{{host}}"), "/pets");
        assert_parses("http://a.test:{{port}}/", Some("a.test:{{port}}"), "/");
        assert_parses("localhost:8080/pets", Some("localhost:8080"), "/pets");
        assert_parses("*.a.test", Some("*.a.test"), "/");
        assert_parses("pets/7", Some("pets"), "/7");
        assert_parses("", Some(""), "/");
    }

    #[test]
    fn an_address_is_under_a_base_with_its_host_and_whole_segments() {
        for (address, base, rest) in [
            ("https://a.test/v1/pets", "http://a.test/v1/", Some("/pets")),
            ("https://a.test/v1", "a.test/v1", Some("")),
            ("https://a.test/v10", "a.test/v1", None),
            ("https://b.test/v1", "a.test", None),
            ("https://a.test:81/pets", "a.test", Some("/pets")),
            ("https://a.test:81/pets", "a.test:82", None),
            ("https://eu.a.test:81/pets", "*.a.test", Some("/pets")),
            ("https://a.test/pets", "*.a.test", None),
            ("/v1/pets", "a.test/v1", Some("/pets")),
            ("https://a.test/v1/pets", "/v1", Some("/pets")),
        ] {
            let parsed = Address::parse(address);
            let found = parsed.under(&Address::parse(base));
            assert_eq!(found, rest, "{address} under {base}");
        }
    }
}
