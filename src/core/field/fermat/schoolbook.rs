//! The quadratic product of two elements, digit by digit, for any r >= 2 and k >= 1.

use super::digits;
use super::plain::{length, with_length};
use super::ring::FermatRing;
use crate::field::accumulator::Accumulator;
use crate::field::unrolled;
use crate::field::word::divisor::Divisor;

/// x *= y. `work` has at least 2k words.
#[inline]
pub fn mul(x: &mut [u64], y: &[u64], r: u64, divisor: &Divisor, work: &mut [u64]) {
    let k = x.len();
    if digits::is_minus_one(x, r) {
        x.copy_from_slice(y);
        return digits::neg(x, r);
    }
    if digits::is_minus_one(y, r) {
        return digits::neg(x, r);
    }
    if k > 1 && r.checked_mul(k as u64 + 2).is_some() {
        return with_length!(k, K => negacyclic::<K>(x, y, r, divisor, work), 2 4 8 16);
    }
    // The whole product is below r^2k. A carry is below k*r, so a column is below (k + 1)*r^2 and
    // its third word below r.
    let product = &mut work[..2 * k];
    let mut sum = Accumulator::default();
    for (column, digit) in product.iter_mut().enumerate() {
        let first = (column + 1).saturating_sub(k);
        let end = k.min(column + 1);
        x[first..end].iter().zip(y[first..end].iter().rev()).for_each(|(&a, &b)| sum.add_product(a, b));
        *digit = sum.take_digit(divisor);
    }
    let (low, high) = product.split_at(k);
    x.copy_from_slice(low);
    digits::sub(x, high, r);
}

/// For digits below r, k >= 2 and (k + 2) * r below 2^64: k columns, with one division each.
///
/// Column i is at least -(k - 1 - i) * (r - 1)^2. So (k - i) * r^2 is added to it, and (k - i) * r taken from
/// its carry. That leaves it from 0 to (k + 2) * r^2 if r is not tiny, and a quotient that fits a word.
#[inline(never)]
fn negacyclic<const K: usize>(x: &mut [u64], y: &[u64], r: u64, divisor: &Divisor, work: &mut [u64]) {
    let k = length::<K>(x);
    let x = &mut x[..k];
    let a = &mut work[..k];
    let b = &y[..k];
    a.copy_from_slice(x);
    let wide = u128::from(r);
    let mut quotient = 0;
    unrolled!(i < k, K => {
        let bias = if i == 0 { u128::from(k as u64 * r) * wide } else { u128::from((k - i) as u64 * (r - 1) - 1) * wide };
        let product = |j: usize, l: usize| u128::from(a[j]) * u128::from(b[l]);
        let sum = (0..i + 1).fold(bias, |sum, j| sum + product(j, i - j));
        let sum = (i + 1..k).fold(sum + u128::from(quotient), |sum, j| sum - product(j, k + i - j));
        (quotient, x[i]) = divisor.div_rem((sum >> 64) as u64, sum as u64);
    });
    // The last carry is quotient - r, and r^k is -1.
    let (high, low) = divisor.div_rem(0, quotient);
    let (first, borrow) = x[0].overflowing_sub(low);
    x[0] = first.wrapping_add(r * u64::from(borrow));
    let second = i128::from(x[1]) + 1 - i128::from(high) - i128::from(borrow);
    if (0..r.into()).contains(&second) {
        x[1] = second as u64;
    } else {
        FermatRing { r, k }.carry(x, |i, digit| if i == 1 { second } else { digit.into() });
    }
}
