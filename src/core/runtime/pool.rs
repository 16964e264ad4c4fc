//! Threads that help a caller with its work.
//!
//! A caller offers its work, does it too, and then waits only for the helpers that joined in. It runs nothing
//! else meanwhile, and never depends on a helper being free.

use super::cpus::Unpinned;
use super::libc_calls::{self, BlockedSignals};
use super::lock::lock;
use super::memory;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{mem, thread};

const STACK_BYTES: usize = 2 << 20;
/// The next step of a transform comes sooner than a thread can sleep and wake, so it polls for this long.
const POLLING: Duration = Duration::from_micros(50);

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
    closed: bool,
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
    sleepers: AtomicUsize,
    wake: Condvar,
}

impl Event {
    /// Unlocks the board, and wakes up to `most` threads.
    fn announce(&self, board: MutexGuard<Board>, most: usize) {
        self.count.fetch_add(1, Relaxed);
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
}

impl Shared {
    /// Unlocks the board until `event` may have happened.
    fn wait<'a>(&'a self, board: MutexGuard<'a, Board>, event: &Event) -> MutexGuard<'a, Board> {
        let seen = event.count.load(Relaxed);
        drop(board);
        let start = Instant::now();
        while event.count.load(Relaxed) == seen && start.elapsed() < POLLING {
            thread::yield_now();
        }
        let mut board = lock(&self.board);
        if event.count.load(Relaxed) == seen {
            event.sleepers.fetch_add(1, Relaxed);
            board = event.wake.wait(board).unwrap_or_else(PoisonError::into_inner);
            event.sleepers.fetch_sub(1, Relaxed);
        }
        board
    }

    fn help(&self) {
        let mut board = lock(&self.board);
        while !board.closed {
            let Some(offer) = board.offers.iter_mut().find(|offer| offer.vacancies > 0) else {
                board = self.wait(board, &self.offered);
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
            board = self.wait(board, &self.finished);
        }
    }
}

/// Its threads end when it is dropped. The child of a fork must neither use nor drop it.
pub struct Pool(Arc<Shared>);

impl Pool {
    /// All the threads or none: a host that is short of threads has better uses for the last few.
    pub fn start(helpers: usize) -> Option<Self> {
        // Small allocations abort when they fail, so the stacks must leave room for them.
        if !libc_calls::can_map(helpers * (STACK_BYTES + memory::HEADROOM) + STACK_BYTES) {
            return None;
        }
        let _inherited_by_the_threads = (BlockedSignals::new(), Unpinned::new());
        let pool = Self(Arc::default());
        let spawn = |index| {
            let shared = Arc::clone(&pool.0);
            libc_calls::spawn(format!("bpas-{index}"), STACK_BYTES, move || shared.help())
        };
        (0..helpers).all(spawn).then_some(pool)
    }

    /// Runs `own`, while up to `helpers` threads each run `work` once. Perhaps none does.
    pub fn share(&self, helpers: usize, work: Work, own: impl FnOnce()) {
        // SAFETY: only the lifetime changes. A helper copies the reference from the board and counts itself as
        // running under one lock, and is done with it before it counts itself out. `withdraw` waits for that
        // and removes the offer, and this function cannot return or unwind before it has.
        let work = unsafe { mem::transmute::<Work, Work<'static>>(work) };
        let mut board = lock(&self.0.board);
        let id = board.next_id;
        board.next_id += 1;
        board.offers.push(Offer { id, work, vacancies: helpers, running: 0, panicked: false });
        self.0.offered.announce(board, helpers);

        let outcome = panic::catch_unwind(AssertUnwindSafe(own));
        let helper_panicked = self.0.withdraw(id);
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
        assert!(!helper_panicked, "a thread of the pool panicked");
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        let mut board = lock(&self.0.board);
        board.closed = true;
        self.0.offered.announce(board, usize::MAX);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Barrier;

    #[test]
    fn a_panic_reaches_the_caller_after_every_helper_has_finished() {
        let pool = Pool::start(3).unwrap();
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
