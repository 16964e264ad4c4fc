//! What every exported call runs inside.

use super::pointers::Memory;
use super::reserve;
use super::status::bpas_status;
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::libc_calls::Uncancellable;
use crate::runtime::threads;
use std::cell::Cell;
use std::ffi::c_char;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};

const MESSAGE_BYTES: usize = 512;

thread_local! {
    /// A fixed buffer needs no allocation and no destructor, so it works when memory has run out
    /// and while a thread ends.
    static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

/// The calling thread's last message, as a C string.
pub fn last_message() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast_const().cast())
}

/// Runs the body of the exported function `call`: in the default floating-point environment, with the
/// thread's cancellation put off, and without letting a panic through. A failure becomes the thread's
/// last message.
pub fn guarded<T>(call: &str, body: impl FnOnce(&mut Memory) -> Result<T>) -> Result<T> {
    let _environment = DefaultRounding::enter();
    let _cancellation = Uncancellable::new();
    let result = isolated(body);
    if let Err(error) = &result {
        record(call, error);
    }
    result
}

/// Runs the body of the native function `call`, in the default floating-point environment and without letting a panic
/// through. A failure becomes the thread's last message.
///
/// Unlike [`guarded`], this does not put off cancellation: a body that reaches a cancellation point needs its own
/// [`Uncancellable`]. If memory runs out, the body may run a second time, so it must write nothing before it fails.
#[inline(always)]
pub fn status(call: &str, body: impl Fn(&mut Memory) -> Result<()>) -> bpas_status {
    let _environment = DefaultRounding::enter();
    let run = || isolated(|mem| reserve::check().and_then(|()| body(mem)));
    match run() {
        Ok(()) => bpas_status::BPAS_OK,
        Err(error) => failed(call, error, &run),
    }
}

/// The stacks and work spaces of other threads may have taken the memory that a call lacked, so it runs again alone.
#[cold]
#[inline(never)]
fn failed(call: &str, error: Error, run: &dyn Fn() -> Result<()>) -> bpas_status {
    let may_fit_alone = error.kind() == ErrorKind::OutOfMemory && threads::num_threads() > 1;
    let outcome = if may_fit_alone { threads::alone(run) } else { Err(error) };
    to_status(outcome.inspect_err(|error| record(call, error)))
}

fn to_status(outcome: Result<()>) -> bpas_status {
    outcome.map_or_else(|error| error.kind().into(), |()| bpas_status::BPAS_OK)
}

/// [`guarded`] for a call of MPI. Other ranks wait for this one, so the body runs exactly once, and nothing else may refuse.
/// MPI's functions may be cancellation points.
pub fn collective(call: &str, body: impl FnOnce(&mut Memory) -> Result<()>) -> bpas_status {
    to_status(guarded(call, body))
}

/// Runs `body` without the cost of the guard. It must not panic, which would end the process, nor use
/// floating point or reach a cancellation point. So it starts no thread and does not print.
#[inline(always)]
pub fn unguarded<T>(body: impl FnOnce(&mut Memory) -> T) -> T {
    // SAFETY: an exported function runs its bodies here one after another, never one inside another. A call from
    // a progress callback is another call, which must leave the arguments of the running one alone.
    body(&mut unsafe { Memory::new() })
}

/// Tries `path`, an [`unguarded`] body for the usual operands that writes nothing if it gives up. All
/// else, and every refusal, is left to `general`, which is compiled out of the way.
#[inline(always)]
pub fn straight_or<T>(path: impl FnOnce(&mut Memory) -> Option<T>, general: impl FnOnce() -> T) -> T {
    #[cold]
    #[inline(never)]
    fn aside<T>(general: impl FnOnce() -> T) -> T {
        general()
    }
    match unguarded(path) {
        Some(value) => value,
        None => aside(general),
    }
}

/// Never inlined, so that no floating-point operation moves past a change of environment.
#[inline(never)]
fn isolated<T>(body: impl FnOnce(&mut Memory) -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(|| unguarded(body))).unwrap_or_else(|_| {
        Err(Error::new(ErrorKind::Internal, "internal error: this is a defect of libbpas"))
    })
}

#[cold]
fn record(call: &str, error: &Error) {
    let mut message = [0; MESSAGE_BYTES];
    // The only failure is a full buffer, which cuts the message short.
    let _ = write!(&mut message[..MESSAGE_BYTES - 1], "{call}: {error}");
    MESSAGE.set(message);
}

/// The kernels' error bounds assume rounding to nearest and no traps. This value saves the host's own
/// setting, and restores it when dropped. Pool threads start inside a call, and so inherit the default.
struct DefaultRounding(u32);

impl DefaultRounding {
    fn enter() -> Self {
        Self(control::swap(None))
    }
}

impl Drop for DefaultRounding {
    fn drop(&mut self) {
        control::swap(Some(self.0));
    }
}

/// The floating-point environment in which the host made a call.
#[derive(Clone, Copy)]
pub struct HostEnvironment(u32);

impl HostEnvironment {
    /// To be called before the guard of a call is entered.
    pub fn current() -> Self {
        Self(DefaultRounding::enter().0)
    }

    /// Runs code of the host inside a call: in this environment, and with the thread's cancellation put off.
    #[inline(never)]
    pub fn run<T>(self, code: impl FnOnce() -> T) -> T {
        let _cancellation = Uncancellable::new();
        let _ours = DefaultRounding(control::swap(Some(self.0)));
        code()
    }
}

#[cfg(target_arch = "x86_64")]
mod control {
    use std::arch::asm;

    const DEFAULT: u32 = 0x1f80;
    const STICKY_FLAGS: u32 = 0x3f;

    /// Restores a saved MXCSR, or else selects the default modes. Returns the old value.
    pub fn swap(saved: Option<u32>) -> u32 {
        let mut old = 0;
        // SAFETY: stores four bytes to a local.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut old, options(nostack, preserves_flags)) };
        let new = saved.unwrap_or(DEFAULT | old & STICKY_FLAGS);
        if new != old {
            // SAFETY: the value is valid, and Rust code computes only while the default is set.
            unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const new, options(nostack, readonly)) };
        }
        old
    }
}

#[cfg(target_arch = "aarch64")]
mod control {
    use std::arch::asm;

    /// Restores a saved FPCR, or else selects the default: to nearest, with subnormals and without traps. Returns the old one.
    pub fn swap(saved: Option<u32>) -> u32 {
        let old: u64;
        // SAFETY: reads a register of this thread.
        unsafe { asm!("mrs {}, fpcr", out(reg) old, options(nomem, nostack, preserves_flags)) };
        let new = u64::from(saved.unwrap_or(0));
        if new != old {
            // SAFETY: the value is valid, and Rust code computes only while the default is set.
            unsafe { asm!("msr fpcr, {}", in(reg) new, options(nostack, preserves_flags)) };
        }
        old as u32
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod control {
    use std::ffi::c_int;

    const TO_NEAREST: u32 = 0;

    unsafe extern "C" {
        fn fegetround() -> c_int;
        fn fesetround(mode: c_int) -> c_int;
    }

    /// Restores a saved rounding mode, or else selects the default. Returns the old one.
    pub fn swap(saved: Option<u32>) -> u32 {
        // SAFETY: the mode is valid, and Rust code computes only while the default is set.
        unsafe {
            let old = fegetround();
            fesetround(saved.unwrap_or(TO_NEAREST) as c_int);
            old as u32
        }
    }
}
