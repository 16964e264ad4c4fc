//! Lazy digits: their carries, and their way back from floating point.

use super::Lazy;
use super::bounds::{DigitLayout, power};
use super::cut::DigitCut;
use crate::field::unrolled;
use crate::limits::MAX_DIGITS;
use crate::simd::{ROUNDER, Simd, array_of};

/// The value low + high * 2^high_bits. A narrow kernel ignores `high`.
#[derive(Clone, Copy)]
pub struct LazyDigit<S: Simd> {
    pub low: S::Ints,
    pub high: S::Ints,
}

/// A value v that may exceed a word: `word` = v + `excess` modulo 2^64, and `estimate` is about v / 2^unit.
#[derive(Clone, Copy)]
pub struct Unreduced<S: Simd> {
    word: S::Ints,
    excess: u64,
    estimate: S::Floats,
    unit: u32,
}

impl<S: Simd> Unreduced<S> {
    #[inline(always)]
    pub fn plus(self, s: S, other: Self) -> Self {
        let weight = s.float(ratio(other.unit, self.unit));
        Self {
            word: self.word + other.word,
            excess: self.excess.wrapping_add(other.excess),
            estimate: s.mul_add(other.estimate, weight, self.estimate),
            unit: self.unit,
        }
    }
}

/// 2^a / 2^b.
#[inline(always)]
fn ratio(a: u32, b: u32) -> f64 {
    f64::from_bits(u64::from(1023 + a - b) << 52)
}

pub struct DigitConstants {
    /// Cuts the other operand of a tabulated factor, in base B.
    pub x_cut: DigitCut,
    /// Cuts a factor in base C, and divides by k/2 for the inverse FFT.
    pub w_cut: DigitCut,
    /// Cuts in base C, with no division.
    pub plain_w_cut: DigitCut,
    pub high_bits: u64,
    dropped_bits: u32,
    /// 2^high_bits, and its reciprocal.
    pub high_weight: f64,
    pub high_reciprocal: f64,
    /// r, and 1/r.
    pub radix: f64,
    pub reciprocal: f64,
    high_per_r: f64,
    /// 1/C.
    piece_ratio: f64,
    /// Entry n - 1 is the sum of ROUNDER's bits * C^j for j < n, modulo 2^64: the excess of n joined pieces.
    rounders: [u64; 4],
}

impl DigitConstants {
    pub fn new(layout: &DigitLayout) -> Self {
        let &DigitLayout { r, k, x_bits, w_bits, .. } = layout;
        let rounders = [1, 2, 3, 4].map(|count| {
            (0..count).map(|j| ROUNDER.to_bits().unbounded_shl(j * w_bits)).fold(0, u64::wrapping_add)
        });
        Self {
            x_cut: DigitCut::new(layout, x_bits, 1.0),
            w_cut: DigitCut::new(layout, w_bits, 2.0 / k as f64),
            plain_w_cut: DigitCut::new(layout, w_bits, 1.0),
            high_bits: layout.high_bits().into(),
            dropped_bits: layout.dropped_bits(),
            high_weight: power(layout.high_bits()),
            high_reciprocal: 1.0 / power(layout.high_bits()),
            radix: r as f64,
            reciprocal: 1.0 / r as f64,
            high_per_r: r as f64 / power(layout.high_bits()),
            piece_ratio: 1.0 / power(w_bits),
            rounders,
        }
    }
}

/// The k masks that are all ones where (t + shift) mod 2k >= k, for `shift` below 2k: there a
/// digit has passed the top once, and r^k = -1.
#[inline(always)]
pub fn signs(shift: usize, k: usize) -> &'static [u64] {
    static STEPS: [u64; 3 * MAX_DIGITS] = {
        let mut steps = [0; 3 * MAX_DIGITS];
        let mut i = MAX_DIGITS;
        while i < 2 * MAX_DIGITS {
            steps[i] = u64::MAX;
            i += 1;
        }
        steps
    };
    let first = if shift & k == 0 { MAX_DIGITS - k } else { 2 * MAX_DIGITS - k };
    &STEPS[first + (shift & (k - 1))..][..k]
}

impl<S: Simd, const K: usize, const P: usize> Lazy<S, K, P> {
    #[inline(always)]
    pub fn digit(&self, x: &[S::Pack], t: usize) -> LazyDigit<S> {
        let high = if Self::WIDE { self.simd.load(&x[self.k() + t]) } else { self.simd.splat(0) };
        LazyDigit { low: self.simd.load(&x[t]), high }
    }

    #[inline(always)]
    pub fn set_digit(&self, x: &mut [S::Pack], t: usize, digit: LazyDigit<S>) {
        self.simd.store(&mut x[t], digit.low);
        if Self::WIDE {
            self.simd.store(&mut x[self.k() + t], digit.high);
        }
    }

    /// The digit modulo 2^64.
    #[inline(always)]
    pub fn word(&self, digit: LazyDigit<S>) -> S::Ints {
        if Self::WIDE { digit.low + self.simd.shl(digit.high, self.constants.high_bits) } else { digit.low }
    }

