//! Recorded responses. They hold secrets, so only what a check needs is ever taken from them.

mod curl;
mod har;
mod lines;
mod request;

use crate::model::http::{MediaType, Status, StatusKey};
use crate::model::resolve::Resolver;
use crate::model::spec::OperationId;
use crate::model::spec::{DeclaredResponse, Dialect, Media, Response, Shape, Spec, StatedValue};
use crate::text::source::{Position, Source};
use crate::text::syntax::Document;

pub use curl::{is_curl, read_curl};
pub use har::read_har;
pub use lines::read_record;
pub use request::{Address, Request};

#[derive(Debug, Default, PartialEq)]
pub enum Body {
    #[default]
    NotRecorded,
    Text(String),
}

#[derive(Debug)]
pub struct Exchange {
    pub at: Position,
    pub request: Request,
    /// `None` if no response arrived.
    pub status: Option<Status>,
    /// The names only. `None` if they were not recorded.
    pub headers: Option<Vec<String>>,
    pub media_type: Option<MediaType>,
    pub body: Body,
}

/// An exchange, or where one is broken and why. The cause quotes nothing.
pub type Recorded = Result<Exchange, (Position, String)>;

impl Exchange {
    fn new(at: Position, status: Option<Status>) -> Self {
        Self {
            at,
            request: Request::default(),
            status,
            headers: None,
            media_type: None,
            body: Body::NotRecorded,
        }
    }

    /// Keeps the names, and the two values that tell of the body.
    fn set_headers<'h>(&mut self, headers: impl Iterator<Item = (&'h str, &'h str)>) {
        let names = self.headers.insert(Vec::new());
        for (name, value) in headers {
            names.push(name.trim().to_owned());
            if name.eq_ignore_ascii_case("content-type") {
                self.media_type = media_type(value);
            } else if name.eq_ignore_ascii_case("content-length") && value.trim() == "0" {
                self.body = Body::Text(String::new());
            }
        }
    }

    /// A body that the recorder left compressed cannot be judged.
    fn set_body(&mut self, text: String) {
        let is_encoded = self
            .headers
            .iter()
            .flatten()
            .any(|name| name.eq_ignore_ascii_case("content-encoding"));
        let is_binary =
            || text.contains(|c: char| c == '\u{fffd}' || (c.is_control() && !c.is_whitespace()));
        self.body = if is_encoded && is_binary() {
            Body::NotRecorded
        } else {
            Body::Text(text)
        };
    }

    /// The names of the headers, as a document that findings can point into.
    pub fn outline(&self) -> Option<Document> {
        Document::from_json(
            &serde_json::to_string(&self.headers.as_deref().unwrap_or_default()).ok()?,
        )
    }

    /// As a spec with this one response, whose example is the body and whose schema says nothing.
    pub fn as_spec<'a>(
        &self,
        status: Status,
        resolver: &'a Resolver<'a>,
        accepts: impl Fn(&MediaType) -> bool,
    ) -> Spec<'a> {
        let node = resolver.root();
        let mut response = Response {
            headers: node.items().collect(),
            hides_headers: self.headers.is_none(),
            ..Response::bare(node)
        };
        let media_type = self
            .media_type
            .clone()
            .unwrap_or_else(|| MediaType::new("*/*"));
        let examples = match &self.body {
            Body::NotRecorded if accepts(&media_type) => None,
            Body::NotRecorded => Some(Vec::new()),
            Body::Text(text) if text.trim().is_empty() => None,
            Body::Text(text) => {
                let parsed = Document::from_json(text)
                    .or_else(|| Document::parse(Source::detached("not JSON".to_owned())).ok());
                Some(
                    parsed
                        .map(|body| StatedValue::of_node(resolver.adopt(body)))
                        .into_iter()
                        .collect(),
                )
            }
        };
        response.hides_body = examples.is_none() && self.body == Body::NotRecorded;
        response.media.extend(examples.map(|examples| Media {
            media_type,
            named_at: node,
            holder: node,
            schema: Some((node, Shape::UNKNOWN)),
            examples,
        }));
        let mut spec = Spec::empty(resolver, Dialect::OpenApi31);
        let response = spec.responses.push(response);
        spec.declared.push(DeclaredResponse {
            operation: OperationId::new(0),
            status: StatusKey::Exact(status),
            key_node: node,
            written: node,
            response,
        });

        spec
    }
}

/// Recorders write `x-unknown` or nothing where there was no type.
fn media_type(text: &str) -> Option<MediaType> {
    Some(MediaType::new(text.split(',').next()?))
        .filter(|media_type| media_type.as_str().contains('/'))
}
