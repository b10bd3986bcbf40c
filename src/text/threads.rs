//! Worker threads, started only once there is work to share: a small spec is done before they would be.

use std::sync::LazyLock;

use rayon::prelude::*;

/// Schemas nest up to 512 levels, and the walks over them recurse.
const STACK_SIZE: usize = 8 << 20;

static HAS_POOL: LazyLock<bool> = LazyLock::new(|| {
    rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_SIZE)
        .build_global()
        .is_ok()
});

/// Maps the items in parallel, and keeps their order. Where no thread can be started, the work is still done.
pub fn map<'i, T: Sync, R: Send>(
    items: &'i [T],
    work: impl Fn(&'i T) -> R + Sync + Send,
) -> Vec<R> {
    match items.len() > 1 && *HAS_POOL {
        true => items
            .par_iter()
            .with_max_len(items.len() / 64 + 1)
            .map(work)
            .collect(),
        false => items.iter().map(work).collect(),
    }
}

/// Does `main` on this thread, and `aside` meanwhile.
pub fn alongside<R>(main: impl FnOnce() -> R, aside: impl FnOnce() + Send) -> R {
    if !*HAS_POOL {
        aside();
        return main();
    }
    rayon::in_place_scope(|scope| {
        scope.spawn(|_| aside());
        main()
    })
}
