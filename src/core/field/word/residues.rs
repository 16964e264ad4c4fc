//! Residues in Montgomery form, with R = 2^64 or 2^32, for operands of any size.

use super::montgomery::Montgomery;
use crate::error::{Error, ErrorKind, Result};
use std::hint::select_unpredictable;

/// Arithmetic modulo an odd p. Results lie in [0, p).
#[derive(Clone, Copy)]
pub struct Residues {
    /// Its `r_squared` is for this R.
    prime: Montgomery,
    /// The logarithm of 2^64/R.
    spare_bits: u32,
}

impl Residues {
    /// For R = 2^bits and an odd p between 1 and R.
    #[inline]
    pub fn new(p: u64, bits: u32) -> Self {
        let prime = Montgomery::new(p);
        let spare_bits = 64 - bits;
        let r_squared = if spare_bits == 0 { prime.r_squared } else { prime.convert_in(1) };
        Self { prime: Montgomery { r_squared, ..prime }, spare_bits }
    }

    /// From -1/p modulo R and R^2 modulo p, unless they are plainly not those of p.
    #[inline(always)]
    pub fn with_constants(p: u64, bits: u32, negated_inverse: u64, r_squared: u64) -> Option<Self> {
        let Self { prime, spare_bits } = Self::for_products(p, bits, negated_inverse)?;
        (r_squared.wrapping_sub(1) < p - 1)
            .then_some(Self { prime: Montgomery { r_squared, ..prime }, spare_bits })
    }

    /// Good for all that does not `enter`.
    #[inline(always)]
    pub fn for_products(p: u64, bits: u32, negated_inverse: u64) -> Option<Self> {
        let mut inverse = negated_inverse.wrapping_neg();
        if bits < 64 {
            // A Newton step takes 32 correct bits to 64.
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(inverse)));
        }
        (p.wrapping_mul(inverse) == 1)
            .then_some(Self { prime: Montgomery { p, inverse, r_squared: 0 }, spare_bits: 64 - bits })
    }

    /// Good for `add` and `sub` alone.
    #[inline(always)]
    pub fn for_sums(p: u64) -> Self {
        Self { prime: Montgomery { p, inverse: 0, r_squared: 0 }, spare_bits: 0 }
    }

    #[inline]
    pub fn modulus(&self) -> u64 {
        self.prime.p
    }

    /// -1/p modulo R.
    #[inline]
    pub fn negated_inverse(&self) -> u64 {
        self.prime.inverse.wrapping_neg() & u64::MAX >> self.spare_bits
    }

    #[inline]
    pub fn r_squared(&self) -> u64 {
        self.prime.r_squared
    }

    #[inline]
    pub fn reduce(&self, a: u64) -> u64 {
        if a < self.prime.p { a } else { a % self.prime.p }
    }

    #[inline]
    pub fn reduce_signed(&self, a: i64) -> u64 {
        let size = self.reduce(a.unsigned_abs());
        if a < 0 { self.prime.sub(0, size) } else { size }
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.prime.add(self.reduce(a), self.reduce(b))
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        self.prime.sub(self.reduce(a), self.reduce(b))
    }

    /// a * b / R, for a below R.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.prime.mul(a << self.spare_bits, self.reduce(b))
    }

    /// The Montgomery form of a, which is below R.
    #[inline]
    pub fn enter(&self, a: u64) -> u64 {
        self.prime.mul(a << self.spare_bits, self.prime.r_squared)
    }

    /// The plain form.
    #[inline]
    pub fn leave(&self, a: u64) -> u64 {
        self.prime.mul(a << self.spare_bits, 1)
    }

    #[inline]
    pub fn pow(&self, a: u64, exponent: u64) -> u64 {
        let Montgomery { p, inverse, .. } = self.prime;
        let start = [self.enter(1), self.reduce(a)];
        if p >> 63 == 1 {
            return raise(start, exponent, |a, b| self.prime.mul(a, b));
        }
        // On signed residues both high words are within p/2, so their difference needs no correction.
        let power = raise(start.map(|a| a as i64), exponent, |a, b| {
            let product = i128::from(a << self.spare_bits) * i128::from(b);
            let multiple = i128::from((product as i64).wrapping_mul(inverse as i64)) * i128::from(p as i64);
            (product >> 64) as i64 - (multiple >> 64) as i64
        });
        (power + ((power >> 63) & p as i64)) as u64
    }

    /// first * ratio^i for i = 0, 1, ...
    #[inline]
    pub fn geometric(self, first: u64, ratio: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(first), move |&term| Some(self.mul(ratio, term)))
    }

    /// The inverse, and 0 for 0.
    #[inline]
    pub fn invert(&self, a: u64) -> Result<u64> {
        Ok(self.enter(inverse(self.leave(a), self.prime.p)?))
    }
}

/// From the lowest bit up, so that the products overlap the chain of squares.
#[inline(always)]
fn raise<T: Copy>([mut power, mut square]: [T; 2], mut exponent: u64, times: impl Fn(T, T) -> T) -> T {
    loop {
        power = select_unpredictable(exponent & 1 == 1, times(power, square), power);
        exponent >>= 1;
        if exponent == 0 {
            return power;
        }
        square = times(square, square);
    }
}

/// The greatest common divisor g, and an s with s*a = g modulo `modulus`, which is not zero.
pub fn extended_gcd(a: u64, modulus: u64) -> (u64, u64) {
    let mut remainders = [modulus, a % modulus];
    let mut cofactors = [0, 1];
    while let Some(quotient) = remainders[0].checked_div(remainders[1]) {
        remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
        cofactors = [cofactors[1], cofactors[0] - i128::from(quotient) * cofactors[1]];
    }
    (remainders[0], cofactors[0].rem_euclid(modulus.into()) as u64)
}

/// 1/a for a unit below m.
#[inline]
pub fn unit_inverse(a: u64, m: u64) -> Option<u64> {
    if m % 2 == 1 {
        return Montgomery::new(m).invert(a);
    }
    Some(extended_gcd(a, m)).filter(|&(divisor, _)| divisor == 1).map(|(_, cofactor)| cofactor)
}

/// 1/a modulo p in plain form, and 0 if p divides a. p is not zero.
#[inline]
pub fn inverse(a: u64, p: u64) -> Result<u64> {
    let refusal =
        || Error::new(ErrorKind::NotInvertible, format!("the operand shares a factor with the modulus {p}"));
    if a.is_multiple_of(p) { Ok(0) } else { unit_inverse(a % p, p).ok_or_else(refusal) }
}
