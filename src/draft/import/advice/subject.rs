//! What a piece of advice is about: statuses, slugs, or slugs with a wildcard.

use std::ops::RangeInclusive;

use indexmap::IndexMap;

use crate::draft::import::claim::Claim;
use crate::draft::import::entry::Entry;
use crate::draft::import::words::pattern::Pattern;
use crate::draft::import::words::statuses::{
    leading_statuses, ranges_in, starts_with_known_status,
};
use crate::model::http::Status;

/// What may stand before or between the subjects.
static FILLER: Pattern = Pattern::new(concat!(
    r"(?i)^(?:[^\w`*(]+|(?:all|any|other|most|http|status|and|or|on|for|a)\b",
    r"|\((?:except|other than|but)[^)]*\))*",
));
static NAME: Pattern =
    Pattern::new(r"^`?(?<name>[0-9A-Za-z_*](?:[0-9A-Za-z_.:/*-]*[0-9A-Za-z_*])?)`?");
/// The name of a status, as in `429 Too Many Requests`.
static REASON: Pattern =
    Pattern::new(r"^(?: \(?[A-Z][a-z]+(?: [A-Z][a-z]+)*[`)]*(?:[,:]| [—–→-]|$))");

#[derive(Default)]
pub struct Subject<'t> {
    /// Beside slugs, they only narrow a wildcard.
    pub statuses: Vec<RangeInclusive<u16>>,
    /// Each is a slug of the page, or starts or ends with `*`.
    pub slugs: Vec<&'t str>,
}

impl Subject<'_> {
    pub fn is_only_slugs(&self) -> bool {
        !self.slugs.is_empty()
            && self.statuses.is_empty()
            && !self.slugs.iter().any(|slug| slug.contains('*'))
    }
}

/// The slugs of the page.
pub struct Slugs<'e>(IndexMap<&'e str, ListedSlug<'e>>);

struct ListedSlug<'e> {
    first: &'e Claim<String>,
    statuses: Vec<Status>,
}

impl<'e> Slugs<'e> {
    pub fn of(entries: &'e [Entry]) -> Self {
        let mut slugs = IndexMap::new();
        for entry in entries {
            let listed = slugs.entry(entry.slug()).or_insert(ListedSlug {
                first: &entry.slug,
                statuses: Vec::new(),
            });
            for claim in &entry.details.statuses {
                listed.statuses.extend(claim.statuses());
            }
        }
        Self(slugs)
    }

    /// Also returns the rest of the text.
    pub fn subject_at_start_of<'t>(&self, text: &'t str) -> (Subject<'t>, &'t str) {
        let mut subject = Subject::default();
        let mut rest = text;
        loop {
            let next = FILLER.strip(rest).unwrap_or(rest);
            let name = NAME.first_match(next);
            if let Some(groups) = &name
                && self.is_subject(groups.get("name"))
            {
                subject.slugs.push(groups.get("name"));
                rest = &next[groups.span().end..];
            } else if let Some(written) =
                leading_statuses(next).filter(|written| starts_with_known_status(written))
            {
                let ranges = ranges_in(written).into_iter();
                subject
                    .statuses
                    .extend(ranges.filter(|codes| *codes.start() >= 400));
                rest = &next[written.len()..];
                rest = REASON.strip(rest).unwrap_or(rest);
            } else {
                // "429 with `quota_used`" is about something narrower than the status.
                if subject.slugs.is_empty() && is_narrowed(next) {
                    subject.statuses.clear();
                }
                return (subject, rest);
            }
        }
    }

    fn is_subject(&self, name: &str) -> bool {
        let is_wildcard = name.matches('*').count() == 1
            && name.len() > 2
            && (name.starts_with('*') || name.ends_with('*'));
        is_wildcard || self.0.contains_key(name)
    }

    /// Where each slug that the subject stands for is first listed.
    pub fn matching(&self, subject: &Subject<'_>) -> Vec<&'e Claim<String>> {
        let mut found = Vec::new();
        for name in &subject.slugs {
            let Some((start, end)) = name.split_once('*') else {
                found.extend(self.0.get(name).map(|listed| listed.first));
                continue;
            };
            for (slug, listed) in &self.0 {
                let is_under = |codes: &RangeInclusive<u16>| {
                    listed
                        .statuses
                        .iter()
                        .any(|status| codes.contains(&status.code()))
                };
                let has_status =
                    subject.statuses.is_empty() || subject.statuses.iter().any(is_under);
                if slug.starts_with(start) && slug.ends_with(end) && has_status {
                    found.push(listed.first);
                }
            }
        }
        found
    }
}

fn is_narrowed(rest: &str) -> bool {
    let first_word = rest.split(' ').next().unwrap_or("");
    rest.starts_with("with ")
        || rest.starts_with("from ")
        || rest.starts_with("when ")
        || first_word.contains('_')
}
