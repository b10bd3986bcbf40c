//! Selectors: which operations an entry is about.

use super::{CatalogPlace, grammar};
use crate::model::config::ConfigReader;
use crate::model::http::{HeaderName, Method};
use crate::text::syntax::Node;
use crate::text::words::{quote, suggest};

/// An operation in a spec or a recorded request. `None` is "cannot tell".
pub trait Selectable {
    fn method(&self) -> Option<&Method>;
    /// Whether the path, with or without a base path, satisfies `test`.
    fn has_path(&self, test: &dyn Fn(&str) -> bool) -> Option<bool>;
    /// Whether the path holds values where a spec has `{parameters}`.
    fn is_concrete(&self) -> bool;
    fn has_id(&self, id: &str) -> Option<bool>;
    fn has_tag(&self, tag: &str) -> Option<bool>;
    fn is_secured(&self) -> Option<bool>;
    fn has_body(&self) -> Option<bool>;
    fn takes_header(&self, name: &HeaderName) -> Option<bool>;
    fn is_webhook(&self) -> bool;
}

#[derive(Clone, Debug, Default)]
pub struct Selector {
    methods: Vec<Method>,
    paths: Vec<PathPattern>,
    id: Option<String>,
    tags: Vec<String>,
    headers: Vec<HeaderName>,
    secured: Option<bool>,
    has_body: Option<bool>,
    webhook: Option<bool>,
    /// As a message or an error page shows it.
    pub text: String,
    pub place: CatalogPlace,
}

/// Three-valued "or".
fn any(answers: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(false);
    for answer in answers {
        match answer {
            Some(true) => return answer,
            Some(false) => {}
            None => result = None,
        }
    }
    result
}

impl Selector {
    pub fn any_matches<'s>(
        selectors: impl IntoIterator<Item = &'s Self>,
        operation: &dyn Selectable,
    ) -> Option<bool> {
        any(selectors
            .into_iter()
            .map(|selector| selector.matches(operation)))
    }

    pub fn matches(&self, operation: &dyn Selectable) -> Option<bool> {
        fn one_of<T>(options: &[T], test: impl Fn(&T) -> Option<bool>) -> Option<bool> {
            if options.is_empty() {
                Some(true)
            } else {
                any(options.iter().map(test))
            }
        }
        // Cheapest first: the last two may open further files.
        let conditions: [&dyn Fn() -> Option<bool>; 8] = [
            &|| {
                one_of(self.webhook.as_slice(), |wanted| {
                    Some(operation.is_webhook() == *wanted)
                })
            },
            &|| one_of(&self.methods, |method| Some(operation.method()? == method)),
            &|| {
                one_of(&self.paths, |pattern| {
                    operation.has_path(&|path| pattern.matches(path, operation.is_concrete()))
                })
            },
            &|| one_of(self.id.as_slice(), |id| operation.has_id(id)),
            &|| one_of(&self.tags, |tag| operation.has_tag(tag)),
            &|| {
                one_of(self.secured.as_slice(), |wanted| {
                    Some(operation.is_secured()? == *wanted)
                })
            },
            &|| {
                one_of(self.has_body.as_slice(), |wanted| {
                    Some(operation.has_body()? == *wanted)
                })
            },
            &|| one_of(&self.headers, |name| operation.takes_header(name)),
        ];
        any(conditions.iter().map(|holds| holds().map(|holds| !holds))).map(|fails| !fails)
    }

    /// Whether it surely matches every operation that `other` does.
    pub fn includes(&self, other: &Self) -> bool {
        fn covers<T>(wider: &[T], narrower: &[T], includes: impl Fn(&T, &T) -> bool) -> bool {
            let is_included = |option| wider.iter().any(|own| includes(own, option));
            wider.is_empty() || (!narrower.is_empty() && narrower.iter().all(is_included))
        }
        covers(&self.methods, &other.methods, PartialEq::eq)
            && covers(&self.paths, &other.paths, PathPattern::includes)
            && covers(self.id.as_slice(), other.id.as_slice(), PartialEq::eq)
            && covers(&self.tags, &other.tags, PartialEq::eq)
            && covers(&self.headers, &other.headers, PartialEq::eq)
            && covers(
                self.secured.as_slice(),
                other.secured.as_slice(),
                PartialEq::eq,
            )
            && covers(
                self.has_body.as_slice(),
                other.has_body.as_slice(),
                PartialEq::eq,
            )
            && covers(
                self.webhook.as_slice(),
                other.webhook.as_slice(),
                PartialEq::eq,
            )
    }

    pub fn asks_for_webhooks(&self) -> bool {
        self.webhook == Some(true)
    }

    pub fn read_all(reader: &mut ConfigReader, node: Option<Node<'_>>) -> Vec<Self> {
        node.into_iter()
            .flat_map(Node::one_or_many)
            .map(|item| Self::read(reader, item))
            .collect()
    }

    fn read(reader: &mut ConfigReader, node: Node<'_>) -> Self {
        let mut selector = Self {
            place: node.into(),
            ..Self::default()
        };
        if node.is_map() {
            selector.read_conditions(reader, node);
            return selector;
        }
        let text = reader.text(node).unwrap_or_default().trim();
        selector.text = text.to_owned();
        match text
            .split_once(char::is_whitespace)
            .map(|(method, path)| (method, path.trim_start()))
        {
            _ if text.starts_with('/') => selector.paths.push(PathPattern::new(text)),
            Some((method, path)) if path.starts_with('/') => {
                selector.methods.push(read_method(reader, method, node));
                selector.paths.push(PathPattern::new(path));
            }
            _ => selector.id = Some(text.to_owned()),
        }
        selector
    }

    fn read_conditions(&mut self, reader: &mut ConfigReader, node: Node<'_>) {
        reader.section(node, &grammar::SELECTOR);
        self.methods = reader
            .texts_of(node, "method")
            .into_iter()
            .map(|(name, item)| read_method(reader, name, item))
            .collect();
        self.paths = reader
            .texts_of(node, "path")
            .into_iter()
            .map(|(path, _)| PathPattern::new(path))
            .collect();
        self.tags = reader
            .texts_of(node, "tag")
            .into_iter()
            .map(|(tag, _)| tag.to_owned())
            .collect();
        self.headers = reader
            .texts_of(node, "header")
            .into_iter()
            .map(|(name, _)| HeaderName::new(name))
            .collect();
        self.secured = reader.flag_of(node, "secured");
        self.has_body = reader.flag_of(node, "has_body");
        self.webhook = reader.flag_of(node, "webhook");
        let condition = |(key, value): (Node<'_>, Node<'_>)| {
            format!(
                "{}: {}",
                key.text(),
                value
                    .one_or_many()
                    .map(Node::text)
                    .collect::<Vec<_>>()
                    .join(" or ")
            )
        };
        self.text = node
            .entries()
            .filter(|(key, _)| !key.text().starts_with("x-"))
            .map(condition)
            .collect::<Vec<_>>()
            .join(", ");
    }
}

