//! Lazy digits: their carries, and their way to and from floating point.

use super::Lazy;
use super::bounds::{Layout, power};
use crate::limits::MAX_DIGITS;
use crate::simd::{ROUNDER, Simd};

/// The value low + high * 2^high_bits. A narrow kernel ignores `high`.
#[derive(Clone, Copy)]
pub struct Digit<S: Simd> {
    pub low: S::Ints,
    pub high: S::Ints,
}

/// A value of several words, known by its lowest word and by an estimate of its quotient by r.
pub struct Unreduced<S: Simd> {
    word: S::Ints,
    quotient: S::Floats,
}

impl<S: Simd> Unreduced<S> {
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { word: self.word + other.word, quotient: self.quotient + other.quotient }
    }
}

/// How to cut digits into pieces of `bits` bits.
pub struct Cut {
    bits: u64,
    /// Added first, so that the lower pieces come out balanced and the word is not negative.
    bias: u64,
    /// A lower piece is masked where it lies; `scales` moves it down, and `offsets` takes out the
    /// bias and the rounder.
    masks: [u64; 3],
    scales: [f64; 4],
    offsets: [f64; 4],
}

impl Cut {
    /// The pieces come out multiplied by `scale`, a power of two.
    fn new(layout: &Layout, bits: u32, scale: f64) -> Self {
        let lift = 1 << (51 + layout.dropped_bits());
        let mut cut =
            Self { bits: bits.into(), bias: lift, masks: [0; 3], scales: [scale; 4], offsets: [0.0; 4] };
        let top = layout.pieces - 1;
        for i in 0..top {
            let weight = 1u64 << (i as u32 * bits);
            cut.bias += weight << (bits - 1);
            cut.masks[i] = (weight << bits) - weight;
            cut.scales[i] /= weight as f64;
            cut.offsets[i] = -(ROUNDER + (weight << (bits - 1)) as f64) * cut.scales[i];
        }
        cut.offsets[top] = -(ROUNDER + (lift >> (top as u32 * bits)) as f64) * scale;
        cut
    }
}

pub struct Constants {
    pub x_cut: Cut,
    /// For factors, and includes the inverse FFT's division.
    pub w_cut: Cut,
    /// The same without the division.
    pub plain_w_cut: Cut,
    pub high_bits: u64,
    dropped_bits: u64,
    /// The weights of a digit's two words, divided by r.
    low_weight: f64,
    high_weight: f64,
    high_per_r: f64,
    /// C^j / r.
    piece_weights: [f64; 4],
    /// The rounders' share in a sum of 1, 2, ... rounded pieces.
    rounders: [u64; 4],
}

