//! A place on the way to an error that cannot be read.

use std::rc::Rc;

use super::expected::Expected;
use crate::model::resolve::{Broken, Resolver, reference};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::{NESTING_LIMIT, Node};

#[derive(Clone, Debug)]
pub enum Problem<'a> {
    Broken(Rc<Broken<'a>>),
    Malformed {
        at: Node<'a>,
        expected: Expected,
        found: &'static str,
    },
    /// Schemas composed of schemas, past the limit of nesting.
    TooDeep(Node<'a>),
    /// It is no fault, but errlint does not read it, and says so.
    Unread(Node<'a>, Unread),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unread {
    /// An example that `externalValue` points at.
    ExternalExample,
    /// A schema's `examples` as a map, where JSON Schema has a list.
    NamedSchemaExamples,
    /// An example on a response, in a form that its OpenAPI version does not have there.
    MisplacedExample,
    /// A path, an operation, a response or its slugs, one level too high or too deep.
    WrongLevel,
    /// `content` in Swagger 2.0, or a response's `schema` in a later version.
    OtherVersion,
    /// What stands beside the `$ref` of a response or an example.
    BesideReference,
    DynamicReference,
    /// A response under a key such as 600.
    NoStatus,
    /// Operations under a key such as `x-ms-paths`.
    Extension,
}

impl Unread {
    /// Completes "errlint does not read …".
    pub fn describe(self) -> &'static str {
        match self {
            Self::ExternalExample => "an example's `externalValue`",
            Self::NamedSchemaExamples => "a schema's `examples` that are not a list",
            Self::MisplacedExample => "an example that stands under no media type",
            Self::BesideReference => "a body that stands beside a `$ref`",
            Self::WrongLevel => "a part that is indented to the wrong level",
            Self::OtherVersion => "a body that is written as another version of OpenAPI has it",
            Self::DynamicReference => "a `$dynamicRef`",
            Self::NoStatus => "a response whose key is no HTTP status",
            Self::Extension => "operations under an `x-` key",
        }
    }
}

/// The sections of `components`, and of a 2.0 root, with what each holds.
const SECTIONS: [(&str, &str); 9] = [
    ("schemas", SCHEMA),
    ("definitions", SCHEMA),
    ("responses", RESPONSE),
    ("parameters", "a parameter"),
    ("examples", "an example"),
    ("requestBodies", "a request body"),
    ("headers", "a header"),
    ("securitySchemes", "a security scheme"),
    ("pathItems", "a path item"),
];

const SCHEMA: &str = "a schema";
const RESPONSE: &str = "a response";

const SCHEMA_KEYWORDS: [&str; 8] = [
    "type",
    "properties",
    "allOf",
    "oneOf",
    "anyOf",
    "items",
    "enum",
    "const",
];

impl<'a> Problem<'a> {
    pub fn malformed(at: Node<'a>, expected: Expected) -> Self {
        Self::Malformed {
            at,
            expected,
            found: at.describe(),
        }
    }

    /// A key or a word that is none of those that may stand there.
    pub fn unknown_word(at: Node<'a>, expected: Expected) -> Self {
        Self::Malformed {
            at,
            expected,
            found: "something else",
        }
    }

    pub fn node(&self) -> Node<'a> {
        match self {
            Self::Broken(broken) => broken.reference,
            Self::Malformed { at, .. } | Self::TooDeep(at) | Self::Unread(at, _) => *at,
        }
    }

    /// The finding for a problem that means errlint could not do its job.
    pub fn invalid_document(&self) -> Option<InvalidDocument> {
        match self {
            Self::Broken(broken) => broken.invalid_document(),
            Self::Malformed { .. } | Self::Unread(..) => None,
            Self::TooDeep(at) => {
                let message = format!(
                    "cannot read {}: its schemas nest deeper than the limit of {NESTING_LIMIT} levels",
                    at.document.source.name
                );
                Some(InvalidDocument::new(
                    Location::of(*at),
                    message,
                    "Flatten the chain of `allOf`, `oneOf` or `anyOf`.",
                ))
            }
        }
    }
}

/// The map that `node` is or refers to. Null counts as an empty map.
pub fn expect_map<'a>(
    resolver: &Resolver<'a>,
    node: Node<'a>,
    expected: Expected,
) -> Result<Node<'a>, Problem<'a>> {
    let target = resolver.follow(node).map_err(Problem::Broken)?;
    let found = match target.is_map() || target.is_null() {
        true => mistaken_for(target, expected),
        false => Some(target.describe()),
    };
    let Some(found) = found else {
        return Ok(target);
    };
    let at = resolver
        .chain(node)
        .filter_map(reference)
        .last()
        .unwrap_or(node);
    Err(Problem::Malformed {
        at,
        expected,
        found,
    })
}

/// What a map plainly is instead. Its keys decide, since specs do keep good parts in the wrong section.
fn mistaken_for(node: Node<'_>, expected: Expected) -> Option<&'static str> {
    let holds_body = ["content", "schema"]
        .iter()
        .any(|key| node.get(key).is_some_and(Node::is_map));
    let is_schema = || {
        SCHEMA_KEYWORDS
            .iter()
            .any(|keyword| node.get(keyword).is_some())
    };
    let filed_as = || {
        let section = node.parent()?.key()?.text();
        SECTIONS
            .iter()
            .find(|(name, _)| *name == section)
            .map(|(_, noun)| *noun)
            .filter(|noun| *noun != SCHEMA)
    };
    match expected {
        Expected::Schema if is_schema() => None,
        Expected::Schema if holds_body => filed_as().or(Some(RESPONSE)),
        Expected::Schema if node.get("value").is_some() || node.get("description").is_some() => {
            filed_as().filter(|_| {
                node.ancestors()
                    .nth(2)
                    .and_then(Node::key)
                    .is_some_and(|key| key.text() == "components")
            })
        }
        Expected::Response if node.get("in").is_some() => Some("a parameter"),
        Expected::Response if !holds_body && is_schema() => Some(SCHEMA),
        Expected::Response if !holds_body && node.get("value").is_some() => Some("an example"),
        _ => None,
    }
}
