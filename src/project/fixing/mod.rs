//! Carries out `--fix`, without making anything worse.
//!
//! A rule that offers a fix sees only one finding in one spec, but the text that it edits may be
//! shared. So a fix is kept only if it passes three tests:
//!
//! 1. Its files may be edited (`originals`).
//! 2. No spec uses the edited part for a request or a success (`neighbours`).
//! 3. Checking again with the fix applied finds nothing new (`trial`).
//!
//! The third test costs a whole run of `check`, so `search` tries many fixes at a time. `passes`
//! takes these steps, in memory, until there is nothing more to fix. Only `write` changes the disk.

mod neighbours;
mod originals;
mod passes;
mod search;
mod trial;
mod write;

pub use neighbours::is_safe_fix;
pub use passes::{FixResult, fix_in_memory};
pub use write::write_fixes;
