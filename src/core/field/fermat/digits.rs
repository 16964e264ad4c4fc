//! Linear-time operations on canonical elements modulo r^k + 1, for any r >= 2 and k >= 1.
//!
//! Canonical digits are below r, except that r^k is (0, ..., 0, r).

use std::hint::select_unpredictable;

#[inline]
pub fn is_canonical(x: &[u64], r: u64) -> bool {
    x.iter().all(|&digit| digit < r) || is_minus_one(x, r) && x[..x.len() - 1].iter().all(|&digit| digit == 0)
}

/// For a canonical x.
#[inline]
pub fn is_minus_one(x: &[u64], r: u64) -> bool {
    x[x.len() - 1] == r
}

/// One digit of a - b - borrow, for a < r and b + borrow <= r.
#[inline(always)]
pub(super) fn sub_digit(a: u64, b: u64, borrow: &mut bool, r: u64) -> u64 {
    let difference;
    (difference, *borrow) = a.overflowing_sub(b + u64::from(*borrow));
    select_unpredictable(*borrow, difference.wrapping_add(r), difference)
}

/// Adds 1 to a canonical x.
pub fn increment(x: &mut [u64], r: u64) {
    if is_minus_one(x, r) {
        return x.fill(0);
    }
    let (top, low) = x.split_last_mut().expect("k >= 1");
    for digit in low {
        *digit += 1;
        if *digit < r {
            return;
        }
        *digit = 0;
    }
    *top += 1;
}

/// Subtracts 1 from a canonical x.
pub fn decrement(x: &mut [u64], r: u64) {
    match x.iter().position(|&digit| digit != 0) {
        Some(lowest) => {
            x[..lowest].fill(r - 1);
            x[lowest] -= 1;
        }
        None => x[x.len() - 1] = r,
    }
}

#[inline]
pub fn add(x: &mut [u64], y: &[u64], r: u64) {
    if is_minus_one(y, r) {
        return decrement(x, r);
    }
    if is_minus_one(x, r) {
        x.copy_from_slice(y);
        return decrement(x, r);
    }
    // a + b + carry - r = a - (r - 1 - b) - !carry, which cannot overflow a word.
    let mut no_carry = true;
    for (a, &b) in x.iter_mut().zip(y) {
        *a = sub_digit(*a, r - 1 - b, &mut no_carry, r);
    }
    if !no_carry {
        decrement(x, r);
    }
}

#[inline]
pub fn sub(x: &mut [u64], y: &[u64], r: u64) {
    if is_minus_one(y, r) {
        return increment(x, r);
    }
    if is_minus_one(x, r) {
        x.copy_from_slice(y);
        increment(x, r);
        return neg(x, r);
    }
    let mut borrow = false;
    for (a, &b) in x.iter_mut().zip(y) {
        *a = sub_digit(*a, b, &mut borrow, r);
    }
    if borrow {
        increment(x, r);
    }
}

#[inline]
pub fn neg(x: &mut [u64], r: u64) {
    shift(x, x.len(), r);
}

/// Multiplies by r^s, for s below 2k.
#[inline]
pub fn shift(x: &mut [u64], s: usize, r: u64) {
    let k = x.len();
    debug_assert!(s < 2 * k);
    if s == 0 {
        return;
    }
    if is_minus_one(x, r) {
        x.fill(0);
        x[0] = 1;
        return shift(x, if s < k { s + k } else { s - k }, r);
    }
    // The digits that pass the top come back at the bottom with the other sign.
    let (places, negate) = if s < k { (s, false) } else { (s - k, true) };
    x.rotate_right(places);
    let mut borrow = false;
    for (i, digit) in x.iter_mut().enumerate() {
        let (plus, minus) = if (i < places) == negate { (*digit, 0) } else { (0, *digit) };
        *digit = sub_digit(plus, minus, &mut borrow, r);
    }
    if borrow {
        increment(x, r);
    }
}
