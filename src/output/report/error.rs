//! Why a report could not be made.

/// A bug in errlint: no finding should be able to cause it.
#[derive(Debug, thiserror::Error)]
pub enum RenderError {
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    #[error(transparent)]
    Junit(#[from] quick_junit::SerializeError),
    #[error("the source line at {place} could not be drawn")]
    Snippet { place: String },
}
