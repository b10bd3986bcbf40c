//! A parsed file, and the choice between the two parsers. `node.rs` has the ways into its tree.

use std::path::Path;
use std::sync::OnceLock;

use memchr::memchr_iter;

use super::error::{ParseError, SyntaxError};
use super::tree::Tree;
use super::{json, yaml};
use crate::text::source::Source;

#[derive(Debug)]
pub struct Document {
    pub source: Source,
    pub(super) tree: Tree,
    /// Whether the text is strict JSON, whatever the file is called.
    pub is_json: bool,
    has_identifiers: OnceLock<bool>,
}

/// A tree, by the parser that gave it.
enum Parsed {
    Json(Tree),
    Yaml(Tree),
}

impl Document {
    pub fn parse(source: Source) -> Result<Self, SyntaxError> {
        match parse_json_or_yaml(&source) {
            Ok(parsed) => Ok(Self::new(source, parsed)),
            Err(error) => Err(SyntaxError::new(source, &error)),
        }
    }

    /// Strict JSON held in a string, such as a recorded body. `None` if it is anything else.
    pub fn from_json(text: &str) -> Option<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let tree = json::parse(text).ok()?;
        let source = Source::detached(text.to_owned());
        Some(Self::new(source, Parsed::Json(tree)))
    }

    fn new(source: Source, parsed: Parsed) -> Self {
        let is_json = matches!(parsed, Parsed::Json(_));
        let (Parsed::Json(tree) | Parsed::Yaml(tree)) = parsed;
        Self {
            source,
            tree,
            is_json,
            has_identifiers: OnceLock::new(),
        }
    }

    /// Whether it may have an `$id` or a `$self`, which would change what a reference means.
    pub fn has_identifiers(&self) -> bool {
        *self
            .has_identifiers
            .get_or_init(|| mentions_identifier(self.source.text.as_bytes()))
    }

    /// The offset at which a second YAML document starts. Only the first is in the tree.
    pub fn second_document(&self) -> Option<usize> {
        self.tree.second_document
    }
}

fn parse_json_or_yaml(source: &Source) -> Result<Parsed, ParseError> {
    let text = &*source.text;
    if !text.trim_start().starts_with(['{', '[']) {
        return yaml::parse(text).map(Parsed::Yaml);
    }

    let json_error = match json::parse(text) {
        Ok(tree) => return Ok(Parsed::Json(tree)),
        Err(error) if error.is_limit() => return Err(error),
        Err(error) => error,
    };
    // YAML's flow style starts as JSON does.
    let yaml_error = match yaml::parse(text) {
        Ok(tree) => return Ok(Parsed::Yaml(tree)),
        Err(error) if error.is_limit() => return Err(error),
        Err(error) => error,
    };
    // The parser that got further knows the real mistake, unless the file's name says JSON.
    if yaml_error.offset > json_error.offset && !has_json_extension(&source.path) {
        Err(yaml_error)
    } else {
        Err(json_error)
    }
}

fn has_json_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
}

fn mentions_identifier(text: &[u8]) -> bool {
    memchr_iter(b'$', text)
        .any(|at| text[at..].starts_with(b"$id") || text[at..].starts_with(b"$self"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(name: &str, text: &str) -> Result<Document, SyntaxError> {
        Document::parse(Source::new(name.into(), name.into(), text.to_owned()))
    }

    #[test]
    fn the_text_and_not_the_name_decides_what_is_json() {
        assert!(parse("a.yaml", r#"{"a": 1}"#).unwrap().is_json);
        assert!(!parse("a.json", "{a: 1}").unwrap().is_json);
    }

    #[test]
    fn the_parser_that_got_further_reports_unless_the_name_says_json() {
        let text = "{a: 1, b: @}";
        let as_yaml = parse("a.yaml", text).unwrap_err();
        assert!(as_yaml.cause.contains("not valid YAML"), "{as_yaml}");

        let as_json = parse("a.JSON", text).unwrap_err();
        assert!(as_json.cause.contains("not valid JSON"), "{as_json}");
        assert_eq!(as_json.span, 1..2);
    }

    #[test]
    fn collections_nest_512_levels_and_no_more() {
        let deepest = "[".repeat(512) + &"]".repeat(512);
        parse("a", &deepest).unwrap();
        for text in [format!("[{deepest}]"), format!("a: {deepest}")] {
            let error = parse("a", &text).unwrap_err();
            assert_eq!(error.cause, "it nests deeper than the limit of 512 levels");
        }
    }

    #[test]
    fn an_empty_second_document_does_not_count() {
        assert_eq!(parse("a", "a: 1\n---\n").unwrap().second_document(), None);
        let two = parse("a", "a: 1\n---\nb: 2\n").unwrap();
        assert_eq!(two.second_document(), Some(9));
    }
}
