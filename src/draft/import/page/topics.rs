//! What a heading says that its section is about.

use crate::draft::import::words::pattern::Pattern;

static FIELDS: Pattern = Pattern::new(concat!(
    r"(?i)field|envelope|format|structure|shape|header|param|schema|document|object|body",
    r"|attribute|propert",
));

static ERRORS_IN_GENERAL: Pattern = Pattern::new(concat!(
    r"(?i)\b(all|other|common|general|generic)\b.*\b(errors|codes)",
    r"|error (codes|types|catalog)|reference|handling|troubleshoot",
));

static OTHER_TOPIC: Pattern = Pattern::new(
    r"(?i)webhook|event|paginat|scope|sdk|librar|changelog|related|see also|endpoints",
);

/// Such as "Response format". The names of fields and headers look like slugs.
pub fn is_about_fields(heading: &str) -> bool {
    FIELDS.is_match(heading)
}

/// Such as "Other errors", which surely does not belong under the status before it.
pub fn is_about_errors_in_general(heading: &str) -> bool {
    ERRORS_IN_GENERAL.is_match(heading)
}

/// Such as "Webhook events", whose names look like slugs too.
pub fn is_off_topic(heading: &str) -> bool {
    OTHER_TOPIC.is_match(heading) && !heading.to_lowercase().contains("error")
}
