//! What rules are made with: a `Rule` declares checks, which add `Violation`s to a `Report`.

mod in_source;
mod page;
mod report;
mod rule;
mod violation;

pub use in_source::Statement;
pub use page::RuleGroup;
pub use report::Report;
pub use rule::{Check, Input, Rule};
pub use violation::{AroundStatus, Use, Violation};
