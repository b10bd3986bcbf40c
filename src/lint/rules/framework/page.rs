//! A rule's `rule.md`: the only source of its summary, group, default level and explanation.

use std::fmt;

use serde::Deserialize;

use crate::lint::severity::Level;

#[derive(Debug, Deserialize)]
pub struct Page {
    pub summary: String,
    pub group: RuleGroup,
    pub severity: Level,
    /// Markdown: why it matters, and how to fix it.
    #[serde(skip)]
    pub body: &'static str,
}

#[derive(Debug, thiserror::Error)]
pub enum PageError {
    #[error("it must start with `summary`, `group` and `severity` between two lines of `---`")]
    NoFrontMatter,
    #[error(transparent)]
    FrontMatter(#[from] serde_yaml::Error),
}

impl Page {
    pub(super) fn parse(text: &'static str) -> Result<Self, PageError> {
        let (front_matter, body) = text
            .trim_start_matches("---")
            .split_once("\n---")
            .ok_or(PageError::NoFrontMatter)?;
        let mut page: Self = serde_yaml::from_str(front_matter)?;
        page.body = body.trim();
        Ok(page)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RuleGroup {
    /// The files themselves: references, syntax and suppressions.
    Input,
    /// The bodies and headers of error responses.
    Envelope,
    /// The names of errors.
    Slugs,
    /// Which status an error has, and which an operation declares.
    Status,
    /// Whether and how to retry.
    Retry,
    /// Changes since an older contract.
    Stability,
}

impl RuleGroup {
    pub const ALL: [Self; 6] = [
        Self::Input,
        Self::Envelope,
        Self::Slugs,
        Self::Status,
        Self::Retry,
        Self::Stability,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Envelope => "envelope",
            Self::Slugs => "slugs",
            Self::Status => "status",
            Self::Retry => "retry",
            Self::Stability => "stability",
        }
    }
}

impl fmt::Display for RuleGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
