//! The headers that a response has lost.

use super::loss::{Loss, LostPromise};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::Types;
use crate::model::http::HeaderName;
use crate::text::syntax::Node;

/// The header that a name stands for, past any reference.
fn header_of<'a>(api: &Assessment<'a>, name: Node<'a>) -> Option<Node<'a>> {
    api.spec.resolver.follow(name.value()).ok()
}

fn header_type<'a>(api: &Assessment<'a>, name: Node<'a>) -> Option<Types> {
    let header = header_of(api, name)?;
    // Swagger 2.0 has the type on the header itself.
    api.spec
        .shapes
        .facts(
            api.spec
                .shapes
                .compile(header.get("schema").unwrap_or(header)),
        )
        .types
}

pub fn lost_headers<'a>(
    old: &Assessment<'a>,
    before: &ResponseGroup<'a>,
    new: &Assessment<'a>,
    now: &ResponseGroup<'a>,
) -> Vec<Loss<'a>> {
    let mut losses = Vec::new();
    if now.definition.hides_headers {
        return losses;
    }
    let is_required =
        |api, name| header_of(api, name).is_some_and(|header| header.is_true("required"));
    let at = now
        .definition
        .node
        .entry("headers")
        .map_or(now.definition.node, |(key, _)| key);
    // OpenAPI ignores a header of this name: the media type says it.
    for &published_at in before
        .definition
        .headers
        .iter()
        .filter(|name| !name.text().eq_ignore_ascii_case("Content-Type"))
    {
        let name = HeaderName::new(published_at.text());
        let lost = match now.definition.header(&name) {
            None => LostPromise::Header(name),
            Some(kept) if is_required(old, published_at) && !is_required(new, kept) => {
                LostPromise::RequiredHeader(name)
            }
            Some(kept) => match header_type(old, published_at).zip(header_type(new, kept)) {
                Some((was, is)) if !was.with(Types::NULL).includes(is) => {
                    LostPromise::HeaderType { name, was, is }
                }
                _ => continue,
            },
        };
        losses.push(Loss {
            lost,
            published_at,
            place: at,
        });
    }
    losses
}
