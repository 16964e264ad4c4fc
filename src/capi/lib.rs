//! The C interfaces: pointers, checks and errors, and the paper's algorithms that only these interfaces expose.

#![allow(unsafe_code)]

use ::bpas::internal::{api, poly};
use bpas_core::{error, field, gmp, kernel, limits, runtime, simd, transform};

// Each module imports only from those after it, as tests/layers.rs checks.
mod classes;

mod bpas;

mod paper;

mod distributed;

mod native;

mod statusless;

mod guard;

mod pointers;

mod status;

mod reserve;

#[deny(unsafe_code)]
mod algorithms;

pub use reserve::Allocator;
