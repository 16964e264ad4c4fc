//! The cause of a failure.

use crate::guard;
use std::ffi::c_char;

/// The call and the cause of this thread's latest failure, or "" if there was none. The next
/// failure on this thread overwrites the text.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_last_error() -> *const c_char {
    guard::last_message()
}
