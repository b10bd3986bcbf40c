//! Why an export could not be made.

/// A bug in errlint: no catalog should be able to cause it.
#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    #[error(transparent)]
    Yaml(#[from] serde_yaml::Error),
    #[error(transparent)]
    Template(#[from] minijinja::Error),
}
