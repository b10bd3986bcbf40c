//! Why a page cannot be imported.

use std::sync::Arc;

use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::source::Position;
use crate::text::syntax::SyntaxError;

/// Markdown and plain text can always be read, so only data files and sheets fail.
#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    /// The file is named as YAML or JSON, and is neither.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    #[error("cannot read {file}: {cause}")]
    Sheet { file: Arc<str>, cause: csv::Error },
}

impl From<ImportError> for InvalidDocument {
    fn from(error: ImportError) -> Self {
        match error {
            ImportError::Syntax(error) => error.into(),
            ImportError::Sheet { ref file, .. } => {
                let start = Location::at(file.clone(), Position { line: 1, column: 1 });
                Self::new(start, error.to_string(), "Save the sheet as CSV again.")
            }
        }
    }
}
