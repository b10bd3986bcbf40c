//! What a title says that its section is about.

use super::pattern::Pattern;

/// "Error" and its like, in the languages that error pages are often written in.
static ERRORS: Pattern = Pattern::new(concat!(
    r"(?i)err(?:o|eur|\b|code)|exception|fault\b|failure|problem|troubleshoot|fehler|fout|\bfel",
    r"|chyb|błęd|błąd|\bhat[aı]|\bhib[aá]|eror|kesalahan|lỗi|ошиб|помилк|错误|錯誤|异常|返回码",
    r"|エラー|오류|에러|예외|خطا|خطأ|ผิดพลาด",
));

static OTHER_THINGS: Pattern = Pattern::new(concat!(
    r"(?i)webhook|event|paginat|scope|header|param|field|attribut|propert|config|environment",
    r"|metric|monitor|\blog(?:s|ging)?\b|warning|endpoints|related|see also|\bsdks?\b|librar|test",
));

/// What is listed there is not sent.
static NEVER_SENT: Pattern = Pattern::new(concat!(
    r"(?i)^\W*(?:retired|removed|obsolete|changelog|release notes|exit (?:code|status))",
    r"(?:e?s| errors?| codes?| slugs?)*\W*$",
));

static NO_ERRORS: Pattern = Pattern::new(concat!(
    r"(?i)^(?:these|they|the following)(?: \w+)? (?:are not|aren['’]t|are never) ",
    r"(?:\w+ )?(?:errors|error codes|sent|returned)\b",
));

/// The codes there say what is wrong with one field of a request.
static DETAILS: Pattern =
    Pattern::new(r"(?i)(?:detail|field|violation)s?\[\]|\b(?:field[ -]level|per[ -]field)\b");

static RETRYING: Pattern =
    Pattern::new(r"(?i)retry|retrie|retria|重试|リトライ|재시도|reintent|повтор");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Topic {
    Errors,
    /// No title says what it is about.
    Unknown,
    /// Such as "Webhooks". On an error page that may still be a category of errors.
    Other,
    /// Such as "Retired codes".
    NeverSent,
}

impl Topic {
    /// The topic of a section with this title, within a section that has this topic.
    pub fn narrowed_by(self, title: &str) -> Self {
        if self == Self::NeverSent || NEVER_SENT.is_match(title) {
            Self::NeverSent
        } else if mentions_errors(title) {
            Self::Errors
        } else if OTHER_THINGS.is_match(title) {
            Self::Other
        } else {
            self
        }
    }
}

pub fn mentions_errors(text: &str) -> bool {
    ERRORS.is_match(text)
}

pub fn mentions_details(text: &str) -> bool {
    DETAILS.is_match(text)
}

pub fn mentions_retrying(text: &str) -> bool {
    RETRYING.is_match(text)
}

/// Whether a section's first sentence is one such as "These are not errors."
pub fn denies_errors(paragraph: &str) -> bool {
    NO_ERRORS.is_match(paragraph)
}
