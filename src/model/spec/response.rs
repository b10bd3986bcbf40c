//! An error response: its bodies, headers and examples.

use rustc_hash::FxHashMap;

use super::expected::Expected;
use super::problem::{Problem, Unread, expect_map};
use super::{DeclaredResponse, Dialect, Shape, Spec, examples, misplaced};
use super::{OperationId, ResponseId};
use crate::model::catalog::{Step, values_at};
use crate::model::config::lenient_flag;
use crate::model::http::{HeaderName, MediaType, StatusKey};
use crate::model::resolve::{Cost, Resolver, reference};
use crate::text::syntax::Node;

/// A value in a spec, and the node that a finding about it points at. They differ inside a JSON string.
#[derive(Clone, Copy, Debug)]
pub struct StatedValue<'a> {
    pub value: Node<'a>,
    pub place: Node<'a>,
}

impl<'a> StatedValue<'a> {
    pub fn of_node(value: Node<'a>) -> Self {
        Self {
            value,
            place: value,
        }
    }

    /// An example of a body or of a part of one. A string that holds a JSON object or array is read as that.
    pub fn example(resolver: &Resolver<'a>, written: Node<'a>) -> Self {
        Self {
            value: resolver.json_in(written).unwrap_or(written),
            place: written,
        }
    }

    pub fn text(self) -> &'a str {
        self.value.text()
    }

    /// Whether the value stands in the file as a node of its own.
    pub fn is_own_node(self) -> bool {
        self.value == self.place
    }

    pub fn values_at(self, steps: &[Step]) -> impl Iterator<Item = Self> + use<'a> {
        values_at(self.value, steps)
            .into_iter()
            .map(move |value| Self {
                value,
                place: if self.is_own_node() {
                    value
                } else {
                    self.place
                },
            })
    }
}

#[derive(Debug)]
pub struct Media<'a> {
    pub media_type: MediaType,
    /// Where the media type is written.
    pub named_at: Node<'a>,
    /// The map that holds `schema`, or would.
    pub holder: Node<'a>,
    pub schema: Option<(Node<'a>, Shape)>,
    pub examples: Vec<StatedValue<'a>>,
}

#[derive(Debug)]
pub struct Response<'a> {
    pub node: Node<'a>,
    pub media: Vec<Media<'a>>,
    /// The names, as nodes.
    pub headers: Vec<Node<'a>>,
    pub hides_body: bool,
    pub hides_headers: bool,
    pub problems: Vec<Problem<'a>>,
    /// `x-error-slugs`.
    pub listed_slugs: Option<Node<'a>>,
    /// `x-retryable`.
    pub retryable: Option<Node<'a>>,
}

impl<'a> Response<'a> {
    pub fn bare(node: Node<'a>) -> Self {
        let (media, headers, problems) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            node,
            media,
            headers,
            hides_body: false,
            hides_headers: false,
            problems,
            listed_slugs: None,
            retryable: None,
        }
    }

    pub fn header(&self, name: &HeaderName) -> Option<Node<'a>> {
        self.headers
            .iter()
            .copied()
            .find(|header| name.matches(header.text()))
    }

    fn drop_malformed_extensions(&mut self) {
        if let Some(flag) = self.retryable.take_if(|flag| lenient_flag(*flag).is_none()) {
            self.problems.push(Problem::malformed(flag, Expected::Flag));
        }
        let mut listed = self.listed_slugs.into_iter().flat_map(Node::one_or_many);
        if let Some(item) = listed.find(|item| item.scalar().is_none()) {
            self.problems.push(Problem::malformed(item, Expected::Slug));
            self.listed_slugs.take_if(|slugs| slugs.is_map());
        }
    }

    fn map(
        &mut self,
        resolver: &Resolver<'a>,
        written: Node<'a>,
        expected: Expected,
    ) -> Option<Node<'a>> {
        let map = expect_map(resolver, written, expected)
            .map_err(|problem| self.problems.push(problem))
            .ok()?;
        resolver
            .budget
            .spend(map.entries().len(), Cost::Part)
            .then_some(map)
    }
}

