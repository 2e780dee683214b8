//! Work on every core.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// As much as a main thread has, since the readers recurse up to the nesting limit.
const STACK_BYTES: usize = 8 << 20;

/// What `work` makes of each of `jobs`, in their order.
pub(crate) fn map<J: Sync, R: Send + Sync>(jobs: &[J], work: impl Fn(&J) -> R + Sync) -> Vec<R> {
    let results: Vec<_> = jobs.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let take_jobs = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(job) = jobs.get(index) else { break };
            results[index].get_or_init(|| work(job));
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| {
        for _ in 1..cores.min(jobs.len()) {
            // If no thread can be had, this one does all the work.
            let _ = (thread::Builder::new().stack_size(STACK_BYTES)).spawn_scoped(scope, take_jobs);
        }
        take_jobs();
    });
    results
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}
