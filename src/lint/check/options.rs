//! What a run asks of every check.

use crate::lint::selection::Selection;
use crate::lint::settings::Settings;

#[derive(Clone, Copy)]
pub struct Options<'o> {
    pub selection: &'o Selection,
    pub settings: &'o Settings,
    /// Fixes will be applied, so it is worth opening every file to be sure that they are safe.
    pub wants_fixes: bool,
    /// An editor wants to know where slugs are written.
    pub wants_mentions: bool,
}
