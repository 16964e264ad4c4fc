//! Dot products modulo any number up to 2^64.

use super::floats::FloatRing;
use super::{Dots, Product, Run, Update, for_each_term};
use crate::field::accumulator::Accumulator;
use crate::field::word::divisor::Divisor;
use crate::field::word::montgomery::Montgomery;
use crate::field::word::residues::unit_inverse;
use crate::simd::Backend;
use std::hint::select_unpredictable;

/// Vectors repay their set-up from so many coefficients, and so many products in all.
const MIN_VECTOR_COEFFICIENTS: usize = 8;
const MIN_VECTOR_PRODUCTS: usize = 100;

pub struct WordRing {
    /// 0 stands for 2^64.
    m: u64,
    /// floor((2^64 - 1)/m), for Barrett's reduction of one word.
    reciprocal: u64,
    pub divisor: Divisor,
    /// Up to so many products and a residue, a sum fits a word, or may wrap because m divides 2^64.
    word_terms: usize,
    /// Up to so many products and a residue, a sum is below 2^64 * m.
    lazy_terms: usize,
    /// Up to so many products and a residue, a sum fits two words.
    narrow_terms: usize,
    /// For an odd modulus, whose prepared factors are in Montgomery form.
    montgomery: Option<Montgomery>,
    pub floats: Option<FloatRing>,
}

impl WordRing {
    /// 0 stands for 2^64.
    pub fn new(m: u64, backend: Backend) -> Self {
        let largest = m.wrapping_sub(1);
        let reciprocal = u64::MAX / m.max(1);
        Self {
            m,
            reciprocal,
            divisor: Divisor::new(m.max(1)),
            word_terms: if m & largest == 0 { usize::MAX } else { (reciprocal / largest) as usize },
            lazy_terms: reciprocal as usize,
            narrow_terms: (reciprocal as usize).saturating_mul(reciprocal as usize),
            montgomery: (m % 2 == 1).then(|| Montgomery::new(m)),
            floats: FloatRing::new(m, backend),
        }
    }

    /// The inverse of a unit.
    #[inline]
    pub fn invert(&self, x: u64) -> Option<u64> {
        match self.montgomery {
            // These two are their own inverses.
            _ if x == 1 || x == self.m.wrapping_sub(1) => Some(x),
            Some(prime) => prime.invert(x),
            None if self.word_terms == usize::MAX => {
                (x % 2 == 1).then(|| Montgomery::inverse_of(x) & self.m.wrapping_sub(1))
            }
            None => unit_inverse(x, self.m),
        }
    }

    /// The words that a sum of `terms` products needs.
    #[inline(always)]
    pub fn sum_words(&self, terms: usize) -> usize {
        if terms <= self.word_terms { 1 } else { 2 + usize::from(terms > self.narrow_terms) }
    }

    #[inline(always)]
    fn difference(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        select_unpredictable(borrow, difference.wrapping_add(self.m), difference)
    }

    /// For a sum of `WORDS` words, as `sum_words` counts them.
    #[inline(always)]
    fn reduce<const WORDS: usize>(&self, Accumulator([low, middle, top]): Accumulator, terms: usize) -> u64 {
        match WORDS {
            1 if self.word_terms == usize::MAX => low & self.m.wrapping_sub(1),
            1 => self.reduce_word(low),
            _ => self.divisor.div_rem(self.high_residue::<WORDS>(middle, top, terms), low).1,
        }
    }

    /// The residue of the two upper words of a sum. There are fewer than 2^64 products below m^2, so `top` is below m.
    #[inline(always)]
    fn high_residue<const WORDS: usize>(&self, middle: u64, top: u64, terms: usize) -> u64 {
        match WORDS {
            2 if terms <= self.lazy_terms => middle,
            2 => self.reduce_word(middle),
            _ => self.divisor.div_rem(top, middle).1,
        }
    }

    /// Barrett's reduction for m < 2^63 or x < m, whose quotient falls short by at most 1.
    #[inline(always)]
    fn reduce_word(&self, x: u64) -> u64 {
        let rest = x - ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64 * self.m;
        rest.min(rest.wrapping_sub(self.m))
    }

