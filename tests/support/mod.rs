//! What the test programs share. A test writes a [`Project`], runs the real binary in it, and checks how that [`Ran`].

// Each test program uses its own share of this.
#![allow(dead_code, unused_imports)]

mod catalogs;
pub mod editor;
mod exports;
mod project;
mod report;
mod repository;
mod rules;
mod runner;
mod schemas;
mod specs;
mod text;

pub use catalogs::*;
pub use exports::*;
pub use project::*;
pub use report::*;
pub use repository::*;
pub use rules::*;
pub use runner::*;
pub use schemas::*;
pub use specs::*;
pub use text::*;
