//! The reports. Each format is a function from an outcome to text.

mod colour;
mod concise;
mod describe;
mod error;
mod github;
mod gitlab;
mod human;
mod json;
mod junit;
mod markdown;
mod options;
mod sarif;
mod snippet;
mod summary;

use crate::lint::outcome::Outcome;

pub use colour::Colour;
pub use error::RenderError;
pub use human::render_findings;
pub use json::schema;
pub use options::{Options, RootedName};
pub use summary::{stale_baseline, summary};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Source lines, the operations affected and what to do
    #[default]
    Human,
    /// One line for each finding
    Concise,
    /// For scripts; `errlint schema report` describes it
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// GitHub Actions annotations
    Github,
    /// GitLab Code Quality
    Gitlab,
    /// JUnit XML
    Junit,
    /// For a job summary or a pull-request comment
    Markdown,
}

impl Format {
    pub fn render(self, outcome: &Outcome, options: Options<'_>) -> Result<String, RenderError> {
        match self {
            Self::Human => human::render(outcome, options.colour),
            Self::Concise => Ok(concise::render(outcome)),
            Self::Json => json::render(outcome),
            Self::Sarif => sarif::render(outcome, options),
            Self::Github => Ok(github::render(outcome, options)),
            Self::Gitlab => gitlab::render(outcome, options),
            Self::Junit => junit::render(outcome),
            Self::Markdown => Ok(markdown::render(outcome)),
        }
    }

    /// Whether the report says if errlint did its whole job, and so depends on
    /// `Options::has_failed_write`.
    pub fn states_success(self) -> bool {
        self == Self::Sarif
    }
}
