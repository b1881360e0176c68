//! A parallel `map`, for the partitions of a large program and the tests of `tinyc grade`.

use std::num::NonZero;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use super::os::{memory, native_stack};

/// Enough for a worker, since splitting leaves no function that nests deeply.
const STACK_BYTES: usize = 64 << 20;
/// A thread reserves its stack and a heap of its own, and LLVM needs room to work in both.
const BYTES_PER_THREAD: usize = 512 << 20;

/// As many threads as the user, the cores, the jobs and the memory all allow.
pub fn threads_for(jobs: usize, allowed: Option<NonZero<usize>>) -> usize {
    let wanted = allowed.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
    wanted.min(jobs).min(memory::limit() / BYTES_PER_THREAD).max(1)
}

/// The results are in the order of `items`. This thread is one of the workers, so the work gets
/// done even if the system refuses to start any more.
pub fn map<T: Sync, U: Send + Sync>(
    items: &[T],
    threads: usize,
    work: impl Fn(&T) -> U + Sync,
) -> Vec<U> {
    let results: Vec<_> = items.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let worker = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        for index in indices.take_while(|&index| index < items.len()) {
            results[index].get_or_init(|| work(&items[index]));
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            let thread = thread::Builder::new().stack_size(native_stack::affordable(STACK_BYTES));
            let _ = thread.spawn_scoped(scope, worker);
        }
        worker();
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}
