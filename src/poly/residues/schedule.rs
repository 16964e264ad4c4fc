//! Whether a product is one convolution or many, and how long.

use crate::poly::cost;
use crate::poly::product::Sizes;
use crate::transform::truncated::Extent;

/// What the steps cost, and what they allow.
#[derive(Clone, Copy)]
pub struct Prices {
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
    pub extent: Extent,
    /// The slots of one block of the result, unless it is made whole.
    pub step: Option<usize>,
    pub cost: f64,
}

impl Prices {
    /// One transform modulo every prime.
    pub fn transform(&self, extent: Extent) -> f64 {
        let half = if self.and_a_half { cost::word_transform(30, extent) } else { 0.0 };
        self.primes as f64 * cost::word_transform(self.prime_bits, extent) + half
    }

    /// The cheapest, among those whose blocks are multiples of `unit` slots.
    pub fn schedule(&self, sizes: Sizes, unit: usize) -> Option<Schedule> {
        let common = cost::RESIDUE_CALL
            + sizes.short as f64 * self.reduction
            + sizes.wanted() as f64 * self.combination;
        let holding = Extent::holding(sizes.total());
        let cyclic = Extent::cyclic(sizes.period());
        let extent = if holding.points <= cyclic.points { holding } else { cyclic };
        let whole = Schedule {
            extent,
            step: None,
            cost: common + sizes.long as f64 * self.reduction + 3.0 * self.transform(extent),
        };
        let lengths = Extent::cyclic(sizes.short + unit).len.ilog2()..extent.len.ilog2();
        let blocks = lengths.take(8).map(|log| {
            let extent = Extent::cyclic(1 << log);
            let step = (extent.len + 1 - sizes.short) / unit * unit;
            let each = 2.0 * self.transform(extent) + extent.len as f64 * self.reduction;
            Schedule {
                extent,
                step: Some(step),
                cost: common + self.transform(extent) + sizes.wanted().div_ceil(step) as f64 * each,
            }
        });
        blocks
            .chain([whole])
            .filter(|schedule| schedule.extent.len <= self.max_length)
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
    }
}
