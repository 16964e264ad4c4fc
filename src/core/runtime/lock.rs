//! Process-wide state that a fork at any moment leaves usable.
//!
//! No lock is taken for a fork, so none can deadlock with the host's. A lock names the generation of its
//! holder instead, and a child takes over one whose holder it did not inherit.

use super::{generation, libc_calls};
use std::cell::UnsafeCell;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks a mutex whose data stays valid through a panic. No child of a fork may reach that mutex.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

const FREE: u32 = 0;
const AWAITED: u32 = 1;

/// A global variable. A child inherits its value, unless another thread was using it at the fork: then the
/// child starts from the default, and never drops the old value. What must not be lost belongs in an atomic.
pub struct Global<T> {
    /// [`FREE`], or twice the holder's generation, plus [`AWAITED`] if a thread may be asleep on it.
    state: AtomicU32,
    value: UnsafeCell<T>,
}

// SAFETY: only the thread that holds `state` reaches the value.
unsafe impl<T: Send> Sync for Global<T> {}

struct Held<'a>(&'a AtomicU32);

impl Drop for Held<'_> {
    fn drop(&mut self) {
        if self.0.swap(FREE, Release) & AWAITED != 0 {
            libc_calls::wake_one(self.0);
        }
    }
}

impl<T> Global<T> {
    pub const fn new(value: T) -> Self {
        Self { state: AtomicU32::new(FREE), value: UnsafeCell::new(value) }
    }

    /// Takes the lock, and tells whether it was taken over from a thread of an ancestor.
    fn hold(&self) -> (Held<'_>, bool) {
        let ours = generation::current() << 1;
        let mut claim = ours;
        loop {
            let seen = self.state.load(Relaxed);
            if seen & !AWAITED != ours {
                if self.state.compare_exchange_weak(seen, claim, Acquire, Relaxed).is_ok() {
                    return (Held(&self.state), seen != FREE);
                }
            } else if self.state.compare_exchange(seen, ours | AWAITED, Relaxed, Relaxed).is_ok() {
                libc_calls::sleep_while(&self.state, ours | AWAITED);
                // Others may be asleep too.
                claim = ours | AWAITED;
            }
        }
    }
}

impl<T: Default> Global<T> {
    /// Runs `access`, which must be brief and must not enter any `Global`, not even by dropping a
    /// [`Scratch`](super::memory::Scratch).
    pub fn with<R>(&self, access: impl FnOnce(&mut T) -> R) -> R {
        let (_held, abandoned) = self.hold();
        // SAFETY: no other thread of this process holds the lock. A value that was abandoned may be half
        // changed, so it is overwritten without being read.
        access(unsafe {
            if abandoned {
                self.value.get().write(T::default());
            }
            &mut *self.value.get()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::thread;

    #[test]
    fn threads_take_turns() {
        let count = Global::new(0);
        let step = |count: &mut usize| {
            let before = *count;
            thread::yield_now();
            *count = before + 1;
        };
        thread::scope(|scope| {
            (0..4).for_each(|_| _ = scope.spawn(|| (0..200).for_each(|_| count.with(step))))
        });
        assert_eq!(count.with(|count| *count), 800);
    }

    #[test]
    fn a_lock_of_another_generation_is_taken_over() {
        let global = Global::new(7);
        assert_eq!(global.with(|value| *value), 7);
        global.state.store((generation::current() + 1) << 1 | AWAITED, Relaxed);
        assert_eq!(global.with(|value| *value), 0);
    }
}
