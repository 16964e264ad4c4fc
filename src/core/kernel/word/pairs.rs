//! Two residues to a lane, for primes below 2^31.
//!
//! Below 2^30 the arithmetic is `LAZY`: reduced means below 2p, and lazy below 4p. Otherwise both bounds are half of that.
//! A factor is w beside floor(w * 2^32 / p). For x below 2^32, Shoup's quotient falls short by at most 1, which leaves a
//! product below 2p. No sum reaches 2^32, so sums of whole lanes serve.

use super::tree::{TreeOps, WordTree};
use super::{Prepared, WordModulus};
use crate::field::word::montgomery::Montgomery;
use crate::simd::Simd;

pub const MAX_PRIME: u64 = (1 << 31) - 1;
pub const MAX_LAZY_PRIME: u64 = MAX_PRIME / 2;
/// h * BOTH has the 32-bit h in both halves of a lane.
pub const BOTH: u64 = (1 << 32) + 1;

#[derive(Clone, Copy)]
pub struct Pairs<S, const LAZY: bool> {
    simd: S,
    prime: Montgomery,
    /// 2^32 mod p as a prepared factor, in both halves.
    raiser: [u64; 2],
}

/// The level of butterflies above a tree of pairs. Its two children run side by side, as pairs in the first half of the
/// vector.
pub trait PairOps: Send + Sync {
    fn tree(&self) -> &dyn TreeOps;

    /// Replaces each word of `low` by the lazy pair (low + w*high, low - w*high).
    fn split(&self, low: &mut [u64], high: &[u64], w: u64);

    /// For each canonical pair (a, b) in `low`, sets low = a + b and high = (a - b)*w.
    fn join(&self, low: &mut [u64], high: &mut [u64], w: u64);

    /// As [`TreeOps::multiply_spectra`], where a pair (a, b) is a + b*X modulo X^2 - y. The low halves of `leaves` are the
    /// lazy y * 2^32. The products are divided by 2^32.
    fn multiply_lines(&self, out: &mut [u64], factors: [Option<&[u64]>; 2], leaves: &[u64], add: bool);

    /// Spreads the n/2 pairs in the first half of x over its n words. Pair i goes to words 2i and 2i + 1 if `adjacent`,
    /// and else to words i and n/2 + i.
    fn unpack(&self, x: &mut [u64], adjacent: bool);

    /// Undoes `unpack`.
    fn pack(&self, x: &mut [u64], adjacent: bool);
}

impl<S: Simd, const LAZY: bool> Pairs<S, LAZY> {
    pub fn new(simd: S, prime: Montgomery) -> Self {
        assert!(prime.p <= if LAZY { MAX_LAZY_PRIME } else { MAX_PRIME });
        let raiser = (1 << 32) % prime.p;
        Self { simd, prime, raiser: [raiser, (raiser << 32) / prime.p].map(|half| half * BOTH) }
    }

    /// The bound on a reduced value.
    #[inline(always)]
    pub(super) fn bound(&self) -> u64 {
        self.prime.p << u32::from(LAZY)
    }

    /// Reduces halves that are below 2p.
    #[inline(always)]
    fn tightened(&self, x: S::Ints) -> S::Ints {
        if LAZY { x } else { self.fold(x, self.prime.p) }
    }

    /// Brings each half from below 2 * bound to below `bound`.
    #[inline(always)]
    fn fold(&self, x: S::Ints, bound: u64) -> S::Ints {
        let s = self.simd;
        s.min_each_half(x, s.sub_each_half(x, s.splat(bound * BOTH)))
    }

    /// A word whose high half is x / 2^32 modulo p, by Montgomery's reduction. That half is below x / 2^32 + p.
    #[inline(always)]
    fn divided(&self, x: S::Ints) -> S::Ints {
        let s = self.simd;
        x + s.mul_halves(s.mul_halves(x, s.splat(self.prime.inverse.wrapping_neg())), s.splat(self.prime.p))
    }

