//! Whether a product is one convolution or many, and how long.

use crate::poly::cost::{self, Costs};
use crate::poly::product::Sizes;
use crate::simd::MAX_LANES;
use crate::transform::truncated::Extent;

/// What the steps cost, and what they allow.
#[derive(Clone, Copy)]
pub struct Prices {
    pub costs: &'static Costs,
    pub primes: usize,
    pub prime_bits: u32,
    /// Whether there is also a prime of half a word.
    pub and_a_half: bool,
    pub max_length: usize,
    /// Nanoseconds for one slot.
    pub reduction: f64,
    pub combination: f64,
}

#[derive(Clone, Copy)]
pub struct Schedule {
    /// The transforms, or None for a classical product.
    pub extent: Option<Extent>,
    /// The slots of one block of the result, unless it is made whole.
    pub step: Option<usize>,
    pub cost: f64,
}

/// The planes of a classical product stay in the second cache up to so many slots.
const MAX_CLASSICAL_SLOTS: usize = 1024;

impl Prices {
    /// One transform modulo every prime.
    pub fn transform(&self, extent: Extent) -> f64 {
        let half = if self.and_a_half { self.costs.word_transform(30, extent) } else { 0.0 };
        self.primes as f64 * self.costs.word_transform(self.prime_bits, extent) + half
    }

    /// A classical product modulo every prime, without its conversions, if there is a kernel for it.
    pub fn classical(&self, sizes: Sizes) -> Option<f64> {
        (self.primes >= 3 && sizes.total() <= MAX_CLASSICAL_SLOTS).then_some(())?;
        self.costs.prime_lanes(self.primes, sizes.terms(), sizes.long + sizes.short + sizes.wanted())
    }

    /// Converting so many slots to residues and so many back, each in whole vectors.
    pub fn conversions(&self, reduced: usize, combined: usize) -> f64 {
        let padded = |slots: usize| slots.next_multiple_of(MAX_LANES) as f64;
        padded(reduced) * self.reduction + padded(combined) * self.combination
    }

    /// The cheapest schedule whose blocks are multiples of `unit` slots.
    pub fn schedule(&self, sizes: Sizes, unit: usize) -> Option<Schedule> {
        let common = cost::RESIDUE_CALL + self.conversions(sizes.short, sizes.wanted());
        let whole = common + if sizes.is_square { 0.0 } else { self.conversions(sizes.long, 0) };
        let (holding, cyclic) = (Extent::holding(sizes.total()), Extent::cyclic(sizes.period()));
        let extent = if holding.points <= cyclic.points { holding } else { cyclic };
        let mut best =
            self.classical(sizes).map(|cost| Schedule { extent: None, step: None, cost: whole + cost });
        let mut consider = |extent: Extent, step, cost| {
            if extent.len <= self.max_length && best.is_none_or(|best| cost < best.cost) {
                best = Some(Schedule { extent: Some(extent), step, cost });
            }
        };
        consider(extent, None, whole + if sizes.is_square { 2.0 } else { 3.0 } * self.transform(extent));
        if sizes.long >= 2 * sizes.short || extent.len > self.max_length {
            for log in (Extent::cyclic(sizes.short + unit).len.ilog2()..extent.len.ilog2()).take(8) {
                let extent = Extent::cyclic(1 << log);
                let step = (extent.len + 1 - sizes.short) / unit * unit;
                let transform = self.transform(extent);
                let each = 2.0 * transform + extent.len as f64 * self.reduction;
                consider(
                    extent,
                    Some(step),
                    common + transform + sizes.wanted().div_ceil(step) as f64 * each,
                );
            }
        }
        best
    }
}
