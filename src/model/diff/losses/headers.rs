//! The headers that a response has lost.

use super::loss::{Loss, Lost};
use crate::model::assess::{Assessment, Case};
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
    before: &Case<'a>,
    new: &Assessment<'a>,
    now: &Case<'a>,
) -> Vec<Loss<'a>> {
    let mut losses = Vec::new();
    if now.response.hides_headers {
        return losses;
    }
    let is_required =
        |api, name| header_of(api, name).is_some_and(|header| header.is_true("required"));
    let at = now
        .response
        .node
        .entry("headers")
        .map_or(now.response.node, |(key, _)| key);
    // OpenAPI ignores a header of this name: the media type says it.
    for &published_at in before
        .response
        .headers
        .iter()
        .filter(|name| !name.text().eq_ignore_ascii_case("Content-Type"))
    {
        let name = HeaderName::new(published_at.text());
        let lost = match now.response.header(&name) {
            None => Lost::Header(name),
            Some(kept) if is_required(old, published_at) && !is_required(new, kept) => {
                Lost::RequiredHeader(name)
            }
            Some(kept) => match header_type(old, published_at).zip(header_type(new, kept)) {
                Some((was, is)) if !was.with(Types::NULL).includes(is) => {
                    Lost::HeaderType { name, was, is }
                }
                _ => continue,
            },
        };
        losses.push(Loss {
            lost,
            published_at,
            at,
        });
    }
    losses
}
