//! Tiny products and divisions of polynomials in Montgomery form, modulo an odd word below 2^63.
//!
//! They need no [`Ring`](super::Ring) and no scaling, which would cost as much as the job itself.

use super::linear_step::folded;
use crate::field::word::montgomery::Montgomery;

/// Up to so many products of coefficients, these algorithms are faster than a ring's.
pub const MAX_TERMS: usize = 128;

/// The sum of a[i] * b[len - 1 - i] in Montgomery form, where len is the length of a.
#[inline(always)]
fn dot(prime: Montgomery, a: &[u64], b: &[u64]) -> u64 {
    let product = |x: u64, y: u64| u128::from(x) * u128::from(y);
    let (mut a, mut b) = (a, &b[..a.len()]);
    let mut sum = 0;
    if a.len() % 2 == 1 {
        sum = product(a[0], b[b.len() - 1]);
        (a, b) = (&a[1..], &b[..b.len() - 1]);
    }
    while let ([x, next, a_rest @ ..], [b_rest @ .., lower, y]) = (a, b) {
        // The sum so far is below 2^64 * p, and so are two products.
        sum = folded(prime, sum + (product(*x, *y) + product(*next, *lower)));
        (a, b) = (a_rest, b_rest);
    }
    prime.reduce(sum)
}

/// Fills `out` with the first coefficients of a * b, and does not pass the product's end.
#[inline]
pub fn multiply(prime: Montgomery, out: &mut [u64], a: &[u64], b: &[u64]) {
    for (top, out) in (1..).zip(out) {
        let end = a.len().min(top);
        *out = dot(prime, &a[top.saturating_sub(b.len())..end], &b[top - end..]);
    }
}

/// Writes the quotient, of len(a) - len(b) + 1 > 0 coefficients, and the remainder, of len(b) - 1 unless it is empty.
/// `inverse` is that of the leading coefficient of b.
#[inline]
pub fn divide(
    prime: Montgomery,
    quotient: &mut [u64],
    remainder: &mut [u64],
    a: &[u64],
    b: &[u64],
    inverse: u64,
) {
    let lower = &b[..b.len() - 1];
    let (low, top) = a.split_at(lower.len());
    for at in (0..quotient.len()).rev() {
        let len = lower.len().min(quotient.len() - at - 1);
        let known = dot(prime, &quotient[at + 1..][..len], &lower[lower.len() - len..]);
        quotient[at] = prime.mul(prime.sub(top[at], known), inverse);
    }
    multiply(prime, remainder, quotient, lower);
    remainder.iter_mut().zip(low).for_each(|(out, &x)| *out = prime.sub(x, *out));
}
