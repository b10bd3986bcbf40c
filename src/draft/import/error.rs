//! Why a page cannot be read.

use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::source::Source;
use crate::text::syntax::SyntaxError;
use crate::text::words::{count, quote};

#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    /// The file is named as YAML or JSON, and is neither.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    #[error("cannot read {}: {reason}", location.file)]
    Refused {
        location: Box<Location>,
        reason: Refusal,
    },
}

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("it is not a text file")]
    NotText,
    #[error("it is source code, and no error page")]
    SourceCode,
    #[error("it is an OpenAPI spec, and no error page")]
    Spec,
    #[error("it is not valid TOML: {cause}")]
    Toml { cause: String },
    #[error(
        "its tables and lists have {}, but it names {missed} more in other ways, such as {}",
        count(*found, "slug"),
        quote(example)
    )]
    MostlyUnread {
        found: usize,
        missed: usize,
        example: String,
    },
}

impl ImportError {
    pub(super) fn refusal(source: &Source, offset: usize, reason: Refusal) -> Self {
        let location = Box::new(Location::at(source.name.clone(), source.position(offset)));
        Self::Refused { location, reason }
    }
}

impl From<ImportError> for InvalidDocument {
    fn from(error: ImportError) -> Self {
        let message = error.to_string();
        match error {
            ImportError::Syntax(error) => error.into(),
            ImportError::Refused { location, reason } => {
                let help = match reason {
                    Refusal::NotText => {
                        "Save the sheet as CSV, or copy the page's text into a file."
                    }
                    Refusal::Spec => "A spec is read when it is named as a PATH.",
                    Refusal::Toml { .. } => "Correct the file.",
                    Refusal::SourceCode | Refusal::MostlyUnread { .. } => {
                        "errlint reads the tables, lists, headings and sample bodies of a page."
                    }
                };
                Self::new(*location, message, help)
            }
        }
    }
}
