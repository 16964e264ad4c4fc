//! Residues as signed doubles, for primes below 2^50. It needs a fused product.
//!
//! # Products
//!
//! For integers x and w with |w| <= p/2 + 1, h = x*w is rounded, and a fused product gives its error l exactly.
//! q is the integer nearest h * (1/p), since |x| <= 4p < 2^52 (1 - 2^-45). With two roundings in it,
//! t = x*w - q*p has |t| <= p/2 + 2^-52 |x*w|, which is at most p/2 + |x|/8. Both h - q*p and its sum with l are
//! integers below 2^53, and so exact. `reduce` is the same with w = 1, and leaves at most p/2 + 1.
//!
//! # Growth
//!
//! In units of p, a product of size B gives T(B) = 1/2 + B/8. Reduced means at most 1, and lazy at most 4.
//!
//! - Two forward levels trim one input of four: from B they give 1/2 + T(B) + T(B + T(B)), so B <= 2.13 is
//!   kept, and they multiply at most 2.9. The last levels, up to four, trim once and give 1.27, 1.93, 2.67, 3.5.
//! - Backward levels trim their sums in turn. One that does takes 2 to 1, as T(4) = 1; the next takes 1 to 2.

use super::{Prepared, WordModulus};
use crate::field::word::montgomery::Montgomery;
use crate::simd::{ROUNDER, Simd, array_of};

/// The margin below 2^50 covers the terms of higher order in the module's bounds.
pub const MAX_PRIME: u64 = (1 << 50) - (1 << 10);

#[derive(Clone, Copy)]
pub struct Float<S> {
    simd: S,
    prime: Montgomery,
    p: f64,
    reciprocal: f64,
}

impl<S: Simd> Float<S> {
    pub fn new(simd: S, prime: Montgomery) -> Self {
        assert!(S::FUSED && prime.p <= MAX_PRIME);
        Self { simd, prime, p: prime.p as f64, reciprocal: 1.0 / prime.p as f64 }
    }

    #[inline(always)]
    fn sum_and_difference(&self, a: S::Ints, b: S::Ints) -> [S::Ints; 2] {
        let s = self.simd;
        let a = self.simd.as_floats(a);
        let b = self.simd.as_floats(b);
        [s.as_bits(a + b), s.as_bits(a - b)]
    }

    #[inline(always)]
    fn is_lazy(&self, x: S::Ints) -> bool {
        is_within(self.simd.lanes(x).as_ref(), 4.0 * self.prime.p as f64)
    }
}

#[inline(never)]
fn is_within(words: &[u64], most: f64) -> bool {
    words.iter().all(|&bits| f64::from_bits(bits).abs() <= most)
}

impl<S: Simd> WordModulus for Float<S> {
    type Simd = S;
    const PLANES: usize = 1;

    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    fn prime(&self) -> Montgomery {
        self.prime
    }

    #[inline(always)]
    fn enter(&self, x: S::Ints) -> S::Ints {
        self.simd.as_bits(self.simd.to_floats(x))
    }

    #[inline(always)]
    fn leave(&self, x: S::Ints) -> S::Ints {
        let s = self.simd;
        s.lift(s.to_ints(s.as_floats(self.reduce(x))), self.prime.p)
    }

    #[inline(always)]
    fn reduce(&self, x: S::Ints) -> S::Ints {
        let s = self.simd;
        let x = self.simd.as_floats(x);
        let q = s.mul_add(x, s.float(self.reciprocal), s.float(ROUNDER)) - s.float(ROUNDER);
        s.as_bits(s.neg_mul_add(q, s.float(self.p), x))
    }

    #[inline(always)]
    fn trim(&self, x: S::Ints) -> S::Ints {
        self.reduce(x)
    }

    #[inline(always)]
    fn prepare(&self, w: S::Ints) -> Prepared<Self> {
        [self.reduce(self.enter(w)); 2]
    }

    #[inline(always)]
    fn times(&self, x: S::Ints, w: Prepared<Self>) -> S::Ints {
        self.times_each([x], [w])[0]
    }

    /// The N products are interleaved, since each is a chain of five slow instructions.
    #[inline(always)]
    fn times_each<const N: usize>(&self, x: [S::Ints; N], w: [Prepared<Self>; N]) -> [S::Ints; N] {
        let s = self.simd;
        debug_assert!(x.iter().all(|&x| self.is_lazy(x)));
        let x = array_of!(i in N => s.as_floats(x[i]));
        let w = array_of!(i in N => s.as_floats(w[i][0]));
        let high = array_of!(i in N => x[i] * w[i]);
        let raised = array_of!(i in N => s.mul_add(high[i], s.float(self.reciprocal), s.float(ROUNDER)));
        let low = array_of!(i in N => s.mul_sub(x[i], w[i], high[i]));
        let q = array_of!(i in N => raised[i] - s.float(ROUNDER));
        let rest = array_of!(i in N => s.neg_mul_add(q[i], s.float(self.p), high[i]));
        array_of!(i in N => s.as_bits(rest[i] + low[i]))
    }

    #[inline(always)]
    fn mul(&self, x: S::Ints, y: S::Ints) -> S::Ints {
        self.times(x, [self.reduce(y); 2])
    }

    fn excess(&self) -> u64 {
        1
    }

    #[inline(always)]
    fn forward(&self, a: S::Ints, t: S::Ints) -> [S::Ints; 2] {
        self.sum_and_difference(a, t)
    }

    #[inline(always)]
    fn backward(&self, a: S::Ints, b: S::Ints) -> [S::Ints; 2] {
        self.sum_and_difference(a, b)
    }
}
