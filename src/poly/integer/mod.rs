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
pub use product::{Survey, multiply, scale_directly};
pub use rational_shift::shift_fractions_by_one;
pub use records::{AsInteger, Integer, Integers};
pub use resultant::resultant;
pub use shift::taylor_shift;
pub use words::{straight_product, straight_space};

use crate::error::{Result, ensure};

/// A bound on the bits of a product's coefficients with their signs, given the bits of each factor's magnitudes and the
/// length of the shorter factor.
#[inline(always)]
fn product_bits(sizes: [usize; 2], short: usize) -> usize {
    sizes[0] + sizes[1] + short.next_power_of_two().ilog2() as usize + 1
}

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
