//! Exact products of polynomials over the integers.

mod kronecker;

use crate::error::Result;
use crate::integer::{Integer, Integers, max_bits};

/// Multiplies polynomials with integer coefficients, constant term first. The product has
/// na + nb - 1 coefficients, or none if either factor has none.
pub fn integer_poly_mul(a: &[Integer], b: &[Integer]) -> Result<Integers> {
    if a.is_empty() || b.is_empty() {
        return Integers::new(0, 0);
    }
    // Every coefficient of the product is below 2^(bits - 1) in size.
    let bits = max_bits(a) + max_bits(b) + a.len().min(b.len()).next_power_of_two().ilog2() as usize + 1;
    kronecker::multiply(a, b, bits)
}
