//! Division by a fixed word through its reciprocal (the Moller-Granlund method).

use std::hint::select_unpredictable;

/// A non-zero word prepared for dividing by.
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    /// The divisor shifted until its top bit is set.
    normalized: u64,
    shift: u32,
    /// floor((2^128 - 1) / normalized) - 2^64.
    reciprocal: u64,
}

impl Divisor {
    #[inline]
    pub fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let normalized = divisor << shift;
        // With the 2^64 taken out first, the quotient fits a word and costs one division.
        let reciprocal = (!(u128::from(normalized) << 64) / u128::from(normalized)) as u64;
        Self { normalized, shift, reciprocal }
    }

    /// Quotient and remainder of high * 2^64 + low, for `high` below the divisor.
    #[inline]
    pub fn div_rem(&self, high: u64, low: u64) -> (u64, u64) {
        debug_assert!(high < self.normalized >> self.shift);
        let dividend = (u128::from(high) << 64 | u128::from(low)) << (self.shift & 63);
        let estimate = (u128::from(self.reciprocal) * (dividend >> 64)).wrapping_add(dividend);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = (dividend as u64).wrapping_sub(quotient.wrapping_mul(self.normalized));
        let too_large = remainder > estimate as u64;
        quotient = quotient.wrapping_sub(u64::from(too_large));
        remainder = select_unpredictable(too_large, remainder.wrapping_add(self.normalized), remainder);
        if remainder >= self.normalized {
            quotient += 1;
            remainder -= self.normalized;
        }
        (quotient, remainder >> self.shift)
    }

    /// Divides `limbs` in place `N` times, and returns the remainders.
    #[inline]
    pub fn divide_repeatedly<const N: usize>(&self, limbs: &mut [u64]) -> [u64; N] {
        let mut remainders = [0; N];
        for limb in limbs.iter_mut().rev() {
            let mut word = *limb;
            for remainder in &mut remainders {
                (word, *remainder) = self.div_rem(*remainder, word);
            }
            *limb = word;
        }
        remainders
    }

    /// Divides `limbs` in place and returns the remainder.
    #[inline]
    pub fn divide(&self, limbs: &mut [u64]) -> u64 {
        let mut remainder = 0;
        for limb in limbs.iter_mut().rev() {
            (*limb, remainder) = self.div_rem(remainder, *limb);
        }
        remainder
    }
}
