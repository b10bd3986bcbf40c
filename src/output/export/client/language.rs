//! What a language must be able to write for a client module, and the syntax that both share.

use serde::Serialize;
use serde_json::Value;

use crate::output::export::error::ExportError;
use crate::output::export::names::Names;
use crate::output::export::template::on_one_line;
use crate::output::export::tree::FieldTree;
use crate::text::json::to_json_line;
use crate::text::words::printable;

pub trait Language {
    /// Writes a scalar, or a list of scalars.
    fn literal(&self, value: &Value) -> Result<String, ExportError>;

    /// Declares a type for a body. Any further types that it needs get their names from `names`.
    fn declare_type(
        &self,
        name: &str,
        tree: &FieldTree,
        names: &mut Names,
    ) -> Result<String, ExportError>;

    /// Writes a value of the template's type `RetryRule`.
    fn retry_rule(&self, settings: &[RetrySetting]) -> Result<String, ExportError>;

    fn literals(&self, values: &[Value]) -> Result<Vec<String>, ExportError> {
        values.iter().map(|value| self.literal(value)).collect()
    }
}

/// One field of a `RetryRule`.
pub struct RetrySetting {
    /// In snake case.
    pub name: &'static str,
    pub value: Value,
}

impl RetrySetting {
    pub fn new(name: &'static str, value: impl Into<Value>) -> Self {
        let value = value.into();
        Self { name, value }
    }
}

/// JSON's strings and numbers are literals in both languages.
pub fn json_literal(value: &impl Serialize) -> Result<String, ExportError> {
    Ok(to_json_line(value)?.trim_end().to_owned())
}

/// One line that can neither end a comment nor add a tag to it, in either language.
pub fn comment_text(text: &str) -> String {
    printable(&on_one_line(text))
        .replace("*/", "* /")
        .replace('@', "(at)")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_leave_its_comment() {
        let text = comment_text("a */\n  b @deprecated");
        assert_eq!(text, "a * / b (at)deprecated");
    }
}
