//! Between digits in base r and in base r^(2^levels), which is below 2^64.
//!
//! Each level pairs neighbouring digits in a base below 2^32. The top digit of p - 1 equals its base on every level,
//! so it needs no care. A pass over the words takes two levels where it can.

use crate::simd::{Backend, Simd, array_of, with_simd};

/// For each pass, from the lowest: its first level, and how many digits it joins.
fn passes(levels: u32) -> impl DoubleEndedIterator<Item = (u32, usize)> {
    (0..levels).step_by(2).map(move |level| (level, if level + 1 < levels { 4 } else { 2 }))
}

/// Converts digits in base r to digits in base r^(2^levels). `work` has as many words as x.
pub fn group(backend: Backend, out: &mut [u64], x: &[u64], r: u64, levels: u32, mut work: &mut [u64]) {
    let mut from = x;
    for (level, count) in passes(levels) {
        let len = from.len() / count;
        if len == out.len() {
            return with_simd!(backend, simd => join(simd, out, from, r.pow(1 << level)));
        }
        let to = work.split_off_mut(..len).expect("enough work space");
        with_simd!(backend, simd => join(simd, to, from, r.pow(1 << level)));
        from = to;
    }
}

/// Undoes [`group`]. `work` has as many words as `out`.
pub fn ungroup(backend: Backend, out: &mut [u64], x: &[u64], r: u64, levels: u32, mut work: &mut [u64]) {
    let mut from = x;
    for (level, count) in passes(levels).rev() {
        if level == 0 {
            return with_simd!(backend, simd => split(simd, out, from, r));
        }
        let to = work.split_off_mut(..count * from.len()).expect("enough work space");
        with_simd!(backend, simd => split(simd, to, from, r.pow(1 << level)));
        from = to;
    }
}

/// Joins two or four digits of x, as the lengths imply, into each word of `out`.
fn join<S: Simd>(s: S, out: &mut [u64], x: &[u64], base: u64) {
    #[inline(always)]
    fn pair<S: Simd>(s: S, [low, high]: [S::Ints; 2], base: u64) -> S::Ints {
        low + s.mul_halves(high, s.splat(base))
    }
    let count = if x.len() > 2 * out.len() { 4 } else { 2 };
    let whole = out.len() / S::LANES * S::LANES;
    s.run(
        &(),
        #[inline(always)]
        |()| {
            let out = out.chunks_exact_mut(S::LANES);
            if count == 2 {
                for (out, x) in out.zip(x.chunks_exact(2 * S::LANES)) {
                    s.write(out, pair(s, s.unzip(s.read(x), s.read(&x[S::LANES..])), base));
                }
                return;
            }
            for (out, x) in out.zip(x.chunks_exact(4 * S::LANES)) {
                let mut x = array_of!(i in 4 => s.read(&x[i * S::LANES..]));
                let [a, b, c, d] = if S::LANES == 4 {
                    s.transpose(&mut x);
                    x
                } else {
                    let [[a, b], [c, d]] = [s.unzip(x[0], x[1]), s.unzip(x[2], x[3])];
                    let [[a, c], [b, d]] = [s.unzip(a, c), s.unzip(b, d)];
                    [a, b, c, d]
                };
                s.write(out, pair(s, [pair(s, [a, b], base), pair(s, [c, d], base)], base * base));
            }
        },
    );
    for (out, digits) in out[whole..].iter_mut().zip(x[count * whole..].chunks_exact(count)) {
        *out = digits.iter().rev().fold(0, |sum, digit| sum * base + digit);
    }
}

/// Undoes `join`.
fn split<S: Simd>(s: S, out: &mut [u64], x: &[u64], base: u64) {
    let count = if out.len() > 2 * x.len() { 4 } else { 2 };
    let whole = x.len() / S::LANES * S::LANES;
    let lower = LaneDivisor::new(base);
    let upper = LaneDivisor::new(base.pow(count as u32 / 2));
    s.run(
        &(),
        #[inline(always)]
        |()| {
            let words = x.chunks_exact(S::LANES);
            if count == 2 {
                for (out, x) in out.chunks_exact_mut(2 * S::LANES).zip(words) {
                    let [low, high] = lower.divide(s, s.read(x));
                    let [first, second] = s.zip(low, high);
                    s.write(out, first);
                    s.write(&mut out[S::LANES..], second);
                }
                return;
            }
            for (out, x) in out.chunks_exact_mut(4 * S::LANES).zip(words) {
                let [low, high] = upper.divide(s, s.read(x));
                let ([a, b], [c, d]) = (lower.divide(s, low), lower.divide(s, high));
                let mut digits = [a, b, c, d];
                if S::LANES == 4 {
                    s.transpose(&mut digits);
                } else {
                    let [[a, c], [b, d]] = [s.zip(a, c), s.zip(b, d)];
                    let [[a, b], [c, d]] = [s.zip(a, b), s.zip(c, d)];
                    digits = [a, b, c, d];
                }
                for i in 0..4 {
                    s.write(&mut out[i * S::LANES..], digits[i]);
                }
            }
        },
    );
    for (digits, mut rest) in out[count * whole..].chunks_exact_mut(count).zip(x[whole..].iter().copied()) {
        for digit in &mut digits[..count - 1] {
            (*digit, rest) = (rest % base, rest / base);
        }
        digits[count - 1] = rest;
    }
}

/// Divides words of up to base^2 by a base below 2^32.
#[derive(Clone, Copy)]
struct LaneDivisor {
    base: u64,
    /// If base^2 < 2^31: (m, s) with m = 2^s / base rounded up, so that the quotient is exactly (x * m) >> s.
    short: Option<[u64; 2]>,
    /// The low bits of x that the estimate ignores, which changes the quotient by less than 2^-12.
    dropped: u64,
    weight: f64,
}

impl LaneDivisor {
    fn new(base: u64) -> Self {
        let shift = 31 + base.next_power_of_two().ilog2();
        let dropped = (2 * (base.ilog2() + 1)).saturating_sub(51);
        let short = (base * base < 1 << 31).then(|| [(1u64 << shift).div_ceil(base), shift.into()]);
        Self { base, short, dropped: dropped.into(), weight: f64::from(1 << dropped) / base as f64 }
    }

    /// The remainder and the quotient. The quotient's estimate errs by under 2^-11, so the nearest integer is right or
    /// one too large, and is still below 2^32.
    #[inline(always)]
    fn divide<S: Simd>(self, s: S, x: S::Ints) -> [S::Ints; 2] {
        let base = s.splat(self.base);
        if let Some([reciprocal, shift]) = self.short {
            let quotient = s.shr(s.mul_halves(x, s.splat(reciprocal)), shift);
            return [x - s.mul_halves(quotient, base), quotient];
        }
        let quotient = s.to_ints(s.to_floats(s.shr(x, self.dropped)) * s.float(self.weight));
        let rest = x - s.mul_halves(quotient, base);
        let over = s.greater(s.splat(0), rest);
        [rest + (over & base), quotient + over]
    }
}