    /// Writes or adds the sum of runs of at most `terms` products in all.
    #[inline(always)]
    fn sized_dot<'a, const WORDS: usize>(
        &self,
        out: &mut u64,
        update: Update,
        runs: impl Iterator<Item = Run<'a>>,
        terms: usize,
    ) {
        let start = if update == Update::Add { *out } else { 0 };
        *out = self.reduce::<WORDS>(accumulate::<WORDS>(start, runs), terms);
    }

    /// `convolve` for short factors of `terms` coefficients in all.
    #[inline(never)]
    fn sized_convolution<const WORDS: usize>(
        &self,
        out: &mut [u64],
        update: Update,
        first: usize,
        products: &[Product],
        terms: usize,
    ) {
        if let &[Product { a, b, shift: 0 }] = products {
            let (reached, beyond) =
                out.split_at_mut(out.len().min((a.len() + b.len()).saturating_sub(first + 1)));
            for (top, out) in (first + 1..).zip(reached) {
                let end = a.len().min(top);
                let low = top.saturating_sub(b.len());
                self.sized_dot::<WORDS>(out, update, [[&a[low..end], &b[top - end..]]].into_iter(), terms);
            }
            if update == Update::Set && !beyond.is_empty() {
                beyond.fill(0);
            }
            return;
        }
        for (degree, out) in (first..).zip(out) {
            self.sized_dot::<WORDS>(
                out,
                update,
                products.iter().map(|product| product.run(degree, 1)),
                terms,
            );
        }
    }

    /// `convolve` for short factors of `T` coefficients in all, as in a step of Euclid's algorithm. They go to
    /// Montgomery form, whose reduction is the cheapest, and stay in registers.
    #[inline(never)]
    fn few_terms<const T: usize>(
        &self,
        prime: Montgomery,
        out: &mut [u64],
        update: Update,
        first: usize,
        products: &[Product],
    ) {
        let mut factors = [0; T];
        let mut rows: [(&[u64], usize); T] = [(&[], 0); T];
        let mut count = 0;
        for product in products {
            let [long, short] = product.by_length();
            for (degree, &factor) in (product.shift..).zip(short) {
                factors[count] = prime.convert_in(factor);
                rows[count] = (long, degree);
                count += 1;
            }
        }
        // Every row reaches the coefficients of `out` from `low` to `end`.
        let place = |degree: usize| degree.saturating_sub(first).min(out.len());
        let low = place(rows.iter().fold(0, |low, &(_, degree)| low.max(degree)));
        let end =
            place(rows.iter().fold(usize::MAX, |end, &(row, degree)| end.min(degree + row.len()))).max(low);
        let finish =
            |out: &mut u64, sum: u64| *out = if update == Update::Add { prime.add(*out, sum) } else { sum };
        for i in (0..low).chain(end..out.len()) {
            let column =
                rows.map(|(row, degree)| row.get((first + i).wrapping_sub(degree)).copied().unwrap_or(0));
            finish(&mut out[i], montgomery_dot::<T, { usize::MAX }>(prime, factors, column));
        }
        if low == end {
            return;
        }
        let out = &mut out[low..end];
        let rows: [_; T] = std::array::from_fn(|j| &rows[j].0[first + low - rows[j].1..]);
        macro_rules! with_folds {
            ($folds:expr) => {
                match update {
                    Update::Set => rows_sum::<T, { $folds }, false>(prime, out, factors, rows),
                    Update::Add => rows_sum::<T, { $folds }, true>(prime, out, factors, rows),
                }
            };
        }
        match self.lazy_terms {
            most if T <= most => with_folds!(0),
            2.. => with_folds!(1),
            _ => with_folds!(usize::MAX),
        }
    }
}

/// Writes or `ADD`s the sum of the rows times their factors, which are in Montgomery form.
#[inline(never)]
fn rows_sum<const T: usize, const FOLDS: usize, const ADD: bool>(
    prime: Montgomery,
    out: &mut [u64],
    factors: [u64; T],
    rows: [&[u64]; T],
) {
    let rows: [_; T] = std::array::from_fn(|j| &rows[j][..out.len()]);
    for i in 0..out.len() {
        let sum = montgomery_dot::<T, FOLDS>(prime, factors, std::array::from_fn(|j| rows[j][i]));
        out[i] = if ADD { prime.add(out[i], sum) } else { sum };
    }
}

