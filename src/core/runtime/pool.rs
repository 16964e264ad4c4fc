//! Threads that help a caller with its work.
//!
//! A caller offers its work, does it too, and then waits only for the helpers that joined in. The caller runs nothing
//! else meanwhile, and never depends on a helper being free.

use super::cpus::Unpinned;
use super::libc_calls::{self, BlockedSignals};
use super::lock::lock;
use super::thread::{Thread, footprint};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{hint, mem, thread};

/// After so long without work the threads end. A process lasts as long as its last thread, and these block the
/// signals that would end it. Starting them again takes about 50 microseconds each.
const IDLE: Duration = Duration::from_secs(2);
/// The stacks take at most 1/FREE_PER_STACK of the free address space, since the host cannot reclaim them.
const FREE_PER_STACK: usize = 4;
/// The next step of a long job comes sooner than a thread can sleep and wake, so it polls for this long.
const POLLING: Duration = Duration::from_micros(300);
/// The polls between two yields, about 20 microseconds. Unlike a yield, a pause leaves the core to its other hardware
/// thread.
const SPINS: usize = 1000;

type Work<'a> = &'a (dyn Fn() + Sync);

struct Offer {
    id: u64,
    work: Work<'static>,
    /// How many more helpers may join.
    vacancies: usize,
    running: usize,
    panicked: bool,
}

#[derive(Default)]
struct Board {
    offers: Vec<Offer>,
    next_id: u64,
}

impl Board {
    fn position(&self, id: u64) -> usize {
        self.offers.iter().position(|offer| offer.id == id).expect("only its caller removes an offer")
    }
}

/// A kind of change to the board. Its counters change only under the board's lock.
#[derive(Default)]
struct Event {
    count: AtomicUsize,
    pollers: AtomicUsize,
    sleepers: AtomicUsize,
    wake: Condvar,
}

impl Event {
    /// Unlocks the board, and wakes sleepers until they and the polling threads are `most`. Two offers in quick
    /// succession may count on the same polling thread, and the second then has a helper fewer.
    fn announce(&self, board: MutexGuard<Board>, most: usize) {
        self.count.fetch_add(1, Relaxed);
        let most = most.saturating_sub(self.pollers.load(Relaxed));
        let sleepers = self.sleepers.load(Relaxed);
        drop(board);
        if sleepers > most {
            (0..most).for_each(|_| self.wake.notify_one());
        } else if sleepers > 0 {
            self.wake.notify_all();
        }
    }
}

#[derive(Default)]
struct Shared {
    board: Mutex<Board>,
    offered: Event,
    finished: Event,
    /// A thread ends unless its index is below this number, which only falls, and only under the board's lock.
    staff: AtomicUsize,
}

impl Shared {
    /// Unlocks the board until `event` may have happened. Also tells whether [`IDLE`] passed without it.
    fn wait<'a>(&'a self, board: MutexGuard<'a, Board>, event: &Event) -> (MutexGuard<'a, Board>, bool) {
        let seen = event.count.load(Relaxed);
        event.pollers.fetch_add(1, Relaxed);
        drop(board);
        let start = Instant::now();
        let is_quiet = || {
            hint::spin_loop();
            event.count.load(Relaxed) == seen
        };
        while (0..SPINS).all(|_| is_quiet()) && start.elapsed() < POLLING {
            thread::yield_now();
        }
        let mut board = lock(&self.board);
        event.pollers.fetch_sub(1, Relaxed);
        if event.count.load(Relaxed) != seen {
            return (board, false);
        }
        event.sleepers.fetch_add(1, Relaxed);
        let sleep;
        (board, sleep) = event.wake.wait_timeout(board, IDLE).unwrap_or_else(PoisonError::into_inner);
        event.sleepers.fetch_sub(1, Relaxed);
        (board, sleep.timed_out() && event.count.load(Relaxed) == seen)
    }

    /// Tells all but the first `kept` threads to end.
    fn dismiss(&self, board: MutexGuard<Board>, kept: usize) {
        self.staff.fetch_min(kept, Relaxed);
        self.offered.announce(board, usize::MAX);
    }

    fn help(&self, index: usize) {
        let mut board = lock(&self.board);
        while index < self.staff.load(Relaxed) {
            let Some(offer) = board.offers.iter_mut().find(|offer| offer.vacancies > 0) else {
                let was_idle;
                (board, was_idle) = self.wait(board, &self.offered);
                if was_idle && board.offers.is_empty() {
                    return self.dismiss(board, 0);
                }
                continue;
            };
            offer.vacancies -= 1;
            offer.running += 1;
            let (id, work) = (offer.id, offer.work);
            drop(board);
            let panicked = panic::catch_unwind(AssertUnwindSafe(work)).is_err();

            board = lock(&self.board);
            let position = board.position(id);
            board.offers[position].running -= 1;
            board.offers[position].panicked |= panicked;
            self.finished.announce(board, usize::MAX);
            board = lock(&self.board);
        }
    }

    /// Returns once no helper runs the offer or can reach it. Tells whether one panicked.
    fn withdraw(&self, id: u64) -> bool {
        let mut board = lock(&self.board);
        loop {
            let position = board.position(id);
            board.offers[position].vacancies = 0;
            if board.offers[position].running == 0 {
                return board.offers.remove(position).panicked;
            }
            board = self.wait(board, &self.finished).0;
        }
    }
}

