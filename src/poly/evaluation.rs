//! The values of a polynomial at points, by the cheapest of dot products, Horner's rule on vectors and a product tree.

use super::product_tree::ProductTree;
use super::{Ring, cost, share};
use crate::dots::{Dots, Update, with_dots};
use crate::error::Result;
use crate::field::space::with_words;
use crate::runtime::memory;

/// Up to this many coefficients, Horner's rule on vectors of points is faster than a tree.
const MAX_HORNER: usize = 40;
/// Fewer points do not repay a tree of their own.
const MIN_TREE_POINTS: usize = 256;
/// The most coefficients in one dot product with the powers of a point.
const MAX_POWERS: usize = 128;

impl Ring {
    /// Writes the values of a at the points, over zeros.
    pub fn evaluate(&self, values: &mut [u64], a: &[u64], points: &[u64]) -> Result<()> {
        let a = self.trimmed(a);
        let (len, count) = (self.len(a), self.len(points));
        if len == 0 || count == 0 {
            return Ok(());
        }
        if len.saturating_mul(count) <= self.short_terms && !self.classical.prefers_rows() {
            return self.by_powers(values, a, points);
        }
        let block = len.next_power_of_two().max(MIN_TREE_POINTS);
        let by_dots = count as f64 * self.classical.point(len, len.div_ceil(powers(len)) + powers(len));
        let is_cheaper = |other: f64| by_dots <= other;
        if len <= MAX_HORNER {
            let by_horner = self.classical.horner(len, count);
            return if is_cheaper(by_horner) {
                self.evaluate_each(values, a, points, by_dots)
            } else {
                self.horner(values, a, points, by_horner)
            };
        }
        let each = count.min(block);
        if is_cheaper(
            count.div_ceil(block) as f64 * cost::tree_evaluation(len, each, self.product_cost(each, each)),
        ) {
            return self.evaluate_each(values, a, points, by_dots);
        }
        for (values, points) in
            values.chunks_mut(block * self.words()).zip(points.chunks(block * self.words()))
        {
            let tree = ProductTree::new(self, points)?;
            let reversed = if a.len() <= 2 * points.len() {
                self.reversed(a)?
            } else {
                self.reversed(&self.divided(a, &tree.product()?, "1")?[1])?
            };
            tree.evaluate(values, &reversed)?;
        }
        Ok(())
    }

    /// Evaluates at one point after another, which takes `time` nanoseconds in all.
    pub(super) fn evaluate_each(
        &self,
        values: &mut [u64],
        a: &[u64],
        points: &[u64],
        time: f64,
    ) -> Result<()> {
        /// About the products of one task.
        const TASK_TERMS: usize = 1 << 14;
        let words = self.words();
        let run = TASK_TERMS.div_ceil(self.len(a).max(1)) * words;
        share(values.chunks_mut(run).zip(points.chunks(run)), time as usize, |(values, points)| {
            if !self.classical.prefers_rows() || self.len(a) <= MAX_HORNER {
                return self.by_powers(values, a, points);
            }
            let mut pairs = values.chunks_exact_mut(words).zip(points.chunks_exact(words));
            pairs.try_for_each(|(value, point)| self.by_powers(value, &self.halved(a, point)?, point))
        })
    }

    /// A short polynomial with the value of a at the point. Each step adds the upper part, times a power of the point, to
    /// the lower one, on the field's vector kernel.
    fn halved(&self, a: &[u64], point: &[u64]) -> Result<Vec<u64>> {
        let mut a = memory::copied(a)?;
        let mut powers = memory::copied(point)?;
        for _ in 0..(self.len(&a) - 1).ilog2() {
            powers.extend(self.arithmetic().squared(self.leading(&powers), 1)?);
        }
        for (log, power) in powers.chunks_exact(self.words()).enumerate().skip(2).rev() {
            let (lower, upper) = a.split_at_mut(self.words() << log);
            self.add_product(&mut lower[..upper.len()], upper, power)?;
            a.truncate(self.words() << log);
        }
        Ok(a)
    }

    /// Horner's rule in x^B, where each block of B coefficients is one dot product with the powers of the point x.
    fn by_powers(&self, values: &mut [u64], a: &[u64], points: &[u64]) -> Result<()> {
        let block = powers(self.len(a));
        with_words(
            (block + 2) * self.words(),
            |space| with_dots!(&self.dots, dots => by_powers(dots, values, a, points, space)),
        )?
    }

    /// Horner's rule on vectors of points, which takes `time` nanoseconds.
    fn horner(&self, values: &mut [u64], a: &[u64], points: &[u64], time: f64) -> Result<()> {
        let words = self.words();
        let run = 256 * words;
        share(values.chunks_mut(run).zip(points.chunks(run)), time as usize, |(values, points)| {
            let mut work = memory::Scratch::of_words(self.engine.work(self.len(points)))?;
            let mut row = memory::zeroed(points.len())?;
            for (done, coefficient) in a.chunks_exact(words).rev().enumerate() {
                if done > 0 {
                    self.engine.mul(values, points, &mut work);
                }
                row.chunks_exact_mut(words).for_each(|x| crate::transform::copy(x, coefficient));
                self.add(values, &row);
            }
            Ok(())
        })
    }
}

/// The B of `by_powers`, which balances the powers against the blocks.
fn powers(len: usize) -> usize {
    len.isqrt().clamp(1, MAX_POWERS)
}

/// `space` has room for one element, and then for the powers from x^B down to 1.
#[inline(always)]
fn by_powers(dots: &mut impl Dots, values: &mut [u64], a: &[u64], points: &[u64], space: &mut [u64]) {
    let words = dots.words();
    let (previous, powers) = space.split_at_mut(words);
    let block = powers.len() - words;
    powers[block] = 1;
    dots.prepare(&mut powers[block..]);
    for (value, point) in values.chunks_exact_mut(words).zip(points.chunks_exact(words)) {
        dots.copy(previous, point);
        dots.prepare(previous);
        dots.copy(&mut powers[block - words..], previous);
        for at in (0..dots.len(powers) - 2).rev().map(|i| i * words) {
            let (higher, lower) = powers[at..].split_at_mut(words);
            dots.dot_prepared(higher, Update::Set, &[[previous, &lower[..words]]]);
        }
        let mut blocks = a.chunks(block).rev();
        let top = blocks.next().unwrap_or_default();
        dots.dot_prepared(value, Update::Set, &[[&powers[powers.len() - top.len()..], top]]);
        for coefficients in blocks {
            dots.copy(previous, value);
            let (highest, others) = powers.split_at(words);
            dots.dot_prepared(value, Update::Set, &[[others, coefficients], [highest, previous]]);
        }
    }
}
