//! A ring's calls with their results in new vectors, for algorithms whose polynomials keep changing their lengths.

use super::ring::no_inverse;
use super::{Ring, product_length};
use crate::dots::{Dots, with_dots};
use crate::error::Result;
use crate::gmp;
use crate::runtime::memory;

pub type Poly = Vec<u64>;

/// What an error calls a coefficient that the caller knows to be a unit.
pub const LEADING: &str = "a leading coefficient";

/// `Vec::push`, which reports a lack of memory.
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    if items.len() == items.capacity() {
        memory::retried(|| items.try_reserve(1).ok())?;
    }
    items.push(item);
    Ok(())
}

/// The degree of the last coefficient, or 0 if there is none.
pub fn degree(ring: &Ring, a: &[u64]) -> usize {
    ring.len(a).saturating_sub(1)
}

/// a with leading zeros up to `len` coefficients.
pub fn padded(ring: &Ring, a: &[u64], len: usize) -> Result<Poly> {
    let mut out = memory::reserved(len * ring.words())?;
    out.extend_from_slice(a);
    out.resize(len * ring.words(), 0);
    Ok(out)
}

/// X^degree in `len` coefficients.
pub fn monomial(ring: &Ring, degree: usize, len: usize) -> Result<Poly> {
    let mut out = ring.zeros(len)?;
    out[degree * ring.words()] = 1;
    Ok(out)
}

/// a divided by its last coefficient, which an error calls `name`.
pub fn monic(ring: &Ring, a: &[u64], name: &str) -> Result<Poly> {
    let mut out = memory::copied(a)?;
    if gmp::trimmed(ring.leading(a)) != [1] {
        let mut inverse = memory::copied(ring.leading(a))?;
        if !ring.invert_element(&mut inverse)? {
            return Err(no_inverse(name));
        }
        ring.scale_into(&mut out, a, &inverse)?;
    }
    Ok(out)
}

/// a - b, without leading zeros.
pub fn difference(ring: &Ring, a: &[u64], b: &[u64]) -> Result<Poly> {
    let mut out = padded(ring, a, ring.len(a).max(ring.len(b)))?;
    ring.sub(&mut out, b);
    ring.trim(&mut out);
    Ok(out)
}

pub fn product(ring: &Ring, a: &[u64], b: &[u64]) -> Result<Poly> {
    ring.product(0, product_length(ring.len(a), ring.len(b)), a, b)
}

/// The quotient by a divisor whose last coefficient is a unit.
pub fn quotient(ring: &Ring, a: &[u64], b: &[u64]) -> Result<Poly> {
    let mut out = ring.zeros((ring.len(a) + 1).saturating_sub(ring.len(b)))?;
    ring.divide(&mut out, &mut [], a, b, LEADING).map(|()| out)
}

/// The remainder without leading zeros, by a divisor whose last coefficient is a unit.
pub fn remainder(ring: &Ring, a: &[u64], b: &[u64]) -> Result<Poly> {
    let [_, mut out] = ring.divided(ring.trimmed(a), b, LEADING)?;
    ring.trim(&mut out);
    Ok(out)
}

/// The monic gcd of b and a, which is not zero.
pub fn gcd(ring: &Ring, a: &[u64], b: &[u64]) -> Result<Poly> {
    let mut out = memory::zeroed(a.len())?;
    let len = ring.gcd(&mut out, a, b)?;
    memory::copied(ring.part(&out, 0, len))
}

/// Divides a by its gcd with b, and returns that gcd.
pub fn take_common(ring: &Ring, a: &mut Poly, b: &[u64]) -> Result<Poly> {
    let common = gcd(ring, a, b)?;
    if degree(ring, &common) > 0 {
        *a = quotient(ring, a, &common)?;
    }
    Ok(common)
}

/// The derivative, without leading zeros.
pub fn derivative(ring: &Ring, a: &[u64]) -> Result<Poly> {
    let mut out = ring.zeros(degree(ring, a))?;
    ring.derivative(&mut out, a)?;
    ring.trim(&mut out);
    Ok(out)
}

/// Whether a bit of a number is set.
pub fn has_bit(limbs: &[u64], bit: usize) -> bool {
    limbs[bit / 64] >> (bit % 64) & 1 == 1
}

/// One element to a power, which is given in limbs.
pub fn element_power(ring: &Ring, x: &[u64], exponent: &[u64]) -> Result<Vec<u64>> {
    let mut power = monomial(ring, 0, 1)?;
    with_dots!(&ring.dots, dots => {
        for bit in (0..gmp::bit_length(exponent)).rev() {
            dots.square(&mut power);
            if has_bit(exponent, bit) {
                dots.mul(&mut power, x);
            }
        }
    })?;
    Ok(power)
}
