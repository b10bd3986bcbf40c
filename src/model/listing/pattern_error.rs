//! Why a regular expression cannot be a source's `pattern`.

use crate::text::words::{quote, suggest};

pub(super) const GROUPS: [&str; 3] = ["slug", "status", "retryable"];

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PatternError {
    #[error("the pattern is not a usable regular expression: {cause}")]
    Syntax { cause: String },
    #[error("the pattern is too large")]
    TooLarge,
    #[error("the pattern has no group named `slug`")]
    NoSlugGroup,
    #[error("unknown group {} in the pattern", quote(name))]
    UnknownGroup { name: String },
}

impl PatternError {
    pub fn help(&self) -> String {
        match self {
            Self::Syntax { .. } => {
                "Correct the pattern. Look-around and backreferences are not supported.".to_owned()
            }
            Self::TooLarge => "Write `*` or `+` in place of a count such as `{1,500}`.".to_owned(),
            Self::NoSlugGroup => {
                r"Put `(?P<slug>` and `)` around the slug, as in `(?P<slug>\w+)`.".to_owned()
            }
            Self::UnknownGroup { name } => suggest(name, &GROUPS),
        }
    }
}

impl From<regex::Error> for PatternError {
    fn from(error: regex::Error) -> Self {
        let regex::Error::Syntax(message) = error else {
            return Self::TooLarge;
        };
        // The message draws the pattern over several lines, and says what is wrong on the last.
        let last_line = message.lines().last().unwrap_or("");
        let cause = last_line.trim_start_matches("error: ").to_owned();
        Self::Syntax { cause }
    }
}
