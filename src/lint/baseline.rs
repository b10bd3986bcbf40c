//! The faults that a team has agreed to live with for now.
//!
//! An entry is a document, a rule, a subject and a use. It holds no positions, so it survives reformatting, and a new
//! use of an old fault is not in it.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use crate::lint::finding::{Finding, ReportedUse, Suppression};
use crate::lint::outcome::Outcome;
use crate::model::config::InvalidConfig;
use crate::model::config::{ConfigReader, Key, Section, Value};
use crate::text::syntax::Document;
use crate::text::words::quote;

pub const DEFAULT_NAME: &str = ".errlint-baseline.json";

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

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Topic {
    document: String,
    rule: String,
    subject: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Baseline(BTreeMap<Topic, BTreeSet<String>>);

/// Turns the name that reports give a document into the one that the baseline does.
pub type Rename<'r> = &'r dyn Fn(&str) -> String;

impl Baseline {
    pub fn read(document: &Document) -> Result<Self, InvalidConfig> {
        let (mut reader, mut baseline, root) = (
            ConfigReader::new("baseline"),
            Self::default(),
            document.root(),
        );
        if root.is_null() {
            return Ok(baseline);
        }
        if let Some(version) = root
            .get_non_null("version")
            .filter(|version| !matches!(version.text(), "1" | "1.0"))
        {
            reader.reject(
                version,
                format!("unknown baseline format {}", quote(version.text())),
                "This errlint reads format 1. Upgrade errlint.",
            );
            return reader.finish(baseline);
        }
        reader.refuse_hidden_parts(document, None);
        reader.section(root, &GRAMMAR);
        for entry in reader.list(root.get("accepted")) {
            reader.section(entry, &ENTRY);
            let [document, rule, subject] = ["document", "rule", "subject"]
                .map(|key| reader.text_of(entry, key).unwrap_or_default());
            let uses = reader
                .texts_of(entry, "uses")
                .into_iter()
                .map(|(text, _)| text.to_owned());
            baseline
                .0
                .entry(Topic {
                    document,
                    rule,
                    subject,
                })
                .or_default()
                .extend(uses);
        }
        reader.finish(baseline)
    }

    pub fn to_json(&self) -> serde_json::Result<String> {
        let entry = |(topic, uses): (&Topic, &BTreeSet<String>)| match topic.subject.as_str() {
            "" => json!({ "document": topic.document, "rule": topic.rule, "uses": uses }),
            subject => {
                json!({ "document": topic.document, "rule": topic.rule, "subject": subject, "uses": uses })
            }
        };
        crate::text::json::to_pretty_json(
            &json!({ "version": 1, "accepted": self.0.iter().map(entry).collect::<Vec<_>>() }),
        )
    }

    pub fn of(findings: &[Finding], rename: Rename<'_>) -> Self {
        let mut baseline = Self::default();
        for finding in findings.iter().filter(|finding| !finding.stops_the_run()) {
            let uses = finding
                .uses
                .iter()
                .map(Some)
                .chain(finding.uses.is_empty().then_some(None));
            for (topic, place) in uses.flat_map(|used| entries(finding, used, rename)) {
                baseline.0.entry(topic).or_default().insert(place);
            }
        }
        baseline
    }

    pub fn len(&self) -> usize {
        self.0.values().map(BTreeSet::len).sum()
    }

    pub fn documents(&self) -> BTreeSet<&str> {
        self.0.keys().map(|topic| topic.document.as_str()).collect()
    }

    /// The entries of documents that get the same name are joined.
    pub fn renamed(&self, rename: Rename<'_>) -> Self {
        let names: BTreeMap<&str, String> = self
            .documents()
            .into_iter()
            .map(|old| (old, rename(old)))
            .collect();
        let mut renamed = Self::default();
        for (topic, uses) in &self.0 {
            let document = names[topic.document.as_str()].clone();
            renamed
                .0
                .entry(Topic {
                    document,
                    ..topic.clone()
                })
                .or_default()
                .extend(uses.iter().cloned());
        }
        renamed
    }

    /// The entries that `other` lacks.
    pub fn without(&self, other: &Self) -> Self {
        let rest = |(topic, uses): (&Topic, &BTreeSet<String>)| {
            (
                topic.clone(),
                other
                    .0
                    .get(topic)
                    .map_or_else(|| uses.clone(), |known| uses - known),
            )
        };
        Self(
            self.0
                .iter()
                .map(rest)
                .filter(|(_, uses)| !uses.is_empty())
                .collect(),
        )
    }

    /// The entries whose document and rule pass the test.
    pub fn only(mut self, test: impl Fn(&str, &str) -> bool) -> Self {
        self.0.retain(|topic, _| test(&topic.document, &topic.rule));
        self
    }

    pub fn with(mut self, other: Self) -> Self {
        other
            .0
            .into_iter()
            .for_each(|(topic, uses)| self.0.entry(topic).or_default().extend(uses));
        self
    }

    /// Moves what it holds from the findings to the suppressed ones.
    pub fn apply(&self, outcome: &mut Outcome, rename: Rename<'_>) {
        for mut finding in std::mem::take(&mut outcome.findings) {
            let uses = std::mem::take(&mut finding.uses);
            let holds = |used: Option<&ReportedUse>| {
                entries(&finding, used, rename).all(|(topic, place)| {
                    self.0.get(&topic).is_some_and(|uses| uses.contains(&place))
                })
            };
            let is_held_whole = uses.is_empty() && !finding.stops_the_run() && holds(None);
            let (old, new): (Vec<_>, Vec<_>) = uses.into_iter().partition(|used| holds(Some(used)));
            let is_reported = !new.is_empty() || (old.is_empty() && !is_held_whole);
            if !old.is_empty() || is_held_whole {
                outcome.suppressed.push(Finding {
                    uses: old,
                    suppression: Some(Suppression::Baseline),
                    ..finding.clone()
                });
            }
            outcome
                .findings
                .extend(is_reported.then(|| finding.with_uses(new)));
        }
    }
}

fn entries<'f>(
    finding: &'f Finding,
    used: Option<&ReportedUse>,
    rename: Rename<'_>,
) -> impl Iterator<Item = (Topic, String)> + use<'f> {
    let document = rename(used.map_or(&finding.document, |used| &used.document));
    let place = used.map_or_else(
        || {
            finding
                .anchor
                .rsplit('\0')
                .next()
                .unwrap_or_default()
                .to_owned()
        },
        ReportedUse::to_string,
    );
    let subjects = finding
        .subjects
        .iter()
        .map(String::as_str)
        .chain(finding.subjects.is_empty().then_some(""));
    subjects.map(move |subject| {
        (
            Topic {
                document: document.clone(),
                rule: finding.rule.to_string(),
                subject: subject.to_owned(),
            },
            place.clone(),
        )
    })
}
