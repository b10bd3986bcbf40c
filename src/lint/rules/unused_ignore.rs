//! Only the code that applies suppressions knows which were idle, so this one only has a page.

pub const CHECKS: &[super::Check] = &[];
