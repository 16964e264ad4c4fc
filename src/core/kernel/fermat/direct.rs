//! The direct product of groups with up to eight digits, on a multiplier of 52 bits. [`super::bounds`] has the proof.
//!
//! A digit of x is cut into two pieces, x_0 + x_1 * B, and a factor is kept as the reduced groups w and w*B. A column of
//! x_0 * w + x_1 * (w*B) is summed twice: exactly modulo 2^52, and roughly in a double. The double gives the column's
//! quotient by r and the top of its remainder, and the exact sum gives the rest.

use super::Lazy;
use super::bounds::MAX_DIRECT_DIGITS;
use super::digit::LazyDigit;
use super::product::FactorEntry;
use crate::field::unrolled;
use crate::simd::{ROUNDER, Simd, array_of};

const LOW_BITS: u64 = 52;

/// An integer modulo 2^52, and the double nearest to it.
#[derive(Clone, Copy)]
struct Dual<S: Simd> {
    word: S::Ints,
    float: S::Floats,
}

impl<S: Simd> Dual<S> {
    #[inline(always)]
    fn exact(s: S, word: S::Ints) -> Self {
        Self { word, float: s.to_floats(word) }
    }
}

/// The columns of a sum of negacyclic products of N digits. The multiplier only adds, so the terms that pass the top
/// have words of their own.
#[derive(Clone, Copy)]
struct ColumnSums<S: Simd, const N: usize> {
    sums: [Dual<S>; N],
    wrapped: [S::Ints; N],
}

impl<S: Simd, const N: usize> ColumnSums<S, N> {
    /// The words start from 2^51, which [`Lazy::divide_column`] expects.
    #[inline(always)]
    fn new(s: S) -> Self {
        Self {
            sums: [Dual { word: s.splat(1 << (LOW_BITS - 1)), float: s.float(-0.0) }; N],
            wrapped: [s.splat(0); N],
        }
    }

    #[inline(always)]
    fn add_product(&mut self, s: S, x: [Dual<S>; N], w: [Dual<S>; N]) {
        unrolled!(i < N, N => {
            for j in 0..N {
                let column = (i + j) % N;
                let sum = &mut self.sums[column];
                if i + j < N {
                    sum.word = s.add_low_product(sum.word, x[i].word, w[j].word);
                    sum.float = s.mul_add(x[i].float, w[j].float, sum.float);
                } else {
                    self.wrapped[column] = s.add_low_product(self.wrapped[column], x[i].word, w[j].word);
                    sum.float = s.neg_mul_add(x[i].float, w[j].float, sum.float);
                }
            }
        });
        for t in 0..if N < 4 { 0 } else { N } {
            let Dual { word, float } = self.sums[t];
            self.sums[t] = Dual { word: s.settled(word), float: s.as_floats(s.settled(s.as_bits(float))) };
            if t + 1 < N {
                self.wrapped[t] = s.settled(self.wrapped[t]);
            }
        }
    }

    #[inline(always)]
    fn column(&self, t: usize) -> Dual<S> {
        Dual { word: self.sums[t].word - self.wrapped[t], ..self.sums[t] }
    }
}

impl<S: Simd, const K: usize, const P: usize> Lazy<S, K, P> {
    /// Whether products are direct ones.
    pub const DIRECT: bool = S::LIMB_BITS == 52 && S::WHOLE_WORDS && matches!(K, 2..=MAX_DIRECT_DIGITS);

    /// Piece i of digit t.
    #[inline(always)]
    fn direct_piece(&self, x: &[S::Pack], i: usize, t: usize) -> S::Ints {
        let s = self.simd;
        let bits = u64::from(self.layout.direct_bits);
        let LazyDigit { low, high } = self.digit(x, t);
        match i {
            0 => low & s.splat((1 << bits) - 1),
            _ if Self::WIDE => s.shr_signed(low, bits) + s.shl(high, self.constants.high_bits - bits),
            _ => s.shr_signed(low, bits),
        }
    }

    /// Digit t of w * B^i. Digit -1, which is written as 2k - 1, is the negative of digit k - 1.
    #[inline(always)]
    fn factor_digit(&self, factor: impl FactorEntry<S>, i: usize, t: usize) -> Dual<S> {
        let s = self.simd;
        let pairs = factor.pairs(s, 2 * self.packs());
        let at = i * K + t % K;
        let Dual { word, float } = match Self::WIDE {
            true => Dual::<S> { word: pairs(at)[0], float: s.as_floats(pairs(at)[1]) },
            false => Dual::exact(s, pairs(at / 2)[at % 2]),
        };
        if t < K {
            Dual { word, float }
        } else {
            Dual { word: s.splat(0) - word, float: s.float(-0.0) - float }
        }
    }

