//! Why a command could not do its job, and how that is said on standard error.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use super::terminal::{colour_for, note_with_help, say};
use crate::output::export::ExportError;
use crate::output::report::{RenderError, render_findings};
use crate::project::{InvalidDocuments, WriteError, cause_of};
use crate::text::invalid::InvalidDocument;

/// Each of these makes the exit status 2.
#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    /// Only from commands that have no report to show it in.
    #[error(transparent)]
    Invalid(#[from] InvalidDocuments),

    #[error(transparent)]
    Write(#[from] WriteError),

    #[error("cannot read the current folder: {}", cause_of(.0))]
    NoCurrentFolder(#[source] io::Error),

    #[error("two reports would be written to {}", path.display())]
    SharedReportFile { path: PathBuf },

    #[error("`--check` has no file to compare with")]
    NoExportToCheck,

    #[error("{name} already exists")]
    DraftWouldReplace { name: Arc<str> },

    #[error("git ignores errors.yaml here, so the catalog could not be committed")]
    DraftWouldBeIgnored,

    #[error("cannot write {what} into {name} without changing something else")]
    CannotEditCatalog { name: Arc<str>, what: String },

    #[error("cannot render a report: {0}")]
    Render(#[from] RenderError),

    #[error("cannot export {catalog}: {source}")]
    Export {
        catalog: String,
        source: ExportError,
    },

    #[error("cannot write {name}: {source}")]
    SerializeBaseline {
        name: Arc<str>,
        source: serde_json::Error,
    },
}

impl From<InvalidDocument> for CommandError {
    fn from(error: InvalidDocument) -> Self {
        Self::Invalid(error.into())
    }
}

impl CommandError {
    /// Says on standard error what went wrong, and what the user can do about it.
    pub fn say(self) {
        let help = match self {
            Self::Invalid(documents) => return say_invalid(documents),
            Self::Write(ref error) => error.help(),
            Self::NoCurrentFolder(_) => "Change to one that exists.",
            Self::SharedReportFile { .. } => "Give each its own file.",
            Self::NoExportToCheck => "Name the exported file with `--output FILE`.",
            Self::DraftWouldReplace { .. } => {
                "Pass `--force` to replace it, `--output FILE` to write another, or `--output -` \
                 to see the draft."
            }
            Self::DraftWouldBeIgnored => {
                "Run `errlint init` in a folder that git keeps, or name the file with `--output FILE`."
            }
            Self::CannotEditCatalog { .. } => {
                "Add that by hand. It may be shared through an anchor, or have an empty `status`."
            }
            Self::Render(_) | Self::Export { .. } | Self::SerializeBaseline { .. } => {
                "This is a fault in errlint."
            }
        };
        note_with_help(&self.to_string(), help);
    }
}

/// Shows the mistakes as a report would, unless there is only one and it has no source line.
fn say_invalid(documents: InvalidDocuments) {
    let findings = documents.into_findings();
    if let [only] = findings.as_slice()
        && only.location.excerpt.is_none()
    {
        note_with_help(&only.message, &only.help);
        return;
    }
    match render_findings(&findings, colour_for(&io::stderr())) {
        Ok(text) => say(&text),
        Err(error) => {
            for finding in &findings {
                note_with_help(&finding.message, &finding.help);
            }
            CommandError::Render(error).say();
        }
    }
}
