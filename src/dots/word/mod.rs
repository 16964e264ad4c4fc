//! Dot products modulo any number up to 2^64.

mod reduction;
mod straight;
pub mod strips;

pub use reduction::{Barrett, MontgomerySteps, Reduction};
pub use straight::fits_straight_product;

use super::floats::FloatRing;
use super::{Dots, Product, Run, Update, for_each_term};
use crate::field::accumulator::Accumulator;
use crate::field::word::divisor::Divisor;
use crate::field::word::montgomery::Montgomery;
use crate::field::word::residues::unit_inverse;
use crate::simd::Backend;
use std::hint::select_unpredictable;
use strips::MAX_STRIP;

/// Vectors repay their set-up from so many coefficients, and so many products in all.
const MIN_VECTOR_COEFFICIENTS: usize = 8;
const MIN_VECTOR_PRODUCTS: usize = 200;

pub struct WordRing {
    barrett: Barrett,
    pub divisor: Divisor,
    /// Up to so many products and a residue, a sum fits a word, or may wrap because m divides 2^64.
    word_terms: usize,
    /// Up to so many products and a residue, a sum is below 2^64 * m.
    lazy_terms: usize,
    /// Up to so many products and a residue, a sum fits two words.
    narrow_terms: usize,
    /// For an odd modulus, whose prepared factors are in Montgomery form.
    montgomery: Option<(MontgomerySteps<1>, MontgomerySteps<2>)>,
    pub floats: Option<FloatRing>,
    backend: Backend,
}

/// Evaluates `$body` with `$reduction` bound to the ring's cheapest [`Reduction`] for sums of `$terms` products.
macro_rules! with_reduction {
    ($ring:expr, $terms:expr, $reduction:ident => $body:expr) => {
        match (&$ring.barrett, &$ring.montgomery, $ring) {
            ($reduction, ..) if $terms <= $ring.word_terms => $body,
            (_, Some(($reduction, _)), _) if $terms <= $ring.lazy_terms => $body,
            (_, Some((_, $reduction)), _) => $body,
            (_, None, $reduction) => $body,
        }
    };
}
use with_reduction;

impl WordRing {
    /// 0 stands for 2^64.
    pub fn new(m: u64, backend: Backend) -> Self {
        let largest = m.wrapping_sub(1);
        let reciprocal = u64::MAX / m.max(1);
        let steps = |prime: Montgomery| {
            let once = MontgomerySteps { prime, raiser: prime.r_squared };
            (once, MontgomerySteps { prime, raiser: once.factor(prime.r_squared) })
        };
        Self {
            barrett: Barrett::new(m),
            divisor: Divisor::new(m.max(1)),
            word_terms: if m & largest == 0 { usize::MAX } else { (reciprocal / largest) as usize },
            lazy_terms: reciprocal as usize,
            narrow_terms: (reciprocal as usize).saturating_mul(reciprocal as usize),
            montgomery: (m % 2 == 1).then(|| steps(Montgomery::new(m))),
            floats: FloatRing::new(m, backend),
            backend,
        }
    }

    #[inline(always)]
    fn prime(&self) -> Option<&Montgomery> {
        self.montgomery.as_ref().map(|(once, _)| &once.prime)
    }

    /// The inverse of a unit.
    #[inline(always)]
    pub fn invert(&self, x: u64) -> Option<u64> {
        let m = self.barrett.m;
        match self.prime() {
            // These two are their own inverses.
            _ if x == 1 || x == m.wrapping_sub(1) => Some(x),
            Some(prime) => prime.invert(x),
            None if self.word_terms == usize::MAX => {
                (x % 2 == 1).then(|| Montgomery::inverse_of(x) & m.wrapping_sub(1))
            }
            None => unit_inverse(x, m),
        }
    }

    /// The words that a sum of `terms` products needs.
    #[inline(always)]
    pub fn sum_words(&self, terms: usize) -> usize {
        if terms <= self.word_terms { 1 } else { 2 + usize::from(terms > self.narrow_terms) }
    }

    /// See [`strips::recur`].
    #[inline(always)]
    pub fn recur(&self, x: &mut [u64], lower: &[u64], scale: u64) {
        let terms = lower.len() + 1;
        with_reduction!(self, terms, reduction => strips::recur(reduction, x, lower, scale));
    }

    /// The residue of the two upper words of a sum of `words` words, two or three. There are fewer than 2^64 products
    /// below m^2, so the top word is below m.
    #[inline(always)]
    fn high_residue(&self, Accumulator([_, middle, top]): Accumulator, words: usize, terms: usize) -> u64 {
        match words {
            _ if terms <= self.lazy_terms => middle,
            2 => self.barrett.residue(middle),
            _ => self.divisor.div_rem(top, middle).1,
        }
    }

    /// [`Dots::convolve`] for one product whose short factor has from 1 to [`MAX_STRIP`] coefficients.
    #[inline(always)]
    fn strip(&self, out: &mut [u64], update: Update, first: usize, factors @ [long, short]: [&[u64]; 2]) {
        let len = out.len().min((long.len() + short.len()).saturating_sub(first + 1));
        let (out, beyond) = out.split_at_mut(len);
        if update == Update::Set && !beyond.is_empty() {
            beyond.fill(0);
        }
        with_reduction!(self, short.len(), reduction => strips::convolve(reduction, out, update, first, factors));
    }

