//! The subproduct tree of many points x, whose nodes are products of their 1 - x*X.
//!
//! Interpolation adds up the fractions c / (1 - x*X) from the leaves to the root. Evaluation is its transpose, which needs
//! one inverse series and no division: each node hands its children the middle of its own series times their sibling.

use super::domain::{Demand, Domain, Factor};
use super::leaves::{Leaves, MAX_POINTS};
use super::product::Sizes;
use super::{Ring, share};
use crate::error::Result;
use crate::runtime::lock::lock;
use crate::runtime::memory;
use std::sync::Mutex;

/// A tree keeps the spectra of its nodes only while they are this few words.
const MAX_KEPT_WORDS: usize = 1 << 23;

/// The nodes of one degree, two to each parent.
struct Level {
    degree: usize,
    nodes: Vec<u64>,
    /// For the products that make a parent, and for the middle products that undo them.
    domain: Domain,
    /// The transformed children of each parent, unless the tree has no room to keep them.
    spectra: Vec<Mutex<Option<[Factor<'static>; 2]>>>,
}

pub struct ProductTree<'a> {
    leaves: Leaves<'a>,
    levels: Vec<Level>,
    root: Vec<u64>,
}

impl Level {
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
                    None => [domain.factor(ring, left)?, domain.factor(ring, right)?],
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

impl<'a> ProductTree<'a> {
    /// For at least one point.
    pub fn new(ring: &'a Ring, points: &'a [u64]) -> Result<Self> {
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
            kept += count * domain.spectrum_words(ring);
            let slots = if kept <= MAX_KEPT_WORDS && domain.period().is_some() { count / 2 } else { 0 };
            let period = domain.period();
            let mut level = Level { degree, nodes, domain, spectra: memory::reserved(slots)? };
            level.spectra.resize_with(slots, Mutex::default);
            (count, degree) = (count / 2, 2 * degree);
            nodes = ring.zeros(count * (degree + 1))?;
            level.each_parent(ring, &mut nodes, |_, [left, right], out| {
                if period != Some(degree) {
                    return level.domain.sum_into(ring, out, 0, &[[left, right]], Some(degree + 1));
                }
                // The top coefficient wraps onto the constant term, which is 1.
                let (low, top) = out.split_at_mut(degree * words);
                level.domain.sum_into(ring, low, 0, &[[left, right]], None)?;
                top[0] = 1;
                top.swap_with_slice(&mut low[..words]);
                ring.arithmetic().sub(top, &low[..words]);
                Ok(())
            })?;
            levels.push(level);
        }
        Ok(Self { leaves, levels, root: nodes })
    }

    /// The product of the X - x.
    pub fn product(&self) -> Result<Vec<u64>> {
        let Leaves { ring, points, .. } = self.leaves;
        ring.reversed(&self.root[..points.len() + ring.words()])
    }

    /// Writes the values of a polynomial, given with its highest degree first.
    pub fn evaluate(&self, out: &mut [u64], reversed: &[u64]) -> Result<()> {
        let ring = self.leaves.ring;
        let len = ring.len(reversed);
        let degree = ring.len(&self.root) - 1;
        let mut series = ring.zeros(degree)?;
        let top = &mut series[degree.saturating_sub(len) * ring.words()..];
        let mut inverse = ring.zeros(len)?;
        ring.inverse_series(&mut inverse, &self.root)?;
        ring.product_part(top, len.saturating_sub(degree), reversed, &inverse)?;
        drop(inverse);
        let mut lower = ring.zeros(degree)?;
        for level @ Level { degree, domain, .. } in self.levels.iter().rev() {
            level.each_parent(ring, &mut lower, |parent, [left, right], out| {
                let own = domain.factor(ring, &series[parent * out.len()..][..out.len()])?;
                let (low, high) = out.split_at_mut(out.len() / 2);
                domain.sum_into(ring, low, *degree, &[[&own, right]], None)?;
                domain.sum_into(ring, high, *degree, &[[&own, left]], None)
            })?;
            (series, lower) = (lower, series);
        }
        self.leaves.values(out, &series, self.levels.first().map_or(&self.root, |level| &level.nodes))
    }

    /// The numerator of the sum of weight / (1 - x*X).
    pub fn combine(&self, weights: &[u64]) -> Result<Vec<u64>> {
        let ring = self.leaves.ring;
        let mut lower = ring.zeros(ring.len(&self.root) - 1)?;
        let mut upper = ring.zeros(ring.len(&self.root) - 1)?;
        self.leaves.numerators(&mut lower, weights)?;
        for level @ Level { degree, domain, .. } in &self.levels {
            level.each_parent(ring, &mut upper, |parent, [left, right], out| {
                let (low, high) = lower[parent * out.len()..][..out.len()].split_at(out.len() / 2);
                domain.sum_into(
                    ring,
                    out,
                    0,
                    &[[&domain.factor(ring, low)?, right], [&domain.factor(ring, high)?, left]],
                    Some(2 * degree),
                )
            })?;
            (lower, upper) = (upper, lower);
        }
        Ok(lower)
    }
}