/// Dropping a pool ends its threads and unmaps their stacks. The child of a fork must neither use nor drop it.
pub struct Pool {
    shared: Arc<Shared>,
    threads: Vec<Thread>,
}

impl Pool {
    /// A pool of up to `helpers` threads, and how many were started. If the system refuses a thread, half of the
    /// started ones end again, so that the host can still start its own.
    pub fn start(helpers: usize) -> (Self, usize) {
        let mut affordable = helpers;
        while affordable > 0 && !libc_calls::can_map(FREE_PER_STACK * affordable * footprint()) {
            affordable /= 2;
        }
        let shared = Arc::new(Shared { staff: affordable.into(), ..Shared::default() });
        let _inherited_by_the_threads = (BlockedSignals::new(), Unpinned::new());
        let spawn = |index| {
            let shared = Arc::clone(&shared);
            Thread::spawn(format!("bpas-{index}"), move || shared.help(index))
        };
        let threads: Vec<_> = (0..affordable).map_while(spawn).collect();
        let started = threads.len();
        let mut pool = Self { shared, threads };
        if started < affordable {
            pool.shrink(started / 2);
        }
        (pool, started)
    }

    fn shrink(&mut self, kept: usize) {
        self.shared.dismiss(lock(&self.shared.board), kept);
        self.threads.truncate(kept);
    }

    /// How many threads serve the pool: 0 once they have retired for lack of work.
    pub fn helpers(&self) -> usize {
        self.shared.staff.load(Relaxed)
    }

    /// Runs `own`, while up to `helpers` threads each run `work` once. Perhaps none does.
    pub fn share(&self, helpers: usize, work: Work, own: impl FnOnce()) {
        // SAFETY: only the lifetime changes. A helper copies the reference from the board and counts itself as
        // running under one lock, and is done with it before it counts itself out. `withdraw` waits for that
        // and removes the offer, and this function cannot return or unwind before it has.
        let work = unsafe { mem::transmute::<Work, Work<'static>>(work) };
        let mut board = lock(&self.shared.board);
        let id = board.next_id;
        board.next_id += 1;
        board.offers.push(Offer { id, work, vacancies: helpers, running: 0, panicked: false });
        self.shared.offered.announce(board, helpers);

        let outcome = panic::catch_unwind(AssertUnwindSafe(own));
        let helper_panicked = self.shared.withdraw(id);
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
        assert!(!helper_panicked, "a thread of the pool panicked");
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.shrink(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Barrier;

    #[test]
    fn a_panic_reaches_the_caller_after_every_helper_has_finished() {
        let (pool, _) = Pool::start(3);
        for (caller_panics, helpers_panic) in [(true, false), (false, true), (false, false)] {
            let all_joined = Barrier::new(4);
            let finished = AtomicUsize::new(0);
            let work = || {
                all_joined.wait();
                thread::sleep(20 * POLLING);
                finished.fetch_add(1, Relaxed);
                assert!(!helpers_panic);
            };
            let own = || {
                all_joined.wait();
                assert!(!caller_panics);
            };
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| pool.share(3, &work, own)));
            assert_eq!((outcome.is_err(), finished.into_inner()), (caller_panics || helpers_panic, 3));
        }
    }
}
