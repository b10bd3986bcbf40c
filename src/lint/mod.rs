//! From the model to findings: the rules, what a team has accepted, and the pipeline that runs them.

pub mod baseline;
pub mod check;
pub mod finding;
pub mod fix;
pub mod rules;
pub mod settings;
pub mod suppress;
