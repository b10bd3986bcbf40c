//! Builders for the parts of a spec that a test is not about. They take and write block YAML.

use std::fmt::{self, Display};

use super::{Edit, block, indented, joined, under};

/// The envelope of [`CATALOG`](super::CATALOG), as a schema.
pub const ENVELOPE: &str = "\
type: object
required: [code, message]
properties:
  code: { type: string }
  message: { type: string }
";

/// [`ENVELOPE`], with more entries under `properties`.
pub fn envelope_with_properties(properties: impl Display) -> String {
    format!("{ENVELOPE}{}", indented(2, properties))
}

/// [`ENVELOPE`], with another schema for `code`.
pub fn envelope_with_code(schema: impl Display) -> String {
    let code = indented(2, under("code", schema));
    ENVELOPE.edited("  code: { type: string }\n", &code)
}

/// [`ENVELOPE`], but it does not require `message`. `--fix` mends that.
pub fn lax_envelope() -> String {
    ENVELOPE.edited("[code, message]", "[code]")
}

/// [`ENVELOPE`], narrowed to the slugs in a list such as `not_found, conflict`.
pub fn envelope_naming(slugs: &str) -> String {
    let narrowed = format!(
        r"
        properties:
          code:
            enum: [{slugs}]
        "
    );
    all_of(&[ENVELOPE, &narrowed])
}

pub fn all_of(schemas: &[&str]) -> String {
    under("allOf", items(schemas))
}

pub fn one_of(schemas: &[&str]) -> String {
    under("oneOf", items(schemas))
}

fn items(blocks: &[&str]) -> String {
    blocks
        .iter()
        .map(|item| indented(2, item).replacen(' ', "-", 1))
        .collect()
}

/// A response with a JSON body.
#[derive(Clone)]
pub struct Response {
    keys: String,
    media_type: String,
    media: String,
}

impl Response {
    pub fn of(schema: impl Display) -> Self {
        Self {
            keys: "description: An error\n".to_owned(),
            media_type: "application/json".to_owned(),
            media: under("schema", schema),
        }
    }

    /// It has the envelope, and names no slug.
    pub fn open() -> Self {
        Self::of(ENVELOPE)
    }

    /// It has the envelope, with one of the slugs in a list such as `not_found, conflict`.
    pub fn naming(slugs: &str) -> Self {
        Self::of(envelope_naming(slugs))
    }

    pub fn media_type(mut self, media_type: &str) -> Self {
        self.media_type = media_type.to_owned();
        self
    }

    /// Adds keys beside `content`.
    pub fn with(mut self, keys: impl Display) -> Self {
        self.keys = joined(self.keys, keys);
        self
    }

    /// Declares a header.
    pub fn header(self, name: &str) -> Self {
        self.with(under("headers", under(name, "schema: { type: string }")))
    }

    /// Adds keys beside `schema`.
    pub fn beside_schema(mut self, keys: impl Display) -> Self {
        self.media = joined(self.media, keys);
        self
    }

    pub fn example(self, body: impl Display) -> Self {
        self.beside_schema(under("example", body))
    }
}

impl Display for Response {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let content = under("content", under(&self.media_type, &self.media));
        write!(out, "{}{content}", self.keys)
    }
}

/// An OpenAPI 3.1 spec at version 1.0.0, in which each operation has a 200 response.
#[derive(Clone)]
pub struct Spec {
    openapi: String,
    title: String,
    operations: Vec<Operation>,
    schemas: String,
    rest: String,
}

#[derive(Clone)]
struct Operation {
    method: String,
    path: String,
    keys: String,
    responses: String,
}

impl Spec {
    /// With one operation, such as `POST /pets`, which has no error yet.
    pub fn of(operation: &str) -> Self {
        let spec = Self {
            openapi: "3.1.0".to_owned(),
            title: "Pets".to_owned(),
            operations: Vec::new(),
            schemas: String::new(),
            rest: String::new(),
        };
        spec.operation(operation)
    }

    /// With `GET /pets`, which has this response.
    pub fn returning(status: &str, response: impl Display) -> Self {
        Self::of("GET /pets").response(status, response)
    }

    pub fn openapi(mut self, version: &str) -> Self {
        self.openapi = version.to_owned();
        self
    }

    pub fn title(mut self, title: &str) -> Self {
        self.title = title.to_owned();
        self
    }

    /// Adds an operation, on a path of its own.
    pub fn operation(mut self, name: &str) -> Self {
        let (method, path) = name.split_once(' ').unwrap();
        self.operations.push(Operation {
            method: method.to_lowercase(),
            path: path.to_owned(),
            keys: String::new(),
            responses: under("200", "description: OK"),
        });
        self
    }

    /// Adds a response to the last operation.
    pub fn response(mut self, status: &str, response: impl Display) -> Self {
        self.operations.last_mut().unwrap().responses += &under(status, response);
        self
    }

    /// Adds keys to the last operation.
    pub fn beside_responses(mut self, keys: impl Display) -> Self {
        self.operations.last_mut().unwrap().keys += &indented(0, keys);
        self
    }

    /// Adds `#/components/schemas/NAME`.
    pub fn schema(mut self, name: &str, schema: impl Display) -> Self {
        self.schemas += &under(name, schema);
        self
    }

    /// Adds top-level keys, at the end.
    pub fn with(mut self, keys: impl Display) -> Self {
        self.rest = joined(self.rest, keys);
        self
    }
}

impl Display for Spec {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { openapi, title, .. } = self;
        let head = format!(
            r"
            openapi: {openapi}
            info:
              title: {title}
              version: 1.0.0
            paths:
            "
        );
        out.write_str(&block(head))?;
        for operation in &self.operations {
            let keys = joined(&operation.keys, under("responses", &operation.responses));
            let path_item = under(&operation.path, under(&operation.method, keys));
            out.write_str(&indented(2, path_item))?;
        }
        if !self.schemas.is_empty() {
            out.write_str(&under("components", under("schemas", &self.schemas)))?;
        }
        out.write_str(&self.rest)
    }
}
