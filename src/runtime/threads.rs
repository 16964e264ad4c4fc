//! The private thread pool. No other module names it.

use super::environment;
use super::libc_calls::{self, BlockedSignals};
use super::lock::{Global, lock};
use super::memory::{self, Scratch};
use crate::error::{Result, ensure};
use crate::limits::MAX_THREADS;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Barrier, Mutex};
use std::{mem, process, thread};

/// The least work, in rough nanoseconds, that repays waking a thread.
const MIN_SHARE: usize = 100_000;
const STACK_BYTES: usize = 2 << 20;

/// 0 until it is first read or set.
static THREADS: AtomicUsize = AtomicUsize::new(0);
static POOL: Global<Option<Pool>> = Global::new(None);

struct Pool {
    process: u32,
    threads: Arc<ThreadPool>,
}

fn every_core_if_zero(count: usize) -> usize {
    match count {
        0 => thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_THREADS)),
        _ => count,
    }
}

/// Sets how many threads a call may use, the caller's included; 0 means every core. No result
/// depends on it.
pub fn set_num_threads(count: usize) -> Result<()> {
    ensure!(count <= MAX_THREADS, Limit, "{count} threads exceed the limit of {MAX_THREADS}");
    THREADS.store(every_core_if_zero(count), Ordering::Relaxed);
    Ok(())
}

/// How many threads a call may use: as set, else `BPAS_NUM_THREADS`, else `CILK_NWORKERS`, else
/// every core.
pub fn num_threads() -> usize {
    if THREADS.load(Ordering::Relaxed) == 0 {
        let expected = format!("a number from 0 to {MAX_THREADS}");
        let parse = |text: &str| text.parse().ok().filter(|&count| count <= MAX_THREADS);
        let names = ["BPAS_NUM_THREADS", "CILK_NWORKERS"];
        let count = names.iter().find_map(|name| environment::setting(name, &expected, parse));
        let count = every_core_if_zero(count.unwrap_or(0));
        // Failure means that another thread has set the count since, and that one stands.
        let _ = THREADS.compare_exchange(0, count, Ordering::Relaxed, Ordering::Relaxed);
    }
    THREADS.load(Ordering::Relaxed)
}

fn start(helpers: usize) -> Option<ThreadPool> {
    // A new thread aborts the process if its first allocations fail, so the stacks must leave room.
    if !libc_calls::can_map(helpers * (STACK_BYTES + memory::HEADROOM) + STACK_BYTES) {
        return None;
    }
    let _inherited_by_the_threads = BlockedSignals::new();
    let builder = ThreadPoolBuilder::new().num_threads(helpers).stack_size(STACK_BYTES);
    let threads = builder.thread_name(|i| format!("bpas-{i}")).build().ok()?;
    // The threads set up rayon's own globals; let that end before a fork can pass the gate. Rayon's own
    // ways to wait would run other jobs of a caller in the host's pool, which might come to the gate too.
    let ready = Arc::new(Barrier::new(helpers + 1));
    let shared = Arc::clone(&ready);
    threads.spawn_broadcast(move |_| _ = shared.wait());
    ready.wait();
    Some(threads)
}

/// The threads beside the caller's, or none if they cannot be started.
fn pool() -> Option<Arc<ThreadPool>> {
    let (helpers, process) = (num_threads().max(2) - 1, process::id());
    POOL.with(|slot| {
        // The threads of an inherited pool are gone, and dropping it would wait on their locks.
        mem::forget(slot.take_if(|pool| pool.process != process));
        if slot.as_ref().is_none_or(|pool| pool.threads.current_num_threads() != helpers) {
            *slot = Some(Pool { process, threads: Arc::new(start(helpers)?) });
        }
        slot.as_ref().map(|pool| Arc::clone(&pool.threads))
    })
}

/// A work space for each thread that will share a job. Once it exists the job cannot fail, so no
/// output is left half written.
pub struct WorkSpaces {
    own: Scratch,
    others: Vec<Scratch>,
}

impl WorkSpaces {
    /// For `tasks` tasks of about `nanoseconds` in all, each needing `words` of work space.
    pub fn new(tasks: usize, nanoseconds: usize, words: usize) -> Result<Self> {
        let size = num_threads().min(tasks).min(nanoseconds / MIN_SHARE).max(1);
        let own = Scratch::of_words(words)?;
        let mut others = memory::reserved(size - 1)?;
        others.extend((1..size).map_while(|_| Scratch::of_words(words).ok()));
        Ok(Self { own, others })
    }

    pub fn workers(&mut self) -> Workers<'_> {
        Workers { own: &mut self.own, others: &mut self.others }
    }
}

/// A borrowed [`WorkSpaces`], or one thread inside a task of other workers.
pub struct Workers<'a> {
    own: &'a mut [u64],
    others: &'a mut [Scratch],
}

impl<'a> Workers<'a> {
    pub fn alone(space: &'a mut [u64]) -> Self {
        Self { own: space, others: &mut [] }
    }

    /// The calling thread's work space.
    pub fn own_space(&mut self) -> &mut [u64] {
        self.own
    }

    /// Does every task, in any order.
    pub fn for_each<T>(
        &mut self,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(&mut [u64], T) + Sync,
    ) {
        if self.others.is_empty() {
            return tasks.for_each(|task| work(self.own, task));
        }
        let tasks = Mutex::new(tasks);
        let next = || lock(&tasks).next();
        self.run_on_all(&|space| std::iter::from_fn(next).for_each(|task| work(space, task)));
    }

    fn run_on_all(&mut self, work: &(dyn Fn(&mut [u64]) + Sync)) {
        let Some(pool) = pool() else { return work(self.own) };
        pool.in_place_scope(|scope| {
            for space in &mut *self.others {
                scope.spawn(|_| work(space));
            }
            work(self.own);
        });
    }
}
