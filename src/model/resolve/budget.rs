//! The limit on uses.
//!
//! References and aliases multiply: 3,000 paths that share 7 operations that share 200 responses
//! are four million uses in 40 KB. So whatever is kept or walked once for each use is counted, and
//! a spec that needs too many is refused.

use std::cell::Cell;
use std::sync::Arc;

use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::Document;
use crate::text::words::number;

/// What even the smallest spec gets.
const BASE_USES: usize = 2_000_000;

/// Each file adds a use for this many bytes, so that sharing is limited and size is not.
const BYTES_PER_USE: usize = 8;

/// Some things cost less than a use, so the count is kept in smaller units.
const UNITS_PER_USE: usize = 64;

/// What is counted.
#[derive(Clone, Copy)]
pub enum Cost {
    Operation,
    /// A response, a header, a media type, an example or a schema.
    Part,
    /// One operation's share in a finding.
    UseInFinding,
    /// An `enum`'s value, or another item that is copied into a list.
    Value,
    /// An item that is only looked at, or a byte of a name.
    Visit,
}

impl Cost {
    /// These follow how much memory each thing takes.
    fn units(self) -> usize {
        match self {
            Self::Operation => 4 * UNITS_PER_USE,
            Self::UseInFinding => 3 * UNITS_PER_USE,
            Self::Part => UNITS_PER_USE,
            Self::Value => UNITS_PER_USE / 4,
            Self::Visit => 1,
        }
    }
}

/// How much work one spec may still cause.
pub struct Budget {
    /// `None` once something did not fit. Then it stays so, since work has been left out.
    units_left: Cell<Option<usize>>,
}

impl Budget {
    pub(super) fn new(spec: &Document) -> Self {
        let budget = Self {
            units_left: Cell::new(Some(BASE_USES * UNITS_PER_USE)),
        };
        budget.allow_for(spec);
        budget
    }

    /// Adds the uses that a file brings by its size.
    pub(super) fn allow_for(&self, document: &Document) {
        let Some(left) = self.units_left.get() else {
            return;
        };
        let uses = document.source.text.len() / BYTES_PER_USE;
        let units = uses.saturating_mul(UNITS_PER_USE);
        self.units_left.set(Some(left.saturating_add(units)));
    }

    /// Whether there was room. If not, the caller leaves the work out, and the spec is refused in
    /// the end.
    pub fn spend(&self, count: usize, cost: Cost) -> bool {
        let Some(left) = self.units_left.get() else {
            return false;
        };
        let units = count.saturating_mul(cost.units());
        self.units_left.set(left.checked_sub(units));
        !self.is_spent()
    }

    pub fn is_spent(&self) -> bool {
        self.units_left.get().is_none()
    }

    pub(super) fn check(&self, spec: &Document) -> Result<(), TooManyUses> {
        if !self.is_spent() {
            return Ok(());
        }
        Err(TooManyUses {
            spec_name: Arc::clone(&spec.source.name),
            location: Box::new(Location::of(spec.root())),
        })
    }
}

#[derive(Debug, thiserror::Error)]
#[error(
    "cannot check all of {spec_name}: its shared parts and their findings have more than the limit of {} uses",
    number(BASE_USES)
)]
pub struct TooManyUses {
    spec_name: Arc<str>,
    location: Box<Location>,
}

impl From<TooManyUses> for InvalidDocument {
    fn from(error: TooManyUses) -> Self {
        let message = error.to_string();
        let help = "Split the spec. If a few findings have most of the uses, mend those, or leave their rules out.";
        Self::new(*error.location, message, help)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn document_of(bytes: usize) -> Document {
        let padding = " ".repeat(bytes - 2);
        Document::from_json(&format!("{{{padding}}}")).unwrap()
    }

    #[test]
    fn a_spec_gets_two_million_uses_and_one_for_every_eight_bytes_of_its_files() {
        let budget = Budget::new(&document_of(80));
        budget.allow_for(&document_of(16));
        assert!(budget.spend(2_000_012, Cost::Part));
        assert!(!budget.is_spent());
        assert!(!budget.spend(1, Cost::Visit));
    }

    #[test]
    fn a_budget_that_is_spent_stays_so() {
        let budget = Budget::new(&document_of(2));
        assert!(!budget.spend(usize::MAX, Cost::Operation));
        budget.allow_for(&document_of(800));
        assert!(!budget.spend(0, Cost::Visit));
        assert!(budget.is_spent());
    }
}
