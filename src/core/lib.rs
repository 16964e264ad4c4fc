//! The field arithmetic, vector kernels and transforms behind the `bpas` crate. Nothing here is a stable interface.
//!
//! The kernels are two thirds of the library's machine code. In a crate of their own, they are not compiled again after
//! an edit to the algebra or to the C calls.
//!
//! A unit test compiles all the code that it can reach, and an `Engine` reaches every kernel. So a test that makes one
//! belongs in tests/kernels.

// These lints are for interfaces, and users see only the few documented items that `bpas` exports again.
#![allow(missing_docs, clippy::len_without_is_empty, clippy::new_without_default)]

/// Replaces the standard macro throughout this crate, so that the bounds on lazy values are asserted in the dev profile.
/// That profile turns `debug-assertions` off here, since the standard library's checks of every slice and pointer would be
/// inlined into each kernel loop, and be slow to compile.
macro_rules! debug_assert {
    ($($arguments:tt)*) => {
        if cfg!(any(debug_assertions, dev_profile)) {
            assert!($($arguments)*);
        }
    };
}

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

#[cfg(all(test, dev_profile))]
mod tests {
    #[test]
    #[should_panic = "out of bounds"]
    fn the_dev_profile_asserts_bounds() {
        debug_assert!(std::hint::black_box(false), "out of bounds");
    }
}
