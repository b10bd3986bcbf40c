//! A SARIF message, and the level that says how serious it is.

use serde::Serialize;

use crate::lint::severity::Severity;

#[derive(Serialize)]
pub struct Message {
    text: String,
}

impl Message {
    pub fn new(text: &str) -> Self {
        Self { text: escape(text) }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Note,
    Warning,
    Error,
}

impl From<Severity> for Level {
    fn from(severity: Severity) -> Self {
        match severity {
            Severity::Info => Self::Note,
            Severity::Warning => Self::Warning,
            Severity::Error => Self::Error,
        }
    }
}

/// Braces are placeholders in SARIF, and a bracket before a parenthesis is a link.
pub fn escape(text: &str) -> String {
    let mut escaped = if text.contains(['{', '}']) {
        text.replace('{', "{{").replace('}', "}}")
    } else {
        text.to_owned()
    };
    if escaped.contains("](") {
        escaped = escaped.replace('[', "\\[").replace(']', "\\]");
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_are_doubled() {
        assert_eq!(escape("GET /pets/{id}"), "GET /pets/{{id}}");
    }

    #[test]
    fn brackets_are_escaped_only_where_there_could_be_a_link() {
        assert_eq!(escape("errors[].code"), "errors[].code");
        assert_eq!(escape("[here](1)"), "\\[here\\](1)");
    }
}