/// Other methods exist, so only a near miss of a standard one is a fault.
fn read_method(reader: &mut ConfigReader, name: &str, node: Node<'_>) -> Method {
    if !Method::is_standard(name) && crate::text::words::closest(name, Method::STANDARD).is_some() {
        reader.reject(
            node,
            format!("unknown method {}", quote(name)),
            suggest(name, &Method::STANDARD),
        );
    }
    Method::new(name)
}

/// Segments with every `{parameter}` reduced to `{}`.
#[derive(Clone, Debug)]
struct PathPattern(Vec<String>);

impl PathPattern {
    fn new(path: &str) -> Self {
        Self(segments(path).map(without_parameter_names).collect())
    }

    fn includes(&self, other: &Self) -> bool {
        let includes_segment =
            |own: &String, segment: &String| segment != "**" && segment_matches(own, segment);
        wildcard(&self.0, &other.0, |own| own == "**", includes_segment)
    }

    fn matches(&self, path: &str, is_concrete: bool) -> bool {
        let same_segment = |pattern: &String, segment: &&str| {
            if !pattern.contains(['*', '{']) {
                return pattern == segment;
            }
            let (pattern, segment) = if is_concrete {
                (pattern.replace("{}", "*"), (*segment).to_owned())
            } else {
                (pattern.clone(), without_parameter_names(segment))
            };
            segment_matches(&pattern, &segment)
        };
        wildcard(
            &self.0,
            &segments(path).collect::<Vec<_>>(),
            |pattern| pattern == "**",
            same_segment,
        )
    }
}

fn segments(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|segment| !segment.is_empty())
}

/// With every `{parameter}` reduced to `{}`.
pub fn without_parameter_names(segment: &str) -> String {
    let mut in_braces = false;
    let keep = |character: &char| {
        let was_inside = in_braces;
        in_braces = *character == '{' || (in_braces && *character != '}');
        !(was_inside && in_braces)
    };
    segment.chars().filter(keep).collect()
}

fn segment_matches(pattern: &str, segment: &str) -> bool {
    wildcard(
        pattern.as_bytes(),
        segment.as_bytes(),
        |byte| *byte == b'*',
        |a, b| a == b,
    )
}

/// Matches with stars that stand for any run, by backtracking only to the last star.
fn wildcard<P, T>(
    pattern: &[P],
    text: &[T],
    is_star: impl Fn(&P) -> bool,
    same: impl Fn(&P, &T) -> bool,
) -> bool {
    let (mut at, mut read, mut last_star) = (0, 0, None);
    while let Some(item) = text.get(read) {
        match (pattern.get(at), last_star) {
            (Some(next), _) if is_star(next) => (at, last_star) = (at + 1, Some((at + 1, read))),
            (Some(next), _) if same(next, item) => (at, read) = (at + 1, read + 1),
            (_, Some((after, from))) => {
                (at, read, last_star) = (after, from + 1, Some((after, from + 1)))
            }
            (_, None) => return false,
        }
    }
    pattern[at..].iter().all(is_star)
}

#[cfg(test)]
mod tests {
    use super::PathPattern;

    #[test]
    fn a_pattern_includes_only_those_that_match_no_further_path() {
        for (wider, narrower, expected) in [
            ("/labs/**", "/labs/**", true),
            ("/labs/**", "/labs/trips/{id}", true),
            ("/labs/*", "/labs/t*", true),
            ("/labs/{id}", "/labs/{trip}", true),
            ("/labs/*", "/labs/**", false),
            ("/labs/t*", "/labs/*", false),
            ("/labs/**", "/**", false),
        ] {
            assert_eq!(
                PathPattern::new(wider).includes(&PathPattern::new(narrower)),
                expected,
                "{wider} and {narrower}"
            );
        }
    }
}
