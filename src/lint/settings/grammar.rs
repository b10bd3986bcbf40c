//! The keys of the settings file. Their descriptions are published in its JSON Schema.

use crate::lint::severity::Level;
use crate::model::catalog::grammar::SELECTORS;
use crate::model::config::{Key, Section, Value};

const TEXTS: Value = Value::OneOrMany(&Value::Text);

pub static GRAMMAR: Section = Section {
    noun: "the settings",
    keys: &[
        Key::optional(
            "apis",
            Value::List(&Value::Section(&API)),
            "The APIs that `errlint check` checks when it is given no path.",
        ),
        Key::optional(
            "exclude",
            TEXTS,
            "Globs of files and folders that a walk passes over.",
        ),
        Key::optional(
            "rules",
            Value::Map(None, &Value::Word(Level::NAMES)),
            "The level of a rule or a group.",
        ),
        Key::optional(
            "ignore",
            Value::List(&Value::Section(&IGNORE)),
            "Findings to suppress, each with its reason.",
        ),
        Key::optional(
            "baseline",
            Value::Text,
            "The baseline file. Default: .errlint-baseline.json, if it exists.",
        ),
        Key::optional(
            "refs",
            Value::Map(None, &Value::Text),
            "URL prefixes, each with the local folder that holds its files.",
        ),
        Key::optional(
            "roots",
            TEXTS,
            "Further folders that references may lead into.",
        ),
    ],
};

pub(super) static API: Section = Section {
    noun: "an API",
    keys: &[
        Key::required("specs", TEXTS, "Its specs: files, folders or globs."),
        Key::optional(
            "catalog",
            Value::Text,
            "Its catalog. Default: the nearest one at or above each spec.",
        ),
        Key::optional(
            "generated",
            Value::Flag,
            "Whether a program writes its specs. No fix then edits them or the files that they refer to.",
        ),
        Key::optional(
            "rules",
            Value::Map(None, &Value::Word(Level::NAMES)),
            "The level of a rule or a group for these specs. It beats the top level's.",
        ),
    ],
};

pub(super) static IGNORE: Section = Section {
    noun: "an entry of `ignore`",
    keys: &[
        Key::required("rule", TEXTS, "The rules or groups to suppress."),
        Key::optional("match", SELECTORS, "Only for these operations."),
        Key::optional(
            "slug",
            Value::OneOrMany(&Value::Scalar),
            "Only for these slugs.",
        ),
        Key::optional(
            "status",
            Value::OneOrMany(&Value::Either(&[
                Value::Integer(400, 599),
                Value::Pattern(r"^([45]\d\d(-[45]\d\d)?|[45][xX][xX]|default)$"),
            ])),
            "Only for these statuses: 401, 400-422, 5XX or default.",
        ),
        Key::optional("files", TEXTS, "Only in these files or specs, as globs."),
        Key::required("reason", Value::Text, "Why the finding is accepted."),
    ],
};
