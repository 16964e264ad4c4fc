//! Polynomials over the integers. An [`Integer`] that is passed between these modules has no leading zero limb.

mod classical;
mod content;
mod crt;
pub mod dense;
mod division;
mod gcd;
mod images;
mod karatsuba;
mod long_product;
mod moduli;
mod parts;
mod pascal;
mod product;
mod rational_shift;
mod records;
mod resultant;
mod shift;
mod sums;
mod uneven;
mod words;

pub use division::quotient;
pub use gcd::gcd;
pub use long_product::LongProduct;
pub use product::{Survey, multiply};
pub use rational_shift::shift_fractions_by_one;
pub use records::{AsInteger, Integer, Integers};
pub use resultant::resultant;
pub use shift::taylor_shift;

use crate::error::{Result, ensure};

/// A polynomial without its leading zeros.
fn trimmed<'a, 'b>(a: &'a [Integer<'b>]) -> &'a [Integer<'b>] {
    &a[..a.iter().rposition(|z| !z.limbs.is_empty()).map_or(0, |last| last + 1)]
}

/// Refuses a result of so many bits if an `mpz_t`, which counts its limbs in an `int`, cannot hold it.
pub fn check_integer_bits(bits: f64) -> Result<()> {
    ensure!(
        bits < 64.0 * f64::from(i32::MAX - 64),
        Limit,
        "a result of {bits:.0} bits is too large for an mpz_t"
    );
    Ok(())
}
