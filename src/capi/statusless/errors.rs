//! The error rule of calls that cannot return a status.

use super::notice::FIELD_LAYER;
use crate::error::{Error, Result};
use crate::guard::{guarded, last_message, status, straight_or, unguarded};
use crate::pointers::Memory;
use crate::runtime::libc_calls::{Uncancellable, write_to_stderr};
use crate::status::bpas_status;
use std::cell::Cell;
use std::ffi::{CStr, c_char};
use std::io::{self, Write};
use std::sync::atomic::{AtomicPtr, Ordering};
use std::{mem, process, ptr};

/// Receives the call and the cause of a failure, on the thread that failed. It must not throw.
pub type bpas_error_handler = Option<unsafe extern "C" fn(message: *const c_char)>;

/// An atomic, so that a fork at any moment keeps it.
static HANDLER: AtomicPtr<()> = AtomicPtr::new(ptr::null_mut());

/// Reads the handler, or replaces it and gives the old one.
fn handler(replacement: Option<bpas_error_handler>) -> bpas_error_handler {
    let address = match replacement {
        Some(new) => HANDLER.swap(new.map_or(ptr::null_mut(), |new| new as *mut ()), Ordering::AcqRel),
        None => HANDLER.load(Ordering::Acquire),
    };
    // SAFETY: HANDLER holds only null, which is None, or the address of a handler.
    unsafe { mem::transmute::<*mut (), bpas_error_handler>(address) }
}

/// Chooses what the paper's calls and BPAS's do when they fail. By default, and after NULL, they print
/// one line on stderr and call exit(EXIT_FAILURE). With a handler they call it and return, with their
/// data untouched. The handler serves every thread. Returns the one it replaces.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_set_error_handler(handler: bpas_error_handler) -> bpas_error_handler {
    self::handler(Some(handler))
}

/// Runs the body of the exported function `name`, which must write nothing before its last chance
/// to fail. After a handled failure the result is zero, NULL or nothing.
pub fn call<T: Default>(name: &str, body: impl FnOnce(&mut Memory) -> Result<T>) -> T {
    FIELD_LAYER.give();
    guarded(name, body).unwrap_or_else(|_| {
        report();
        T::default()
    })
}

/// [`call`] for a body that keeps the rules of [`status`], whose guard is the cheaper. It gives no notice.
#[inline(always)]
pub fn repeatable<T: Default>(name: &str, body: impl Fn(&mut Memory) -> Result<T>) -> T {
    let result = Cell::new(T::default());
    if !matches!(status(name, |mem| body(mem).map(|value| result.set(value))), bpas_status::BPAS_OK) {
        report();
    }
    result.into_inner()
}

/// [`call`] for a body that may run [`unguarded`].
#[inline(always)]
pub fn quick<T: Default>(name: &str, body: impl FnOnce(&mut Memory) -> Result<T>) -> T {
    #[cold]
    #[inline(never)]
    fn fail(name: &str, error: Error) {
        call(name, |_| Err(error))
    }
    FIELD_LAYER.give();
    unguarded(body).unwrap_or_else(|error| {
        fail(name, error);
        T::default()
    })
}

/// [`call`] after a straight `path`, as in [`straight_or`]. `body` should be a `move` closure, so that the
/// arguments stay in registers.
#[inline(always)]
pub fn straight<T: Default>(
    name: &str,
    path: impl FnOnce(&mut Memory) -> Option<T>,
    body: impl FnOnce(&mut Memory) -> Result<T>,
) -> T {
    // The first call goes the general way, so that the straight path has no call to save registers for.
    straight_or(
        #[inline(always)]
        |mem| if FIELD_LAYER.is_due() { None } else { path(mem) },
        move || call(name, body),
    )
}

/// Hands the thread's last message to the handler, or else prints it and ends the process.
#[cold]
fn report() {
    let _cancellation = Uncancellable::new();
    if let Some(handler) = handler(None) {
        // SAFETY: the host vouched for the handler, and the message is a C string.
        return unsafe { handler(last_message()) };
    }
    // SAFETY: the message is a C string, and nothing overwrites it meanwhile.
    let message = unsafe { CStr::from_ptr(last_message()) };
    // Memory may have run out, and a fork may have left Rust's stderr locked.
    let mut line = io::Cursor::new([0; 1024]);
    let _ = line.write_all(b"bpas: ").and(line.write_all(message.to_bytes())).and(line.write_all(b"\n"));
    write_to_stderr(&line.get_ref()[..line.position() as usize]);
    process::exit(libc::EXIT_FAILURE)
}
