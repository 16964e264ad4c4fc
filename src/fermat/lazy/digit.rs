//! Lazy digits: their carries, and their way to and from floating point.

use super::Lazy;
use super::bounds::Layout;
use crate::limits::MAX_DIGITS;
use crate::simd::{LANES, Pack, Simd};

/// For |x| < 2^51, the double ROUNDER + x has the bits of ROUNDER plus the integer nearest x.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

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
    /// Includes the inverse FFT's division.
    pub w_cut: Cut,
    /// r = r_low + r_high * 2^32 modulo 2^64, with r_low read as signed.
    r_low: u64,
    r_high: u64,
    pub high_bits: u64,
    dropped_bits: u64,
    /// The weights of a digit's two words, divided by r.
    low_weight: f64,
    high_weight: f64,
    high_per_r: f64,
    /// C^j / r.
    piece_weights: [f64; 4],
    /// The rounders' share in a sum of rounded pieces.
    rounders: u64,
    b: f64,
}

impl Constants {
    pub fn new(layout: &Layout) -> Self {
        let &Layout { r, k, pieces, x_bits, w_bits, .. } = layout;
        let power = |bits: u32| (1u128 << bits) as f64;
        let rounders =
            (0..pieces as u32).map(|j| ROUNDER.to_bits() << (j * w_bits)).fold(0, u64::wrapping_add);
        Self {
            x_cut: Cut::new(layout, x_bits, 1.0),
            w_cut: Cut::new(layout, w_bits, 2.0 / k as f64),
            r_low: r,
            r_high: r.wrapping_sub(r as i32 as u64) >> 32,
            high_bits: layout.high_bits().into(),
            dropped_bits: layout.dropped_bits().into(),
            low_weight: power(layout.dropped_bits()) / r as f64,
            high_weight: power(layout.high_bits()) / r as f64,
            high_per_r: r as f64 / power(layout.high_bits()),
            piece_weights: [0, 1, 2, 3].map(|j| power(j * w_bits) / r as f64),
            rounders,
            b: power(x_bits),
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

/// What [`Lazy::carry`] reads: digit t of an element, before reduction.
pub trait Source<S: Simd> {
    /// `out` is the carry's output, whose digit t has not been written unless there is a shift.
    fn digit(&self, out: &[Pack], t: usize) -> Unreduced<S>;
}

/// The digits of a quad, or of the output itself; times B if `TIMES_B`.
pub struct Digits<'a, S, const K: usize, const P: usize, const TIMES_B: bool> {
    pub kernel: &'a Lazy<S, K, P>,
    pub from: Option<&'a [Pack]>,
}

impl<S: Simd, const K: usize, const P: usize, const TIMES_B: bool> Source<S>
    for Digits<'_, S, K, P, TIMES_B>
{
    #[inline(always)]
    fn digit(&self, out: &[Pack], t: usize) -> Unreduced<S> {
        let (kernel, s, c) = (self.kernel, self.kernel.simd, &self.kernel.constants);
        let digit = kernel.digit(self.from.unwrap_or(out), t);
        let times = if TIMES_B { c.b } else { 1.0 };
        let raised = s.shr(digit.low + s.splat(1 << (51 + c.dropped_bits)), c.dropped_bits);
        let low = s.as_floats(raised | s.splat(((1u64 << 52) as f64).to_bits())) - s.float(ROUNDER);
        let mut quotient = low * s.float(c.low_weight * times);
        if P == 4 {
            let high = s.as_floats(digit.high + s.splat(ROUNDER.to_bits())) - s.float(ROUNDER);
            quotient = s.mul_add(high, s.float(c.high_weight * times), quotient);
        }
        let word = kernel.word(digit);
        Unreduced { word: if TIMES_B { s.shl(word, c.x_cut.bits) } else { word }, quotient }
    }
}

/// The sum of z_j * C^j, where z_j is within 1/2 of an integer and has its k digits from pack j*k.
pub struct Pieces<'a, S, const K: usize, const P: usize> {
    pub kernel: &'a Lazy<S, K, P>,
    pub z: &'a [Pack],
}

impl<S: Simd, const K: usize, const P: usize> Source<S> for Pieces<'_, S, K, P> {
    #[inline(always)]
    fn digit(&self, _out: &[Pack], t: usize) -> Unreduced<S> {
        let (s, c, k) = (self.kernel.simd, &self.kernel.constants, self.kernel.k());
        let z = s.load_floats(&self.z[t]);
        let mut word = s.as_bits(z + s.float(ROUNDER)) - s.splat(c.rounders);
        let mut quotient = z * s.float(c.piece_weights[0]);
        for j in 1..P {
            let z = s.load_floats(&self.z[j * k + t]);
            word = word + s.shl(s.as_bits(z + s.float(ROUNDER)), j as u64 * c.w_cut.bits);
            quotient = s.mul_add(z, s.float(c.piece_weights[j]), quotient);
        }
        Unreduced { word, quotient }
    }
}

