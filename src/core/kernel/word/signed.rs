//! Residues as signed words, for primes from 2^32 to nearly 2^63.
//!
//! # Products
//!
//! x is x0 + x1 * 2^32, with halves from -2^31 to 2^31 - 1; that needs x + 2^31 < 2^63. The factor w is kept as
//! w0 = w * 2^32 and w1 = w * 2^64 modulo p, each below p/2 in size. Then z = x0*w0 + x1*w1 is x*w * 2^32 modulo p,
//! and below 2^31 * p in size. One step of Montgomery's reduction, with |m| <= 2^31, leaves
//! (z - m*p) / 2^32, which is below p in size.
//!
//! The low halves of w0 and w1 contribute from -2^63 + 2^32 to 2^63, so [`BIAS`] makes that sum a word.
//!
//! # Growth
//!
//! Reduced means from -p to p - 1. If `LAZY`, a lazy value is at most 2p in size; otherwise it is reduced.

use super::full::shift_down;
use super::{Prepared, WordModulus};
use crate::field::word::montgomery::Montgomery;
use crate::simd::{Simd, TOP_BIT};

const HALF: u64 = 1 << 31;
const BIAS: u64 = TOP_BIT - (1 << 32);
pub const MAX_PRIME: u64 = TOP_BIT - HALF - 1;
pub const MAX_LAZY_PRIME: u64 = MAX_PRIME / 2;

/// `PROTH` says that p is 1 modulo 2^32.
#[derive(Clone, Copy)]
pub struct SignedWords<S, const LAZY: bool, const PROTH: bool> {
    simd: S,
    prime: Montgomery,
}

impl<S: Simd, const LAZY: bool, const PROTH: bool> SignedWords<S, LAZY, PROTH> {
    pub fn new(simd: S, prime: Montgomery) -> Self {
        let most = if LAZY { MAX_LAZY_PRIME } else { MAX_PRIME };
        assert!((1 << 32..=most).contains(&prime.p) && (!PROTH || prime.p as u32 == 1));
        Self { simd, prime }
    }

    /// The residue of w of least size, as two signed 32-bit halves in one word.
    #[inline(always)]
    fn halves(&self, w: S::Ints) -> S::Ints {
        let s = self.simd;
        let p = self.prime.p;
        let balanced = w - (s.greater(w, s.splat(p / 2)) & s.splat(p));
        (balanced + s.splat(HALF)) ^ s.splat(HALF)
    }

    /// The factor of w / 2^64, for a canonical w.
    #[inline(always)]
    fn factor_of_shifted(&self, w: S::Ints) -> Prepared<Self> {
        let s = self.simd;
        let p = self.prime.p;
        let lower = s.lift(s.shr(w, 32) - shift_down::<S, PROTH>(s, &self.prime, w), p);
        [self.halves(lower), self.halves(w)]
    }
}

#[inline(never)]
fn is_within(words: &[u64], most: u64) -> bool {
    words.iter().all(|&word| (word as i64).unsigned_abs() <= most)
}

impl<S: Simd, const LAZY: bool, const PROTH: bool> WordModulus for SignedWords<S, LAZY, PROTH> {
    type Simd = S;
    const PLANES: usize = 2;

    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    fn prime(&self) -> Montgomery {
        self.prime
    }

    #[inline(always)]
    fn leave(&self, x: S::Ints) -> S::Ints {
        self.simd.lift(self.reduce(x), self.prime.p)
    }

    #[inline(always)]
    fn reduce(&self, x: S::Ints) -> S::Ints {
        let s = self.simd;
        let p = self.prime.p;
        if LAZY { x + s.select(x, s.splat(p), s.splat(p.wrapping_neg())) } else { x }
    }

    #[inline(always)]
    fn prepare(&self, w: S::Ints) -> Prepared<Self> {
        let raised = self.times(w, self.factor_of_shifted(self.simd.splat(self.prime.r_squared)));
        self.factor_of_shifted(self.simd.lift(raised, self.prime.p))
    }

    #[inline(always)]
    fn times(&self, x: S::Ints, [w0, w1]: Prepared<Self>) -> S::Ints {
        let s = self.simd;
        let p = self.prime.p;
        debug_assert!(is_within(s.lanes(x).as_ref(), if LAZY { 2 * p } else { p }));
        let x1 = s.shr(x + s.splat(HALF), 32);
        let low = s.mul_signed_halves(x, w0) + s.mul_signed_halves(x1, w1);
        let high = s.mul_signed_halves(x, s.shr(w0, 32)) + s.mul_signed_halves(x1, s.shr(w1, 32));
        let p_high = s.splat((p + HALF) >> 32);
        if PROTH {
            // m is the low half itself, so taking it away rounds to nearest.
            let carry = s.shr(low + s.splat(BIAS + HALF), 32);
            return (high - s.splat(BIAS >> 32)) + (carry - s.mul_signed_halves(low, p_high));
        }
        let m = s.mul_halves(low, s.splat(self.prime.inverse));
        // The two low halves agree, and the biases cancel.
        let carry =
            s.shr(low + s.splat(BIAS), 32) - s.shr(s.mul_signed_halves(m, s.splat(p)) + s.splat(BIAS), 32);
        high - s.mul_signed_halves(m, p_high) + carry
    }

    #[inline(always)]
    fn mul(&self, x: S::Ints, y: S::Ints) -> S::Ints {
        self.times(x, self.factor_of_shifted(self.leave(y)))
    }

    #[inline(always)]
    fn forward(&self, a: S::Ints, t: S::Ints) -> [S::Ints; 2] {
        if !LAZY {
            return self.backward(a, t);
        }
        let a = self.reduce(a);
        [a + t, a - t]
    }

    #[inline(always)]
    fn backward(&self, a: S::Ints, b: S::Ints) -> [S::Ints; 2] {
        let s = self.simd;
        let p = self.prime.p;
        if LAZY {
            return [self.reduce(a + b), a - b];
        }
        let (a, b) = (s.lift(a, p), s.lift(b, p));
        [a - s.splat(p) + b, a - b]
    }
}
