//! From the model to findings: the rules, what a team has accepted, and the pipeline that runs them.

pub mod baseline;
pub mod check;
pub mod coverage;
pub mod finding;
pub mod fix;
pub mod outcome;
pub mod rules;
pub mod selection;
pub mod settings;
pub mod severity;
pub mod suppress;
