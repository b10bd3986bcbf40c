//! What a field's description says that the field is.

#[rustfmt::skip]
const OWN_CODE_WORDS: &[&str] = &[
    "internal", "application", "specific", "identif", "unique", "machine", "custom", "detailed",
    "api error", "rpc",
];
#[rustfmt::skip]
const KIND_WORDS: &[&str] = &[
    "machine", "program", "application logic", "stable", "error code", "type of error",
];
#[rustfmt::skip]
const NOT_A_KIND_WORDS: &[&str] = &[
    "occurrence", "instance", "uuid", "logs", "support", "human", "http",
];
#[rustfmt::skip]
const STATUS_WORDS: &[&str] = &[
    "http status", "http code", "http response", "http error", "status code",
];
const CATEGORY_WORDS: &[&str] = &["categor", "high level", "high-level", "broad", "group"];

/// In lower case.
#[derive(Clone, Copy)]
pub struct Description<'d>(pub &'d str);

impl Description<'_> {
    /// "An internal code", as opposed to the HTTP status.
    pub fn says_own_code(self) -> bool {
        self.has_any(OWN_CODE_WORDS)
    }

    /// "The broad group of the error."
    pub fn says_category(self) -> bool {
        self.has_any(CATEGORY_WORDS)
    }

    /// "Machine-readable", or "for application logic".
    pub fn says_kind_of_error(self) -> bool {
        self.has_any(KIND_WORDS)
    }

    /// "For support", or "for humans".
    pub fn says_no_kind_of_error(self) -> bool {
        self.has_any(NOT_A_KIND_WORDS)
    }

    pub fn says_occurrence(self) -> bool {
        self.has_any(&["occurrence"])
    }

    pub fn says_error_code(self) -> bool {
        self.has_any(&["error code", "machine"])
    }

    pub fn says_message(self) -> bool {
        self.has_any(&["message", "human"])
    }

    pub fn mentions_errors(self) -> bool {
        self.has_any(&["error", "fail"])
    }

    pub fn mentions_the_status(self) -> bool {
        self.has_any(STATUS_WORDS)
    }

    pub fn starts_with_the_status(self) -> bool {
        let text = self.0.trim_start_matches("the ");
        STATUS_WORDS.iter().any(|words| text.starts_with(words))
    }

    fn has_any(self, words: &[&str]) -> bool {
        words.iter().any(|word| self.0.contains(word))
    }
}