impl Constants {
    pub fn new(layout: &Layout) -> Self {
        let &Layout { r, k, x_bits, w_bits, .. } = layout;
        let rounders = [1, 2, 3, 4].map(|count| {
            (0..count).map(|j| ROUNDER.to_bits().unbounded_shl(j * w_bits)).fold(0, u64::wrapping_add)
        });
        Self {
            x_cut: Cut::new(layout, x_bits, 1.0),
            w_cut: Cut::new(layout, w_bits, 2.0 / k as f64),
            plain_w_cut: Cut::new(layout, w_bits, 1.0),
            high_bits: layout.high_bits().into(),
            dropped_bits: layout.dropped_bits().into(),
            low_weight: power(layout.dropped_bits()) / r as f64,
            high_weight: power(layout.high_bits()) / r as f64,
            high_per_r: r as f64 / power(layout.high_bits()),
            piece_weights: [0, 1, 2, 3].map(|j| power(j * w_bits) / r as f64),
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
    pub fn digit(&self, x: &[S::Pack], t: usize) -> Digit<S> {
        let high = if Self::WIDE { self.simd.load(&x[self.k() + t]) } else { self.simd.splat(0) };
        Digit { low: self.simd.load(&x[t]), high }
    }

    #[inline(always)]
    pub fn set_digit(&self, x: &mut [S::Pack], t: usize, digit: Digit<S>) {
        self.simd.store(&mut x[t], digit.low);
        if Self::WIDE {
            self.simd.store(&mut x[self.k() + t], digit.high);
        }
    }

    /// The digit modulo 2^64.
    #[inline(always)]
    pub fn word(&self, digit: Digit<S>) -> S::Ints {
        if Self::WIDE { digit.low + self.simd.shl(digit.high, self.constants.high_bits) } else { digit.low }
    }

    /// Writes piece i of digit t to pack i*k + t, as a double.
    #[inline(always)]
    pub fn cut(&self, pieces: &mut [S::Pack], x: &[S::Pack], cut: &Cut) {
        let (s, k) = (self.simd, self.k());
        let (pieces, x) = (&mut pieces[..P * k], &x[..self.packs()]);
        for t in 0..k {
            let digit = self.digit(x, t);
            let word = digit.low + s.splat(cut.bias);
            for i in 0..P {
                let field =
                    if i < P - 1 { word & s.splat(cut.masks[i]) } else { s.shr(word, i as u64 * cut.bits) };
                let field = if Self::WIDE && i == P - 1 { field + digit.high } else { field };
                let raised = s.as_floats(field + s.splat(ROUNDER.to_bits()));
                // Exact even when unfused: the scale is a power of two and the result an integer times it.
                let piece = s.mul_add(raised, s.float(cut.scales[i]), s.float(cut.offsets[i]));
                s.store_floats(&mut pieces[i * k + t], piece);
            }
        }
    }

    /// Digit t of `x` times 2^bits.
    #[inline(always)]
    pub fn shifted_digit(&self, x: &[S::Pack], t: usize, bits: u32) -> Unreduced<S> {
        let (s, c, digit) = (self.simd, &self.constants, self.digit(x, t));
        let raised = s.shr(digit.low + s.splat(1 << (51 + c.dropped_bits)), c.dropped_bits);
        let low = s.as_floats(raised | s.splat(power(52).to_bits())) - s.float(ROUNDER);
        let mut quotient = low * s.float(c.low_weight * power(bits));
        if Self::WIDE {
            let high = s.as_floats(digit.high + s.splat(ROUNDER.to_bits())) - s.float(ROUNDER);
            quotient = s.mul_add(high, s.float(c.high_weight * power(bits)), quotient);
        }
        Unreduced { word: s.shl(self.word(digit), bits.into()), quotient }
    }

    /// Digit t of the sum of z_j * C^j for j below `count`. Plane z_j has k packs from pack j*k,
    /// each within 1/2 of an integer.
    #[inline(always)]
    pub fn joined_pieces(&self, z: &[S::Pack], t: usize, count: usize) -> Unreduced<S> {
        let (s, c) = (self.simd, &self.constants);
        let piece = s.load_floats(&z[t]);
        let mut word = s.as_bits(piece + s.float(ROUNDER)) - s.splat(c.rounders[count - 1]);
        let mut quotient = piece * s.float(c.piece_weights[0]);
        for j in 1..count {
            let piece = s.load_floats(&z[j * self.k() + t]);
            word = word + s.shl(s.as_bits(piece + s.float(ROUNDER)), j as u64 * c.w_cut.bits);
            quotient = s.mul_add(piece, s.float(c.piece_weights[j]), quotient);
        }
        Unreduced { word, quotient }
    }

    /// The remainder and the quotient, which is below 2^51 if `LONG` and else below 2^31.
    #[inline(always)]
    fn divide<const LONG: bool>(
        &self,
        Unreduced { word, quotient: estimate }: Unreduced<S>,
    ) -> (Digit<S>, S::Ints) {
        let (s, c, rounder) = (self.simd, &self.constants, self.simd.float(ROUNDER));
        let rounded = estimate + rounder;
        let bits = s.as_bits(rounded);
        let quotient = bits - s.as_bits(rounder);
        let multiple = if LONG {
            // The rounder's low half is zero, so `bits` has the quotient's low half.
            let (r_low, r_high) = (s.splat(self.layout.r), s.splat(self.layout.r >> 32));
            s.mul_halves(bits, r_low)
                + s.shl(s.mul_halves(bits, r_high) + s.mul_halves(s.shr(quotient, 32), r_low), 32)
        } else {
            s.mul_small(quotient, self.layout.r)
        };
        let mut digit = Digit { low: word - multiple, high: s.splat(0) };
        if Self::WIDE {
            let high = s.mul_add(estimate - (rounded - rounder), s.float(c.high_per_r), rounder);
            digit.high = s.as_bits(high) - s.as_bits(rounder);
            digit.low = digit.low - s.shl(digit.high, c.high_bits);
        }
        (digit, quotient)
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
        let (k, out) = (self.k(), &mut out[..self.packs()]);
        let (mut first, mut carry) = self.divide::<LONG>(source(out, 0));
        for t in 1..k {
            let (mut digit, quotient) = self.divide::<LONG>(source(out, t));
            (digit.low, carry) = (digit.low + carry, quotient);
            self.place(out, t, digit, shift);
        }
        first.low = first.low - carry;
        self.place(out, 0, first, shift);
        debug_assert!(self.is_within(out, 0));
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
    fn place(&self, out: &mut [S::Pack], t: usize, digit: Digit<S>, shift: Option<usize>) {
        let Some(shift) = shift else { return self.set_digit(out, t, digit) };
        let sign = self.simd.splat(signs(shift, self.k())[t]);
        let signed = Digit { low: (digit.low ^ sign) - sign, high: (digit.high ^ sign) - sign };
        self.set_digit(out, (t + shift) & (self.k() - 1), signed);
    }

    /// Writes the group `from` reduced and times r^shift, or else reduces `out` with no shift.
    pub fn reduce(&self, out: &mut [S::Pack], from: Option<&[S::Pack]>, shift: usize) {
        debug_assert!(
            self.is_within(from.unwrap_or(out), self.layout.headroom) && (from.is_some() || shift == 0)
        );
        self.simd.run(
            self,
            #[inline(always)]
            move |this| match from {
                Some(from) => {
                    let from = &from[..this.packs()];
                    this.carry::<false>(
                        out,
                        Some(shift),
                        #[inline(always)]
                        |_, t| this.shifted_digit(from, t, 0),
                    );
                }
                None => this.carry_in_place(out, 0),
            },
        );
    }

    /// Whether the group is no larger than `levels` levels of a base case can make a reduced one.
    pub fn is_within(&self, x: &[S::Pack], levels: u32) -> bool {
        self.layout.admits(bytemuck::cast_slice(&x[..self.packs()]), S::LANES, levels)
    }
}

impl Layout {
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
