//! Worker threads. They start only once there is work to share, because a small spec is checked
//! in less time than they take to start.

use std::sync::LazyLock;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

/// Schemas nest up to 512 levels, and the walks over them recurse.
const STACK_SIZE: usize = 8 << 20;

/// Items differ widely in cost. Many small batches keep every thread busy to the end.
const BATCHES: usize = 64;

/// Reading this starts the threads. If the system refuses, the calling thread does all the work.
static HAS_POOL: LazyLock<bool> = LazyLock::new(start_pool);

/// Maps the items in parallel, and keeps their order.
pub fn map<'i, T: Sync, R: Send>(
    items: &'i [T],
    work: impl Fn(&'i T) -> R + Sync + Send,
) -> Vec<R> {
    if items.len() <= 1 || !*HAS_POOL {
        return items.iter().map(work).collect();
    }
    let batch_size = items.len() / BATCHES + 1;
    let batches = items.par_iter().with_max_len(batch_size);
    batches.map(work).collect()
}

/// Runs `main` on this thread and `aside` on another. It returns when both are done.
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

fn start_pool() -> bool {
    let pool = ThreadPoolBuilder::new().stack_size(STACK_SIZE);
    pool.build_global().is_ok()
}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;

    #[test]
    fn items_are_mapped_on_worker_threads_and_keep_their_order() {
        let items: Vec<usize> = (0..1000).collect();
        assert_eq!(map(&items, |&item| item), items);

        let threads = map(&items, |_| thread::current().id());
        assert!(!threads.contains(&thread::current().id()));
    }

    #[test]
    fn work_aside_is_done_on_another_thread() {
        let this_thread = thread::current().id();
        let mut aside = this_thread;
        let main = alongside(|| thread::current().id(), || aside = thread::current().id());
        assert_eq!(main, this_thread);
        assert_ne!(aside, this_thread);
    }
}
