//! The baseline's file format.

use std::collections::BTreeSet;

use serde::Serialize;

use super::{Baseline, Topic};
use crate::model::config::{ConfigReader, InvalidConfig, Key, Section, Value};
use crate::text::json::to_pretty_json;
use crate::text::syntax::{Document, Node};
use crate::text::words::quote;

impl Baseline {
    pub fn read(document: &Document) -> Result<Self, InvalidConfig> {
        let root = document.root();
        let mut baseline = Self::default();
        if root.is_null() {
            return Ok(baseline);
        }
        let mut reader = ConfigReader::new("baseline");
        // Another version may have other keys, which must not be reported as mistakes.
        if let Some(version) = root.get_non_null("version")
            && !matches!(version.text(), "1" | "1.0")
        {
            let cause = format!("unknown baseline format {}", quote(version.text()));
            let help = "This errlint reads format 1. Upgrade errlint.";
            reader.reject(version, cause, help);
            return reader.finish(baseline);
        }
        reader.refuse_hidden_parts(document, None);
        reader.section(root, &GRAMMAR);
        for item in reader.list(root.get("accepted")) {
            reader.section(item, &ENTRY);
            let topic = read_topic(&mut reader, item);
            for (used, _) in reader.texts_of(item, "uses") {
                baseline.insert(topic.clone(), used);
            }
        }
        reader.finish(baseline)
    }

    pub fn to_json(&self) -> serde_json::Result<String> {
        let mut accepted = Vec::new();
        for (topic, uses) in &self.uses_by_topic {
            accepted.push(WrittenTopic {
                document: &topic.document,
                rule: &topic.rule,
                subject: &topic.subject,
                uses: uses.values().map(String::as_str).collect(),
            });
        }
        to_pretty_json(&WrittenBaseline {
            version: 1,
            accepted,
        })
    }
}

/// Each entry of a valid baseline, with the node of its use.
pub(super) fn written_entries(document: &Document) -> Vec<(Topic, Node<'_>)> {
    let mut reader = ConfigReader::new("baseline");
    let mut entries = Vec::new();
    for item in reader.list(document.root().get("accepted")) {
        let topic = read_topic(&mut reader, item);
        for (_, used) in reader.texts_of(item, "uses") {
            entries.push((topic.clone(), used));
        }
    }
    entries
}

/// `subject` may be left out. If another key is, the reader already has that mistake.
fn read_topic(reader: &mut ConfigReader, item: Node<'_>) -> Topic {
    Topic {
        document: reader.text_of(item, "document").unwrap_or_default(),
        rule: reader.text_of(item, "rule").unwrap_or_default(),
        subject: reader.text_of(item, "subject").unwrap_or_default(),
    }
}

#[derive(Serialize)]
struct WrittenBaseline<'b> {
    version: u8,
    accepted: Vec<WrittenTopic<'b>>,
}

#[derive(Serialize)]
struct WrittenTopic<'b> {
    document: &'b str,
    rule: &'b str,
    #[serde(skip_serializing_if = "str::is_empty")]
    subject: &'b str,
    uses: BTreeSet<&'b str>,
}

static GRAMMAR: Section = Section {
    noun: "the baseline",
    keys: &[
        Key::required(
            "version",
            Value::Integer(1, 1),
            "The version of the baseline format: 1.",
        ),
        Key::required(
            "accepted",
            Value::List(&Value::Section(&ENTRY)),
            "The accepted faults.",
        ),
    ],
};

static ENTRY: Section = Section {
    noun: "an entry",
    keys: &[
        Key::required(
            "document",
            Value::Text,
            "The spec or catalog, relative to the baseline.",
        ),
        Key::required("rule", Value::Text, "The rule's id."),
        Key::optional(
            "subject",
            Value::Text,
            "The slug, field or header at fault.",
        ),
        Key::required(
            "uses",
            Value::List(&Value::Text),
            "The operations and statuses that have the fault.",
        ),
    ],
};
