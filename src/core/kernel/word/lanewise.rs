//! Montgomery's product on one lane at a time, for any prime. Every value is canonical.

use super::{Prepared, WordModulus};
use crate::field::word::montgomery::Montgomery;
use crate::simd::Simd;

#[derive(Clone, Copy)]
pub struct Lanewise<S>(pub S, pub Montgomery);

impl<S: Simd> Lanewise<S> {
    #[inline(always)]
    fn each(&self, x: S::Ints, y: S::Ints, apply: impl Fn(&Montgomery, u64, u64) -> u64) -> S::Ints {
        let (mut x, y) = (self.0.lanes(x), self.0.lanes(y));
        for lane in 0..S::LANES {
            x.as_mut()[lane] = apply(&self.1, x.as_ref()[lane], y.as_ref()[lane]);
        }
        self.0.load(&x)
    }
}

impl<S: Simd> WordModulus for Lanewise<S> {
    type Simd = S;
    const PLANES: usize = 1;

    #[inline(always)]
    fn simd(&self) -> S {
        self.0
    }

    fn prime(&self) -> Montgomery {
        self.1
    }

    #[inline(always)]
    fn leave(&self, x: S::Ints) -> S::Ints {
        x
    }

    #[inline(always)]
    fn reduce(&self, x: S::Ints) -> S::Ints {
        x
    }

    #[inline(always)]
    fn prepare(&self, w: S::Ints) -> Prepared<Self> {
        [self.mul(w, self.0.splat(self.1.r_squared)); 2]
    }

    #[inline(always)]
    fn times(&self, x: S::Ints, w: Prepared<Self>) -> S::Ints {
        self.mul(x, w[0])
    }

    #[inline(always)]
    fn mul(&self, x: S::Ints, y: S::Ints) -> S::Ints {
        self.each(x, y, Montgomery::mul)
    }

    #[inline(always)]
    fn forward(&self, a: S::Ints, t: S::Ints) -> [S::Ints; 2] {
        [self.each(a, t, Montgomery::add), self.each(a, t, Montgomery::sub)]
    }

    #[inline(always)]
    fn backward(&self, a: S::Ints, b: S::Ints) -> [S::Ints; 2] {
        self.forward(a, b)
    }
}
