//! What the catalog says of each status, and of retrying.

use std::ops::RangeInclusive;

use super::field::Field;
use super::{CatalogPlace, Placed, grammar};
use crate::model::config::{ConfigReader, lenient_flag};
use crate::model::http::{HeaderName, Status, StatusKey};
use crate::text::syntax::Node;
use crate::text::words::quote;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backoff {
    Exponential,
    RetryAfter,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Retry {
    pub backoff: Option<Backoff>,
    pub jitter: bool,
    pub max_attempts: Option<u16>,
    pub max_delay: Option<f64>,
    pub after_reauthentication: bool,
}

impl Retry {
    /// What is not retryable inherits no backoff.
    pub fn given(self, is_retryable: bool) -> Self {
        if is_retryable {
            self
        } else {
            Self {
                after_reauthentication: self.after_reauthentication,
                ..Self::default()
            }
        }
    }

    pub(super) fn read(reader: &mut ConfigReader, owner: Node<'_>) -> Option<Placed<Self>> {
        let node = owner.get_non_null("retry")?;
        reader.section(node, &grammar::RETRY);
        let backoff = node
            .get_non_null("backoff")
            .and_then(|word| reader.word(word, "backoff", grammar::BACKOFFS));
        let retry = Self {
            backoff: backoff.map(|index| [Backoff::Exponential, Backoff::RetryAfter][index]),
            jitter: reader.flag_of(node, "jitter").unwrap_or(false),
            max_attempts: reader.number_of(node, "max_attempts", "a whole number above 0"),
            max_delay: reader.number_of(node, "max_delay", "a number of seconds"),
            after_reauthentication: reader
                .flag_of(node, "after_reauthentication")
                .unwrap_or(false),
        };
        Some(Placed::new(
            retry,
            node.get_non_null("backoff").unwrap_or(node),
        ))
    }
}

/// One entry under `statuses`. A key that it does not set is `None`.
#[derive(Clone, Debug)]
pub struct Policy {
    pub range: RangeInclusive<u16>,
    /// `Some` of `None` for `varies`.
    pub retryable: Option<Placed<Option<bool>>>,
    pub retry: Option<Placed<Retry>>,
    pub headers: Option<Vec<Placed<HeaderName>>>,
    pub fields: Option<Vec<Field>>,
    pub emitted: Option<Placed<bool>>,
    pub place: CatalogPlace,
}

impl Policy {
    pub fn covers(&self, status: Status) -> bool {
        self.range.contains(&status.code())
    }
}

/// The entries under `statuses`, narrowest first.
#[derive(Debug, Default)]
pub struct Policies(Vec<Policy>);

impl Policies {
    pub fn all(&self) -> &[Policy] {
        &self.0
    }

    /// The narrowest entry that sets a key and holds for every status under `key`.
    fn setting<'p, T>(
        &'p self,
        key: StatusKey,
        pick: impl Fn(&'p Policy) -> Option<&'p T>,
    ) -> Option<&'p T> {
        let wanted = codes(key);
        self.0
            .iter()
            .filter(|policy| {
                policy.range.contains(wanted.start()) && policy.range.contains(wanted.end())
            })
            .find_map(pick)
    }

    /// `None` where the policy is silent or says `varies`.
    pub fn retryable(&self, status: Status) -> Option<Placed<bool>> {
        let answer = self.setting(StatusKey::Exact(status), |policy| policy.retryable.as_ref())?;
        Some(Placed {
            value: answer.value?,
            place: answer.place,
        })
    }

    pub fn retry(&self, status: Status) -> Option<Retry> {
        self.setting(StatusKey::Exact(status), |policy| policy.retry.as_ref())
            .map(|retry| retry.value)
    }

    pub fn headers(&self, key: StatusKey) -> &[Placed<HeaderName>] {
        self.setting(key, |policy| policy.headers.as_ref())
            .map_or(&[], Vec::as_slice)
    }

    pub fn fields(&self, key: StatusKey) -> &[Field] {
        self.setting(key, |policy| policy.fields.as_ref())
            .map_or(&[], Vec::as_slice)
    }

    /// Where the catalog says that no status under `key` is ever sent.
    pub fn never_sent(&self, key: StatusKey) -> Option<CatalogPlace> {
        let silenced = |key| {
            self.setting(key, |policy| policy.emitted.as_ref())
                .filter(|emitted| !emitted.value)
                .map(|emitted| emitted.place)
        };
        silenced(key).filter(|_| {
            key.exact().is_some()
                || Status::errors()
                    .filter(|status| key.covers(*status))
                    .all(|status| silenced(StatusKey::Exact(status)).is_some())
        })
    }

    pub(super) fn read(reader: &mut ConfigReader, map: Option<Node<'_>>) -> Self {
        let mut policies: Vec<Policy> = reader
            .map(map)
            .into_iter()
            .filter_map(|(key, value)| read_policy(reader, key, value))
            .collect();
        policies.sort_by_key(|policy| {
            (
                policy.range.end() - policy.range.start(),
                *policy.range.start(),
            )
        });
        // A written range beats a whole class, even where it is the wider of the two.
        policies.sort_by_key(|policy| [400..=499, 500..=599, 400..=599].contains(&policy.range));
        Self(policies)
    }
}

fn codes(key: StatusKey) -> RangeInclusive<u16> {
    match key {
        StatusKey::Exact(status) => status.code()..=status.code(),
        StatusKey::Class(class) => u16::from(class) * 100..=u16::from(class) * 100 + 99,
        StatusKey::Default => 400..=599,
    }
}

fn parse_range(text: &str) -> Option<RangeInclusive<u16>> {
    let range = match text.split_once('-') {
        Some((first, last)) => {
            Status::parse(first.trim())?.code()..=Status::parse(last.trim())?.code()
        }
        None => codes(StatusKey::parse(text).filter(|key| *key != StatusKey::Default)?),
    };
    (*range.start() >= 400 && !range.is_empty()).then_some(range)
}

fn read_policy(reader: &mut ConfigReader, key: Node<'_>, node: Node<'_>) -> Option<Policy> {
    let range = parse_range(key.text());
    if range.is_none() {
        reader.reject(
            key,
            format!(
                "{} is not an error status or a range of them",
                quote(key.text())
            ),
            "Write a status from 400 to 599, a range such as 400-422, or 4XX or 5XX.",
        );
    }
    reader.section(node, &grammar::POLICY);
    let retryable = node
        .get_non_null("retryable")
        .and_then(|answer| match lenient_flag(answer) {
            Some(flag) => Some(Placed::new(Some(flag), answer)),
            None => reader
                .word(answer, "retry answer", &["true", "false", "varies"])
                .map(|_| Placed::new(None, answer)),
        });
    Some(Policy {
        retryable,
        retry: Retry::read(reader, node),
        headers: node
            .get("headers")
            .map(|_| read_headers(reader, node, "headers")),
        fields: node
            .get("fields")
            .map(|fields| Field::read_all(reader, Some(fields))),
        emitted: Placed::flag(reader, node, "emitted"),
        place: key.into(),
        range: range?,
    })
}

pub(super) fn read_headers(
    reader: &mut ConfigReader,
    owner: Node<'_>,
    key: &str,
) -> Vec<Placed<HeaderName>> {
    reader
        .texts_of(owner, key)
        .into_iter()
        .map(|(name, node)| Placed::new(HeaderName::new(name), node))
        .collect()
}