    /// Digit t of `x` times 2^bits.
    #[inline(always)]
    pub fn shifted_digit(&self, x: &[S::Pack], t: usize, bits: u32) -> Unreduced<S> {
        let s = self.simd;
        let c = &self.constants;
        let digit = self.digit(x, t);
        let dropped = if S::WHOLE_WORDS { 0 } else { c.dropped_bits };
        let mut estimate = if S::WHOLE_WORDS {
            s.to_floats(digit.low)
        } else {
            let raised = s.shr(digit.low + s.splat(1 << (51 + dropped)), dropped.into());
            s.as_floats(raised | s.splat(power(52).to_bits())) - s.float(ROUNDER)
        };
        if Self::WIDE {
            estimate =
                s.mul_add(s.to_floats(digit.high), s.float(ratio(c.high_bits as u32, dropped)), estimate);
        }
        Unreduced { word: s.shl(self.word(digit), bits.into()), excess: 0, estimate, unit: dropped + bits }
    }

    /// Digit t of the sum of z_j * C^j for j below `count`. Plane z_j has k packs from pack j*k,
    /// each within 1/2 of an integer.
    #[inline(always)]
    pub fn joined_pieces(&self, z: &[S::Pack], t: usize, count: usize) -> Unreduced<S> {
        let s = self.simd;
        let c = &self.constants;
        let mut estimate = s.load_floats(&z[t]);
        let mut word = s.as_bits(estimate + s.float(ROUNDER));
        for j in 1..count {
            let piece = s.load_floats(&z[j * self.k() + t]);
            word =
                word + s.shl(s.as_bits(piece + s.float(ROUNDER)), j as u64 * u64::from(self.layout.w_bits));
            estimate = s.mul_add(estimate, s.float(c.piece_ratio), piece);
        }
        Unreduced {
            word,
            excess: c.rounders[count - 1],
            estimate,
            unit: (count as u32 - 1) * self.layout.w_bits,
        }
    }

    /// Divides each value by r, and returns (remainder - R, quotient + R), where R is the bits of [`ROUNDER`]. A
    /// quotient must be below 2^51 if `LONG`, and else below 2^31. The N divisions are interleaved, since each is a
    /// long chain of slow instructions.
    #[inline(always)]
    fn divide<const LONG: bool, const N: usize>(&self, x: [Unreduced<S>; N]) -> [(LazyDigit<S>, S::Ints); N] {
        let s = self.simd;
        let c = &self.constants;
        let r = self.layout.r;
        let rounder = self.simd.float(ROUNDER);
        let weight = s.float(c.reciprocal * power(x[0].unit));
        let rounded = array_of!(i in N => s.mul_add(x[i].estimate, weight, rounder));
        let bits = array_of!(i in N => s.as_bits(rounded[i]));
        let multiples = array_of!(i in N => if LONG && !S::WHOLE_WORDS {
            // The rounder's low half is zero, so `bits` has the quotient's low half.
            let r_low = s.splat(r);
            let r_high = s.splat(r >> 32);
            let high = s.shr(bits[i] - s.as_bits(rounder), 32);
            s.mul_halves(bits[i], r_low) + s.shl(s.mul_halves(bits[i], r_high) + s.mul_halves(high, r_low), 32)
        } else {
            s.mul_small(bits[i], r)
        });
        // A whole word brings the rounder into the multiple.
        let spurious = if S::WHOLE_WORDS { ROUNDER.to_bits().wrapping_mul(r) } else { 0 };
        let excess = s.splat(x[0].excess.wrapping_add(ROUNDER.to_bits()).wrapping_sub(spurious));
        array_of!(i in N => {
            let mut digit = LazyDigit { low: x[i].word - excess - multiples[i], high: s.splat(0) };
            if Self::WIDE {
                let fraction = s.mul_sub(x[i].estimate, weight, rounded[i] - rounder);
                digit.high = s.as_bits(s.mul_add(fraction, s.float(c.high_per_r), rounder)) - s.as_bits(rounder);
                digit.low = digit.low - s.shl(digit.high, c.high_bits);
            }
            (digit, bits[i])
        })
    }

    /// Writes the element whose digit t is `source(out, t)`, reduced and times r^shift. Without a
    /// shift, digit t of `out` is still the old one when `source` asks for it.
    #[inline(always)]
    pub fn carry<const LONG: bool>(
        &self,
        out: &mut [S::Pack],
        shift: Option<usize>,
        source: impl Fn(&[S::Pack], usize) -> Unreduced<S>,
    ) {
        if const { K < 4 || S::PORTABLE || !Self::SHORT } {
            self.carry_in_runs::<LONG, 2>(out, shift, source);
        } else {
            self.carry_in_runs::<LONG, 4>(out, shift, source);
        }
        debug_assert!(self.is_within(out, 0));
    }

