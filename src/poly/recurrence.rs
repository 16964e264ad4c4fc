//! The classical quotient and inverse series, as a linear recurrence.
//!
//! With b of degree d, the negated quotient q of a by b has q_i = -(a_(i+d) + b_(d-1) q_(i+1) + b_(d-2) q_(i+2) + ...) / b_d.
//! Once the top of b is scaled by -1/b_d, that is one dot product for each coefficient.

use super::Ring;
use super::schoolbook::Sum;
use crate::dots::strips::MAX_STRIP;
use crate::dots::{DotRing, Dots, Product, Update, with_dots};
use crate::error::Result;
use crate::field::space::with_words;

/// Where the terms of a sum are cheaper on vectors, or mostly zero, the recurrence runs only within blocks of at least
/// this length, and a product brings in the blocks above.
const MIN_BLOCK: usize = 16;
/// A divisor is sparse if at most one of so many coefficients is not zero.
const SPARSITY: usize = 8;

impl Ring {
    /// The terms of b that a quotient of `count` coefficients depends on, without the leading one.
    #[inline(always)]
    fn reach<'a>(&self, b: &'a [u64], count: usize) -> &'a [u64] {
        self.part(b, self.len(b).saturating_sub(count), self.len(b) - 1)
    }

    /// The runs of terms of `reach`, if it is long and sparse. Their other factor is empty.
    fn sparse_reach<'a>(&self, reach: &'a [u64]) -> Result<Option<Vec<Product<'a>>>> {
        let len = self.len(reach);
        if len < 2 * MIN_BLOCK { Ok(None) } else { self.sparse_products(reach, &[], len / SPARSITY) }
    }

    /// Whether a recurrence of so many terms is too short for any other method to repay, so that none need be estimated.
    #[inline]
    pub(super) fn is_short_recurrence(&self, terms: usize) -> bool {
        if self.classical.has_floats() || self.classical.prefers_rows() {
            return terms <= 2 * self.short_terms;
        }
        terms as f64 * self.classical.term <= 3.0 * self.least_fast_cost
    }

    /// The cost of `recur` for `count` coefficients.
    pub(super) fn recurrence_cost(&self, b: &[u64], count: usize) -> Result<f64> {
        let reach = self.reach(b, count);
        let order = self.len(reach) as f64;
        Ok(match self.sparse_reach(reach)? {
            Some(runs) => {
                let terms: usize = runs.iter().map(|run| self.len(run.a)).sum();
                self.classical.recurrence(count as f64, count)
                    + (terms * count) as f64 * self.classical.sparse_term()
            }
            None => {
                let scaling = self.classical.dots(order, order as usize);
                self.classical.recurrence((order + 1.0) * (count as f64 - order / 2.0), count) + scaling
            }
        })
    }

    /// Whether a recurrence is one strip of words, which no other method beats, if each of its sums has so many terms.
    #[inline(always)]
    pub(super) fn is_strip(&self, terms: usize) -> bool {
        self.words() == 1 && terms <= MAX_STRIP
    }

    /// Replaces the top coefficients of a dividend by its negated quotient by b, where `scale` is -1/b_d.
    #[inline(always)]
    pub(super) fn recur(&self, x: &mut [u64], b: &[u64], scale: &[u64]) -> Result<()> {
        let reach = self.reach(b, self.len(x));
        if self.len(reach) < 2 * MIN_BLOCK {
            return self.recur_within(x, reach, scale);
        }
        self.recur_in_blocks(x, b, scale)
    }

    #[inline(never)]
    fn recur_in_blocks(&self, x: &mut [u64], b: &[u64], scale: &[u64]) -> Result<()> {
        let words = self.words();
        let mut end = self.len(x);
        let reach = self.reach(b, end);
        let order = self.len(reach);
        let sparse = self.sparse_reach(reach)?;
        let block = match &sparse {
            Some(_) => MIN_BLOCK.max(order + 1 - self.len(self.trimmed(reach))),
            None if self.classical.has_floats() => MIN_BLOCK,
            None => end,
        };
        while end > 0 {
            let start = end.saturating_sub(block);
            let (window, above) = x[start * words..].split_at_mut((end - start) * words);
            if !above.is_empty() {
                self.bring_in(window, self.part(above, 0, order), reach, sparse.as_deref())?;
            }
            let near = self.reach(b, end - start);
            let zeros = near.iter().position(|&word| word != 0).unwrap_or(near.len());
            self.recur_within(window, &near[zeros / words * words..], scale)?;
            end = start;
        }
        Ok(())
    }

    /// `recur` with the terms of b that reach within x.
    #[inline(always)]
    fn recur_within(&self, x: &mut [u64], reach: &[u64], scale: &[u64]) -> Result<()> {
        match &self.dots {
            _ if x.is_empty() => {}
            DotRing::Word(ring) if reach.len() < MAX_STRIP => ring.recur(x, reach, scale[0]),
            _ => self.recur_by_dots(x, reach, scale)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn recur_by_dots(&self, x: &mut [u64], reach: &[u64], scale: &[u64]) -> Result<()> {
        let words = self.words();
        // Scaling each result of long elements costs no more than scaling about as many terms of b.
        if words > 1 && x.len() <= reach.len() + 4 * words {
            return with_dots!(&self.dots, dots => recur_unscaled(dots, x, reach, scale));
        }
        with_words(reach.len() + 2 * words, |space| {
            let (factors, spare) = space.split_at_mut(reach.len() + words);
            self.scale_into(factors, reach, scale)?;
            factors[reach.len()..].copy_from_slice(scale);
            with_dots!(&self.dots, dots => recur_scaled(dots, x, factors, spare))
        })?
    }

    /// Adds to a window of the dividend what the known coefficients of the negated quotient `above` it contribute.
    fn bring_in(
        &self,
        window: &mut [u64],
        above: &[u64],
        reach: &[u64],
        sparse: Option<&[Product]>,
    ) -> Result<()> {
        // Counted from the window's end, its coefficients have the degrees from order - len on in `above` * `reach`.
        let shift = self.len(window);
        let first = self.len(reach);
        let dense = [Product::of(reach, &[])];
        for runs in sparse.unwrap_or(&dense).chunks(4) {
            let mut products = [Product::default(); 4];
            for (product, run) in products.iter_mut().zip(runs) {
                *product = Product { a: run.a, b: above, shift: run.shift + shift };
            }
            self.schoolbook(Sum {
                out: window,
                update: Update::Add,
                first,
                products: &products[..runs.len()],
            })?;
        }
        Ok(())
    }
}

/// From the top down, x_i becomes the dot product of the `factors` with x_i and the elements above it.
#[inline(always)]
fn recur_scaled(dots: &mut impl Dots, x: &mut [u64], factors: &mut [u64], spare: &mut [u64]) {
    let words = dots.words();
    dots.prepare(factors);
    for at in (0..dots.len(x)).rev().map(|i| i * words) {
        let len = factors.len().min(x.len() - at);
        dots.dot_prepared(spare, Update::Set, &[[&factors[factors.len() - len..], &x[at..at + len]]]);
        dots.copy(&mut x[at..], spare);
    }
}

/// From the top down, x_i gains the dot product of `reach` with the elements above it, and is multiplied by `scale`.
#[inline(always)]
fn recur_unscaled(dots: &mut impl Dots, x: &mut [u64], reach: &[u64], scale: &[u64]) {
    let words = dots.words();
    for at in (0..dots.len(x)).rev().map(|i| i * words) {
        let (term, above) = x[at..].split_at_mut(words);
        let len = above.len().min(reach.len());
        if len > 0 {
            dots.dot(term, Update::Add, &[[&above[..len], &reach[reach.len() - len..]]]);
        }
        dots.mul(term, scale);
    }
}
