//! Evaluation and interpolation at many points, on a tree of the products of their 1 - x*X.
//!
//! Interpolation adds up the fractions c / (1 - x*X) from the leaves to the root. Evaluation is its transpose, which needs
//! one inverse series and no division: each node hands its children the middle of its own series times their sibling.

use super::domain::{Demand, Domain, Factor};
use super::leaves::{Leaves, MAX_POINTS};
use super::product::Sizes;
use super::{Ring, share};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::lock::lock;
use crate::runtime::memory;
use std::sync::Mutex;

/// A tree keeps the spectra of its nodes only while they are this few words.
const MAX_KEPT_WORDS: usize = 1 << 23;
/// Fewer points do not repay a tree of their own.
const MIN_BLOCK: usize = 256;

/// The nodes of one degree, two to each parent.
struct Level<'a> {
    degree: usize,
    nodes: Vec<u64>,
    /// For the products that make a parent, and for the middle products that undo them.
    domain: Domain<'a>,
    /// For each parent, if they are kept.
    spectra: Vec<Mutex<Option<[Factor<'static>; 2]>>>,
}

struct Tree<'a> {
    leaves: Leaves<'a>,
    levels: Vec<Level<'a>>,
    root: Vec<u64>,
}

impl Level<'_> {
    /// Calls `apply(parent, its two children, its part of out)`.
    fn each_parent(
        &self,
        ring: &Ring,
        out: &mut [u64],
        apply: impl Fn(usize, &[Factor; 2], &mut [u64]) -> Result<()> + Sync,
    ) -> Result<()> {
        /// About the coefficients of one task.
        const TASK: usize = 512;
        let node = (self.degree + 1) * ring.words();
        let domain = &self.domain;
        let parents = self.nodes.len() / (2 * node);
        let each = out.len() / parents;
        let run = TASK.div_ceil(self.degree);
        let time = if domain.is_shareable() && parents > 2 { 2 * parents * domain.time } else { 0 };
        share(out.chunks_mut(run * each).enumerate(), time, |(task, out)| {
            for (parent, out) in (task * run..).zip(out.chunks_exact_mut(each)) {
                let (left, right) = self.nodes[2 * parent * node..][..2 * node].split_at(node);
                let slot = self.spectra.get(parent);
                let children = match slot.and_then(|slot| lock(slot).take()) {
                    Some(kept) => kept,
                    None => [domain.factor(left)?, domain.factor(right)?],
                };
                apply(parent, &children, out)?;
                if let (Some(slot), [Factor::Spectrum(left), Factor::Spectrum(right)]) = (slot, children) {
                    *lock(slot) = Some([Factor::Spectrum(left), Factor::Spectrum(right)]);
                }
            }
            Ok(())
        })
    }
}

impl<'a> Tree<'a> {
    /// For at least one point.
    fn new(ring: &'a Ring, points: &'a [u64]) -> Result<Self> {
        let mut count = ring.len(points).div_ceil(MAX_POINTS).next_power_of_two();
        let words = ring.words();
        let leaves = Leaves { ring, points, size: ring.len(points).div_ceil(count) };
        let mut nodes = ring.zeros(count * (leaves.size + 1))?;
        let mut degree = leaves.size;
        let mut levels = Vec::new();
        let mut kept = 0;
        leaves.products(&mut nodes)?;
        while count > 1 {
            let sizes = Sizes { first: degree, end: 2 * degree, ..Sizes::whole(2 * degree, degree + 1) };
            let domain =
                Domain::new(ring, Demand { sizes, terms: 2 * degree + 2, len: 2 * degree, wraps: true })?;
            kept += count * domain.spectrum_words();
            let slots = if kept <= MAX_KEPT_WORDS && domain.period().is_some() { count / 2 } else { 0 };
            let period = domain.period();
            let mut level = Level { degree, nodes, domain, spectra: memory::reserved(slots)? };
            level.spectra.resize_with(slots, Mutex::default);
            (count, degree) = (count / 2, 2 * degree);
            nodes = ring.zeros(count * (degree + 1))?;
            level.each_parent(ring, &mut nodes, |_, [left, right], out| {
                if period != Some(degree) {
                    return level.domain.sum_into(out, 0, &[[left, right]], Some(degree + 1));
                }
                // The top coefficient wraps onto the constant term, which is 1.
                let (low, top) = out.split_at_mut(degree * words);
                level.domain.sum_into(low, 0, &[[left, right]], None)?;
                top[0] = 1;
                top.swap_with_slice(&mut low[..words]);
                ring.arithmetic().sub(top, &low[..words]);
                Ok(())
            })?;
            levels.push(level);
        }
        Ok(Self { leaves, levels, root: nodes })
    }

    /// Writes the values of a polynomial, given with its highest degree first.
    fn evaluate(&self, out: &mut [u64], reversed: &[u64]) -> Result<()> {
        let ring = self.leaves.ring;
        let len = ring.len(reversed);
        let degree = ring.len(&self.root) - 1;
        let mut series = ring.zeros(degree)?;
        let top = &mut series[degree.saturating_sub(len) * ring.words()..];
        ring.product_part(top, len.saturating_sub(degree), reversed, &ring.inverse_series(&self.root, len)?)?;
        let mut lower = ring.zeros(degree)?;
        for level @ Level { degree, domain, .. } in self.levels.iter().rev() {
            level.each_parent(ring, &mut lower, |parent, [left, right], out| {
                let own = domain.factor(&series[parent * out.len()..][..out.len()])?;
                let (low, high) = out.split_at_mut(out.len() / 2);
                domain.sum_into(low, *degree, &[[&own, right]], None)?;
                domain.sum_into(high, *degree, &[[&own, left]], None)
            })?;
            (series, lower) = (lower, series);
        }
        self.leaves.values(out, &series, self.levels.first().map_or(&self.root, |level| &level.nodes))
    }

