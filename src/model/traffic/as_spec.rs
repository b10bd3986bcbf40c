//! Turns a recorded response into a spec, so that `verify` runs the very rules that `check` does.

use super::exchange::{Body, Exchange};
use crate::model::http::{MediaType, Status, StatusKey};
use crate::model::resolve::Resolver;
use crate::model::spec::{
    DeclaredResponse, Dialect, Media, MediaSchema, OperationId, Response, Shape, Spec, StatedValue,
};
use crate::text::source::Source;
use crate::text::syntax::Document;

impl Exchange {
    /// The names of the headers, as a document that findings can point into.
    pub fn header_document(&self) -> Option<Document> {
        let names = self.headers.as_deref().unwrap_or_default();
        let json = serde_json::to_string(names).ok()?;
        Document::from_json(&json)
    }

    /// A spec with this one response, whose example is the body and whose schema says nothing.
    ///
    /// The resolver's root must be the `outline`. `accepts` tells whether an envelope may be sent
    /// with a media type.
    pub fn as_spec<'a>(
        &self,
        status: Status,
        resolver: &'a Resolver<'a>,
        accepts: impl Fn(&MediaType) -> bool,
    ) -> Spec<'a> {
        let response = self.as_response(resolver, accepts);
        let mut spec = Spec::empty(resolver, Dialect::OpenApi31);
        let response = spec.responses.push(response);
        spec.declared.push(DeclaredResponse {
            operation: OperationId::new(0),
            status: StatusKey::Exact(status),
            key_node: resolver.root(),
            written: resolver.root(),
            response,
        });
        spec
    }

    fn as_response<'a>(
        &self,
        resolver: &'a Resolver<'a>,
        accepts: impl Fn(&MediaType) -> bool,
    ) -> Response<'a> {
        let outline = resolver.root();
        let mut response = Response {
            headers: outline.items().collect(),
            hides_headers: self.headers.is_none(),
            ..Response::bare(outline)
        };
        let media_type = match &self.media_type {
            Some(media_type) => media_type.clone(),
            None => MediaType::new("*/*"),
        };
        let examples = match &self.body {
            Body::NotRecorded if accepts(&media_type) => {
                response.hides_body = true;
                return response;
            }
            // The media type is wrong, whatever the body was.
            Body::NotRecorded => Vec::new(),
            Body::Text(text) if text.trim().is_empty() => return response,
            Body::Text(text) => Vec::from_iter(as_example(text, resolver)),
        };
        response.media.push(Media {
            media_type,
            named_at: outline,
            holder: outline,
            schema: Some(MediaSchema {
                node: outline,
                shape: Shape::UNKNOWN,
            }),
            examples,
        });
        response
    }
}

/// A body that is not JSON becomes a fixed string, which fits no envelope and holds no secret.
fn as_example<'a>(body: &str, resolver: &'a Resolver<'a>) -> Option<StatedValue<'a>> {
    let document = match Document::from_json(body) {
        Some(document) => document,
        None => Document::parse(Source::detached("not JSON".to_owned())).ok()?,
    };
    Some(StatedValue::of_node(resolver.adopt(document)))
}
