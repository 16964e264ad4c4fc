//! The usual step of Euclid's algorithm, whose quotient is linear, modulo an odd word below 2^63.
//!
//! A pseudo-remainder may be any known multiple of the remainder. So every product here is Montgomery's, which divides by
//! R = 2^64, and nothing is converted to make up for that.

use super::Ring;
use crate::field::Family;
use crate::field::word::montgomery::Montgomery;

/// Replaces a row x by c*x + q*y, where c is (l/R)^2 and l is the leading coefficient of the divisor.
#[derive(Clone, Copy)]
pub struct LinearStep {
    prime: Montgomery,
    /// c and then the coefficients of q, in Montgomery form.
    pub factors: [u64; 3],
}

impl Ring {
    /// The arithmetic of the modulus, if [`LinearStep`] serves it. The steps on doubles are faster where they exist.
    #[inline]
    pub(super) fn linear_step_prime(&self) -> Option<Montgomery> {
        match self.arithmetic().family() {
            Family::Word(field) if field.0.p >> 63 == 0 && self.floats().is_none() => Some(field.0),
            _ => None,
        }
    }
}

impl LinearStep {
    /// The step that cancels the two top terms of x, which is one coefficient longer than y. y is not constant.
    #[inline(always)]
    pub fn new(prime: Montgomery, x: &[u64], y: &[u64]) -> Self {
        let (&[.., x_next, x_top], &[.., y_next, leading]) = (x, y) else {
            unreachable!("y is not constant")
        };
        let negated = prime.p - leading;
        // Two products of numbers up to p are below R*p.
        let low = u128::from(x_top) * u128::from(y_next) + u128::from(x_next) * u128::from(negated);
        Self { prime, factors: [prime.mul(leading, leading), prime.reduce(low), prime.mul(negated, x_top)] }
    }

    /// Fills `out` with the first coefficients of c*x + q*y. Both rows have as many.
    #[inline(always)]
    pub fn apply(&self, out: &mut [u64], x: &[u64], y: &[u64]) {
        if self.prime.p <= u64::MAX / 3 {
            self.combine::<false>(out, x, y)
        } else {
            self.combine::<true>(out, x, y)
        }
    }

    /// The high word of three products is below 3p^2/R. That is below p if 3p < R, and otherwise below 2p, which `FOLDS`.
    #[inline(never)]
    fn combine<const FOLDS: bool>(&self, out: &mut [u64], x: &[u64], y: &[u64]) {
        let Self { prime, factors } = *self;
        let [scale, low, high] = factors.map(u128::from);
        let (x, y) = (&x[..out.len()], &y[..out.len()]);
        let mut below = 0;
        for i in 0..out.len() {
            let sum = scale * u128::from(x[i]) + low * u128::from(y[i]) + high * u128::from(below);
            out[i] = prime.reduce(if FOLDS { folded(prime, sum) } else { sum });
            below = y[i];
        }
    }
}

/// Brings a high word that is below 2p below p, which keeps the sum's residue.
#[inline(always)]
pub fn folded(prime: Montgomery, sum: u128) -> u128 {
    let high = (sum >> 64) as u64;
    u128::from(high.min(high.wrapping_sub(prime.p))) << 64 | u128::from(sum as u64)
}
