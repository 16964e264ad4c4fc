//! The usual step of Euclid's algorithm, whose quotient is linear, modulo an odd word.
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
            Family::Word(field) if self.floats().is_none() => Some(field.0),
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
        let low = montgomery_dot::<2, EACH>(prime, [x_top, x_next], [y_next, negated]);
        Self { prime, factors: [prime.mul(leading, leading), low, prime.mul(negated, x_top)] }
    }

    /// Fills `out` with the first coefficients of c*x + q*y. Both rows have as many.
    #[inline(always)]
    pub fn apply(&self, out: &mut [u64], x: &[u64], y: &[u64]) {
        match self.prime.p {
            p if p <= u64::MAX / 3 => self.combine::<0>(out, x, y),
            p if p <= u64::MAX / 2 => self.combine::<1>(out, x, y),
            _ => self.combine::<EACH>(out, x, y),
        }
    }

    #[inline(never)]
    fn combine<const FOLDS: usize>(&self, out: &mut [u64], x: &[u64], y: &[u64]) {
        let Self { prime, factors } = *self;
        let (x, y) = (&x[..out.len()], &y[..out.len()]);
        let mut below = 0;
        for i in 0..out.len() {
            out[i] = montgomery_dot::<3, FOLDS>(prime, factors, [x[i], y[i], below]);
            below = y[i];
        }
    }
}

/// The `FOLDS` that serve every modulus.
const EACH: usize = usize::MAX;

/// The sum of up to four products of residues, divided by R modulo p. The sum's high word must come below p: that takes no
/// `FOLDS` if T*p <= R, one if p < 2^63, and otherwise one for [`EACH`] product.
#[inline(always)]
fn montgomery_dot<const T: usize, const FOLDS: usize>(prime: Montgomery, a: [u64; T], b: [u64; T]) -> u64 {
    let product = |j: usize| u128::from(a[j]) * u128::from(b[j]);
    let join = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
    let mut sum = product(0);
    for j in 1..T {
        sum = if FOLDS <= 1 {
            sum + product(j)
        } else {
            // The high word of a product is at most p - 2, which leaves room for the carry.
            let term = product(j) + u128::from(sum as u64);
            join(prime.add((sum >> 64) as u64, (term >> 64) as u64), term as u64)
        };
    }
    if FOLDS == 1 {
        let high = (sum >> 64) as u64;
        sum = join(high.min(high.wrapping_sub(prime.p)), sum as u64);
    }
    prime.reduce(sum)
}
