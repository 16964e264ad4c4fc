//! Between digits in base r and in base r^(2^levels), which is below 2^64.
//!
//! Each level pairs neighbouring digits in a base below 2^32. The top digit of p - 1 equals its base on every level,
//! so it needs no care. A pass over the words takes two levels where it can.

use crate::simd::{Backend, Simd, array_of, with_simd};

/// The passes from base r to base r^(2^levels), the lowest first.
pub struct Grouping(Vec<Pass>);

/// Joins two or four digits into one.
#[derive(Clone, Copy)]
struct Pass {
    count: usize,
    /// Divides by the base of the digits.
    lower: LaneDivisor,
    /// Divides a joined digit into halves.
    upper: LaneDivisor,
}

impl Grouping {
    pub fn new(r: u64, levels: u32) -> Self {
        let pass = |level: u32| {
            let count = if level + 1 < levels { 4 } else { 2 };
            let base = r.pow(1 << level);
            Pass { count, lower: LaneDivisor::new(base), upper: LaneDivisor::new(base.pow(count as u32 / 2)) }
        };
        Self((0..levels).step_by(2).map(pass).collect())
    }

    /// Converts digits in base r to digits in base r^(2^levels). `work` has as many words as x.
    pub fn group(&self, backend: Backend, out: &mut [u64], x: &[u64], mut work: &mut [u64]) {
        let (last, lower) = self.0.split_last().expect("a level");
        let mut from = x;
        for pass in lower {
            let to = work.split_off_mut(..from.len() / 4).expect("enough work space");
            with_simd!(backend, simd => join(simd, to, from, pass));
            from = to;
        }
        with_simd!(backend, simd => join(simd, out, from, last));
    }

    /// Undoes [`group`](Self::group). `work` has as many words as `out`.
    pub fn ungroup(&self, backend: Backend, out: &mut [u64], x: &[u64], mut work: &mut [u64]) {
        let (first, higher) = self.0.split_first().expect("a level");
        let mut from = x;
        for pass in higher.iter().rev() {
            let to = work.split_off_mut(..pass.count * from.len()).expect("enough work space");
            with_simd!(backend, simd => split(simd, to, from, pass));
            from = to;
        }
        with_simd!(backend, simd => split(simd, out, from, first));
    }
}

/// Joins the digits of x into the words of `out`.
fn join<S: Simd>(s: S, out: &mut [u64], x: &[u64], pass: &Pass) {
    #[inline(always)]
    fn pair<S: Simd>(s: S, [low, high]: [S::Ints; 2], base: u64) -> S::Ints {
        low + s.mul_halves(high, s.splat(base))
    }
    s.run(
        pass,
        #[inline(always)]
        move |&Pass { count, lower: LaneDivisor { base, .. }, .. }| {
            for i in out.len() / S::LANES * S::LANES..out.len() {
                let pair = |at: usize| x[at] + x[at + 1] * base;
                out[i] = if count == 2 { pair(2 * i) } else { pair(4 * i) + pair(4 * i + 2) * (base * base) };
            }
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
}

/// Undoes `join`.
fn split<S: Simd>(s: S, out: &mut [u64], x: &[u64], pass: &Pass) {
    s.run(
        pass,
        #[inline(always)]
        move |&Pass { count, lower, upper }| {
            for i in x.len() / S::LANES * S::LANES..x.len() {
                let halves = upper.divide(s, s.splat(x[i]));
                for half in 0..2 {
                    if count == 2 {
                        out[2 * i + half] = first_lane(s, halves[half]);
                    } else {
                        let [low, high] = lower.divide(s, halves[half]);
                        (out[4 * i + 2 * half], out[4 * i + 2 * half + 1]) =
                            (first_lane(s, low), first_lane(s, high));
                    }
                }
            }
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
}

#[inline(always)]
fn first_lane<S: Simd>(s: S, x: S::Ints) -> u64 {
    s.lanes(x).as_ref()[0]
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
