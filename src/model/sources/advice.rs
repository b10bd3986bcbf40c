//! What a page says of whole statuses, and for which of them each statement holds.

use std::ops::RangeInclusive;

use indexmap::IndexMap;

use super::file::{ListedFile, TextPlace};
use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::model::http::{Status, StatusKey};
use crate::model::listing::{Advice, StatusAdvice};

/// One line may give the same advice for several ranges, as in "429 and 5xx: retry".
pub struct AdviceLine<'a> {
    pub place: TextPlace<'a>,
    pub ranges: Vec<HeldAdvice>,
}

pub struct HeldAdvice {
    pub codes: RangeInclusive<u16>,
    /// Those of `codes` for which the page has no narrower advice.
    pub statuses: Vec<Status>,
}

/// The lines of a file that give this advice.
pub fn advice_lines(file: &ListedFile, advice: Advice) -> Vec<AdviceLine<'_>> {
    let all = &file.listing.status_advice;
    if all.is_empty() {
        return Vec::new();
    }
    let narrowest = narrowest_widths(all);
    let mut lines: IndexMap<u32, AdviceLine<'_>> = IndexMap::new();
    for stated in all.iter().filter(|stated| stated.advice.value == advice) {
        let mut statuses = Vec::new();
        for (status, width) in &narrowest {
            if stated.codes.contains(&status.code()) && stated.codes.len() == *width {
                statuses.push(*status);
            }
        }
        let place = file.place(&stated.advice.span);
        let line = lines.entry(place.line()).or_insert(AdviceLine {
            place,
            ranges: Vec::new(),
        });
        if line.ranges.iter().all(|range| range.codes != stated.codes) {
            let codes = stated.codes.clone();
            line.ranges.push(HeldAdvice { codes, statuses });
        }
    }
    lines.into_values().collect()
}

/// For each status, how many codes the narrowest advice for it covers.
fn narrowest_widths(all: &[StatusAdvice]) -> IndexMap<Status, usize> {
    let mut widths = IndexMap::new();
    for status in Status::errors() {
        let covering = all
            .iter()
            .filter(|stated| stated.codes.contains(&status.code()));
        if let Some(width) = covering.map(|stated| stated.codes.len()).min() {
            widths.insert(status, width);
        }
    }
    widths
}

impl HeldAdvice {
    /// As a catalog would write it: `429`, `5XX` or `502-504`.
    pub fn name(&self) -> String {
        let first = *self.codes.start();
        let last = *self.codes.end();
        if first == last {
            first.to_string()
        } else if first.is_multiple_of(100) && self.codes.len() == 100 {
            format!("{}XX", first / 100)
        } else {
            format!("{first}-{last}")
        }
    }

    /// The catalog's errors that it is about, once for each of their statuses.
    pub fn errors<'c>(&self, catalog: &'c Catalog) -> Vec<(StatusKey, &'c ErrorDefinition)> {
        let mut errors = Vec::new();
        for &status in &self.statuses {
            let key = StatusKey::Exact(status);
            for error in catalog.errors_under(key) {
                errors.push((key, error));
            }
        }
        errors
    }
}
