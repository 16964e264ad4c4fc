//! Watching and stopping long calls.

use crate::error::Result;
use crate::guard::{HostEnvironment, status};
use crate::pointers::{Memory, Out};
use crate::status::bpas_status;
use ::bpas::{Progress, with_progress};
use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};
use std::ops::ControlFlow;
use std::ptr;

/// Hears that `done` of at most `total` steps of a stage are done; `total` is 0 if it is not known. `stage` is static text.
/// A result other than 0 stops the call, which returns BPAS_ERR_CANCELLED with its outputs untouched.
///
/// It runs on the calling thread, in the caller's floating-point environment and with no lock held. It may call the library,
/// and does not hear of those calls. It must return, and must not change or free the arguments of the running call.
pub type bpas_progress_callback = Option<
    unsafe extern "C" fn(context: *mut c_void, stage: *const c_char, done: usize, total: usize) -> c_int,
>;

thread_local! {
    static CALLBACK: Cell<(bpas_progress_callback, *mut c_void)> = const { Cell::new((None, ptr::null_mut())) };
    static IS_IN_CALLBACK: Cell<bool> = const { Cell::new(false) };
}

/// Sets the callback of this thread's long calls, and the context that it is given. NULL removes it. It serves powers and
/// compositions modulo a polynomial, roots, factors, resultants modulo a composite, bpas_field_next, and division, gcds,
/// resultants and shifts over the integers.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_set_progress_callback(callback: bpas_progress_callback, context: Out<c_void>) {
    CALLBACK.set((callback, context.raw()));
}

/// [`status`] for a call that reports to the thread's callback.
#[inline(always)]
pub(super) fn watched(call: &str, body: impl Fn(&mut Memory) -> Result<()>) -> bpas_status {
    let host = (CALLBACK.get().0.is_some() && !IS_IN_CALLBACK.get()).then(HostEnvironment::current);
    status(call, |mem| match host {
        Some(host) => with_progress(move |progress| relay(host, progress), || body(mem)),
        None => body(mem),
    })
}

fn relay(host: HostEnvironment, progress: Progress) -> ControlFlow<()> {
    let (Some(callback), context) = CALLBACK.get() else { return ControlFlow::Continue(()) };
    let stage = progress.c_stage().as_ptr();
    IS_IN_CALLBACK.set(true);
    // SAFETY: the host vouched for the callback and its context, and the stage is a static C string.
    let verdict = host.run(|| unsafe { callback(context, stage, progress.done(), progress.total()) });
    IS_IN_CALLBACK.set(false);
    if verdict == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}
