//! The Jinja templates of pages and client code, and the filters that they can use.

use minijinja::value::Serde;
use minijinja::{Environment, Value};
use serde::Serialize;

use super::error::ExportError;
use crate::text::markup;

pub struct Template {
    /// A name that ends in `.html` turns HTML escaping on.
    name: &'static str,
    text: &'static str,
}

pub const MARKDOWN_PAGE: Template = Template {
    name: "page.md",
    text: include_str!("templates/page.md.j2"),
};

pub const HTML_PAGE: Template = Template {
    name: "page.html",
    text: include_str!("templates/page.html.j2"),
};

pub const TYPESCRIPT_CLIENT: Template = Template {
    name: "client.ts",
    text: include_str!("templates/client.ts.j2"),
};

pub const PYTHON_CLIENT: Template = Template {
    name: "client.py",
    text: include_str!("templates/client.py.j2"),
};

impl Template {
    /// The fields of `context` are the template's variables. The text ends with one line end.
    pub fn fill(&self, context: &impl Serialize) -> Result<String, ExportError> {
        let source = trim_tag_lines(self.text);
        let variables = Value::from(Serde(context));
        let filled = environment().render_named_str(self.name, &source, variables)?;
        Ok(format!("{}\n", filled.trim_end()))
    }
}

fn environment() -> Environment<'static> {
    let mut environment = Environment::new();
    environment.add_filter("plain", |text: &str| markup::plain(text));
    environment.add_filter("code", |text: &str| markup::code(text));
    environment.add_filter("prose", |text: &str| markup::prose(&on_one_line(text)));
    environment.add_filter("spans", owned_spans);
    environment
}

fn owned_spans(text: &str) -> Vec<String> {
    markup::spans(text).into_iter().map(str::to_owned).collect()
}

/// The text with one space in place of each run of white space.
pub fn on_one_line(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ")
}

/// Strips the indentation and the line end from each `{% tag %}` that has a line to itself, so
/// that it leaves no blank line in the output.
fn trim_tag_lines(template: &str) -> String {
    let mut trimmed = String::with_capacity(template.len());
    for line in template.lines() {
        if is_lone_tag(line) {
            trimmed.push_str(line.trim_start());
        } else {
            trimmed.push_str(line);
            trimmed.push('\n');
        }
    }
    trimmed
}

fn is_lone_tag(line: &str) -> bool {
    line.trim_start().starts_with("{%") && line.ends_with("%}") && line.matches("{%").count() == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_lone_tag_loses_its_line() {
        let template = "a\n  {% if b %}\n{% if c %}d{% endif %}\n{% endif %}\ne";
        let trimmed = "a\n{% if b %}{% if c %}d{% endif %}\n{% endif %}e\n";
        assert_eq!(trim_tag_lines(template), trimmed);
    }

    #[test]
    fn a_broken_template_is_an_error() {
        let broken = Template {
            name: "broken.md",
            text: "{% if %}",
        };
        let filled = broken.fill(&());
        let is_refused = matches!(filled, Err(ExportError::Template(_)));
        assert!(is_refused, "{filled:?}");
    }
}
