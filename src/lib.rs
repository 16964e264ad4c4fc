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

mod arithmetic;
mod big;
mod engine;
mod error;
mod fermat;
#[allow(unsafe_code)]
mod ffi;
mod fft;
mod field;
#[allow(unsafe_code)]
mod gmp;
mod integer;
mod lanes;
mod limits;
mod plan;
mod poly;
mod primes;
mod runtime;
#[allow(unsafe_code)]
mod simd;
mod word;

pub use error::{Error, ErrorKind, Result};
pub use field::Field;
pub use integer::{Integer, Integers};
pub use plan::Plan;
pub use poly::integer::integer_poly_mul;
pub use runtime::threads::{num_threads, set_num_threads};
pub use simd::Backend;
