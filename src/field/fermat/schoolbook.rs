//! The quadratic product of two elements, digit by digit, for any r >= 2 and k >= 1.

use super::digits;
use crate::field::word::divisor::Divisor;

/// x *= y. `work` has at least 2k words.
pub fn mul(x: &mut [u64], y: &[u64], r: u64, divisor: &Divisor, work: &mut [u64]) {
    let k = x.len();
    if digits::is_minus_one(x, r) {
        x.copy_from_slice(y);
        return digits::neg(x, r);
    }
    if digits::is_minus_one(y, r) {
        return digits::neg(x, r);
    }
    // The whole product is below r^2k. A carry is below k*r, so a column is below (k + 1)*r^2 and
    // its third word below r.
    let product = &mut work[..2 * k];
    let mut carry = 0u128;
    for (column, digit) in product.iter_mut().enumerate() {
        let (first, end) = ((column + 1).saturating_sub(k), k.min(column + 1));
        let (mut sum, mut top) = (carry, 0);
        for (&a, &b) in x[first..end].iter().zip(y[first..end].iter().rev()) {
            let overflow;
            (sum, overflow) = sum.overflowing_add(u128::from(a) * u128::from(b));
            top += u64::from(overflow);
        }
        let (high, middle) = divisor.div_rem(top, (sum >> 64) as u64);
        let (low, remainder) = divisor.div_rem(middle, sum as u64);
        (*digit, carry) = (remainder, u128::from(high) << 64 | u128::from(low));
    }
    let (low, high) = product.split_at(k);
    x.copy_from_slice(low);
    digits::sub(x, high, r);
}
