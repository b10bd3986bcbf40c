//! A language server over the same pipeline as `check`, with unsaved buffers in the place of files.
//!
//! `server` takes the editor's messages and keeps the `workspace` up to date. `publish` sends the
//! workspace's findings, and `navigation`, `completion` and `actions` answer requests from it.

mod actions;
mod buffers;
mod capabilities;
mod completion;
mod cursor;
mod describe;
mod diagnostics;
mod locator;
mod log;
mod navigation;
mod protocol;
mod publish;
mod server;
mod text;
mod workspace;

pub use server::{Ending, serve};
