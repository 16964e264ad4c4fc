//! How many threads a call uses, and how it shares its tasks among them.

use super::cpus::Unpinned;
use super::lock::{Global, lock};
use super::memory::{self, Scratch};
use super::pool::Pool;
use super::{environment, generation};
use crate::error::{Result, ensure};
use crate::limits::MAX_THREADS;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::{mem, thread};

/// The least work, in rough nanoseconds, that repays waking a thread.
const MIN_SHARE: usize = 100_000;

/// 0 until it is first read or set.
static THREADS: AtomicUsize = AtomicUsize::new(0);
/// Whether the host or the environment gave the count.
static IS_CHOSEN: AtomicBool = AtomicBool::new(false);
static POOL: Global<Option<Started>> = Global::new(None);

struct Started {
    generation: u32,
    helpers: usize,
    /// None while a caller starts it.
    pool: Option<Arc<Pool>>,
}

fn every_core_if_zero(count: usize) -> usize {
    if count > 0 {
        return count;
    }
    let _whole_process = Unpinned::new();
    thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_THREADS))
}

/// Sets how many threads a call may use, the caller's included; 0 means every core. No result
/// depends on it.
pub fn set_num_threads(count: usize) -> Result<()> {
    ensure!(count <= MAX_THREADS, Limit, "{count} threads exceed the limit of {MAX_THREADS}");
    THREADS.store(every_core_if_zero(count), Ordering::Relaxed);
    IS_CHOSEN.store(count > 0, Ordering::Relaxed);
    Ok(())
}

/// Unless a count was given, takes only this process's part of the cores, where so many processes run.
pub fn share_machine(processes: usize) {
    if num_threads() > 1 && processes > 1 && !IS_CHOSEN.load(Ordering::Relaxed) {
        THREADS.fetch_min((every_core_if_zero(0) / processes).max(1), Ordering::Relaxed);
    }
}

/// How many threads a call may use: as set, else `BPAS_NUM_THREADS`, else `CILK_NWORKERS`, else
/// every core.
pub fn num_threads() -> usize {
    if THREADS.load(Ordering::Relaxed) == 0 {
        let expected = format!("a number from 0 to {MAX_THREADS}");
        let parse = |text: &str| text.parse().ok().filter(|&count| count <= MAX_THREADS);
        let names = ["BPAS_NUM_THREADS", "CILK_NWORKERS"];
        let count = names.iter().find_map(|name| environment::setting(name, &expected, parse));
        IS_CHOSEN.fetch_or(count.unwrap_or(0) > 0, Ordering::Relaxed);
        let count = every_core_if_zero(count.unwrap_or(0));
        // Failure means that another thread has set the count since, and that one stands.
        let _ = THREADS.compare_exchange(0, count, Ordering::Relaxed, Ordering::Relaxed);
    }
    THREADS.load(Ordering::Relaxed)
}

/// The threads beside the caller's. None if they cannot be started, or another caller is starting them.
fn pool() -> Option<Arc<Pool>> {
    let helpers = num_threads().max(2) - 1;
    let generation = generation::current();
    let known = POOL.with(|slot| {
        // The threads of an inherited pool are gone, and dropping it would wait on their lock.
        mem::forget(slot.take_if(|started| started.generation != generation));
        match slot {
            Some(started) if started.helpers == helpers || started.pool.is_none() => {
                Some(started.pool.clone())
            }
            _ => {
                *slot = Some(Started { generation, helpers, pool: None });
                None
            }
        }
    });
    known.unwrap_or_else(|| {
        // This takes the C library's locks, so it holds none of ours.
        let pool = Pool::start(helpers).map(Arc::new);
        POOL.with(|slot| *slot = pool.is_some().then(|| Started { generation, helpers, pool: pool.clone() }));
        pool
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
        let helpers = self.others.len();
        let spaces = Mutex::new(self.others.iter_mut());
        let next_space = || lock(&spaces).next().expect("each helper has a work space");
        pool.share(helpers, &|| work(next_space()), || work(self.own));
    }
}