    /// [`Dots::convolve`] for short factors of `terms` coefficients in all.
    #[inline(never)]
    fn scalar_convolution(
        &self,
        out: &mut [u64],
        update: Update,
        first: usize,
        products: &[Product],
        terms: usize,
    ) {
        if update == Update::Set {
            out.fill(0);
        }
        for product in products {
            // So few coefficients do not repay preparing the factors of a strip.
            if 2 * out.len() < terms {
                for (degree, out) in (first..).zip(out.chunks_exact_mut(1)) {
                    (&mut &*self).dot(out, Update::Add, &[product.run(degree, 1)]);
                }
                continue;
            }
            let [long, short] = product.by_length();
            for (shift, short) in (product.shift..).step_by(MAX_STRIP).zip(short.chunks(MAX_STRIP)) {
                if let Some(out) = out.get_mut(shift.saturating_sub(first)..) {
                    self.strip(out, Update::Add, first.saturating_sub(shift), [long, short]);
                }
            }
        }
    }
}

/// By division, for an even modulus that is too large for one word of sum.
impl Reduction for WordRing {
    const WORDS: usize = 3;

    #[inline(always)]
    fn modulus(&self) -> u64 {
        self.barrett.m
    }

    #[inline(always)]
    fn reduce(&self, mut sum: Accumulator, addend: u64) -> u64 {
        sum.add(Accumulator([addend, 0, 0]));
        self.divisor.div_rem(self.high_residue(sum, 3, MAX_STRIP), sum.0[0]).1
    }
}

/// Adds a * b to a sum of `words` words.
#[inline(always)]
fn add_product(sum: &mut Accumulator, words: usize, a: u64, b: u64) {
    match words {
        1 => sum.0[0] = sum.0[0].wrapping_add(a.wrapping_mul(b)),
        2 => sum.add_bounded_product::<false>(a, b),
        _ => sum.add_product(a, b),
    }
}

/// `start` plus the sum of the runs, in `WORDS` words.
#[inline(always)]
fn accumulate<const WORDS: usize>(start: u64, runs: &[Run]) -> Accumulator {
    let mut sum = Accumulator([start, 0, 0]);
    for &run in runs {
        for_each_term(
            run,
            #[inline(always)]
            |a, b| add_product(&mut sum, WORDS, a, b),
        );
    }
    sum
}

impl WordRing {
    /// `start` plus the sum of the runs, as a residue and a low word.
    #[inline(always)]
    fn wide_sum(&self, start: u64, runs: &[Run], terms: usize) -> [u64; 2] {
        if terms <= self.narrow_terms {
            let sum = accumulate::<2>(start, runs);
            [self.high_residue(sum, 2, terms), sum.0[0]]
        } else {
            let sum = accumulate::<3>(start, runs);
            [self.high_residue(sum, 3, terms), sum.0[0]]
        }
    }
}

impl Dots for &WordRing {
    #[inline(always)]
    fn words(&self) -> usize {
        1
    }

    #[inline(always)]
    fn dot(&mut self, out: &mut [u64], update: Update, runs: &[Run]) {
        let start = if update == Update::Add { out[0] } else { 0 };
        let terms = runs.iter().map(|run| run[0].len()).sum();
        out[0] = if terms <= self.word_terms {
            self.barrett.residue(accumulate::<1>(start, runs).0[0])
        } else {
            let [high, low] = self.wide_sum(start, runs, terms);
            self.divisor.div_rem(high, low).1
        };
    }

    #[inline(always)]
    fn convolve(&mut self, out: &mut [u64], update: Update, first: usize, products: &[Product]) {
        let terms: usize = products.iter().map(|product| product.a.len().min(product.b.len())).sum();
        if let Some(floats) = &self.floats
            && out.len() >= MIN_VECTOR_COEFFICIENTS
            && out.len() * (terms + 2) >= MIN_VECTOR_PRODUCTS
        {
            return floats.convolve(out, update, first, products);
        }
        match products {
            [product @ Product { shift: 0, .. }] if (1..=MAX_STRIP).contains(&terms) => {
                self.strip(out, update, first, product.by_length())
            }
            _ => self.scalar_convolution(out, update, first, products, terms),
        }
    }

    #[inline(always)]
    fn prepare(&self, factors: &mut [u64]) {
        if let Some(prime) = self.prime() {
            factors.iter_mut().for_each(|x| *x = prime.convert_in(*x));
        }
    }

    #[inline(always)]
    fn dot_prepared(&mut self, out: &mut [u64], update: Update, runs: &[Run]) {
        let Some(prime) = self.prime() else { return self.dot(out, update, runs) };
        let [high, low] = self.wide_sum(0, runs, runs.iter().map(|run| run[0].len()).sum());
        let sum = prime.reduce(u128::from(high) << 64 | u128::from(low));
        out[0] = if update == Update::Add { prime.add(out[0], sum) } else { sum };
    }

    #[inline(always)]
    fn mul(&mut self, x: &mut [u64], y: &[u64]) {
        self.dot(x, Update::Set, &[[&[x[0]], &y[..1]]]);
    }

    #[inline(always)]
    fn square(&mut self, x: &mut [u64]) {
        self.mul(x, &[x[0]]);
    }

    #[inline(always)]
    fn add(&self, x: &mut [u64], y: &[u64]) {
        let (difference, borrow) = x[0].overflowing_sub(self.negated(y[0]));
        x[0] = select_unpredictable(borrow, difference.wrapping_add(self.modulus()), difference);
    }

    #[inline(always)]
    fn negate(&self, x: &mut [u64]) {
        x.iter_mut().for_each(|x| *x = self.negated(*x));
    }
}