    /// The quotients and remainders of all columns, as [`Self::divide_column`] gives them.
    #[inline(always)]
    fn divided_columns(&self, x: &[S::Pack], factor: impl FactorEntry<S>) -> [(LazyDigit<S>, S::Ints); K] {
        let s = self.simd;
        if const { K < 8 } {
            let mut sums = ColumnSums::<S, K>::new(s);
            unrolled!(i < 2, 2 => {
                let pieces = array_of!(t in K => Dual::exact(s, self.direct_piece(x, i, t)));
                sums.add_product(s, pieces, array_of!(t in K => self.factor_digit(factor, i, t)));
            });
            return array_of!(t in K => self.divide_column(sums.column(t)));
        }
        // Eight digits go by their even and odd parts modulo Y^4 + 1, which fit the registers. The product's parts are
        // x_e * w_e + x_o * Y*w_o and x_o * w_e + x_e * w_o. Narrow digits have room for Karatsuba's identity, by which
        // both start from (x_e + x_o) * w_e, and w_e is taken from the factor of their second terms.
        let mut common = ColumnSums::<S, 4>::new(s);
        unrolled!(i < 2, 2 => {
            if !Self::WIDE {
                let sums = array_of!(t in 4 => self.direct_piece(x, i, 2 * t) + self.direct_piece(x, i, 2 * t + 1));
                let even = array_of!(t in 4 => self.factor_digit(factor, i, 2 * t));
                common.add_product(s, array_of!(t in 4 => Dual::exact(s, sums[t])), even);
            }
        });
        common = ColumnSums { sums: array_of!(t in 4 => common.column(t)), ..ColumnSums::new(s) };
        let mut parts = [(self.digit(x, 0), s.splat(0)); K];
        unrolled!(parity < 2, 2 => {
            let mut sums = common;
            unrolled!(i < 2, 2 => {
                if Self::WIDE {
                    let pieces = array_of!(t in 4 => Dual::exact(s, self.direct_piece(x, i, 2 * t + parity)));
                    sums.add_product(s, pieces, array_of!(t in 4 => self.factor_digit(factor, i, 2 * t)));
                }
                let pieces = array_of!(t in 4 => Dual::exact(s, self.direct_piece(x, i, 2 * t + 1 - parity)));
                let digits = array_of!(t in 4 => {
                    let odd = self.factor_digit(factor, i, (2 * (t + parity) + 2 * K - 1) % (2 * K));
                    if Self::WIDE { odd } else { Dual::exact(s, odd.word - self.factor_digit(factor, i, 2 * t).word) }
                });
                sums.add_product(s, pieces, digits);
            });
            for t in 0..4 {
                parts[2 * t + parity] = self.divide_column(sums.column(t));
            }
        });
        parts
    }

    /// Divides a column by r, and returns (remainder + 2^51, quotient + R), where R is the bits of [`ROUNDER`].
    #[inline(always)]
    fn divide_column(&self, Dual { word, float }: Dual<S>) -> (LazyDigit<S>, S::Ints) {
        let s = self.simd;
        let c = &self.constants;
        let rounder = s.float(ROUNDER);
        let quotient = s.mul_add(float, s.float(c.reciprocal), rounder);
        let mut rest = s.neg_mul_add(quotient - rounder, s.float(c.radix), float);
        // The rounder adds 2^51 to the quotient's low bits, which the even r takes to 0.
        let mut word = s.add_low_product(word, s.as_bits(quotient), s.splat(self.layout.r.wrapping_neg()));
        let mut high = s.splat(0);
        if Self::WIDE {
            let rounded = s.mul_add(rest, s.float(c.high_reciprocal), rounder);
            high = s.as_bits(rounded) - s.as_bits(rounder);
            rest = s.neg_mul_add(rounded - rounder, s.float(c.high_weight), rest);
            word = word - s.shl(high, c.high_bits);
        }
        let estimate = s.to_ints(rest);
        let correction = (word - estimate) & s.splat((1 << LOW_BITS) - 1);
        debug_assert!(is_near_half(s.lanes(correction).as_ref(), self.layout.direct_error_and_column().0));
        (LazyDigit { low: estimate + correction, high }, s.as_bits(quotient))
    }

    /// out = from * factor * r^shift, for a factor from [`Self::write_direct_factor`]. Without `from`, the operand is `out`.
    #[inline(always)]
    pub fn direct_product(
        &self,
        out: &mut [S::Pack],
        from: Option<&[S::Pack]>,
        factor: impl FactorEntry<S>,
        shift: Option<usize>,
    ) {
        let s = self.simd;
        let x = &from.unwrap_or(out)[..self.packs()];
        let parts = self.divided_columns(x, factor);
        let out = &mut out[..self.packs()];
        let (rounder, half) = (ROUNDER.to_bits(), 1 << (LOW_BITS - 1));
        unrolled!(t < K, K => {
            let carry = match t {
                0 => s.splat(rounder - half) - parts[K - 1].1,
                _ => parts[t - 1].1 - s.splat(rounder + half),
            };
            self.place(out, t, LazyDigit { low: parts[t].0.low + carry, ..parts[t].0 }, shift);
        });
        debug_assert!(self.is_within(out, 0));
    }

    /// Writes the reduced group w and then w*B, and overwrites w. A wide digit is written as a [`Dual`].
    #[inline(always)]
    pub fn write_direct_factor(&self, factor: &mut [S::Pack], w: &mut [S::Pack]) {
        let s = self.simd;
        let w = &mut w[..self.packs()];
        for (i, factor) in factor[..2 * self.packs()].chunks_exact_mut(self.packs()).enumerate() {
            if i > 0 {
                self.carry::<true>(
                    w,
                    None,
                    #[inline(always)]
                    |w, t| self.shifted_digit(w, t, self.layout.direct_bits),
                );
            }
            for t in 0..K {
                let digit @ LazyDigit { low, high } = self.digit(w, t);
                s.store(&mut factor[t * self.packs() / K], self.word(digit));
                if Self::WIDE {
                    let float =
                        s.mul_add(s.to_floats(high), s.float(self.constants.high_weight), s.to_floats(low));
                    s.store_floats(&mut factor[2 * t + 1], float);
                }
            }
        }
    }
}

#[inline(never)]
fn is_near_half(words: &[u64], error: f64) -> bool {
    words.iter().all(|&word| word.abs_diff(1 << (LOW_BITS - 1)) as f64 <= error)
}
