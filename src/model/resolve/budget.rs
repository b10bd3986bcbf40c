//! The limit on uses.
//!
//! References and aliases multiply: 3,000 paths that share 7 operations that share 200 responses are four million uses
//! in 40 KB. So whatever is kept or walked once for each use is counted, and a spec that needs too many is refused.

use std::cell::Cell;

use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::Document;
use crate::text::words::number;

const USES_OF_ANY_SPEC: usize = 2_000_000;
/// A large spec gets more, so that what is limited is sharing and not size.
const BYTES_FOR_A_USE: usize = 8;
/// Costs are kept in fractions of a use.
const USE: usize = 64;

/// What is counted. The weights follow what each takes of memory.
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
    fn weight(self) -> usize {
        match self {
            Self::Operation => 4 * USE,
            Self::UseInFinding => 3 * USE,
            Self::Part => USE,
            Self::Value => USE / 4,
            Self::Visit => 1,
        }
    }
}

/// `None` once it is spent.
pub struct Budget(Cell<Option<usize>>);

impl Budget {
    pub(super) fn new(root: &Document) -> Self {
        let budget = Self(Cell::new(Some(USES_OF_ANY_SPEC * USE)));
        budget.allow_for(root);
        budget
    }

    pub(super) fn allow_for(&self, document: &Document) {
        let further = (document.source.text.len() / BYTES_FOR_A_USE).saturating_mul(USE);
        self.0
            .set(self.0.get().map(|left| left.saturating_add(further)));
    }

    /// Whether there was room. If not, the caller leaves the work out, and the spec is refused in the end.
    pub fn spend(&self, count: usize, cost: Cost) -> bool {
        self.0.set(
            self.0
                .get()
                .and_then(|left| left.checked_sub(count.saturating_mul(cost.weight()))),
        );
        !self.is_spent()
    }

    pub fn is_spent(&self) -> bool {
        self.0.get().is_none()
    }

    pub(super) fn refusal(spec: &Document) -> InvalidDocument {
        let message = format!(
            "cannot check all of {}: its shared parts and their findings have more than the limit of {} uses",
            spec.source.name,
            number(USES_OF_ANY_SPEC)
        );
        let help = "Split the spec. If a few findings have most of the uses, mend those, or leave their rules out.";
        InvalidDocument::new(Location::of(spec.root()), message, help)
    }
}
