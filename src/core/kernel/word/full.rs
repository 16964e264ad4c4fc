//! Residues that fill a word, for any prime above 2^32. A value is canonical with its top bit flipped, so that a
//! signed comparison finds a borrow; none is lazy.
//!
//! x is x0 + x1 * 2^32. The factor w is kept as w0 = -w * 2^32 and w1 = -w * 2^64 modulo p. The sum x0*w0 + x1*w1 is
//! (h0 + h1) * 2^32 + a low half, where h0 and h1 are below p because (2^32 - 1)(p - 1) + 2^32 - 1 is below 2^32 * p.
//! One step of Montgomery's reduction makes x*w two subtractions modulo p.

use super::{Prepared, WordModulus};
use crate::field::word::montgomery::Montgomery;
use crate::simd::{Simd, TOP_BIT};

/// `PROTH` says that p is 1 modulo 2^32.
#[derive(Clone, Copy)]
pub struct Full<S, const PROTH: bool> {
    simd: S,
    prime: Montgomery,
}

/// m*p / 2^32 rounded down, which is below p, for the m below 2^32 that gives m*p the low half of x.
#[inline(always)]
pub fn shift_down<S: Simd, const PROTH: bool>(s: S, prime: &Montgomery, x: S::Ints) -> S::Ints {
    if PROTH {
        return s.mul_halves(x, s.splat(prime.p >> 32));
    }
    let m = s.mul_halves(x, s.splat(prime.inverse));
    s.mul_halves(m, s.splat(prime.p >> 32)) + s.shr(s.mul_halves(m, s.splat(prime.p)), 32)
}

impl<S: Simd, const PROTH: bool> Full<S, PROTH> {
    pub fn new(simd: S, prime: Montgomery) -> Self {
        assert!(prime.p > 1 << 32 && (!PROTH || prime.p as u32 == 1));
        Self { simd, prime }
    }

    /// a - b modulo p, where a and the result have their top bits flipped, and b <= p does not.
    #[inline(always)]
    fn sub(&self, a: S::Ints, b: S::Ints) -> S::Ints {
        let s = self.simd;
        let difference = a - b;
        difference + (s.greater(difference, a) & s.splat(self.prime.p))
    }

    /// The factor of w / 2^64, for a canonical w.
    #[inline(always)]
    fn factor_of_shifted(&self, w: S::Ints) -> Prepared<Self> {
        let s = self.simd;
        let w1 = self.leave(self.sub(s.splat(TOP_BIT), w));
        [self.leave(self.sub(self.enter(s.shr(w1, 32)), shift_down::<S, PROTH>(s, &self.prime, w1))), w1]
    }
}

impl<S: Simd, const PROTH: bool> WordModulus for Full<S, PROTH> {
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
    fn enter(&self, x: S::Ints) -> S::Ints {
        x ^ self.simd.splat(TOP_BIT)
    }

    #[inline(always)]
    fn leave(&self, x: S::Ints) -> S::Ints {
        self.enter(x)
    }

    #[inline(always)]
    fn reduce(&self, x: S::Ints) -> S::Ints {
        x
    }

    #[inline(always)]
    fn prepare(&self, w: S::Ints) -> Prepared<Self> {
        let raised = self.times(self.enter(w), self.factor_of_shifted(self.simd.splat(self.prime.r_squared)));
        self.factor_of_shifted(self.leave(raised))
    }

    #[inline(always)]
    fn times(&self, x: S::Ints, [w0, w1]: Prepared<Self>) -> S::Ints {
        let s = self.simd;
        let x1 = s.shr(self.leave(x), 32);
        let first = s.mul_halves(x, w0);
        let low = s.mul_halves(x1, w1) + (first & s.splat(u32::MAX.into()));
        let h0 = s.mul_halves(x, s.shr(w0, 32)) + s.shr(first, 32);
        let h1 = s.mul_halves(x1, s.shr(w1, 32)) + s.shr(low, 32);
        self.sub(self.sub(self.enter(shift_down::<S, PROTH>(s, &self.prime, low)), h0), h1)
    }

    #[inline(always)]
    fn mul(&self, x: S::Ints, y: S::Ints) -> S::Ints {
        self.times(x, self.factor_of_shifted(self.leave(y)))
    }

    #[inline(always)]
    fn forward(&self, a: S::Ints, t: S::Ints) -> [S::Ints; 2] {
        [self.sub(a, self.simd.splat(self.prime.p ^ TOP_BIT) - t), self.sub(a, self.leave(t))]
    }

    #[inline(always)]
    fn backward(&self, a: S::Ints, b: S::Ints) -> [S::Ints; 2] {
        self.forward(a, b)
    }
}
