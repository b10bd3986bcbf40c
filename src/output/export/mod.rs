//! What is made from a catalog: error pages, OpenAPI components and client code.

mod advice;
mod body;
mod client;
mod error;
mod names;
mod openapi;
mod other_envelopes;
mod page;
mod sample;
mod template;
mod tree;

use crate::model::catalog::Catalog;
use crate::text::json::to_pretty_json;
use client::{Module, Python, TypeScript};
use page::Page;

pub use advice::advice;
pub use error::ExportError;
pub use openapi::Version;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// An error page
    Markdown,
    /// An error page, as one file
    Html,
    /// Components for a spec to refer to
    Openapi,
    /// Types, type guards and a retry table
    Typescript,
    /// The same for Python 3.11 or later
    Python,
}

pub struct Options {
    /// The title of a page or of an OpenAPI document.
    pub title: String,
    pub version: Version,
    /// Whether an OpenAPI document is written as JSON instead of YAML.
    pub as_json: bool,
}

pub fn render(kind: Kind, catalog: &Catalog, options: &Options) -> Result<String, ExportError> {
    match kind {
        Kind::Markdown => template::MARKDOWN_PAGE.fill(&Page::new(catalog, &options.title)?),
        Kind::Html => template::HTML_PAGE.fill(&Page::new(catalog, &options.title)?),
        Kind::Openapi => render_openapi(catalog, options),
        Kind::Typescript => template::TYPESCRIPT_CLIENT.fill(&Module::new(catalog, &TypeScript)?),
        Kind::Python => template::PYTHON_CLIENT.fill(&Module::new(catalog, &Python)?),
    }
}

fn render_openapi(catalog: &Catalog, options: &Options) -> Result<String, ExportError> {
    let document = openapi::document(catalog, &options.title, options.version)?;
    if options.as_json {
        Ok(to_pretty_json(&document)?)
    } else {
        Ok(serde_yaml::to_string(&document)?)
    }
}
