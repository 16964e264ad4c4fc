//! What the library shares with its host process: settings, memory, threads and locks.

pub mod environment;
#[allow(unsafe_code)]
mod libc_calls;
pub mod lock;
pub mod memory;
pub mod recent;
pub mod threads;
