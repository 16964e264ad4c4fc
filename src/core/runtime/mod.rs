//! What the library shares with its host process: settings, memory, threads and locks.
//!
//! The modules that allow `unsafe` are the boundary with the C library and the kernel.

#[allow(unsafe_code)]
mod cpus;
pub mod environment;
#[allow(unsafe_code)]
mod generation;
#[allow(unsafe_code)]
pub mod libc_calls;
#[allow(unsafe_code)]
pub mod lock;
pub mod memory;
#[allow(unsafe_code)]
mod pool;
pub mod recent;
#[allow(unsafe_code)]
mod thread;
pub mod threads;
