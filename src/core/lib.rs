//! The field arithmetic, vector kernels and transforms behind the `bpas` crate. Nothing here is a stable interface.
//!
//! The kernels are two thirds of the library's machine code. In a crate of their own, they are not compiled again after
//! an edit to the algebra or to the C calls.

// These lints are for interfaces, and users see only the few documented items that `bpas` exports again.
#![allow(missing_docs, clippy::len_without_is_empty, clippy::new_without_default)]

// Each module imports only from those after it, as tests/layers.rs checks.
pub mod transform;

pub mod kernel;

pub mod field;

#[allow(unsafe_code)]
pub mod simd;

#[allow(unsafe_code)]
pub mod gmp;

pub mod runtime;

pub mod tuning;

pub mod limits;

pub mod error;
