//! Dot products: sums of products of elements, with one reduction for the whole sum.
//!
//! Every classical algorithm on polynomials is written once on [`Dots`]. It is compiled twice: for a modulus of one
//! word, where the arithmetic is inlined, and for longer elements, where each dot product is one call.

mod digits;
pub mod floats;
mod karatsuba;
mod limbs;
mod long;
mod word;

pub use long::LongRing;
pub use word::{Barrett, MontgomerySteps, WordRing, fits_straight_product, strips};

use crate::field::Arithmetic;
use crate::simd::Backend;
use std::sync::Arc;

/// The most products in one sum. The bounds of `limbs.rs` and `digits.rs` assume it, so a longer sum must be cut.
pub const MAX_TERMS: usize = 1 << 20;

/// Vectors a and b of n elements each, which stand for the sum of a[i] * b[n - 1 - i].
pub type Run<'a> = [&'a [u64]; 2];

/// The polynomial a * b * X^shift.
#[derive(Clone, Copy, Default)]
pub struct Product<'a> {
    pub a: &'a [u64],
    pub b: &'a [u64],
    pub shift: usize,
}

/// Whether a sum replaces its output, or is added to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    Set,
    Add,
}

impl<'a> Product<'a> {
    #[inline(always)]
    pub fn of(a: &'a [u64], b: &'a [u64]) -> Self {
        Self { a, b, shift: 0 }
    }

    /// The longer factor, and then the shorter.
    #[inline(always)]
    pub fn by_length(&self) -> [&'a [u64]; 2] {
        if self.a.len() < self.b.len() { [self.b, self.a] } else { [self.a, self.b] }
    }

    /// The terms of the coefficient of X^degree.
    #[inline(always)]
    fn run(&self, degree: usize, words: usize) -> Run<'a> {
        let top = (degree + 1).saturating_sub(self.shift) * words;
        let end = self.a.len().min(top);
        let low = top.saturating_sub(self.b.len());
        if low < end { [&self.a[low..end], &self.b[top - end..top - low]] } else { [&[], &[]] }
    }
}

/// Arithmetic on canonical elements that cannot fail. No output overlaps an input.
pub trait Dots {
    /// The words of an element.
    fn words(&self) -> usize;

    /// Writes or adds the sum of the runs, which is one element.
    fn dot(&mut self, out: &mut [u64], update: Update, runs: &[Run]);

    /// Writes or adds the coefficients of a sum of products, from degree `first` on.
    fn convolve(&mut self, out: &mut [u64], update: Update, first: usize, products: &[Product]);

    /// Converts a vector of factors that will be used often to the form that `dot_prepared` takes.
    #[inline(always)]
    fn prepare(&self, _factors: &mut [u64]) {}

    /// `dot`, where the first vector of each run has been through `prepare`.
    #[inline(always)]
    fn dot_prepared(&mut self, out: &mut [u64], update: Update, runs: &[Run]) {
        self.dot(out, update, runs);
    }

    /// x *= y, for one element.
    fn mul(&mut self, x: &mut [u64], y: &[u64]);

    /// x *= x, for one element.
    fn square(&mut self, x: &mut [u64]);

    /// x += y, for one element.
    fn add(&self, x: &mut [u64], y: &[u64]);

    /// Negates every element of a vector.
    fn negate(&self, x: &mut [u64]);

    /// Copies one element.
    #[inline(always)]
    fn copy(&self, out: &mut [u64], x: &[u64]) {
        out[..self.words()].copy_from_slice(&x[..self.words()]);
    }

    /// The element of index i.
    #[inline(always)]
    fn at<'a>(&self, vector: &'a [u64], i: usize) -> &'a [u64] {
        &vector[i * self.words()..][..self.words()]
    }

    /// The number of elements.
    #[inline(always)]
    fn len(&self, vector: &[u64]) -> usize {
        vector.len() / self.words()
    }
}

/// Calls `add(a[i], b[len - 1 - i])` for each i. Left to itself, the compiler unrolls such a loop in a way whose set-up
/// costs more than a short sum.
#[inline(always)]
pub fn for_each_term([a, b]: Run, mut add: impl FnMut(u64, u64)) {
    let (mut a, mut b) = (a, &b[..a.len()]);
    while let (Some((x, a_rest)), Some((b_rest, y))) = (a.split_first_chunk::<4>(), b.split_last_chunk::<4>())
    {
        (0..4).for_each(|i| add(x[i], y[3 - i]));
        (a, b) = (a_rest, b_rest);
    }
    let b = &b[..a.len()];
    if let ([x, next, ..], [.., lower, y]) = (a, b) {
        add(*x, *y);
        add(*next, *lower);
    }
    if a.len() % 2 == 1 {
        add(a[a.len() - 1], b[0]);
    }
}

/// The constants of a ring's dot products.
pub enum DotRing {
    Word(WordRing),
    Long(LongRing),
}

impl DotRing {
    pub fn new(arithmetic: &Arc<dyn Arithmetic>, backend: Backend) -> Self {
        match arithmetic.words() {
            // The modulus 2^64 has a low limb of 0.
            1 => Self::Word(WordRing::new(arithmetic.modulus()[0], backend)),
            _ => Self::Long(LongRing::new(arithmetic)),
        }
    }
}

/// Evaluates `$body` with `$dots` bound to a mutable reference to the [`Dots`] of a [`DotRing`]. The result is an error
/// if there is no memory for their work space.
macro_rules! with_dots {
    ($ring:expr, $dots:ident => $body:expr) => {
        match $ring {
            $crate::dots::DotRing::Word(ring) => {
                let $dots = &mut &*ring;
                let value = $body;
                $crate::error::Result::Ok(value)
            }
            $crate::dots::DotRing::Long(ring) => {
                $crate::field::space::with_words(ring.work_words(), |work| {
                    let $dots = &mut ring.dots(work);
                    $body
                })
            }
        }
    };
}
pub(crate) use with_dots;
