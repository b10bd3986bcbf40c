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

impl From<regex_syntax::Error> for PatternError {
    fn from(error: regex_syntax::Error) -> Self {
        // The whole error draws the pattern over several lines.
        let cause = match &error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        };
        Self::Syntax { cause }
    }
}
