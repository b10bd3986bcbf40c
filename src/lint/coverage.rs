//! How much of an API a run has seen. Only a whole run can say that something is unused.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    WholeApis,
    /// Single files were named, and their APIs may have others.
    SomeFiles,
}
