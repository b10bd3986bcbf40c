//! Compares the headers of two versions of a response.

use super::loss::{Loss, LostPromise};
use crate::model::assess::ResponseGroup;
use crate::model::catalog::Types;
use crate::model::http::HeaderName;
use crate::model::spec::Spec;
use crate::text::syntax::Node;

pub fn lost_headers<'a>(
    old_spec: &'a Spec<'a>,
    old_response: &ResponseGroup<'a>,
    new_spec: &'a Spec<'a>,
    new_response: &ResponseGroup<'a>,
) -> Vec<Loss<'a>> {
    let new_definition = new_response.definition;
    if new_definition.hides_headers {
        return Vec::new();
    }
    let place = match new_definition.node.entry("headers") {
        Some((key, _)) => key,
        None => new_definition.node,
    };

    let mut losses = Vec::new();
    for &old_key in &old_response.definition.headers {
        // OpenAPI ignores a header of this name: the media type says it.
        if old_key.text().eq_ignore_ascii_case("Content-Type") {
            continue;
        }
        let name = HeaderName::new(old_key.text());
        let lost = match new_definition.header(&name) {
            Some(new_key) => {
                let old = Header::new(old_spec, old_key);
                let new = Header::new(new_spec, new_key);
                weakened_promise(name, &old, &new)
            }
            None => Some(LostPromise::Header(name)),
        };
        if let Some(lost) = lost {
            losses.push(Loss {
                lost,
                published_at: old_key,
                place,
            });
        }
    }
    losses
}

/// What a header that both versions declare has stopped promising.
fn weakened_promise(name: HeaderName, old: &Header<'_>, new: &Header<'_>) -> Option<LostPromise> {
    if old.is_required() && !new.is_required() {
        return Some(LostPromise::RequiredHeader(name));
    }
    let (Some(was), Some(is)) = (old.types(), new.types()) else {
        return None;
    };
    if was.with(Types::NULL).includes(is) {
        return None;
    }
    Some(LostPromise::HeaderType { name, was, is })
}

/// An entry of a response's `headers`.
struct Header<'a> {
    spec: &'a Spec<'a>,
    key: Node<'a>,
}

impl<'a> Header<'a> {
    fn new(spec: &'a Spec<'a>, key: Node<'a>) -> Self {
        Self { spec, key }
    }

    /// `None` behind a broken reference: nothing is known of such a header.
    fn definition(&self) -> Option<Node<'a>> {
        self.spec.resolver.follow(self.key.value()).ok()
    }

    fn is_required(&self) -> bool {
        self.definition()
            .is_some_and(|definition| definition.is_true("required"))
    }

    fn types(&self) -> Option<Types> {
        let definition = self.definition()?;
        // Swagger 2.0 has the type on the header itself.
        let schema = definition.get("schema").unwrap_or(definition);
        let shapes = &self.spec.shapes;
        shapes.facts(shapes.compile(schema)).types
    }
}
