//! The data of one run of `check`: what was asked for, and what came of it.

mod baseline_file;
mod request;
mod result;
mod selections;

pub use baseline_file::{BaselineFile, BaselineUpdate, MissingBaseline, load_baseline};
pub use request::CheckRequest;
pub use result::{Base, BlockedSpec, CheckRun, SpecSummary};
pub use selections::{Selections, levels_of_apis_naming};