impl<S: Simd, const K: usize, const P: usize> Lazy<S, K, P> {
    #[inline(always)]
    pub fn digit(&self, x: &[Pack], t: usize) -> Digit<S> {
        let high = if Self::WIDE { self.simd.load(&x[self.k() + t]) } else { self.simd.splat(0) };
        Digit { low: self.simd.load(&x[t]), high }
    }

    #[inline(always)]
    pub fn set_digit(&self, x: &mut [Pack], t: usize, digit: Digit<S>) {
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
    pub fn cut(&self, pieces: &mut [Pack], x: &[Pack], cut: &Cut) {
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

    /// The remainder and the quotient.
    #[inline(always)]
    fn divide(&self, Unreduced { word, quotient: estimate }: Unreduced<S>) -> (Digit<S>, S::Ints) {
        let (s, c, rounder) = (self.simd, &self.constants, self.simd.float(ROUNDER));
        let rounded = estimate + rounder;
        // The rounder's low half is zero, so the low half of these bits is the quotient.
        let bits = s.as_bits(rounded);
        let multiple =
            s.mul_signed_halves(bits, s.splat(c.r_low)) + s.shl(s.mul_halves(bits, s.splat(c.r_high)), 32);
        let mut digit = Digit { low: word - multiple, high: s.splat(0) };
        if Self::WIDE {
            let high = s.mul_add(estimate - (rounded - rounder), s.float(c.high_per_r), rounder);
            digit.high = s.as_bits(high) - s.as_bits(rounder);
            digit.low = digit.low - s.shl(digit.high, c.high_bits);
        }
        (digit, bits - s.as_bits(rounder))
    }

    /// Writes the reduced element times r^shift. `None` spares the work of a shift by 0.
    #[inline(always)]
    pub fn carry(&self, out: &mut [Pack], source: impl Source<S>, shift: Option<usize>) {
        let (k, out) = (self.k(), &mut out[..self.packs()]);
        let (mut first, mut carry) = self.divide(source.digit(out, 0));
        for t in 1..k {
            let (mut digit, quotient) = self.divide(source.digit(out, t));
            (digit.low, carry) = (digit.low + carry, quotient);
            self.place(out, t, digit, shift);
        }
        first.low = first.low - carry;
        self.place(out, 0, first, shift);
        debug_assert!(self.is_within(out, 0));
    }

    #[inline(always)]
    fn place(&self, out: &mut [Pack], t: usize, digit: Digit<S>, shift: Option<usize>) {
        let Some(shift) = shift else { return self.set_digit(out, t, digit) };
        let sign = self.simd.splat(signs(shift, self.k())[t]);
        let signed = Digit { low: (digit.low ^ sign) - sign, high: (digit.high ^ sign) - sign };
        self.set_digit(out, (t + shift) & (self.k() - 1), signed);
    }

    /// Writes the quad `from` reduced and times r^shift, or else reduces `out` with no shift.
    pub fn reduce(&self, out: &mut [Pack], from: Option<&[Pack]>, shift: usize) {
        debug_assert!(
            self.is_within(from.unwrap_or(out), self.layout.headroom) && (from.is_some() || shift == 0)
        );
        self.simd.run(
            self,
            #[inline(always)]
            move |this| match from {
                Some(from) => {
                    let digits = Digits::<S, K, P, false> { kernel: this, from: Some(&from[..this.packs()]) };
                    this.carry(out, digits, Some(shift));
                }
                None => this.carry(out, Digits::<S, K, P, false> { kernel: this, from: None }, None),
            },
        );
    }

    /// Whether the quad is no larger than `levels` levels of a base case can make a reduced one.
    pub fn is_within(&self, x: &[Pack], levels: u32) -> bool {
        self.layout.admits(&x[..self.packs()], levels)
    }
}

impl Layout {
    /// The value of digit t in one lane of a quad.
    pub fn value(&self, x: &[Pack], t: usize, lane: usize) -> i128 {
        let word = |pack: &Pack| i128::from(pack.0[lane] as i64);
        word(&x[t]) + if self.pieces == 4 { word(&x[self.k + t]) << self.high_bits() } else { 0 }
    }

    #[inline(never)]
    fn admits(&self, x: &[Pack], levels: u32) -> bool {
        let most = (self.reduced() as i128) << levels;
        let most_low = (self.lazy_low() as u64) >> (self.headroom - levels);
        (0..self.k * LANES).all(|i| {
            let (t, lane) = (i / LANES, i % LANES);
            self.value(x, t, lane).abs() <= most && (x[t].0[lane] as i64).unsigned_abs() <= most_low
        })
    }
}
