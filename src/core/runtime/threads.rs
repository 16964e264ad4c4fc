//! How many threads a call uses, and how it shares its tasks among them.

use super::lock::{Global, lock};
use super::memory::{self, Scratch};
use super::pool::Pool;
use super::{cpus, environment, generation, libc_calls};
use crate::error::{Result, ensure};
use crate::limits::MAX_THREADS;
use std::cell::Cell;
use std::mem;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

/// The least work, in rough nanoseconds, that repays waking a thread.
const MIN_SHARE: usize = 100_000;
/// The least work that repays handing it to a thread that polls, with moving its data between caches.
const MIN_POLLED_SHARE: usize = 4_000;

/// The threads of a call, or 0 until the count is first read or set.
static THREADS: AtomicUsize = AtomicUsize::new(0);
/// Whether the host or the environment gave the count.
static IS_CHOSEN: AtomicBool = AtomicBool::new(false);
static POOL: Global<Slot> = Global::new(Slot::EMPTY);

thread_local! {
    static HELPERS: Cell<Helpers> = const { Cell::new(Helpers::Asleep) };
}

/// What a thread may expect of the pool.
#[derive(Clone, Copy)]
enum Helpers {
    /// No helper may be used, inside [`alone`].
    Barred,
    /// Each helper must be woken first.
    Asleep,
    /// One helper is awake, inside [`in_steps`].
    OnePolls,
}

impl Helpers {
    #[inline]
    fn during<T>(self, body: impl FnOnce() -> T) -> T {
        struct Restore(Helpers);
        impl Drop for Restore {
            fn drop(&mut self) {
                HELPERS.set(self.0);
            }
        }
        let _restore = Restore(HELPERS.replace(self));
        body()
    }
}

fn every_core_if_zero(count: usize) -> usize {
    if count > 0 { count } else { cpus::count().min(MAX_THREADS) }
}

/// Sets how many threads a call may use, the caller's included; 0 means every core. No result
/// depends on it.
pub fn set_num_threads(count: usize) -> Result<()> {
    ensure!(count <= MAX_THREADS, Limit, "{count} threads exceed the limit of {MAX_THREADS}");
    THREADS.store(every_core_if_zero(count), Ordering::Relaxed);
    IS_CHOSEN.store(count > 0, Ordering::Relaxed);
    Ok(())
}

/// Lowers the default count to cores / `processes`. A count that the host or the environment gave stays.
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
        // Failure means that another thread has set the count since, which then stands.
        let _ = THREADS.compare_exchange(0, count, Ordering::Relaxed, Ordering::Relaxed);
    }
    THREADS.load(Ordering::Relaxed)
}

/// Runs `body` without helpers, and so without the memory of their stacks and work spaces.
pub fn alone<T>(body: impl FnOnce() -> T) -> T {
    Helpers::Barred.during(body)
}

/// Runs a job of many steps that takes about so many nanoseconds. If it is long, a helper polls from one step
/// to the next, and so shares even steps that are too short to repay waking it.
#[inline]
pub fn in_steps<T>(nanoseconds: usize, job: impl FnOnce() -> T) -> T {
    let is_long = nanoseconds >= 4 * MIN_SHARE && threads_for(nanoseconds) > 1;
    if is_long { Helpers::OnePolls.during(job) } else { job() }
}

/// The process's pool, and what is remembered of a start that fell short. A step is one request for the pool.
#[derive(Default)]
struct Slot {
    generation: u32,
    pool: Option<Arc<Pool>>,
    is_starting: bool,
    /// The helpers that the thread count asks for.
    wanted: usize,
    /// The helpers of the next start: fewer than `wanted` while a shortage is remembered.
    allowed: usize,
    /// The steps for which the latest shortage is remembered, and how many of them are left.
    pause: usize,
    steps_left: usize,
}

enum Step {
    Use(Option<Arc<Pool>>),
    Start { helpers: usize, outdated: Option<Arc<Pool>> },
}

impl Slot {
    const EMPTY: Self = Self {
        generation: 0,
        pool: None,
        is_starting: false,
        wanted: 0,
        allowed: 0,
        pause: 0,
        steps_left: 0,
    };
    /// A shared step takes 8 microseconds or more, so the system is then asked at most twice a second.
    const MAX_PAUSE: usize = 1 << 16;

