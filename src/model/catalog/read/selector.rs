//! Reads selectors: `/pets/*`, `GET /pets`, an `operationId`, or a map of conditions.

use crate::model::catalog::grammar;
use crate::model::catalog::path_pattern::PathPattern;
use crate::model::catalog::selector::{Condition, Selector};
use crate::model::config::ConfigReader;
use crate::model::http::{HeaderName, Method};
use crate::text::syntax::Node;
use crate::text::words::{closest, quote, suggest};

impl Selector {
    /// Reads one selector, or a list of them.
    pub fn read_all(reader: &mut ConfigReader, node: Option<Node<'_>>) -> Vec<Self> {
        node.into_iter()
            .flat_map(Node::one_or_many)
            .map(|item| read_selector(reader, item))
            .collect()
    }
}

fn read_selector(reader: &mut ConfigReader, node: Node<'_>) -> Selector {
    if node.is_map() {
        return Selector {
            conditions: conditions_in_map(reader, node),
            text: describe_map(node),
            place: node.into(),
        };
    }
    let text = reader.text(node).unwrap_or("").trim();
    Selector {
        conditions: conditions_in_text(reader, text, node),
        text: text.to_owned(),
        place: node.into(),
    }
}

fn conditions_in_text(reader: &mut ConfigReader, text: &str, node: Node<'_>) -> Vec<Condition> {
    if text.starts_with('/') {
        return vec![Condition::Path(vec![PathPattern::new(text)])];
    }
    if let Some((method, rest)) = text.split_once(char::is_whitespace)
        && let path = rest.trim_start()
        && path.starts_with('/')
    {
        return vec![
            Condition::Method(vec![read_method(reader, method, node)]),
            Condition::Path(vec![PathPattern::new(path)]),
        ];
    }
    vec![Condition::Id(text.to_owned())]
}

fn conditions_in_map(reader: &mut ConfigReader, map: Node<'_>) -> Vec<Condition> {
    reader.section(map, &grammar::SELECTOR);
    let mut methods = Vec::new();
    for (name, node) in reader.texts_of(map, "method") {
        methods.push(read_method(reader, name, node));
    }
    let paths = read_each(reader, map, "path", PathPattern::new);
    let tags = read_each(reader, map, "tag", str::to_owned);
    let headers = read_each(reader, map, "header", HeaderName::new);
    let secured = reader.flag_of(map, "secured");
    let has_body = reader.flag_of(map, "has_body");
    let webhook = reader.flag_of(map, "webhook");

    // In the order in which they are tested: the cheapest first.
    let conditions = [
        webhook.map(Condition::Webhook),
        non_empty(methods).map(Condition::Method),
        non_empty(paths).map(Condition::Path),
        non_empty(tags).map(Condition::Tag),
        secured.map(Condition::Secured),
        has_body.map(Condition::HasBody),
        non_empty(headers).map(Condition::Header),
    ];
    conditions.into_iter().flatten().collect()
}

/// Converts each text of a key that takes one or a list.
fn read_each<T>(
    reader: &mut ConfigReader,
    map: Node<'_>,
    key: &str,
    convert: fn(&str) -> T,
) -> Vec<T> {
    let texts = reader.texts_of(map, key);
    texts.into_iter().map(|(text, _)| convert(text)).collect()
}

fn non_empty<T>(list: Vec<T>) -> Option<Vec<T>> {
    if list.is_empty() { None } else { Some(list) }
}

/// Other methods exist, so only a name that is close to a standard one is a mistake.
fn read_method(reader: &mut ConfigReader, name: &str, node: Node<'_>) -> Method {
    if !Method::is_standard(name) && closest(name, Method::STANDARD).is_some() {
        reader.reject(
            node,
            format!("unknown method {}", quote(name)),
            suggest(name, &Method::STANDARD),
        );
    }
    Method::new(name)
}

/// Such as `method: GET or PUT, tag: pets`.
fn describe_map(map: Node<'_>) -> String {
    let mut conditions = Vec::new();
    for (key, value) in map.entries() {
        if key.text().starts_with("x-") {
            continue;
        }
        let options: Vec<&str> = value.one_or_many().map(Node::text).collect();
        conditions.push(format!("{}: {}", key.text(), options.join(" or ")));
    }
    conditions.join(", ")
}