    /// The numerator of the sum of weight / (1 - x*X).
    fn combine(&self, weights: &[u64]) -> Result<Vec<u64>> {
        let ring = self.leaves.ring;
        let mut lower = ring.zeros(ring.len(&self.root) - 1)?;
        let mut upper = ring.zeros(ring.len(&self.root) - 1)?;
        self.leaves.numerators(&mut lower, weights)?;
        for level @ Level { degree, domain, .. } in &self.levels {
            level.each_parent(ring, &mut upper, |parent, [left, right], out| {
                let (low, high) = lower[parent * out.len()..][..out.len()].split_at(out.len() / 2);
                domain.sum_into(
                    out,
                    0,
                    &[[&domain.factor(low)?, right], [&domain.factor(high)?, left]],
                    Some(2 * degree),
                )
            })?;
            (lower, upper) = (upper, lower);
        }
        Ok(lower)
    }
}

impl Ring {
    /// The values of a at the points.
    pub fn evaluate(&self, a: &[u64], points: &[u64]) -> Result<Vec<u64>> {
        /// Up to this many coefficients, Horner's rule is faster.
        const MAX_HORNER: usize = 40;
        let a = self.trimmed(a);
        let mut values = self.zeros(self.len(points))?;
        if let Some(classical) = self.short_words(a.len().saturating_mul(points.len())) {
            classical.evaluate(&mut values, a, points);
            return Ok(values);
        }
        if self.len(a) <= MAX_HORNER {
            self.horner(&mut values, a, points)?;
            return Ok(values);
        }
        let reversed = self.reversed(a)?;
        let block = self.len(a).next_power_of_two().max(MIN_BLOCK) * self.words();
        for (values, points) in values.chunks_mut(block).zip(points.chunks(block)) {
            let tree = Tree::new(self, points)?;
            if a.len() <= 2 * points.len() {
                tree.evaluate(values, &reversed)?;
                continue;
            }
            let product = self.reversed(self.part(&tree.root, 0, self.len(points) + 1))?;
            let [_, remainder] = self.divide(a, &product, "1")?;
            tree.evaluate(values, &self.reversed(&remainder)?)?;
        }
        Ok(values)
    }

    fn horner(&self, values: &mut [u64], a: &[u64], points: &[u64]) -> Result<()> {
        let words = self.words();
        let run = 256 * self.words();
        let time = 2 * self.len(a) * self.len(points) * self.engine.shape.product_time;
        share(values.chunks_mut(run).zip(points.chunks(run)), time, |(values, points)| {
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

    /// The polynomial with as many coefficients as points that has the values there.
    pub fn interpolate(&self, points: &[u64], values: &[u64]) -> Result<Vec<u64>> {
        let n = self.len(points);
        let words = self.words();
        if n == 0 {
            return Ok(Vec::new());
        }
        if let Some(classical) = self.short_words(n.saturating_mul(n) / 8) {
            return Ok(
                classical.numerator(points, &self.weights(classical.differences(points), points, values)?)
            );
        }
        // The root is the reverse of the product of the X - x. This is the reverse of its derivative.
        let tree = Tree::new(self, points)?;
        let one = self.arithmetic().one();
        let (mut derivative, mut count) = (self.zeros(n)?, self.zeros(1)?);
        for factor in derivative.chunks_exact_mut(words).rev() {
            self.arithmetic().add(&mut count, &one);
            factor.copy_from_slice(&count);
        }
        self.mul_each(&mut derivative, self.part(&tree.root, 0, n))?;
        let mut weights = self.zeros(n)?;
        tree.evaluate(&mut weights, &derivative)?;
        self.reversed(self.part(&tree.combine(&self.weights(weights, points, values)?)?, 0, n))
    }

    /// Divides each value by the product of its point's differences from the others.
    fn weights(&self, mut products: Vec<u64>, points: &[u64], values: &[u64]) -> Result<Vec<u64>> {
        if !self.invert_all(&mut products)? {
            return Err(self.clash(points)?);
        }
        self.mul_each(&mut products, values).map(|()| products)
    }

    /// Why points cannot be interpolated.
    fn clash(&self, points: &[u64]) -> Result<Error> {
        let point = |i: usize| self.part(points, i, i + 1);
        let mut order = memory::reserved(self.len(points))?;
        order.extend(0..self.len(points));
        order.sort_unstable_by_key(|&i| (point(i), i));
        let cause =
            match order.windows(2).filter(|pair| point(pair[0]) == point(pair[1])).min_by_key(|pair| pair[1])
            {
                Some(pair) => format!("point {} repeats point {}", pair[1], pair[0]),
                None => "the difference of two points has no inverse".to_owned(),
            };
        Ok(Error::new(ErrorKind::NotInvertible, cause))
    }
}
