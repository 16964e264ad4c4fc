//! Arithmetic modulo a p of N limbs, unrolled: for few limbs, a call into GMP costs as much as its work.

use crate::field::accumulator::Accumulator;
use crate::field::unrolled;
use std::hint::select_unpredictable;

/// The most limbs at which [`mul_mod`] beats GMP.
pub const MAX_PRODUCT_LIMBS: usize = 6;

/// a - b, and the borrow.
#[inline(always)]
fn difference<const N: usize>(a: &[u64; N], b: &[u64; N]) -> ([u64; N], bool) {
    let mut out = [0; N];
    let mut borrow = false;
    for i in 0..N {
        let (partial, first) = a[i].overflowing_sub(b[i]);
        let (limb, second) = partial.overflowing_sub(borrow.into());
        (out[i], borrow) = (limb, first | second);
    }
    (out, borrow)
}

#[inline(always)]
pub fn is_below<const N: usize>(a: &[u64; N], b: &[u64; N]) -> bool {
    a[N - 1] < b[N - 1] || difference(a, b).1
}

#[inline(always)]
pub fn sub_mod<const N: usize>(a: &[u64; N], b: &[u64; N], p: &[u64; N]) -> [u64; N] {
    let (mut out, borrow) = difference(a, b);
    let mask = select_unpredictable(borrow, u64::MAX, 0);
    let mut carry = false;
    for i in 0..N {
        let (partial, first) = out[i].overflowing_add(p[i] & mask);
        let (limb, second) = partial.overflowing_add(carry.into());
        (out[i], carry) = (limb, first | second);
    }
    out
}

#[inline(always)]
pub fn add_mod<const N: usize>(a: &[u64; N], b: &[u64; N], p: &[u64; N]) -> [u64; N] {
    sub_mod(a, &difference(p, b).0, p)
}

/// Barrett's product. `reciprocal` is 2^(128N) / p, in N + 1 limbs.
#[inline(never)]
pub fn mul_mod<const N: usize>(a: &[u64; N], b: &[u64; N], p: &[u64; N], reciprocal: &[u64]) -> [u64; N] {
    let reciprocal = &reciprocal[..=N];
    let mut sum = Accumulator::default();
    let (mut low, mut high, mut quotient, mut multiple) = ([0; N], [0; N], [0; N], [0; N]);
    unrolled!(column < N, N => {
        (0..column + 1).for_each(|i| sum.add_product(a[i], b[column - i]));
        low[column] = sum.take_limb();
    });
    unrolled!(column < N, N => {
        (column + 1..N).for_each(|i| sum.add_product(a[i], b[N + column - i]));
        high[column] = sum.take_limb();
    });

    // The top N + 1 limbs times the reciprocal, from column N - 1 on. The columns left out weigh less than
    // 1, so the quotient falls short by at most 3.
    let top = |i: usize| if i == 0 { low[N - 1] } else { high[i - 1] };
    sum = Accumulator::default();
    for column in [N - 1, N] {
        (0..column + 1).for_each(|i| sum.add_product(top(i), reciprocal[column - i]));
        sum.take_limb();
    }
    unrolled!(column < N, N => {
        (column + 1..N + 1).for_each(|i| sum.add_product(top(i), reciprocal[N + 1 + column - i]));
        quotient[column] = sum.take_limb();
    });

    sum = Accumulator::default();
    unrolled!(column < N, N => {
        (0..column + 1).for_each(|i| sum.add_product(quotient[i], p[column - i]));
        multiple[column] = sum.take_limb();
    });
    (1..N).for_each(|i| sum.add_product(quotient[i], p[N - i]));
    let (mut rest, borrow) = difference(&low, &multiple);
    let mut excess = high[0].wrapping_sub(sum.take_limb()).wrapping_sub(borrow.into());
    loop {
        debug_assert!(excess < 4);
        let (less, borrow) = difference(&rest, p);
        if excess < u64::from(borrow) {
            return rest;
        }
        (rest, excess) = (less, excess - u64::from(borrow));
    }
}
