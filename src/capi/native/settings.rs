//! Threads and back end.

use crate::guard::{guarded, status};
use crate::runtime::threads;
use crate::simd::Backend;
use crate::status::bpas_status;
use std::ffi::c_char;

/// Sets how many threads a call may use, the caller's included; 0 means every core.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_set_num_threads(n: usize) -> bpas_status {
    status("bpas_set_num_threads", |_| threads::set_num_threads(n))
}

/// How many threads a call may use: as set, else BPAS_NUM_THREADS, else CILK_NWORKERS, else every core.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_num_threads() -> usize {
    guarded("bpas_num_threads", |_| Ok(threads::num_threads())).unwrap_or(1)
}

/// The instruction set in use, "avx512", "avx2" or "portable": the one that BPAS_BACKEND names, or the fastest.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_backend() -> *const c_char {
    guarded("bpas_backend", |_| Ok(Backend::selected().c_name())).unwrap_or(c"").as_ptr()
}
