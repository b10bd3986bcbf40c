//! Every key that a catalog may have.
//!
//! The reader checks keys against these tables, and `errlint schema catalog` prints them as a JSON
//! schema. So the descriptions are output, and some appear in help texts too.

use super::preset::PRESETS;
use super::retry::Backoff;
use super::slug_case::SlugCase;
use crate::model::config::{Key, Section, Value};

const TEXTS: Value = Value::OneOrMany(&Value::Text);

/// Names of types with `|` between them, and a `?` at the end if the field is optional.
const FIELD_TYPE: &str = r"^\s*(string|integer|number|boolean|object|array|null|any)(\s*\|\s*(string|integer|number|boolean|object|array|null))*\s*\??\s*$";

/// A map from a field's path to its type, or to a map that says more.
const FIELDS: Value = Value::Map(
    None,
    &Value::Either(&[Value::Pattern(FIELD_TYPE), Value::Section(&FIELD)]),
);

const ONE_ENVELOPE: Value = Value::Either(&[Value::Word(PRESETS), Value::Section(&ENVELOPE)]);

/// The settings file takes selectors too.
pub const SELECTORS: Value =
    Value::OneOrMany(&Value::Either(&[Value::Text, Value::Section(&SELECTOR)]));

pub static CATALOG: Section = Section {
    noun: "the catalog",
    keys: &[
        Key::required(
            "errlint",
            Value::Integer(1, 1),
            "The version of the catalog format: 1.",
        ),
        Key::optional(
            "extends",
            TEXTS,
            "The catalogs that this one inherits from, by their paths from it.",
        ),
        Key::optional(
            "version",
            Value::Scalar,
            "The contract's version. Default: info.version of the spec.",
        ),
        Key::required(
            "envelope",
            Value::OneOrMany(&ONE_ENVELOPE),
            "The body of every error: a preset's name, an envelope, or a list of them told apart by media type.",
        )
        .unless("extends"),
        Key::optional(
            "slug_case",
            Value::Either(&[Value::Word(SlugCase::NAMES), Value::Section(&CASE_PATTERN)]),
            "How slugs are spelled.",
        ),
        Key::optional(
            "slugs_in_descriptions",
            Value::Flag,
            "Whether a table or a list in a response's description names slugs. Default: false.",
        ),
        Key::optional(
            "statuses",
            Value::Map(
                Some(r"^([45]\d\d(-[45]\d\d)?|[45][xX][xX]|x-.*)$"),
                &Value::Section(&POLICY),
            ),
            "The policy for each status. Key by key, 429 beats 400-422, which beats 4XX.",
        ),
        Key::optional(
            "errors",
            Value::Map(None, &Value::Section(&ERROR)),
            "The errors, by slug. Without any, only the envelope and the statuses are checked.",
        ),
        Key::optional(
            "retired",
            Value::List(&Value::Scalar),
            "Slugs that were once published and must never be used again.",
        ),
        Key::optional(
            "operations",
            Value::List(&Value::Section(&OPERATIONS)),
            "What certain operations must declare. Every entry that matches applies.",
        ),
        Key::optional(
            "sources",
            Value::List(&Value::Section(&SOURCE)),
            "The other places that list these errors: error pages and source files.",
        ),
    ],
};

pub(super) static ENVELOPE: Section = Section {
    noun: "an envelope",
    keys: &[
        Key::optional(
            "preset",
            Value::Word(PRESETS),
            "A standard envelope to start from. Keys and fields here override its own.",
        ),
        Key::optional(
            "media_type",
            TEXTS,
            "The acceptable media types. Default: any JSON.",
        ),
        Key::optional(
            "slug",
            Value::Text,
            "The path of the field that holds the slug.",
        ),
        Key::optional(
            "slug_format",
            Value::Text,
            "How a slug is written in that field, with {slug} in its place.",
        ),
        Key::optional(
            "status",
            Value::Text,
            "The path of the field that repeats the HTTP status.",
        ),
        Key::optional(
            "title",
            Value::Text,
            "The path of the field that holds the error's title.",
        ),
        Key::optional(
            "retryable",
            Value::Text,
            "The path of the field that says whether to retry.",
        ),
        Key::optional(
            "retry_after",
            Value::Text,
            "The path of the field that says how long to wait.",
        ),
        Key::optional(
            "fields",
            FIELDS,
            "The fields, by path: dots, [] for an array's items, \\. for a dot in a name. A type that ends in ? is optional.",
        ),
    ],
};

pub(super) static FIELD: Section = Section {
    noun: "a field",
    keys: &[
        Key::optional(
            "type",
            Value::OneOrMany(&Value::Pattern(FIELD_TYPE)),
            "The field's type, such as string or integer|null. Default: any.",
        ),
        Key::optional(
            "enum",
            Value::List(&Value::Scalar),
            "The values that the field may have.",
        ),
        Key::optional(
            "required",
            Value::Flag,
            "Whether the field must be there. Default: true.",
        ),
        Key::optional("description", Value::Text, "Shown in exported docs."),
    ],
};

pub(super) static CASE_PATTERN: Section = Section {
    noun: "`slug_case`",
    keys: &[Key::required(
        "pattern",
        Value::Text,
        "A regular expression that the whole slug must match.",
    )],
};

