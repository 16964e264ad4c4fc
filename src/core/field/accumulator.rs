//! The one wide accumulator of scalar code: a sum of products of words.

use super::word::divisor::Divisor;
use crate::simd::{accumulate, carrying};

/// An integer of three words, the least significant first. Its arithmetic wraps.
#[derive(Clone, Copy, Default)]
pub struct Accumulator(pub [u64; 3]);

impl Accumulator {
    #[inline(always)]
    pub fn of(value: u128) -> Self {
        Self([value as u64, (value >> 64) as u64, 0])
    }

    #[inline(always)]
    pub fn add(&mut self, Self(other): Self) {
        let (low, carry) = carrying(self.0[0], other[0], false, false);
        let (middle, carry) = carrying(self.0[1], other[1], carry, false);
        self.0 = [low, middle, carrying(self.0[2], other[2], carry, false).0];
    }

    #[inline(always)]
    pub fn add_product(&mut self, a: u64, b: u64) {
        accumulate::<3, false>(&mut self.0, u128::from(a) * u128::from(b));
    }

    #[inline(always)]
    pub fn sub_product(&mut self, a: u64, b: u64) {
        accumulate::<3, true>(&mut self.0, u128::from(a) * u128::from(b));
    }

    /// `add_product`, for a sum that stays below 2^128 unless it is `WIDE`.
    #[inline(always)]
    pub fn add_bounded_product<const WIDE: bool>(&mut self, a: u64, b: u64) {
        if WIDE {
            return self.add_product(a, b);
        }
        let product = u128::from(a) * u128::from(b);
        debug_assert!(self.low_words().checked_add(product).is_some());
        accumulate::<2, false>(&mut self.0, product);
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
