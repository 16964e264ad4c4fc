//! The integers modulo any r^k + 1, prime or not, with no table and no set-up.

use super::{digits, schoolbook};
use crate::error::{Result, ensure};
use crate::field::space::with_words;
use crate::field::word::divisor::Divisor;

/// Radix and number of digits. The functions of [`digits`] work on its canonical elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FermatRing {
    pub r: u64,
    pub k: usize,
}

impl FermatRing {
    #[inline]
    pub fn new(r: u64, k: usize) -> Result<Self> {
        ensure!(k >= 1, InvalidArgument, "k = {k} is not positive");
        ensure!(r >= 2, InvalidArgument, "the radix r = {r} is below 2");
        Ok(Self { r, k })
    }

    /// Whether every element of a vector is canonical.
    #[inline]
    pub fn is_canonical(self, vector: &[u64]) -> bool {
        vector.chunks_exact(self.k).all(|x| digits::is_canonical(x, self.r))
    }

    /// Makes every element of a vector canonical, keeping its value.
    #[inline]
    pub fn reduce(self, vector: &mut [u64]) {
        for x in vector.chunks_exact_mut(self.k).filter(|x| !digits::is_canonical(x, self.r)) {
            self.carry(x, |_, digit| digit.into());
        }
    }

    /// Replaces x by the canonical form of the sum of `digit(i, x[i])` * r^i. These signed digits
    /// are below 2^126 in size.
    pub fn carry(self, x: &mut [u64], digit: impl Fn(usize, u64) -> i128) {
        let r = i128::from(self.r);
        let settle = |place: &mut u64, sum: i128| {
            let quotient = if (-r..r).contains(&sum) { -i128::from(sum < 0) } else { sum.div_euclid(r) };
            *place = (sum - quotient * r) as u64;
            quotient
        };
        let mut carry = 0;
        for (i, place) in x.iter_mut().enumerate() {
            carry = settle(place, digit(i, *place) + carry);
        }
        // r^k is -1. A round divides the carry by r^k, give or take one, so it ends at -1, 0 or 1.
        while carry.abs() > 1 {
            carry = x.iter_mut().fold(-carry, |carry, place| settle(place, i128::from(*place) + carry));
        }
        match carry {
            1 => digits::decrement(x, self.r),
            -1 => digits::increment(x, self.r),
            _ => (),
        }
    }

    /// Multiplies one canonical element by r^s.
    #[inline]
    pub fn shift(self, x: &mut [u64], s: i64) {
        digits::shift(x, s.rem_euclid(2 * self.k as i64) as usize, self.r);
    }

    /// The schoolbook product x *= y of two canonical elements.
    #[inline]
    pub fn mul(self, x: &mut [u64], y: &[u64]) -> Result<()> {
        with_words(2 * self.k, |work| schoolbook::mul(x, y, self.r, &Divisor::new(self.r), work))
    }
}
