//! What a report needs to know besides the outcome.

use std::sync::Arc;

use super::colour::Colour;

#[derive(Clone, Copy)]
pub struct Options<'o> {
    pub colour: Colour,
    /// Leaves suppressed findings out of SARIF.
    pub omit_suppressed: bool,
    /// Whether something else, such as a fix or another report, could not be written.
    pub has_failed_write: bool,
    /// Takes the name that a finding gives a file, which is relative to the current folder.
    pub rooted_name: &'o dyn Fn(&str) -> RootedName,
}

/// A file's path from the root of its repository, which is how CI systems want it.
#[derive(Clone)]
pub struct RootedName {
    /// For a file as it was at a git revision.
    pub revision: Option<Arc<str>>,
    pub path: Arc<str>,
}
