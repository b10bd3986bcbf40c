//! The base paths that a server's URL gives to its operations.

use crate::model::resolve::{Budget, Cost};
use crate::text::syntax::Node;

// These limits keep a server's variables from blowing its URL up.
const MOST_VARIABLES: usize = 32;
const MOST_URLS: usize = 64;
const LONGEST_URL: usize = 2048;

/// Stands for a variable whose value is not known, as a parameter does in a path.
const ANY_VALUE: &str = "{}";

/// One path for each choice of values for its variables, the defaults first.
pub fn server_paths(server: Node<'_>, budget: &Budget) -> Vec<String> {
    let template = server.get("url").map_or("", Node::text).trim();
    if !budget.spend(1 + template.len(), Cost::Visit) {
        return Vec::new();
    }
    let mut urls = vec![template.to_owned()];
    for (name, variable) in server.entries_of("variables").take(MOST_VARIABLES) {
        let placeholder = format!("{{{}}}", name.text());
        let is_in_host = template.contains("://") && !path_of(template).contains(&placeholder);
        let mut values = values_of(variable);
        // Most variables choose a host, and their other values change no path.
        if is_in_host && !values.iter().any(|value| value.contains('/')) {
            values.truncate(1);
        }
        urls = with_each_value(&urls, &placeholder, &values);
        if !budget.spend(urls.iter().map(String::len).sum(), Cost::Visit) {
            return Vec::new();
        }
    }
    let mut paths = Vec::new();
    for path in urls.iter().map(|url| path_of(url)) {
        if !path.is_empty() && !paths.contains(&path) {
            paths.push(path);
        }
    }
    paths
}

/// Its default, and then the rest of its `enum`. Never empty.
fn values_of(variable: Node<'_>) -> Vec<&str> {
    let written = variable
        .get("default")
        .into_iter()
        .chain(variable.items_of("enum"));
    let mut values = Vec::new();
    for value in written.take(MOST_URLS).filter_map(Node::scalar) {
        if value.len() < LONGEST_URL && !values.contains(&value) {
            values.push(value);
        }
    }
    if values.is_empty() {
        values.push(ANY_VALUE);
    }
    values
}

fn with_each_value(urls: &[String], placeholder: &str, values: &[&str]) -> Vec<String> {
    let mut filled = Vec::new();
    for value in values {
        for url in urls.iter().take(MOST_URLS - filled.len()) {
            let added = url.matches(placeholder).count() * value.len();
            let value = if url.len() + added < LONGEST_URL {
                value
            } else {
                ANY_VALUE
            };
            filled.push(url.replace(placeholder, value));
        }
    }
    filled
}

/// Empty if the URL has no path. A relative URL is taken to start at the root of its host.
fn path_of(url: &str) -> String {
    let url = url.split(['?', '#']).next().unwrap_or(url);
    let after_scheme = match url.split_once("://") {
        Some((_, rest)) => Some(rest),
        None => url.strip_prefix("//"),
    };
    let mut segments = after_scheme.unwrap_or(url).split('/').peekable();
    segments.next_if(|first| after_scheme.is_some() || is_host(first));
    let mut path = String::new();
    for segment in segments.filter(|segment| !matches!(*segment, "" | "." | "..")) {
        path.push('/');
        path.push_str(segment);
    }
    path
}

/// Specs often leave the scheme out, as in `api.example.com/v1`. `v1.2` is no host.
fn is_host(segment: &str) -> bool {
    let has_domain = segment
        .rsplit_once('.')
        .is_some_and(|(_, last)| last.starts_with(char::is_alphabetic));
    let is_address = segment.parse::<std::net::Ipv4Addr>().is_ok();
    has_domain || is_address || segment.contains([':', '{']) || segment == "localhost"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::resolve::{DocumentStore, NoFiles, Resolver};
    use crate::model::spec::testing::parse;

    fn paths_of(server: &str) -> Vec<String> {
        let document = parse(server);
        let store = DocumentStore::new();
        let resolver = Resolver::new(&store, &document, &NoFiles, &[]);
        server_paths(document.root(), &resolver.budget)
    }

    #[test]
    fn a_servers_path_comes_after_its_host() {
        for (url, path) in [
            ("https://example.com/v1/", "/v1"),
            ("https://example.com", ""),
            ("//example.com/v1?key=1", "/v1"),
            ("example.com/v1", "/v1"),
            ("localhost:8080/v1", "/v1"),
            ("/api//v1", "/api/v1"),
            ("./api/v1", "/api/v1"),
            ("v1.2", "/v1.2"),
        ] {
            assert_eq!(path_of(url), path, "{url}");
        }
    }

    #[test]
    fn a_variable_takes_its_default_or_stays_open() {
        let server =
            "{ url: '/{version}/{team}', variables: { version: { default: v2 }, team: {} } }";
        assert_eq!(paths_of(server), ["/v2/{}"]);
    }

    #[test]
    fn a_variable_has_one_value_wherever_it_is_used() {
        let server = "{ url: '/{v}/{v}', variables: { v: { default: b, enum: [a, b] } } }";
        assert_eq!(paths_of(server), ["/b/b", "/a/a"]);
    }
}