    /// (a0 + a1*X)(b0 + b1*X) / 2^32 modulo X^2 - y / 2^32. With the bound b on a reduced value, each sum
    /// of two products is below 2b^2 < b * 2^32, so its Montgomery reduction is below b + p.
    #[inline(always)]
    pub(super) fn line_product(&self, a: S::Ints, b: S::Ints, y: S::Ints) -> S::Ints {
        let s = self.simd;
        let [a, b, y] = [self.reduce(a), self.reduce(b), self.reduce(y)];
        let (a_high, b_high) = (s.shr(a, 32), s.shr(b, 32));
        let top = self.tightened(s.shr(self.divided(s.mul_halves(a_high, b_high)), 32));
        let even = self.divided(s.mul_halves(a, b) + s.mul_halves(top, y));
        self.reduce(s.high_halves(even, self.divided(s.mul_halves(a, b_high) + s.mul_halves(a_high, b))))
    }

    #[inline(always)]
    fn sum_and_difference(&self, a: S::Ints, b: S::Ints) -> [S::Ints; 2] {
        [a + b, a + self.simd.splat(self.bound() * BOTH) - b]
    }
}

impl<S: Simd, const LAZY: bool> WordModulus for Pairs<S, LAZY> {
    type Simd = S;
    const PLANES: usize = 2;

    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    fn prime(&self) -> Montgomery {
        self.prime
    }

    fn one(&self) -> u64 {
        BOTH
    }

    fn product(&self, a: u64, b: u64) -> u64 {
        let half = |a: u64, b: u64| self.prime.mul(a, self.prime.convert_in(b));
        half(a >> 32, b >> 32) << 32 | half(a % (1 << 32), b % (1 << 32))
    }

    #[inline(always)]
    fn leave(&self, x: S::Ints) -> S::Ints {
        if LAZY { self.fold(self.reduce(x), self.prime.p) } else { self.reduce(x) }
    }

    #[inline(always)]
    fn reduce(&self, x: S::Ints) -> S::Ints {
        self.fold(x, self.bound())
    }

    /// Shoup's quotient q has q*p = w * 2^32 - remainder, so q = -remainder/p modulo 2^32.
    #[inline(always)]
    fn prepare(&self, w: S::Ints) -> Prepared<Self> {
        let s = self.simd;
        let remainder =
            self.fold(self.times(w, [s.splat(self.raiser[0]), s.splat(self.raiser[1])]), self.prime.p);
        [w, s.mul_each_half(remainder, s.splat(self.prime.inverse.wrapping_neg() % (1 << 32) * BOTH))]
    }

    #[inline(always)]
    fn times(&self, x: S::Ints, [w, ratio]: Prepared<Self>) -> S::Ints {
        let s = self.simd;
        let q = s.high_halves(s.mul_halves(x, ratio), s.mul_halves(s.shr(x, 32), s.shr(ratio, 32)));
        self.tightened(
            s.sub_each_half(s.mul_each_half(x, w), s.mul_each_half(q, s.splat(self.prime.p * BOTH))),
        )
    }

    #[inline(always)]
    fn mul(&self, x: S::Ints, y: S::Ints) -> S::Ints {
        self.times(x, self.prepare(self.leave(y)))
    }

    fn excess(&self) -> u64 {
        BOTH
    }

    #[inline(always)]
    fn forward(&self, a: S::Ints, t: S::Ints) -> [S::Ints; 2] {
        self.sum_and_difference(self.reduce(a), t)
    }

    #[inline(always)]
    fn backward(&self, a: S::Ints, b: S::Ints) -> [S::Ints; 2] {
        let [sum, difference] = self.sum_and_difference(a, b);
        [self.reduce(sum), difference]
    }
}

impl<S: Simd, const LAZY: bool> PairOps for WordTree<Pairs<S, LAZY>> {
    fn tree(&self) -> &dyn TreeOps {
        self
    }

