//! Where a report, an export or a draft goes.

use std::path::Path;

/// The paths that lead to a stream which the process was started with.
const OWN_STREAMS: [&str; 4] = ["/dev/stdout", "/dev/stderr", "/dev/tty", "/dev/fd"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination<'p> {
    StandardOutput,
    File(&'p Path),
}

impl<'p> Destination<'p> {
    /// `-` is standard output.
    pub fn new(path: &'p Path) -> Self {
        if path == Path::new("-") {
            Self::StandardOutput
        } else {
            Self::File(path)
        }
    }

    /// For an `--output` that is standard output unless it is given.
    pub fn from_option(path: Option<&'p Path>) -> Self {
        path.map_or(Self::StandardOutput, Self::new)
    }

    /// Whether it is standard output, or may end up in the same place.
    pub fn is_own_stream(self) -> bool {
        match self {
            Self::StandardOutput => true,
            Self::File(path) => OWN_STREAMS.iter().any(|stream| path.starts_with(stream)),
        }
    }
}
