//! Process-wide state that survives `fork`.
//!
//! A child inherits the locks of threads that it does not inherit. So all global state sits behind
//! one gate, which the forking thread holds across the fork.

use super::libc_calls;
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

static GATE: Mutex<()> = Mutex::new(());

thread_local! {
    static HELD_FOR_FORK: Cell<Option<ManuallyDrop<MutexGuard<'static, ()>>>> = const { Cell::new(None) };
}

/// Locks a mutex whose data stays valid through a panic.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

// Racing first calls may register the handlers twice, so both are idempotent.
extern "C" fn before_fork() {
    let held = HELD_FOR_FORK.take();
    HELD_FOR_FORK.set(held.or_else(|| Some(ManuallyDrop::new(lock(&GATE)))));
}

extern "C" fn after_fork() {
    drop(HELD_FOR_FORK.take().map(ManuallyDrop::into_inner));
}

/// A global variable.
pub struct Global<T>(Mutex<T>);

impl<T> Global<T> {
    pub const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    /// Runs `access`, which must be brief and must not enter any `Global`, not even by dropping a
    /// [`Scratch`](super::memory::Scratch).
    pub fn with<R>(&self, access: impl FnOnce(&mut T) -> R) -> R {
        static REGISTERED: AtomicBool = AtomicBool::new(false);
        if !REGISTERED.load(Ordering::Acquire) {
            REGISTERED.store(libc_calls::at_fork(before_fork, after_fork), Ordering::Release);
        }
        let _gate = lock(&GATE);
        access(&mut lock(&self.0))
    }
}
