//! The cheapest ways to reduce a short sum of products modulo a word, for each size of modulus.

use crate::field::accumulator::Accumulator;
use crate::field::word::montgomery::Montgomery;
use std::hint::select_unpredictable;

/// Reduces sums of products of a residue and a prepared factor.
pub trait Reduction {
    /// The words of a sum.
    const WORDS: usize;
    /// Whether `factor` changes a residue.
    const PREPARES: bool = false;

    /// 0 stands for 2^64.
    fn modulus(&self) -> u64;

    #[inline(always)]
    fn negated(&self, x: u64) -> u64 {
        select_unpredictable(x == 0, 0, self.modulus().wrapping_sub(x))
    }

    /// Prepares a residue as a factor.
    #[inline(always)]
    fn factor(&self, x: u64) -> u64 {
        x
    }

    /// The residue of a sum plus a residue.
    fn reduce(&self, sum: Accumulator, addend: u64) -> u64;
}

/// For sums that fit a word with their addend, or that may wrap because the modulus divides 2^64.
#[derive(Clone, Copy)]
pub struct Barrett {
    /// 0 stands for 2^64.
    pub m: u64,
    /// floor((2^64 - 1)/m), or 0 if m is a power of two.
    reciprocal: u64,
}

impl Barrett {
    #[inline]
    pub fn new(m: u64) -> Self {
        Self { m, reciprocal: if m & m.wrapping_sub(1) == 0 { 0 } else { u64::MAX / m } }
    }

    /// For m < 2^63 or x < m. The quotient falls short by at most 1.
    #[inline(always)]
    pub fn residue(&self, x: u64) -> u64 {
        if self.reciprocal == 0 {
            return x & self.m.wrapping_sub(1);
        }
        let rest = x - ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64 * self.m;
        rest.min(rest.wrapping_sub(self.m))
    }
}

impl Reduction for Barrett {
    const WORDS: usize = 1;

    #[inline(always)]
    fn modulus(&self) -> u64 {
        self.m
    }

    #[inline(always)]
    fn reduce(&self, sum: Accumulator, addend: u64) -> u64 {
        self.residue(sum.0[0].wrapping_add(addend))
    }
}

/// One or two `STEPS` of Montgomery's reduction modulo an odd p, each of which divides by R = 2^64.
///
/// One step serves T products if T*p <= R. Otherwise p exceeds T. The first of two steps then leaves less than (T + 1)*R,
/// which the second can take.
#[derive(Clone, Copy)]
pub struct MontgomerySteps<const STEPS: usize> {
    pub prime: Montgomery,
    /// Montgomery's product with this constant prepares a factor. For plain residues it is R^(STEPS + 1).
    pub raiser: u64,
}

impl<const STEPS: usize> Reduction for MontgomerySteps<STEPS> {
    const WORDS: usize = STEPS + 1;
    const PREPARES: bool = true;

    #[inline(always)]
    fn modulus(&self) -> u64 {
        self.prime.p
    }

    #[inline(always)]
    fn factor(&self, x: u64) -> u64 {
        self.prime.mul(x, self.raiser)
    }

    #[inline(always)]
    fn reduce(&self, sum @ Accumulator([low, middle, top]): Accumulator, addend: u64) -> u64 {
        let prime = &self.prime;
        let rest = if STEPS == 1 {
            sum.low_words()
        } else {
            let multiple = u128::from(low.wrapping_mul(prime.inverse)) * u128::from(prime.p);
            (u128::from(top) << 64 | u128::from(middle)) + u128::from(prime.p - (multiple >> 64) as u64)
        };
        debug_assert!(((rest >> 64) as u64) < prime.p);
        // The addend joins the high word, which is known well before the multiple of p.
        prime.reduce(u128::from(prime.add((rest >> 64) as u64, addend)) << 64 | u128::from(rest as u64))
    }
}
