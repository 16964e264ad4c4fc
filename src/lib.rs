//! Exact fast Fourier transforms and polynomial products over prime fields, above all over
//! generalized Fermat primes p = r^k + 1, where multiplying by r is a shift of digits.
//!
//! An element is [`Field::words`] 64-bit words, least significant first, and a vector is elements
//! end to end. A call that fails leaves its outputs as they were.
//!
//! ```
//! use bpas::{Field, Plan};
//!
//! let field = Field::fermat((1 << 59) + (1 << 16), 8)?;
//! let plan = Plan::new(&field, 256)?;
//! let mut x = vec![0; 256 * field.words()];
//! x[0] = 7;
//! plan.forward(&mut x)?;
//! assert!(x.chunks(8).all(|element| element == [7, 0, 0, 0, 0, 0, 0, 0]));
//! # Ok::<(), bpas::Error>(())
//! ```

// Each module imports only from those after it, as tests/layers.rs checks.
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
#[cfg(feature = "_tuning")]
#[doc(hidden)]
pub use {api::IntegerAlgebra, poly::Method};

/// The version of this library, as "major.minor.patch".
pub fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}