/// Whether a key that is no status may still be meant for an error, as 600 or `error` are.
fn may_be_error(key: &str) -> bool {
    !key.starts_with(['1', '2', '3']) && !key.starts_with("x-") && key != "$ref"
}

const EXTENSIONS: [&str; 2] = ["x-error-slugs", "x-retryable"];

impl<'a> Spec<'a> {
    pub(super) fn read_responses(&mut self) {
        self.resolver.prefetch(
            self.operations
                .iter()
                .filter_map(|operation| operation.node.get("responses")),
        );
        let keyed: Vec<_> = self
            .operations
            .indices()
            .map(|index| self.error_entries(index))
            .collect();
        self.resolver
            .prefetch(keyed.iter().flatten().map(|(_, _, written)| *written));
        let mut known: FxHashMap<(Node<'a>, Option<Node<'a>>), ResponseId> = FxHashMap::default();
        for (operation, entries) in self.operations.indices().zip(keyed) {
            let owners = [self.operations[operation].node, self.resolver.root()];
            let produces = owners
                .iter()
                .filter(|_| self.dialect == Dialect::Swagger)
                .find_map(|owner| owner.get_non_null("produces"));

            for (key, key_node, written) in entries {
                // Extensions beside a reference make it a response of its own.
                let is_own = |link: &Node<'a>| {
                    reference(*link).is_none()
                        || EXTENSIONS.iter().any(|name| link.get(name).is_some())
                };
                let identity = self.resolver.chain(written).find(is_own).unwrap_or(written);
                let response = *known.entry((identity, produces)).or_insert_with(|| {
                    let response = self.read_response(written, produces);
                    self.responses.push(response)
                });
                let declared = self.declared.push(DeclaredResponse {
                    operation,
                    status: key,
                    key_node,
                    written,
                    response,
                });
                self.operations[operation].errors.push(declared);
            }
        }
    }

    fn error_entries(&mut self, index: OperationId) -> Vec<(StatusKey, Node<'a>, Node<'a>)> {
        let operation = &mut self.operations[index];
        let Some(written) = operation.node.get_non_null("responses") else {
            return Vec::new();
        };
        let target = expect_map(self.resolver, written, Expected::Responses);
        operation.responses = target
            .map_err(|problem| operation.problems.push(problem))
            .ok();
        let mut entries: Vec<(StatusKey, Node<'a>, Node<'a>)> = Vec::new();
        if !self.resolver.budget.spend(
            operation.responses.unwrap_or(written).entries().len(),
            Cost::Part,
        ) {
            return entries;
        }
        for (name, value) in [written]
            .into_iter()
            .chain(operation.responses.filter(|map| *map != written))
            .flat_map(Node::entries)
        {
            let key = StatusKey::parse(name.text());
            if key.is_some_and(|key| !key.is_success()) {
                self.unread.extend(misplaced::body_beside_reference(value));
            }
            if self
                .resolver
                .budget
                .spend(value.entries().len(), Cost::Visit)
            {
                self.unread.extend(misplaced::errors_in(value).next());
            }
            match key {
                Some(key) if entries.iter().all(|(earlier, ..)| *earlier != key) => {
                    entries.push((key, name, value))
                }
                None if name.text().starts_with(['4', '5']) => {
                    operation
                        .problems
                        .push(Problem::unknown_word(name, Expected::Status));
                }
                None if may_be_error(name.text()) => {
                    self.unread.push(Problem::Unread(name, Unread::NoStatus))
                }
                _ => {}
            }
        }
        let has_success = entries.iter().any(|(key, ..)| key.is_success());
        operation.has_lone_default =
            !has_success && entries.iter().any(|(key, ..)| *key == StatusKey::Default);
        entries
            .retain(|(key, ..)| !key.is_success() && (has_success || *key != StatusKey::Default));
        entries
    }

    fn read_response(&self, written: Node<'a>, produces: Option<Node<'a>>) -> Response<'a> {
        let mut response = Response::bare(written);
        let Some(node) = response.map(self.resolver, written, Expected::Response) else {
            return Response {
                hides_body: true,
                hides_headers: true,
                ..response
            };
        };
        response.node = node;
        [response.listed_slugs, response.retryable] = EXTENSIONS.map(|name| {
            self.resolver
                .chain(written)
                .chain([node])
                .find_map(|link| link.get_non_null(name))
        });
        response.drop_malformed_extensions();
        response
            .problems
            .extend(misplaced::in_response(node, self.dialect));
        if let Some(headers) = node.get_non_null("headers") {
            let headers = response.map(self.resolver, headers, Expected::Headers);
            response.hides_headers = headers.is_none();
            for (name, header) in headers.into_iter().flat_map(Node::entries) {
                response.headers.push(name);
                response
                    .problems
                    .extend(self.resolver.follow(header).err().map(Problem::Broken));
            }
        }
        match self.dialect {
            Dialect::Swagger => self.read_swagger_body(&mut response, produces),
            _ => self.read_content(&mut response),
        }
        response
    }

    fn schema_in(&self, holder: Node<'a>) -> Option<(Node<'a>, Shape)> {
        holder
            .get_non_null("schema")
            .map(|schema| (schema, self.shapes.compile(schema)))
    }

    fn read_swagger_body(&self, response: &mut Response<'a>, produces: Option<Node<'a>>) {
        let node = response.node;
        let Some(schema) = self.schema_in(node) else {
            return;
        };
        let type_count = produces.map_or(0, |types| types.items().len());
        let example_count = node.entries_of("examples").count();
        if !self
            .resolver
            .budget
            .spend(type_count.saturating_mul(1 + example_count), Cost::Part)
        {
            return;
        }
        let mut types: Vec<_> = produces
            .into_iter()
            .flat_map(Node::one_or_many)
            .map(|name| (MediaType::new(name.text()), name))
            .collect();
        if types.is_empty() {
            types.push((MediaType::new("*/*"), node));
        }
        let by_media_type = examples::map_in(self.resolver, node, &mut response.problems);
        for (media_type, named_at) in types {
            let examples = by_media_type
                .into_iter()
                .flat_map(Node::entries)
                .filter(|(name, _)| {
                    let written = MediaType::new(name.text());
                    written.overlaps(&media_type)
                        && (written == media_type || written.admits_json())
                });
            let examples = examples
                .map(|(_, example)| StatedValue::example(self.resolver, example))
                .collect();
            response.media.push(Media {
                media_type,
                named_at,
                holder: node,
                schema: Some(schema),
                examples,
            });
        }
    }

    fn read_content(&self, response: &mut Response<'a>) {
        let Some(content) = response.node.get_non_null("content") else {
            return;
        };
        let content = response.map(self.resolver, content, Expected::MediaTypes);
        response.hides_body = content.is_none();
        for (name, written) in content
            .into_iter()
            .flat_map(Node::entries)
            .filter(|(name, _)| !name.text().starts_with("x-") || name.text().contains('/'))
        {
            let Some(holder) = response.map(self.resolver, written, Expected::MediaTypeObject)
            else {
                response.hides_body = true;
                continue;
            };
            response.problems.extend(misplaced::in_media_type(holder));
            let values = examples::of_media_type(self.resolver, holder, &mut response.problems);
            let examples = values
                .into_iter()
                .map(|value| StatedValue::example(self.resolver, value))
                .collect();
            let media_type = MediaType::new(name.text());
            response.media.push(Media {
                media_type,
                named_at: name,
                holder,
                schema: self.schema_in(holder),
                examples,
            });
        }
    }
}
