//! Whole jobs on short polynomials modulo a word. They use no floating point and no heap, so a C call needs no guard.
//!
//! Each returns None and writes nothing if its operands are empty, too long or not canonical, or if an inverse is lacking.

use super::strips::{self, MAX_STRIP};
use super::{Reduction, WordRing, with_reduction};
use crate::dots::{Product, Update};

/// With longer operands, the guard costs little beside the job.
const MAX_LENGTH: usize = 8 * MAX_STRIP;

/// Whether a product is short enough for a straight job. Vectors would beat one of more terms.
#[inline(always)]
pub fn fits_straight_product(long: usize, short: usize) -> bool {
    (1..=MAX_STRIP).contains(&short) && long <= MAX_LENGTH / 2 && long * short <= MAX_STRIP * MAX_STRIP
}

impl WordRing {
    #[inline(always)]
    fn admits(&self, a: &[u64]) -> bool {
        let largest = self.modulus().wrapping_sub(1);
        match a.len() {
            1..=MAX_STRIP => a.iter().all(|&word| word <= largest),
            len => {
                (1..=MAX_LENGTH).contains(&len)
                    && (largest == u64::MAX || self.backend.all_below(a, largest + 1))
            }
        }
    }

    /// Fills `out` with the first coefficients of a * b.
    #[inline(always)]
    pub fn straight_product(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Option<()> {
        let factors @ [long, short] = Product::of(a, b).by_length();
        (fits_straight_product(long.len(), short.len()) && self.admits(a) && self.admits(b))
            .then(|| self.strip(out, Update::Set, 0, factors))
    }

    /// Writes the quotient, of len(a) - len(b) + 1 coefficients, and the remainder, of len(b) - 1.
    #[inline(always)]
    pub fn straight_division(&self, outputs: [&mut [u64]; 2], a: &[u64], b: &[u64]) -> Option<()> {
        let terms = outputs[0].len().min(b.len());
        ((1..=MAX_STRIP).contains(&terms) && self.admits(a) && self.admits(b)).then_some(())?;
        let scale = self.negated(self.invert(b[b.len() - 1])?);
        with_reduction!(self, terms, reduction => strips::divide(reduction, outputs, [a, b], scale));
        Some(())
    }

    /// Fills `out` with the first coefficients of 1/a. Reversed, they are a quotient by the reversed a.
    #[inline(always)]
    pub fn straight_inverse(&self, out: &mut [u64], a: &[u64]) -> Option<()> {
        let terms = out.len().min(a.len());
        ((1..=MAX_STRIP).contains(&terms) && self.admits(a)).then_some(())?;
        let scale = self.negated(self.invert(a[0])?);
        let mut lower = [0; MAX_STRIP];
        lower.iter_mut().zip(a[1..terms].iter().rev()).for_each(|(lower, &x)| *lower = x);
        out.fill(0);
        out[out.len() - 1] = self.negated(1);
        self.recur(out, &lower[..terms - 1], scale);
        out.reverse();
        Some(())
    }

    /// Writes the value of a at each point.
    #[inline(always)]
    pub fn straight_values(&self, values: &mut [u64], a: &[u64], points: &[u64]) -> Option<()> {
        (self.admits(a) && self.admits(points) && a.len() * points.len() <= MAX_LENGTH / 2).then(|| {
            for (value, &x) in values.iter_mut().zip(points) {
                *value = with_reduction!(self, 2, reduction => strips::evaluate(reduction, a, x));
            }
        })
    }
}
