//! The findings that a team has agreed to live with for now.
//!
//! A baseline is a set of entries, each of a document, a rule, a subject and a use. It holds no
//! positions, so it survives reformatting. A new use of an accepted mistake is not in it.

mod file;
mod findings;
mod recorded;
mod stale;

use std::collections::{BTreeMap, BTreeSet};

use crate::model::catalog::without_parameter_names;

pub use recorded::RecordedBaseline;

pub const DEFAULT_NAME: &str = ".errlint-baseline.json";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Baseline {
    uses_by_topic: BTreeMap<Topic, Uses>,
}

/// Each use as it is written, by its text without the names of path parameters. So `/pets/{id}` is
/// still accepted as `/pets/{pet_id}`.
type Uses = BTreeMap<String, String>;

/// An entry without its use. The order of the fields is the order of the file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Topic {
    document: String,
    rule: String,
    /// A slug, a field or a header. Empty if the finding names none.
    subject: String,
}

/// Turns the name that reports give a document into the one that the baseline does.
pub type Rename<'r> = &'r dyn Fn(&str) -> String;

impl Baseline {
    /// The number of entries.
    pub fn len(&self) -> usize {
        self.uses_by_topic.values().map(Uses::len).sum()
    }

    pub fn documents(&self) -> BTreeSet<&str> {
        let topics = self.uses_by_topic.keys();
        topics.map(|topic| topic.document.as_str()).collect()
    }

    /// The entries of documents that get the same name are joined.
    pub fn renamed(&self, rename: Rename<'_>) -> Self {
        let mut new_names: BTreeMap<&str, String> = BTreeMap::new();
        let mut renamed = Self::default();
        for (topic, uses) in &self.uses_by_topic {
            let new_name = new_names
                .entry(&topic.document)
                .or_insert_with(|| rename(&topic.document));
            let topic = Topic {
                document: new_name.clone(),
                ..topic.clone()
            };
            renamed.uses_mut(topic).extend(uses.clone());
        }
        renamed
    }

    /// The entries that either baseline has. Those that both have are written as `other` writes them.
    pub fn with(mut self, other: Self) -> Self {
        for (topic, uses) in other.uses_by_topic {
            self.uses_mut(topic).extend(uses);
        }
        self
    }

    /// The entries that `other` lacks.
    pub fn without(&self, other: &Self) -> Self {
        let mut rest = Self::default();
        for (topic, uses) in &self.uses_by_topic {
            let mut remaining = uses.clone();
            if let Some(other_uses) = other.uses_by_topic.get(topic) {
                remaining.retain(|key, _| !other_uses.contains_key(key));
            }
            if !remaining.is_empty() {
                rest.uses_by_topic.insert(topic.clone(), remaining);
            }
        }
        rest
    }

    /// The entries for which `keep(document, rule)` is true.
    pub fn only(mut self, keep: impl Fn(&str, &str) -> bool) -> Self {
        self.uses_by_topic
            .retain(|topic, _| keep(&topic.document, &topic.rule));
        self
    }

    fn contains(&self, topic: &Topic, used: &str) -> bool {
        let uses = self.uses_by_topic.get(topic);
        uses.is_some_and(|uses| uses.contains_key(&without_parameter_names(used)))
    }

    fn insert(&mut self, topic: Topic, used: &str) {
        self.uses_mut(topic)
            .insert(without_parameter_names(used), used.to_owned());
    }

    fn uses_mut(&mut self, topic: Topic) -> &mut Uses {
        self.uses_by_topic.entry(topic).or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::Document;

    /// Each entry is a document, a rule and a use.
    fn baseline(entries: &[[&str; 3]]) -> Baseline {
        let mut baseline = Baseline::default();
        for [document, rule, used] in entries {
            let topic = Topic {
                document: document.to_string(),
                rule: rule.to_string(),
                subject: String::new(),
            };
            baseline.insert(topic, used);
        }
        baseline
    }

    const GET: [&str; 3] = ["a.yaml", "error-no-body", "GET /pets 404"];
    const PUT: [&str; 3] = ["a.yaml", "error-no-body", "PUT /pets 404"];
    const OTHER_RULE: [&str; 3] = ["a.yaml", "header-missing", "GET /pets 404"];
    const OTHER_DOCUMENT: [&str; 3] = ["b.yaml", "error-no-body", "GET /pets 404"];

    #[test]
    fn a_union_has_each_entry_once() {
        let union = baseline(&[GET, OTHER_RULE]).with(baseline(&[GET, PUT]));
        assert_eq!(union, baseline(&[GET, PUT, OTHER_RULE]));
        assert_eq!(union.len(), 3);
    }

    #[test]
    fn a_difference_goes_by_single_uses() {
        let rest = baseline(&[GET, PUT, OTHER_RULE]).without(&baseline(&[GET, OTHER_DOCUMENT]));
        assert_eq!(rest, baseline(&[PUT, OTHER_RULE]));
    }

    #[test]
    fn a_document_goes_with_its_last_entry() {
        let rest = baseline(&[GET, OTHER_DOCUMENT]).without(&baseline(&[GET]));
        assert_eq!(rest.documents(), BTreeSet::from(["b.yaml"]));
    }

    #[test]
    fn entries_are_kept_by_document_and_rule() {
        let kept = baseline(&[GET, PUT, OTHER_RULE, OTHER_DOCUMENT])
            .only(|document, rule| document == "a.yaml" && rule == "error-no-body");
        assert_eq!(kept, baseline(&[GET, PUT]));
    }

    #[test]
    fn documents_that_get_the_same_name_are_joined() {
        let renamed = baseline(&[PUT, OTHER_DOCUMENT]).renamed(&|_| "a.yaml".to_owned());
        assert_eq!(renamed, baseline(&[GET, PUT]));
    }

    #[test]
    fn what_is_written_reads_back_the_same() {
        let written = baseline(&[GET, PUT, OTHER_RULE, OTHER_DOCUMENT]);
        let json = written.to_json().unwrap();
        assert!(!json.contains("subject"), "{json}");

        let read = Baseline::read(&Document::from_json(&json).unwrap()).unwrap();
        assert_eq!(read, written);
    }
}