    #[inline(always)]
    fn carry_in_runs<const LONG: bool, const N: usize>(
        &self,
        out: &mut [S::Pack],
        shift: Option<usize>,
        source: impl Fn(&[S::Pack], usize) -> Unreduced<S>,
    ) {
        let s = self.simd;
        let k = self.k();
        let out = &mut out[..self.packs()];
        let mut first = LazyDigit { low: s.splat(0), high: s.splat(0) };
        let mut carry = s.splat(0);
        unrolled!(run < k / N, if Self::SHORT { K / N } else { 0 } => {
            let parts = self.divide::<LONG, N>(array_of!(i in N => source(out, run * N + i)));
            for i in 0..N {
                let (digit, quotient) = parts[i];
                if run * N + i == 0 {
                    first = digit;
                } else {
                    self.place(out, run * N + i, LazyDigit { low: digit.low + carry, ..digit }, shift);
                }
                carry = quotient;
            }
        });
        first.low = first.low - carry + s.splat(ROUNDER.to_bits().wrapping_mul(2));
        self.place(out, 0, first, shift);
    }

    /// Multiplies by 2^bits and reduces.
    #[inline(always)]
    pub fn carry_in_place(&self, x: &mut [S::Pack], bits: u32) {
        self.carry::<false>(
            x,
            None,
            #[inline(always)]
            |x, t| self.shifted_digit(x, t, bits),
        );
    }

    #[inline(always)]
    pub fn place(&self, out: &mut [S::Pack], t: usize, digit: LazyDigit<S>, shift: Option<usize>) {
        let Some(shift) = shift else { return self.set_digit(out, t, digit) };
        let sign = self.simd.splat(signs(shift, self.k())[t]);
        let signed = LazyDigit { low: (digit.low ^ sign) - sign, high: (digit.high ^ sign) - sign };
        self.set_digit(out, (t + shift) & (self.k() - 1), signed);
    }

    /// Multiplies by r^shift, with no carry.
    pub fn rotate(&self, x: &mut [S::Pack], shift: usize, work: &mut [S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let (x, saved) = (&mut x[..this.packs()], &mut work[..this.packs()]);
                saved.copy_from_slice(x);
                for t in 0..this.k() {
                    this.place(x, t, this.digit(saved, t), Some(shift));
                }
            },
        );
    }

    /// Multiplies lane l by r^(first + l*step), with no carry.
    pub fn rotate_lanes(&self, x: &mut [S::Pack], [first, step]: [usize; 2], work: &mut [S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let k = this.k();
                let (x, saved) = (&mut x[..this.packs()], &mut work[..this.packs()]);
                // A lane takes one rotation for each bit of its index, and the first of all lanes.
                for bit in 0..S::LANES.ilog2() {
                    let mut has_bit = S::Pack::default();
                    (0..).zip(has_bit.as_mut()).for_each(|(lane, word): (u64, _)| *word = lane << (63 - bit));
                    let common = if bit == 0 { first } else { 0 };
                    let backs =
                        [common, common + (step << bit)].map(|shift| shift.wrapping_neg() & (2 * k - 1));
                    let signs = backs.map(|back| signs(back, k));
                    saved.copy_from_slice(x);
                    for (words, saved) in x.chunks_exact_mut(k).zip(saved.chunks_exact(k)) {
                        for t in 0..k {
                            let [kept, moved] = array_of!(side in 2 => {
                                let sign = s.splat(signs[side][t]);
                                (s.load(&saved[(t + backs[side]) & (k - 1)]) ^ sign) - sign
                            });
                            s.store(&mut words[t], s.select(s.load(&has_bit), moved, kept));
                        }
                    }
                }
            },
        );
    }

    /// out = from * r^shift, reduced. Without `from`, `out` is reduced in place, and `shift` must be 0.
    pub fn reduce(&self, out: &mut [S::Pack], from: Option<&[S::Pack]>, shift: usize) {
        debug_assert!(
            self.is_within(from.unwrap_or(out), self.layout.headroom) && (from.is_some() || shift == 0)
        );
        self.simd.run(
            self,
            #[inline(always)]
            move |this| match from {
                Some(from) => this.inlined_reduce(out, from, shift),
                None => this.carry_in_place(out, 0),
            },
        );
    }

    #[inline(always)]
    pub fn inlined_reduce(&self, out: &mut [S::Pack], from: &[S::Pack], shift: usize) {
        let from = &from[..self.packs()];
        self.carry::<false>(
            out,
            Some(shift),
            #[inline(always)]
            |_, t| self.shifted_digit(from, t, 0),
        );
    }

    /// Whether every digit is at most 2^levels * D in size, as after `levels` levels of butterflies on reduced groups.
    pub fn is_within(&self, x: &[S::Pack], levels: u32) -> bool {
        self.layout.admits(bytemuck::cast_slice(&x[..self.packs()]), S::LANES, levels)
    }
}

impl DigitLayout {
    #[inline(never)]
    fn admits(&self, group: &[u64], lanes: usize, levels: u32) -> bool {
        let most = (self.reduced() as i128) << levels;
        let most_low = (self.lazy_low() as i128) >> (self.headroom - levels);
        let word = |i: usize| i128::from(group[i] as i64);
        (0..self.k * lanes).all(|i| {
            let high = if self.pieces == 4 { word(self.k * lanes + i) << self.high_bits() } else { 0 };
            (word(i) + high).abs() <= most && word(i).abs() <= most_low
        })
    }
}
