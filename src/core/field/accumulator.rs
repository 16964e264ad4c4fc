//! The one wide accumulator of scalar code: a sum of products of words.

use super::word::divisor::Divisor;
use crate::simd::carrying;

/// An integer of three words, the least significant first. Its arithmetic wraps.
#[derive(Clone, Copy, Default)]
pub struct Accumulator(pub [u64; 3]);

impl Accumulator {
    #[inline(always)]
    pub fn of(value: u128) -> Self {
        Self([value as u64, (value >> 64) as u64, 0])
    }

    /// Adds three words, or subtracts them.
    #[inline(always)]
    pub fn combine(&mut self, Self(other): Self, subtract: bool) {
        let (low, carry) = carrying(self.0[0], other[0], false, subtract);
        let (middle, carry) = carrying(self.0[1], other[1], carry, subtract);
        self.0 = [low, middle, carrying(self.0[2], other[2], carry, subtract).0];
    }

    #[inline(always)]
    pub fn add_product(&mut self, a: u64, b: u64) {
        self.combine(Self::of(u128::from(a) * u128::from(b)), false);
    }

    /// `add_product`, for a sum that stays below 2^128 unless it is `WIDE`.
    #[inline(always)]
    pub fn add_bounded_product<const WIDE: bool>(&mut self, a: u64, b: u64) {
        if WIDE {
            return self.add_product(a, b);
        }
        *self = Self::of(self.low_words() + u128::from(a) * u128::from(b));
    }

    #[inline(always)]
    pub fn low_words(self) -> u128 {
        u128::from(self.0[1]) << 64 | u128::from(self.0[0])
    }

    /// Divides by 2^64, and returns the remainder.
    #[inline(always)]
    pub fn take_limb(&mut self) -> u64 {
        let [low, middle, top] = self.0;
        self.0 = [middle, top, 0];
        low
    }

    /// Divides by r, which must exceed the top word, and returns the remainder.
    #[inline(always)]
    pub fn take_digit(&mut self, r: &Divisor) -> u64 {
        self.finish_division(r.div_rem(self.0[2], self.0[1]), r)
    }

    /// Ends `take_digit`, given the quotient and the remainder of the two upper words.
    #[inline(always)]
    pub fn finish_division(&mut self, (high, middle): (u64, u64), r: &Divisor) -> u64 {
        let (low, digit) = r.div_rem(middle, self.0[0]);
        self.0 = [low, high, 0];
        digit
    }
}