    fn split(&self, low: &mut [u64], high: &[u64], w: u64) {
        self.0.simd.run(
            &self.0,
            #[inline(always)]
            move |m| {
                let s = m.simd;
                let w = m.factor(w * BOTH);
                for (low, high) in low.chunks_exact_mut(2 * S::LANES).zip(high.chunks_exact(2 * S::LANES)) {
                    let a = s.read(low) | s.shl(s.read(&low[S::LANES..]), 32);
                    let t = m.times(s.read(high) | s.shl(s.read(&high[S::LANES..]), 32), w);
                    let [sums, differences] = m.sum_and_difference(a, t);
                    s.write(low, s.high_halves(s.shl(sums, 32), s.shl(differences, 32)));
                    s.write(&mut low[S::LANES..], s.high_halves(sums, differences));
                }
            },
        );
    }

    fn join(&self, low: &mut [u64], high: &mut [u64], w: u64) {
        self.0.simd.run(
            &self.0,
            #[inline(always)]
            move |m| {
                let s = m.simd;
                let w = m.factor(w);
                let half = m.simd.splat(u32::MAX.into());
                for (low, high) in low.chunks_exact_mut(S::LANES).zip(high.chunks_exact_mut(S::LANES)) {
                    let [sum, difference] = m.sum_and_difference(s.read(low) & half, s.shr(s.read(low), 32));
                    s.write(low, m.fold(sum, m.prime.p));
                    s.write(high, m.fold(m.times(difference, w), m.prime.p));
                }
            },
        );
    }

    fn multiply_lines(&self, out: &mut [u64], [a, b]: [Option<&[u64]>; 2], leaves: &[u64], add: bool) {
        self.0.simd.run(
            &self.0,
            #[inline(always)]
            move |m| {
                let s = m.simd;
                let len = out.len();
                let a = a.map(|a| &a[..len]);
                let b = b.map(|b| &b[..len]);
                let leaves = &leaves[..len];
                for at in (0..len / S::LANES).map(|index| index * S::LANES) {
                    let (a, b) = (s.read(&a.unwrap_or(out)[at..]), s.read(&b.unwrap_or(out)[at..]));
                    let product = m.line_product(a, b, s.read(&leaves[at..]));
                    let sum = if add { m.reduce(s.read(&out[at..]) + product) } else { product };
                    s.write(&mut out[at..], sum);
                }
            },
        );
    }

    fn unpack(&self, x: &mut [u64], adjacent: bool) {
        self.0.simd.run(
            &self.0.simd,
            #[inline(always)]
            move |&s| {
                let middle = x.len() / 2;
                for at in (0..middle / S::LANES).rev().map(|index| index * S::LANES) {
                    let pairs = s.read(&x[at..]);
                    let halves = [pairs & s.splat(u32::MAX.into()), s.shr(pairs, 32)];
                    let ([a, b], [first, second]) = if adjacent {
                        (s.zip(halves[0], halves[1]), [2 * at, 2 * at + S::LANES])
                    } else {
                        (halves, [at, middle + at])
                    };
                    s.write(&mut x[first..], a);
                    s.write(&mut x[second..], b);
                }
            },
        );
    }

    fn pack(&self, x: &mut [u64], adjacent: bool) {
        self.0.simd.run(
            &self.0.simd,
            #[inline(always)]
            move |&s| {
                let middle = x.len() / 2;
                for at in (0..middle / S::LANES).map(|index| index * S::LANES) {
                    let [low, high] = match adjacent {
                        true => s.unzip(s.read(&x[2 * at..]), s.read(&x[2 * at + S::LANES..])),
                        false => [s.read(&x[at..]), s.read(&x[middle + at..])],
                    };
                    s.write(&mut x[at..], low | s.shl(high, 32));
                }
            },
        );
    }
}
