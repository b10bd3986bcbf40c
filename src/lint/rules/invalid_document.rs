//! Files are refused before any rule runs, so this one only has a page.

pub const CHECKS: &[super::Check] = &[];