// An error and a status's policy share these three keys.
const RETRY_KEY: Key = Key::optional("retry", Value::Section(&RETRY), "How to retry.");
const HEADERS_KEY: Key = Key::optional(
    "headers",
    TEXTS,
    "Headers that the response carries. X-RateLimit-* means at least one such.",
);
const FIELDS_KEY: Key = Key::optional("fields", FIELDS, "Extra fields of the body, by path.");

pub(super) static POLICY: Section = Section {
    noun: "a status's policy",
    keys: &[
        Key::optional(
            "retryable",
            Value::Either(&[Value::Flag, Value::Word(&["varies"])]),
            "Whether a client may retry. With varies, each error says for itself.",
        ),
        RETRY_KEY,
        HEADERS_KEY,
        FIELDS_KEY,
        Key::optional(
            "other_envelope",
            Value::Either(&[Value::Word(&["any"]), Value::OneOrMany(&ONE_ENVELOPE)]),
            "The body that a framework or a gateway sends in place of the catalog's envelope: an envelope, a preset's name, or any.",
        ),
        Key::optional(
            "emitted",
            Value::Flag,
            "false if the API never sends this status.",
        ),
    ],
};

pub(super) static RETRY: Section = Section {
    noun: "`retry`",
    keys: &[
        Key::optional(
            "backoff",
            Value::Word(Backoff::NAMES),
            "How long to wait: ever longer, or as long as the response says.",
        ),
        Key::optional(
            "jitter",
            Value::Flag,
            "Whether to add a random share to each wait.",
        ),
        Key::optional(
            "max_attempts",
            Value::Integer(1, u16::MAX),
            "The most attempts to make.",
        ),
        Key::optional("max_delay", Value::Number, "The longest wait, in seconds."),
        Key::optional(
            "after_reauthentication",
            Value::Flag,
            "Whether to try again with new credentials.",
        ),
    ],
};

pub(super) static ERROR: Section = Section {
    noun: "an error",
    keys: &[
        Key::optional(
            "status",
            Value::OneOrMany(&Value::Either(&[
                Value::Integer(400, 599),
                Value::Pattern(r"^[45]\d\d$"),
            ])),
            "The HTTP status, or a list of them.",
        ),
        Key::optional(
            "retryable",
            Value::Flag,
            "Whether a client may retry. Default: the status's.",
        ),
        Key::optional(
            "retry_reason",
            Value::Text,
            "Why `retryable` departs from the status's.",
        ),
        RETRY_KEY,
        Key::optional(
            "title",
            Value::Scalar,
            "A short summary that does not vary.",
        ),
        Key::optional("description", Value::Text, "What the error means."),
        Key::optional("example", Value::Text, "A message that it might carry."),
        Key::optional("cause", Value::Text, "What leads to it."),
        Key::optional("fix", Value::Text, "What the client should do."),
        FIELDS_KEY,
        HEADERS_KEY,
        Key::optional("only", SELECTORS, "The only operations that return it."),
        Key::optional("deprecated", Value::Flag, "Whether it is on its way out."),
        Key::optional(
            "replaced_by",
            Value::Scalar,
            "The slug that takes its place.",
        ),
    ],
};

pub(super) static OPERATIONS: Section = Section {
    noun: "an entry of `operations`",
    keys: &[
        Key::required(
            "match",
            SELECTORS,
            "The operations that the entry applies to.",
        ),
        Key::optional("except", SELECTORS, "Operations to leave out."),
        Key::optional(
            "require",
            Value::OneOrMany(&Value::Scalar),
            "Statuses and slugs that the operation must declare, or default for that response.",
        ),
        Key::optional(
            "request_headers",
            TEXTS,
            "Headers that the operation must take.",
        ),
        Key::optional(
            "envelope",
            Value::Either(&[Value::Word(&["none"]), Value::OneOrMany(&ONE_ENVELOPE)]),
            "Another envelope, or none. The catalog's slugs and extra fields do not apply there.",
        ),
    ],
};

pub(super) static SELECTOR: Section = Section {
    noun: "a selector",
    keys: &[
        Key::optional("method", TEXTS, "The request method."),
        Key::optional(
            "path",
            TEXTS,
            "The path; * is one segment and ** any number.",
        ),
        Key::optional("tag", TEXTS, "A tag of the operation."),
        Key::optional(
            "secured",
            Value::Flag,
            "Whether the operation needs credentials.",
        ),
        Key::optional("has_body", Value::Flag, "Whether it takes a request body."),
        Key::optional("header", TEXTS, "A request header that it takes."),
        Key::optional(
            "webhook",
            Value::Flag,
            "Whether it is a webhook or a callback. These are checked only where this is true.",
        ),
    ],
};

pub(super) static SOURCE: Section = Section {
    noun: "an entry of `sources`",
    keys: &[
        Key::required(
            "files",
            TEXTS,
            "A file, a glob, or a list of them, relative to the catalog.",
        ),
        Key::optional(
            "pattern",
            Value::Text,
            "A regular expression for one declaration, with the group slug, and optionally status and retryable. Without it, the files are read as error pages.",
        ),
        Key::optional(
            "case",
            Value::Word(SlugCase::NAMES),
            "Converts what the group slug matched.",
        ),
        Key::optional(
            "partial",
            Value::Flag,
            "Whether the files need not list every error. Default: false.",
        ),
    ],
};
