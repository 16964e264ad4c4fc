//! The classical division of short polynomials, with neighbouring coefficients in the lanes.

use super::{FloatRing, Moduli, on_vectors};
use crate::field::space::with_many_words;
use crate::simd::{MAX_LANES, Simd};

impl FloatRing {
    /// The most coefficients of a dividend, so that its work space is on the stack.
    pub const MAX_DIVIDEND: usize = 400;

    /// Divides a by b, where `scale` is the negated inverse of the leading coefficient of b. The quotient has
    /// len(a) - len(b) + 1 coefficients, at least one. The remainder has len(b) - 1, or none if it is not wanted.
    pub fn divide(&self, quotient: &mut [u64], remainder: &mut [u64], a: &[u64], b: &[u64], scale: u64) {
        let is_exact = self.is_exact(quotient.len().min(b.len()));
        with_many_words(a.len() + b.len() + 4 * MAX_LANES, |space| {
            on_vectors!(self.backend, simd => match is_exact {
                true => self.moduli(simd).divide::<true>([quotient, remainder], [a, b], scale, space),
                false => self.moduli(simd).divide::<false>([quotient, remainder], [a, b], scale, space),
            })
        })
        .expect("the space is on the stack");
    }
}

impl<S: Simd> Moduli<S> {
    /// With the row -b/lead(b), adds each leading term times that row to the terms below it, from the top. The leading
    /// term stays in place, and is the quotient's coefficient times lead(b). `EXACT` sums are reduced only when read.
    #[inline(always)]
    fn divide<const EXACT: bool>(
        &self,
        [quotient, remainder]: [&mut [u64]; 2],
        [a, b]: [&[u64]; 2],
        scale: u64,
        space: &mut [u64],
    ) {
        let s = self.s;
        let degree = b.len() - 1;
        let scale = self.enter::<true>(s.splat(scale));
        // The divisor has a vector of zeros on each side, so that the dividend is always read in the same vectors.
        let (rest, divisor) = space.split_at_mut(a.len() + 2 * MAX_LANES);
        self.stage::<true>(rest, a);
        self.stage::<true>(&mut divisor[S::LANES..], &b[..degree]);
        for x in divisor[S::LANES..][..degree.next_multiple_of(S::LANES)].chunks_exact_mut(S::LANES) {
            self.write(x, self.mul::<EXACT>(self.read(x), scale));
        }
        let lowest = if remainder.is_empty() { degree } else { 0 };
        for shift in (0..quotient.len()).rev() {
            let top = self.splat(rest[shift + degree]);
            let term = if EXACT { self.reduce(top) } else { top };
            let first = shift.max(lowest) / S::LANES * S::LANES;
            let len = (shift + degree).next_multiple_of(S::LANES) - first;
            let row = divisor[first + S::LANES - shift..][..len].chunks_exact(S::LANES);
            for (x, y) in rest[first..][..len].chunks_exact_mut(S::LANES).zip(row).rev() {
                let mut sum = self.start(self.read(x));
                self.add_product::<EXACT>(&mut sum, term, self.read(y));
                self.write(x, if EXACT { sum.low } else { self.finish::<false>(sum) });
            }
        }
        let inverse = s.float(0.0) - scale;
        let (low, high) = rest.split_at_mut(degree);
        for x in high[..quotient.len().next_multiple_of(S::LANES)].chunks_exact_mut(S::LANES) {
            s.write(x, self.leave(self.mul::<EXACT>(self.reduce(self.read(x)), inverse)));
        }
        quotient.copy_from_slice(&high[..quotient.len()]);
        if !remainder.is_empty() {
            let whole = low.len().next_multiple_of(S::LANES);
            rest[degree..whole].fill(0);
            for x in rest[..whole].chunks_exact_mut(S::LANES) {
                s.write(x, self.leave(self.reduce(self.read(x))));
            }
            remainder.copy_from_slice(&rest[..degree]);
        }
    }
}
