//! Reads one response: its extensions, headers and bodies.

use super::{examples, misplaced};
use crate::model::config::lenient_flag;
use crate::model::http::MediaType;
use crate::model::resolve::{Cost, Resolver};
use crate::model::spec::dialect::Dialect;
use crate::model::spec::document::Spec;
use crate::model::spec::expect::expect_map;
use crate::model::spec::expected::Expected;
use crate::model::spec::problem::Problem;
use crate::model::spec::response::{Media, MediaSchema, Response};
use crate::model::spec::shape::Shapes;
use crate::text::syntax::Node;

const ERROR_SLUGS: &str = "x-error-slugs";
const RETRYABLE: &str = "x-retryable";

/// Whether the keys beside a response's `$ref` make it a response of its own.
pub fn says_more_of_errors(node: Node<'_>) -> bool {
    // A description of several lines may list slugs.
    let description = node.get("description").map_or("", Node::text).trim();
    node.get(ERROR_SLUGS).is_some()
        || node.get(RETRYABLE).is_some()
        || description.contains(['\n', '<'])
}

/// `produces` is Swagger's list of media types.
pub fn read_response<'a>(
    spec: &Spec<'a>,
    written: Node<'a>,
    produces: Option<Node<'a>>,
) -> Response<'a> {
    let mut reader = ResponseReader {
        resolver: spec.resolver,
        shapes: &spec.shapes,
        response: Response::bare(written),
    };
    let Some(node) = reader.open_map(written, Expected::Response) else {
        return Response {
            hides_body: true,
            hides_headers: true,
            ..reader.response
        };
    };
    reader.response.node = node;
    reader.response.description = reader.extension(written, "description");
    reader.read_retryable(written);
    reader.read_listed_slugs(written);
    reader
        .response
        .problems
        .extend(misplaced::in_response(node, spec.dialect));
    reader.read_headers();
    match spec.dialect {
        Dialect::Swagger => reader.read_swagger_body(produces),
        Dialect::OpenApi30 | Dialect::OpenApi31 => reader.read_content(),
    }
    reader.response
}

struct ResponseReader<'s, 'a> {
    resolver: &'a Resolver<'a>,
    shapes: &'s Shapes<'a>,
    response: Response<'a>,
}

impl<'a> ResponseReader<'_, 'a> {
    /// The map that `written` is or refers to. `None` after a problem, or if the budget is spent.
    fn open_map(&mut self, written: Node<'a>, expected: Expected) -> Option<Node<'a>> {
        let map = match expect_map(self.resolver, written, expected) {
            Ok(map) => map,
            Err(problem) => {
                self.response.problems.push(problem);
                return None;
            }
        };
        if !self.resolver.budget.spend(map.entries().len(), Cost::Part) {
            return None;
        }
        Some(map)
    }

    /// An extension beside a reference wins over the one in the response that it refers to.
    fn extension(&self, written: Node<'a>, name: &str) -> Option<Node<'a>> {
        let mut links = self.resolver.chain(written).chain([self.response.node]);
        links.find_map(|link| link.get_non_null(name))
    }

    fn read_retryable(&mut self, written: Node<'a>) {
        let Some(flag) = self.extension(written, RETRYABLE) else {
            return;
        };
        if lenient_flag(flag).is_some() {
            self.response.retryable = Some(flag);
        } else {
            self.response
                .problems
                .push(Problem::malformed(flag, Expected::Flag));
        }
    }

    fn read_listed_slugs(&mut self, written: Node<'a>) {
        let Some(slugs) = self.extension(written, ERROR_SLUGS) else {
            return;
        };
        if let Some(item) = slugs.one_or_many().find(|item| item.scalar().is_none()) {
            self.response
                .problems
                .push(Problem::malformed(item, Expected::Slug));
        }
        // A list with one bad item still has its other slugs.
        if !slugs.is_map() {
            self.response.listed_slugs = Some(slugs);
        }
    }

    fn read_headers(&mut self) {
        let Some(written) = self.response.node.get_non_null("headers") else {
            return;
        };
        let Some(headers) = self.open_map(written, Expected::Headers) else {
            self.response.hides_headers = true;
            return;
        };
        for (name, header) in headers.entries() {
            self.response.headers.push(name);
            if let Err(broken) = self.resolver.follow(header) {
                self.response.problems.push(Problem::Broken(broken));
            }
        }
    }

    fn schema_in(&self, holder: Node<'a>, key: &str) -> Option<MediaSchema<'a>> {
        let node = holder.get_non_null(key)?;
        let shape = self.shapes.compile(node);
        Some(MediaSchema { node, shape })
    }

    /// Swagger 2.0 has one schema for all the media types that the operation produces.
    fn read_swagger_body(&mut self, produces: Option<Node<'a>>) {
        let node = self.response.node;
        let Some(schema) = self.schema_in(node, "schema") else {
            return;
        };
        let type_count = produces.map_or(0, |types| types.items().len());
        let example_count = node.entries_of("examples").count();
        let part_count = type_count.saturating_mul(1 + example_count);
        if !self.resolver.budget.spend(part_count, Cost::Part) {
            return;
        }

        let by_media_type = examples::map_in(self.resolver, node, &mut self.response.problems);
        let mut media_for = |name: &str, named_at: Node<'a>| {
            let media_type = MediaType::new(name);
            let examples = match by_media_type {
                Some(map) => examples::of_swagger_type(
                    self.resolver,
                    map,
                    &media_type,
                    &mut self.response.problems,
                ),
                None => Vec::new(),
            };
            Media {
                media_type,
                named_at,
                holder: node,
                schema: Some(schema),
                examples,
            }
        };
        for name in produces.into_iter().flat_map(Node::one_or_many) {
            self.response.media.push(media_for(name.text(), name));
        }
        if self.response.media.is_empty() {
            self.response.media.push(media_for("*/*", node));
        }
    }

    fn read_content(&mut self) {
        let Some(written) = self.response.node.get_non_null("content") else {
            return;
        };
        let Some(content) = self.open_map(written, Expected::MediaTypes) else {
            self.response.hides_body = true;
            return;
        };
        for (name, media) in content.entries() {
            // `x-world/x-vrml` is a media type.
            let is_extension = name.text().starts_with("x-") && !name.text().contains('/');
            if !is_extension {
                self.read_media(name, media);
            }
        }
    }

    fn read_media(&mut self, name: Node<'a>, written: Node<'a>) {
        let Some(holder) = self.open_map(written, Expected::MediaTypeObject) else {
            self.response.hides_body = true;
            return;
        };
        self.response
            .problems
            .extend(misplaced::in_media_type(holder));
        let mut examples =
            examples::of_media_type(self.resolver, holder, &mut self.response.problems);
        // In a sequence such as JSON Lines, each item is an error body.
        let item_schema = self.schema_in(holder, "itemSchema");
        if item_schema.is_some() {
            examples =
                examples::items_of_sequences(self.resolver, examples, &mut self.response.problems);
        }
        let schema = item_schema.or_else(|| self.schema_in(holder, "schema"));
        self.response.media.push(Media {
            media_type: MediaType::new(name.text()),
            named_at: name,
            holder,
            schema,
            examples,
        });
    }
}
