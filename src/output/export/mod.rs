//! What is made from a catalog: error pages, OpenAPI components and client code.

mod client;
mod openapi;
mod page;
mod python;
mod sample;
mod tree;
mod typescript;

use minijinja::{Environment, Value};

use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::model::http::{Status, StatusKey};

pub use openapi::Version;
pub use page::advice;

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
    pub title: String,
    pub version: Version,
    pub as_json: bool,
}

/// The error is a cause that no catalog should be able to give rise to.
pub fn render(kind: Kind, catalog: &Catalog, options: &Options) -> Result<String, String> {
    match kind {
        Kind::Markdown => fill(
            "page.md",
            include_str!("templates/page.md.j2"),
            &page::Page::of(catalog, &options.title),
        ),
        Kind::Html => fill(
            "page.html",
            include_str!("templates/page.html.j2"),
            &page::Page::of(catalog, &options.title),
        ),
        Kind::Openapi => openapi::render(catalog, options),
        Kind::Typescript => fill(
            "client.ts",
            include_str!("templates/client.ts.j2"),
            &typescript::module(catalog),
        ),
        Kind::Python => fill(
            "client.py",
            include_str!("templates/client.py.j2"),
            &python::module(catalog),
        ),
    }
}

/// A name that ends in `.html` turns HTML escaping on.
fn fill(name: &str, template: &str, context: &impl serde::Serialize) -> Result<String, String> {
    let mut environment = Environment::new();
    environment.add_filter("plain", |text: &str| crate::text::markup::plain(text));
    environment.add_filter("prose", |text: &str| {
        crate::text::markup::prose(&text.split_whitespace().collect::<Vec<_>>().join(" "))
    });
    environment.add_filter("code", |text: &str| crate::text::markup::code(text));
    environment.add_filter("spans", |text: &str| {
        crate::text::markup::spans(text)
            .into_iter()
            .map(str::to_owned)
            .collect::<Vec<_>>()
    });
    // A tag stands alone on its line, and takes that line with it.
    let lines = template.lines().map(|line| {
        if line.trim_start().starts_with("{%")
            && line.ends_with("%}")
            && line.matches("{%").count() == 1
        {
            line.trim_start().to_owned()
        } else {
            format!("{line}\n")
        }
    });
    let filled = environment.render_named_str(
        name,
        &lines.collect::<String>(),
        Value::from(minijinja::value::Serde(context)),
    );
    filled
        .map(|text| text.trim_end().to_owned() + "\n")
        .map_err(|error| error.to_string())
}

/// The statuses that are sent and that an error has or the policy names, each with its errors.
fn statuses(catalog: &Catalog) -> Vec<(Status, Vec<&ErrorDefinition>)> {
    let is_named = |status: &Status| {
        !catalog.has_errors()
            && catalog
                .policies
                .all()
                .iter()
                .any(|policy| policy.range == (status.code()..=status.code()))
    };
    let sent = Status::errors().filter(|status| {
        catalog
            .policies
            .never_sent(StatusKey::Exact(*status))
            .is_none()
    });
    sent.map(|status| (status, catalog.errors_under(StatusKey::Exact(status))))
        .filter(|(status, errors)| !errors.is_empty() || is_named(status))
        .collect()
}

/// Gives out identifiers, each once.
struct Names(rustc_hash::FxHashSet<String>);

impl Names {
    fn besides(reserved: &[&str]) -> Self {
        Self(reserved.iter().map(|name| name.to_lowercase()).collect())
    }

    fn take(&mut self, words: &str, suffix: &str) -> String {
        let ascii: String = words
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
            .collect();
        let stem = heck::ToUpperCamelCase::to_upper_camel_case(ascii.as_str());
        let stem = if stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem
        } else {
            format!("Error{stem}")
        };
        let numbered = (2..).map(|number| format!("{stem}{suffix}{number}"));
        [format!("{stem}{suffix}")]
            .into_iter()
            .chain(numbered)
            .find(|name| self.0.insert(name.to_lowercase()))
            .unwrap_or(stem)
    }
}
