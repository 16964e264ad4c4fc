//! Why the kernel is exact, checked for each field when it is made.
//!
//! # Digits
//!
//! A reduced digit is at most D = r/2 + r/64 in size. A level of a base case at most doubles that,
//! and after `headroom` levels a carry is due, so a lazy digit is at most L = 2^headroom * D.
//! A carry takes q as an estimate of d/r rounded to nearest, keeps d - q*r, and passes q up. If the
//! estimate of d is off by at most e, a digit is then at most r/2 + e + |q|, which must be within D.
//!
//! # Products
//!
//! A digit of x is cut into pieces x_i of at most X_i, with x = sum of x_i * B^i. A factor w is
//! stored as the reduced elements w * B^i mod p, cut into pieces w_ij of at most W_j in base C.
//! Then x*w is the sum of z_j * C^j, where z_j is the sum over i of the negacyclic convolutions of
//! x_i and w_ij. Each z_j is computed with complex FFTs of m = k/2 points and rounded, which is
//! exact if the error is below 1/2. With u = 2^-53, and to first order:
//!
//! - A complex sum errs by at most u times its size.
//! - A product by a root errs by at most (sqrt 2 + 1 + 1/sqrt 2) u times its size: sqrt 2 from the
//!   four real products, 1 from the two sums, and 1/sqrt 2 from the root's own rounding. Fusing a
//!   product with a sum only removes a rounding.
//! - So a stage of radix 2^s has the relative error of one product and s sums; let f be the total
//!   of all stages. Each step is a multiple of a unitary map, so the forward transform X of exact
//!   input errs by at most f * |X| in the 2-norm, and likewise W.
//! - A pointwise sum of P products rounds each of its 2P real terms at most 2P times, so it errs by
//!   at most g = 2P * sqrt 2 * u times the sum of |X_i[t]| * |W_ij[t]|.
//! - An output of the inverse is the sum of all its inputs, each through every stage once with
//!   factors of size 1, so it errs by at most f times their 1-norm.
//!
//! By Cauchy-Schwarz, and as |X| * |W| / m = |x| * |w| <= k * X_i * W_j, an entry of z_j errs by at
//! most (3f + g) * k * W_j * sum of X_i. All scaling is by powers of two. [`MARGIN`] covers the
//! terms of higher order, underflow, and the rounding of the arithmetic in this file.
//!
//! An error below 1/2 also keeps every z_j below 2^49, within the range that rounding needs.
//!
//! A product of two reduced elements cuts both in base C. Each of its z_j is again a sum of at most
//! P convolutions, so the same bound holds with the W_i for the X_i.
//!
//! # Direct products
//!
//! Here a digit has two pieces, of at most X_0 = B and X_1 = L/B + 1, and a column has k terms of each, times digits of
//! at most D. Its sum in a double errs by u times each partial sum, and by u times each term for the rounding of the
//! digit. Taking off the nearest multiple of r errs by u times the column more, for the rounding of r. If all that is
//! E < 2^51, then the remainder is known to within 2^51 and modulo 2^52, and so exactly. It is at most r/2 + E, and 2u
//! times the column for the two roundings of the quotient. The estimate of the remainder is itself rounded, by u times
//! its size. That is far below the column, so [`MARGIN`] and the 1 added to E cover it.
//!
//! With Karatsuba's identity, a column has 2k terms of at most 2D * max(X_0, X_1).

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

const U: f64 = f64::EPSILON / 2.0;
const MARGIN: f64 = 1.001;
/// A double holds integers of this many bits beside the offset that turns them into floats.
const FLOAT_BITS: u32 = 51;
/// With more digits, the FFT takes fewer operations than a direct product.
pub const MAX_DIRECT_DIGITS: usize = 8;

/// How the digits of one field are held and cut.
#[derive(Clone, Copy, Debug)]
pub struct DigitLayout {
    pub r: u64,
    pub k: usize,
    /// P. With 3 pieces, a digit is one word. With 4, it is two words: low + high * 2^(3 * x_bits).
    pub pieces: usize,
    /// The levels of a base case between carries; at least 2.
    pub headroom: u32,
    /// log2 B.
    pub x_bits: u32,
    /// log2 C.
    pub w_bits: u32,
    /// log2 B in a direct product.
    pub direct_bits: u32,
}

