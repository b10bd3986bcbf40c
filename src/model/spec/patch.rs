//! Edits to a response, in the form that the spec's version takes.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::{Dialect, Media, Response, Spec};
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

impl<'a> Spec<'a> {
    /// Declares headers on a response. Returns the node that changes too.
    pub fn add_headers(
        &self,
        response: &Response<'a>,
        names: &[&HeaderName],
    ) -> Option<(Node<'a>, Edit)> {
        let declare = |name: &&HeaderName| {
            let typed = Literal::entry(
                "type",
                Literal::text(if name.matches(RETRY_AFTER) {
                    "integer"
                } else {
                    "string"
                }),
            );
            (
                name.to_string(),
                if self.dialect == Dialect::Swagger {
                    typed
                } else {
                    Literal::entry("schema", typed)
                },
            )
        };
        let headers: Vec<_> = names.iter().map(declare).collect();
        let node = response.node;
        match node.get("headers") {
            _ if node.is_merged_elsewhere() => None,
            None => Some((
                node,
                node.insert(&[("headers".to_owned(), Literal::Map(headers))])?,
            )),
            Some(map) => Some((
                map,
                map.insert(&headers)
                    .filter(|_| map.is_private_to(node) && map.get("$ref").is_none())?,
            )),
        }
    }

    /// Gives a response without a body the schema `target`, in `media` if it has one of the right type.
    pub fn add_body(
        &self,
        response: &Response<'a>,
        media: Option<&Media<'a>>,
        media_type: &MediaType,
        target: Node<'a>,
    ) -> Option<(Node<'a>, Edit)> {
        let holder = media.map_or(response.node, |media| media.holder);
        let schema = Literal::entry("$ref", Literal::text(reference_to(target, holder)));
        let (map, key, value) = match (
            media.is_some() || self.dialect == Dialect::Swagger,
            holder.get("content"),
        ) {
            (true, _) => (holder, "schema".to_owned(), schema),
            (false, None) => (
                holder,
                "content".to_owned(),
                Literal::entry(media_type, Literal::entry("schema", schema)),
            ),
            (false, Some(content)) => (
                content,
                media_type.to_string(),
                Literal::entry("schema", schema),
            ),
        };
        let mut way = map
            .ancestors()
            .take_while(|node| *node != response.node)
            .take(3);
        let is_own =
            map.ancestors().any(|node| node == response.node) && way.all(|node| !node.is_aliased());
        Some((
            map,
            map.insert(&[(key.clone(), value)]).filter(|_| {
                is_own && !response.node.is_merged_elsewhere() && map.get(&key).is_none()
            })?,
        ))
    }
}

/// The `$ref` that leads to `target` from the file of `from`.
fn reference_to(target: Node<'_>, from: Node<'_>) -> String {
    let (there, here) = (&target.document.source.path, &from.document.source.path);
    let file = if there == here {
        String::new()
    } else {
        relative_name(there, here.parent().unwrap_or(here))
    };
    let (file, pointer) = (utf8_percent_encode(&file, UNSAFE_IN_URI), target.pointer());
    if pointer.is_empty() {
        file.to_string()
    } else {
        format!("{file}#{}", utf8_percent_encode(&pointer, UNSAFE_IN_URI))
    }
}