/// `start` plus the sum of the runs, in `WORDS` words.
#[inline(always)]
fn accumulate<'a, const WORDS: usize>(start: u64, runs: impl Iterator<Item = Run<'a>>) -> Accumulator {
    let mut sum = Accumulator([start, 0, 0]);
    for run in runs {
        for_each_term(
            run,
            #[inline(always)]
            |a, b| match WORDS {
                1 => sum.0[0] = sum.0[0].wrapping_add(a.wrapping_mul(b)),
                2 => sum.add_bounded_product::<false>(a, b),
                _ => sum.add_product(a, b),
            },
        );
    }
    sum
}

/// The sum of up to four products, divided by 2^64 modulo p. Its high word must come below p: that takes no `FOLDS` if
/// T*p <= 2^64, one if p < 2^63, and otherwise one for each product.
#[inline(always)]
fn montgomery_dot<const T: usize, const FOLDS: usize>(prime: Montgomery, a: [u64; T], b: [u64; T]) -> u64 {
    let product = |j: usize| u128::from(a[j]) * u128::from(b[j]);
    let mut sum = product(0);
    let join = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
    for j in 1..T {
        sum = if FOLDS <= 1 {
            sum + product(j)
        } else {
            // The high word of a product is at most p - 2, which leaves room for the carry.
            let term = product(j) + u128::from(sum as u64);
            join(prime.add((sum >> 64) as u64, (term >> 64) as u64), term as u64)
        };
    }
    if FOLDS == 1 {
        let high = (sum >> 64) as u64;
        sum = join(high.min(high.wrapping_sub(prime.p)), sum as u64);
    }
    prime.reduce(sum)
}

impl Dots for &WordRing {
    #[inline(always)]
    fn words(&self) -> usize {
        1
    }

    #[inline(always)]
    fn dot(&mut self, out: &mut [u64], update: Update, runs: &[Run]) {
        let out = &mut out[0];
        let terms = runs.iter().map(|run| run[0].len()).sum();
        match self.sum_words(terms) {
            1 => self.sized_dot::<1>(out, update, runs.iter().copied(), terms),
            2 => self.sized_dot::<2>(out, update, runs.iter().copied(), terms),
            _ => self.sized_dot::<3>(out, update, runs.iter().copied(), terms),
        }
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
        match (self.montgomery.filter(|_| out.len() >= 4 * terms), terms, self.sum_words(terms)) {
            (Some(prime), 1, _) => self.few_terms::<1>(prime, out, update, first, products),
            (Some(prime), 2, _) => self.few_terms::<2>(prime, out, update, first, products),
            (Some(prime), 3, _) => self.few_terms::<3>(prime, out, update, first, products),
            (Some(prime), 4, _) => self.few_terms::<4>(prime, out, update, first, products),
            (.., 1) => self.sized_convolution::<1>(out, update, first, products, terms),
            (.., 2) => self.sized_convolution::<2>(out, update, first, products, terms),
            _ => self.sized_convolution::<3>(out, update, first, products, terms),
        }
    }

    #[inline(always)]
    fn prepare(&self, factors: &mut [u64]) {
        if let Some(prime) = &self.montgomery {
            factors.iter_mut().for_each(|x| *x = prime.convert_in(*x));
        }
    }

    #[inline(always)]
    fn dot_prepared(&mut self, out: &mut [u64], update: Update, runs: &[Run]) {
        let Some(prime) = &self.montgomery else { return self.dot(out, update, runs) };
        let terms = runs.iter().map(|run| run[0].len()).sum();
        let (high, low) = if terms <= self.narrow_terms {
            let Accumulator([low, middle, _]) = accumulate::<2>(0, runs.iter().copied());
            (self.high_residue::<2>(middle, 0, terms), low)
        } else {
            let Accumulator([low, middle, top]) = accumulate::<3>(0, runs.iter().copied());
            (self.high_residue::<3>(middle, top, terms), low)
        };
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
        x[0] = self.difference(x[0], self.difference(0, y[0]));
    }

    #[inline(always)]
    fn negate(&self, x: &mut [u64]) {
        x.iter_mut().for_each(|x| *x = self.difference(0, *x));
    }
}
