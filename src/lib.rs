//! Exact fast Fourier transforms and polynomial products over prime fields, above all over
//! generalized Fermat primes p = r^k + 1, where multiplying by r is a shift of digits.
//!
//! [`Poly`], [`Vector`] and [`Element`] know their [`Field`], and [`IntPoly`] is over the integers. Numbers go in as any
//! primitive integer or a [`BigInt`]. An operator panics where its `checked_` twin returns an [`Error`].
//!
//! ```
//! use bpas::{Field, Plan, Poly, Vector};
//!
//! let field = Field::choose(450, 1 << 20)?;
//! let a = Poly::new(&field, [2, 1]);
//! assert_eq!((&a * &a).to_string(), "x^2 + 4*x + 4");
//!
//! let mut x = Vector::new(&field, [7, 0, 0, 0]);
//! x.fft(&Plan::new(&field, 4)?)?;
//! assert_eq!(x.to_string(), "7 7 7 7");
//! # Ok::<(), bpas::Error>(())
//! ```
//!
//! Beneath them, the methods of [`Field`], [`Plan`] and [`Divisor`] work on slices of words. There an element is
//! [`Field::words`] 64-bit words, least significant first, and a vector is elements end to end. A call that fails leaves its
//! outputs as they were.

// Each module imports only from those after it, as tests/layers.rs checks.
mod values;

mod api;

#[allow(missing_docs)]
mod poly;

#[allow(missing_docs)]
mod dots;

mod progress;

use bpas_core::{error, field, gmp, kernel, limits, runtime, simd, transform};

/// What the C calls need beyond the Rust interface. Like every hidden item, it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub mod api {
        pub use crate::api::*;
    }
    pub mod poly {
        pub use crate::dots::WordRing;
        pub use crate::poly::*;
    }
}

pub use api::{
    DistributedPlan, Divisor, Field, Integer, Integers, Order, Plan, integer_mul, integer_poly_divides,
    integer_poly_gcd, integer_poly_mul, integer_poly_resultant, integer_poly_taylor_shift,
};
pub use error::{Error, ErrorKind, Result};
pub use progress::{Progress, with_progress};
pub use runtime::memory::release_memory;
pub use runtime::threads::{num_threads, set_num_threads};
pub use simd::Backend;
pub use transform::distributed::{Exchange, Spectrum};
pub use values::{Bezout, BigInt, Element, IntPoly, PlanBuilder, Poly, Vector};
#[cfg(feature = "_tuning")]
#[doc(hidden)]
pub use {api::IntegerAlgebra, poly::Method};

/// The version of this library, as "major.minor.patch".
pub fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}
