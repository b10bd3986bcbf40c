//! Asks git about a work tree and its history, without changing either and without the network.
//!
//! - [`Repository`] finds the work tree around a path, and says what git tracks and ignores there.
//! - [`Revision`] reads the files of one commit.
//! - `Git`, in `command`, starts the processes for both.
//!
//! Only plumbing commands are run, since a user's settings change what the others print.

mod changes;
mod clone;
mod command;
mod error;
mod lfs;
mod output;
mod repository;
mod revision;
mod session;
mod tree;

pub use changes::{Change, ChangeKind};
pub use clone::{is_partial_clone, is_shallow_clone};
pub use error::GitError;
pub use lfs::LFS_POINTER;
pub use repository::Repository;
pub use revision::Revision;
pub use tree::{Entry, ObjectId};