/// 2^bits.
#[inline(always)]
pub fn power(bits: u32) -> f64 {
    f64::from_bits(u64::from(1023 + bits) << 52)
}

impl DigitLayout {
    /// The fastest exact layout.
    pub fn find(r: u64, k: usize) -> Option<Self> {
        let levels = (2 * k).ilog2();
        let narrow = (2..=levels).rev().map(|headroom| {
            let mut layout = Self { r, k, pieces: 3, headroom, x_bits: 1, w_bits: 1, direct_bits: 0 };
            layout.x_bits = layout.best_bits(layout.lazy(), |sum, piece| sum + piece);
            layout.w_bits = layout.best_bits(layout.reduced(), f64::max);
            layout
        });
        let wide = (1..=FLOAT_BITS / 3).rev();
        let wide = wide.map(|bits| Self {
            r,
            k,
            pieces: 4,
            headroom: levels,
            x_bits: bits,
            w_bits: bits,
            direct_bits: 0,
        });
        let halved = |layout: Self| Self { direct_bits: layout.lazy().log2() as u32 / 2, ..layout };
        narrow
            .chain(wide)
            .map(halved)
            .find(|layout| layout.is_exact() && (k > MAX_DIRECT_DIGITS || layout.is_direct_exact()))
    }

    /// The piece width for digits up to `digit` whose piece sizes have the least `total`.
    fn best_bits(&self, digit: f64, total: impl Fn(f64, f64) -> f64) -> u32 {
        let size = |bits| self.piece_sizes(digit, bits).fold(0.0, &total);
        (1..=FLOAT_BITS / 2).min_by(|&a, &b| size(a).total_cmp(&size(b))).expect("not empty")
    }

    /// All pieces but the top one are balanced.
    fn piece_sizes(&self, digit: f64, bits: u32) -> impl Iterator<Item = f64> {
        let lower = self.pieces - 1;
        std::iter::repeat_n(power(bits - 1), lower).chain([digit / power(bits * lower as u32) + 1.0])
    }

    /// D, the bound on a reduced digit.
    pub fn reduced(&self) -> f64 {
        self.r as f64 * (0.5 + 1.0 / 64.0)
    }

    /// L, the bound on a lazy digit.
    pub fn lazy(&self) -> f64 {
        self.reduced() * power(self.headroom)
    }

    /// The weight of a wide digit's high word, as a power of two.
    pub fn high_bits(&self) -> u32 {
        3 * self.x_bits
    }

    /// The size of the low word of a lazy digit. In a wide one it starts below 2^high_bits when
    /// loaded, and within half of that plus the carry's excess otherwise.
    pub fn lazy_low(&self) -> f64 {
        if self.pieces == 3 { self.lazy() } else { power(self.high_bits() + 1 + self.headroom) }
    }

    /// The bits of a low word that its floating-point estimate leaves out.
    pub fn dropped_bits(&self) -> u32 {
        (0..64).find(|&bits| self.lazy_low() * MARGIN < power(FLOAT_BITS + bits)).expect("a finite bound")
    }

    /// The sum of the piece sizes of the first operand, in either kind of product.
    fn x_sum(&self) -> f64 {
        let lazy: f64 = self.piece_sizes(self.lazy(), self.x_bits).sum();
        lazy.max(self.piece_sizes(self.reduced(), self.w_bits).sum())
    }

    fn w_most(&self) -> f64 {
        self.piece_sizes(self.reduced(), self.w_bits).fold(0.0, f64::max)
    }

    /// The most that an entry of any z_j errs by.
    pub fn product_error(&self) -> f64 {
        let levels = (self.k / 2).ilog2();
        let f = f64::from(levels) + f64::from(levels.div_ceil(2)) * (SQRT_2 + 1.0 + FRAC_1_SQRT_2);
        let g = 2.0 * self.pieces as f64 * SQRT_2;

        (3.0 * f + g) * U * self.k as f64 * self.w_most() * self.x_sum() * MARGIN
    }

    /// Whether a carry reduces values whose terms add up to at most `size` in absolute value and
    /// are known to within `error`. The estimate, and a wide digit's high word that is taken from
    /// it, cost under 12 roundings together. The quotient must be below 2^quotient_bits.
    fn carry_works(&self, size: f64, error: f64, quotient_bits: u32) -> bool {
        let quotient = (size + error) * MARGIN / self.r as f64 + 1.0;
        let excess = (error + 12.0 * U * (size + error) + quotient) * MARGIN;
        let low_fits = self.pieces == 3 || excess <= 1.5 * power(self.high_bits());
        quotient < power(quotient_bits) && self.r as f64 / 2.0 + excess <= self.reduced() && low_fits
    }

