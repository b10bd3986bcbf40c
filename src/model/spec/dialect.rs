//! Tells which version of OpenAPI a document is written in.

use std::sync::Arc;

use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::{Document, Node};
use crate::text::words::quote;

const VERSION_KEYS: [&str; 2] = ["openapi", "swagger"];
const QUOTES: [char; 2] = ['"', '\''];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Dialect {
    Swagger,
    OpenApi30,
    /// 3.1 and later, whose schemas are JSON Schema.
    OpenApi31,
}

/// A document that states no version of OpenAPI, or one that errlint does not know.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {file}: {cause}")]
pub struct VersionError {
    file: Arc<str>,
    location: Box<Location>,
    cause: VersionFault,
}

#[derive(Debug, PartialEq, thiserror::Error)]
enum VersionFault {
    #[error("it is empty")]
    EmptyDocument,
    #[error("it is not an OpenAPI document: it has no `openapi` or `swagger` key")]
    Missing,
    #[error("its OpenAPI version is {found}")]
    Unsupported { found: String },
}

impl VersionError {
    fn new(at: Node<'_>, cause: VersionFault) -> Self {
        Self {
            file: at.document.source.name.clone(),
            location: Box::new(Location::of(at)),
            cause,
        }
    }

    fn help(&self) -> &'static str {
        match self.cause {
            VersionFault::EmptyDocument | VersionFault::Missing => {
                "Name the spec's root file, or the folder that holds it."
            }
            VersionFault::Unsupported { .. } => "errlint reads Swagger 2.0 and OpenAPI 3.0 to 3.2.",
        }
    }
}

impl From<VersionError> for InvalidDocument {
    fn from(error: VersionError) -> Self {
        let message = error.to_string();
        let help = error.help();
        Self::new(*error.location, message, help)
    }
}

impl Dialect {
    pub fn of(document: &Document) -> Result<Self, VersionError> {
        let root = document.root();
        if root.is_null() {
            return Err(VersionError::new(root, VersionFault::EmptyDocument));
        }
        let Some(version) = version_node(root) else {
            return Err(VersionError::new(root, VersionFault::Missing));
        };
        if let Some(dialect) = Self::of_version(version.text()) {
            return Ok(dialect);
        }
        let found = match version.scalar() {
            Some(text) => quote(text),
            None => version.describe().to_owned(),
        };
        Err(VersionError::new(
            version,
            VersionFault::Unsupported { found },
        ))
    }

    fn of_version(version: &str) -> Option<Self> {
        let mut numbers = version.trim().split(['.', '-']);
        let major = numbers.next()?;
        let minor = numbers.next().unwrap_or("0");
        match (major, minor) {
            ("2", "0") => Some(Self::Swagger),
            ("3", "0") => Some(Self::OpenApi30),
            ("3", _) if minor.parse::<u8>().is_ok() => Some(Self::OpenApi31),
            _ => None,
        }
    }

    /// Whether a document claims to be a spec. Settings files use the same keys for maps and paths.
    pub fn is_claimed_by(document: &Document) -> bool {
        let Some(version) = version_node(document.root()) else {
            return false;
        };
        version
            .text()
            .trim()
            .starts_with(|first: char| first.is_ascii_digit())
    }

    /// Whether a text may be a spec, told without parsing it: it has `openapi` or `swagger`, a
    /// colon and a version.
    pub fn is_mentioned_in(text: &str) -> bool {
        VERSION_KEYS.iter().any(|key| {
            memchr::memmem::find_iter(text.as_bytes(), key)
                .any(|start| starts_with_version(&text[start + key.len()..]))
        })
    }

    /// Whether the keywords beside a schema's `$ref` count.
    pub(super) fn applies_reference_siblings(self) -> bool {
        self == Self::OpenApi31
    }
}

fn version_node(root: Node<'_>) -> Option<Node<'_>> {
    VERSION_KEYS.iter().find_map(|key| root.get(key))
}

/// Whether the text after a key is like `: 3.1.0` or `": "2.0"`.
fn starts_with_version(after_key: &str) -> bool {
    let Some(value) = after_key
        .trim_start_matches(QUOTES)
        .trim_start()
        .strip_prefix(':')
    else {
        return false;
    };
    value
        .trim_start()
        .trim_start_matches("!!str ")
        .trim_start_matches(QUOTES)
        .starts_with(['2', '3'])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::spec::testing::parse;

    #[test]
    fn the_first_two_numbers_decide_the_dialect() {
        assert_eq!(Dialect::of_version("2.0"), Some(Dialect::Swagger));
        assert_eq!(Dialect::of_version("3"), Some(Dialect::OpenApi30));
        assert_eq!(Dialect::of_version("3.0-rc1"), Some(Dialect::OpenApi30));
        assert_eq!(Dialect::of_version("3.2.0"), Some(Dialect::OpenApi31));
        assert_eq!(Dialect::of_version("2.1"), None);
        assert_eq!(Dialect::of_version("3.x"), None);
    }

    #[test]
    fn the_error_says_why_there_is_no_dialect() {
        let fault = |text| Dialect::of(&parse(text)).unwrap_err().cause;

        assert_eq!(fault(""), VersionFault::EmptyDocument);
        assert_eq!(fault("title: Pets"), VersionFault::Missing);
        assert_eq!(
            fault("openapi: [3]").to_string(),
            "its OpenAPI version is a list"
        );
    }

    #[test]
    fn a_mention_needs_a_version_after_the_key() {
        assert!(Dialect::is_mentioned_in("openapi: 3.1.0"));
        assert!(Dialect::is_mentioned_in(r#"{"swagger" : "2.0"}"#));
        assert!(!Dialect::is_mentioned_in("openapi: ./openapi.yaml"));
    }
}
