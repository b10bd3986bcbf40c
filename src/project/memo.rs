//! Keeps what was worked out for a path, so that threads share it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// The lock is not held meanwhile: a thread that waits for a large file's parts takes up another spec, and may come
/// back here. So two may do the same work, and then the first result stands.
pub fn remembered<T: Clone>(
    known: &Mutex<BTreeMap<PathBuf, T>>,
    path: &Path,
    work: impl FnOnce() -> T,
) -> T {
    let lock = || known.lock().unwrap_or_else(PoisonError::into_inner);
    let earlier = lock().get(path).cloned();
    if let Some(result) = earlier {
        return result;
    }
    let result = work();
    lock().entry(path.to_owned()).or_insert(result).clone()
}
