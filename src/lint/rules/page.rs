//! A rule's `rule.md`: the only source of its summary, group, default level and explanation.

use serde::Deserialize;

use super::Level;

pub const GROUPS: [&str; 6] = ["input", "envelope", "slugs", "status", "retry", "stability"];

#[derive(Debug, Default, Deserialize)]
pub struct Page {
    pub summary: String,
    pub group: String,
    pub severity: Level,
    /// Markdown: why it matters, and how to fix it.
    #[serde(skip)]
    pub body: &'static str,
}

impl Page {
    /// A page that does not parse comes out empty, which the tests refuse.
    pub(super) fn parse(text: &'static str) -> Self {
        let (front, body) = text
            .trim_start_matches("---")
            .split_once("\n---")
            .unwrap_or_default();
        Self {
            body: body.trim(),
            ..serde_yaml::from_str(front).unwrap_or_default()
        }
    }
}