    /// `access` must not drop a pool: ending threads takes the C library's locks.
    fn with<R>(access: impl FnOnce(&mut Self) -> R) -> R {
        let generation = generation::current();
        POOL.with(|slot| {
            if slot.generation != generation {
                // The threads of an inherited pool are gone, and dropping it would wait for them.
                mem::forget(mem::replace(slot, Self { generation, ..Self::EMPTY }));
            }
            access(slot)
        })
    }

    fn step(&mut self, wanted: usize) -> Step {
        if self.is_starting {
            return Step::Use(None);
        }
        if wanted != self.wanted {
            self.wanted = wanted;
            self.pause = 0;
            self.steps_left = 0;
        }
        match self.steps_left {
            0 => self.allowed = wanted,
            _ => self.steps_left -= 1,
        }
        match &self.pool {
            _ if self.allowed == 0 => Step::Use(None),
            Some(pool) if pool.helpers() == self.allowed => Step::Use(Some(Arc::clone(pool))),
            _ => {
                self.is_starting = true;
                Step::Start { helpers: self.allowed, outdated: self.pool.take() }
            }
        }
    }

    fn record(&mut self, pool: &Arc<Pool>, started: usize) {
        if pool.helpers() < self.allowed {
            self.allowed = pool.helpers();
            // Each failure lengthens the pause. A try that started many threads was slow, and meanwhile left the
            // host none, so it counts for more.
            self.pause = (self.pause + self.pause / 8 + 1).max(started * started / 4).min(Self::MAX_PAUSE);
            self.steps_left = self.pause;
        }
        self.pool = Some(Arc::clone(pool));
        self.is_starting = false;
    }
}

/// The threads beside the caller's. None if they cannot be started, or another caller is starting them.
fn pool() -> Option<Arc<Pool>> {
    let wanted = num_threads().max(2) - 1;
    match Slot::with(|slot| slot.step(wanted)) {
        Step::Use(pool) => pool,
        Step::Start { helpers, outdated } => {
            drop(outdated);
            let (pool, started) = Pool::start(helpers);
            let pool = Arc::new(pool);
            Slot::with(|slot| slot.record(&pool, started));
            Some(pool)
        }
    }
}

/// Ends the pool's threads and unmaps their stacks, as soon as no call is using them.
pub(super) fn release_pool() {
    drop(Slot::with(|slot| slot.pool.take()));
}

/// The threads that a job of so many nanoseconds repays, the caller's included.
#[inline]
pub fn threads_for(nanoseconds: usize) -> usize {
    if nanoseconds < 2 * MIN_POLLED_SHARE {
        return 1;
    }
    let least = match HELPERS.get() {
        Helpers::Barred => return 1,
        Helpers::Asleep => 1,
        Helpers::OnePolls => 2,
    };
    num_threads().min((nanoseconds / MIN_SHARE).max(least))
}

/// A work space for each thread that will share a job. Once it exists the job cannot fail, so no
/// output is left half written.
pub struct WorkSpaces {
    own: Scratch,
    others: Vec<Scratch>,
}

impl WorkSpaces {
    /// For `tasks` tasks of about `nanoseconds` in all, each needing `words` of work space. The tasks must neither
    /// allocate nor free: see [`for_allocating_tasks`](Self::for_allocating_tasks).
    pub fn new(tasks: usize, nanoseconds: usize, words: usize) -> Result<Self> {
        let size = threads_for(nanoseconds).min(tasks).max(1);
        let own = Scratch::of_words(words)?;
        if size == 1 {
            return Ok(Self { own, others: Vec::new() });
        }
        let mut others = memory::reserved(size - 1)?;
        others.extend((1..size).map_while(|_| Scratch::if_spare(words)));
        Ok(Self { own, others })
    }

    /// For tasks that use the heap instead of a work space. glibc gives each thread that does so an arena of 64 MiB
    /// and never unmaps it. So under a limit on address space, the caller does every task.
    pub fn for_allocating_tasks(tasks: usize, nanoseconds: usize) -> Result<Self> {
        let is_shared = threads_for(nanoseconds) > 1 && !libc_calls::is_address_space_limited();
        Self::new(if is_shared { tasks } else { 1 }, nanoseconds, 0)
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

    #[inline]
    pub fn is_alone(&self) -> bool {
        self.others.is_empty()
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
        if self.is_alone() {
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
        // A helper that was polling takes these tasks, so a step within one of them would have to wake another.
        Helpers::Asleep.during(|| pool.share(helpers, &|| work(next_space()), || work(self.own)));
    }
}