    /// The most that the estimate of a remainder errs by in a direct product, and the bound on a column.
    pub fn direct_error_and_column(&self) -> (f64, f64) {
        let k = self.k as f64;
        let pieces = [power(self.direct_bits), self.lazy() / power(self.direct_bits) + 1.0];
        let column = k * (pieces[0] + pieces[1]) * self.reduced();
        let triangle = |terms: f64| terms * (terms + 1.0) / 2.0;
        let sums = match self.pieces {
            // The bound for Karatsuba's identity also covers the plain sum.
            3 => (triangle(2.0 * k) + 2.0 * k) * 2.0 * pieces[0].max(pieces[1]) * self.reduced(),
            // The terms of x_0 come first, and so are part of every later partial sum.
            _ => ((triangle(k) + k * k) * pieces[0] + triangle(k) * pieces[1]) * self.reduced() + column,
        };
        (U * (sums + column) * MARGIN + 1.0, column)
    }

    fn is_direct_exact(&self) -> bool {
        let (error, column) = self.direct_error_and_column();
        let quotient = column * MARGIN / self.r as f64 + 1.0;
        let b = power(self.direct_bits);
        let wide_fits =
            self.direct_bits <= self.high_bits() && error + quotient <= 1.5 * power(self.high_bits());
        self.r.is_multiple_of(2)
            && error < power(FLOAT_BITS)
            && quotient < power(FLOAT_BITS)
            && self.r as f64 / 2.0 + error + 2.0 * U * column * MARGIN + quotient <= self.reduced()
            && (self.pieces == 3 || wide_fits)
            && self.carry_works(self.lazy_terms() / power(self.headroom) * b, 0.0, FLOAT_BITS)
    }

    /// The sum of the sizes of a lazy digit's words. The two words of a wide digit may cancel, so that exceeds the digit by
    /// twice the low one.
    fn lazy_terms(&self) -> f64 {
        self.lazy() + if self.pieces == 3 { 0.0 } else { 2.0 * self.lazy_low() }
    }

    fn is_exact(&self) -> bool {
        let b = power(self.x_bits);
        let c = power(self.w_bits);
        let dropped = power(self.dropped_bits());
        let lazy = self.lazy_terms();
        let reduced = lazy / power(self.headroom);
        let w: Vec<f64> = self.piece_sizes(self.reduced(), self.w_bits).collect();
        // The sum of size(j) * C^j over `count` planes.
        let joined = |count: usize, size: &dyn Fn(usize) -> f64| -> f64 {
            (0..count).map(|j| size(j) * power(j as u32 * self.w_bits)).sum()
        };
        let by_table = |j: usize| self.k as f64 * self.x_sum() * w[j];
        let general =
            |j: usize| self.k as f64 * (0..=j).filter_map(|i| Some(w.get(i)? * w.get(j - i)?)).sum::<f64>();
        let top = self.pieces - 1;
        let rounding = |count| joined(count, &|_| 0.5);
        // One step of Horner's rule, which takes in `count` planes from `first` on.
        let horner = |first: usize, count: usize, quotient_bits| {
            let shift = c.powi(count as i32);
            let size = reduced * shift + joined(count, &|j| general(first + j));
            self.carry_works(size, dropped * shift + rounding(count), quotient_bits)
        };
        // A low word is lifted by 2^(FLOAT_BITS + dropped_bits) before it is cut.
        let top_piece_fits = (self.pieces as u32 - 1) * self.x_bits.min(self.w_bits) > self.dropped_bits();
        // The margin also leaves room for the offsets that balance the pieces.
        self.lazy_low() * MARGIN < power(63)
            && top_piece_fits
            && self.product_error() < 0.5
            && self.carry_works(lazy, dropped, 31)
            && self.carry_works(reduced * b, dropped * b, 31)
            && self.carry_works(joined(self.pieces, &by_table), rounding(self.pieces), 31)
            && self.carry_works(joined(self.pieces, &|j| general(top + j)), rounding(self.pieces), 31)
            && (self.pieces == 3 || horner(2, 1, 31))
            && horner(0, 2, FLOAT_BITS)
    }
}
