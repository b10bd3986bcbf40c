//! Edits that add to a response, in the form that the spec's version takes.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::dialect::Dialect;
use super::document::Spec;
use super::response::{Media, Response};
use crate::model::http::{HeaderName, MediaType, RETRY_AFTER};
use crate::text::source::relative_name;
use crate::text::syntax::{Edit, Literal, Node};

const UNSAFE_IN_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'%')
    .add(b'#')
    .add(b'{')
    .add(b'}')
    .add(b'"');

/// An edit, and the map that it adds to.
pub struct Patch<'a> {
    pub node: Node<'a>,
    pub edit: Edit,
}

impl<'a> Patch<'a> {
    fn insert(map: Node<'a>, entries: &[(String, Literal)]) -> Option<Self> {
        let edit = map.insert(entries)?;
        Some(Self { node: map, edit })
    }

    /// `None` if the map has the key already, even with nothing under it.
    fn insert_new(map: Node<'a>, key: &str, value: Literal) -> Option<Self> {
        if map.get(key).is_some() {
            return None;
        }
        Self::insert(map, &[(key.to_owned(), value)])
    }
}

impl<'a> Spec<'a> {
    /// Declares headers on a response. `None` if the edit would change other responses too.
    pub fn patch_headers(
        &self,
        response: &Response<'a>,
        names: &[&HeaderName],
    ) -> Option<Patch<'a>> {
        if response.node.is_merged_elsewhere() {
            return None;
        }
        let headers: Vec<_> = names
            .iter()
            .map(|name| (name.to_string(), header_object(name, self.dialect)))
            .collect();
        let Some(map) = response.node.get("headers") else {
            return Patch::insert_new(response.node, "headers", Literal::Map(headers));
        };
        if !map.is_private_to(response.node) || map.get("$ref").is_some() {
            return None;
        }
        Patch::insert(map, &headers)
    }

    /// Gives a response a body whose schema refers to `target`. It goes into `media` if the
    /// response has a fitting one, and under a new `media_type` if not.
    pub fn patch_body(
        &self,
        response: &Response<'a>,
        media: Option<&Media<'a>>,
        media_type: &MediaType,
        target: Node<'a>,
    ) -> Option<Patch<'a>> {
        let holder = media.map_or(response.node, |media| media.holder);
        let schema = Literal::entry("$ref", Literal::text(reference_to(target, holder)));
        let patch = if media.is_some() || self.dialect == Dialect::Swagger {
            Patch::insert_new(holder, "schema", schema)?
        } else {
            add_media_type(holder, media_type, schema)?
        };
        if !belongs_only_to(patch.node, response.node) {
            return None;
        }
        Some(patch)
    }
}

fn header_object(name: &HeaderName, dialect: Dialect) -> Literal {
    let type_name = if name.matches(RETRY_AFTER) {
        "integer"
    } else {
        "string"
    };
    let schema = Literal::entry("type", Literal::text(type_name));
    match dialect {
        Dialect::Swagger => schema,
        Dialect::OpenApi30 | Dialect::OpenApi31 => Literal::entry("schema", schema),
    }
}

fn add_media_type<'a>(
    response: Node<'a>,
    media_type: &MediaType,
    schema: Literal,
) -> Option<Patch<'a>> {
    let media = Literal::entry("schema", schema);
    match response.get("content") {
        Some(content) => Patch::insert_new(content, &media_type.to_string(), media),
        None => Patch::insert_new(response, "content", Literal::entry(media_type, media)),
    }
}

/// Whether `map` is written inside the response, and no alias or merge key shares it.
fn belongs_only_to<'a>(map: Node<'a>, response: Node<'a>) -> bool {
    if response.is_merged_elsewhere() || !map.ancestors().any(|node| node == response) {
        return false;
    }
    // The map is `content` or a media type in it, so it is never far below the response.
    let mut between = map.ancestors().take_while(|node| *node != response).take(3);
    between.all(|node| !node.is_aliased())
}

/// The `$ref` that leads to `target` from the file of `from`.
fn reference_to(target: Node<'_>, from: Node<'_>) -> String {
    let target_path = &target.document.source.path;
    let own_path = &from.document.source.path;
    let mut reference = String::new();
    if target_path != own_path {
        let file = relative_name(target_path, own_path.parent().unwrap_or(own_path));
        reference.extend(utf8_percent_encode(&file, UNSAFE_IN_URI));
    }
    let pointer = target.pointer();
    if !pointer.is_empty() {
        reference.push('#');
        reference.extend(utf8_percent_encode(&pointer, UNSAFE_IN_URI));
    }
    reference
}

#[cfg(test)]
mod tests {
    use super::reference_to;
    use crate::model::spec::testing::parse;

    #[test]
    fn a_reference_escapes_what_a_pointer_and_a_uri_cannot_hold() {
        let document = parse("'/pets/{id} error': {}");
        let target = document.root().get("/pets/{id} error").unwrap();

        assert_eq!(
            reference_to(target, document.root()),
            "#/~1pets~1%7Bid%7D%20error"
        );
    }
}
