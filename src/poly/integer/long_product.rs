//! The product of two long integers: that of two polynomials whose coefficients are chunks of their limbs.

use super::dense::{basis, prices};
use crate::error::Result;
use crate::kernel::residues::Combiner;
use crate::poly::cost::{self, Costs};
use crate::poly::product::Sizes;
use crate::poly::residues::{Schedule, Sink, Slots, Source, convolve, count_for};
use crate::runtime::memory::Scratch;
use crate::simd::Backend;

/// With a shorter factor, GMP is the faster on every back end.
const MIN_LIMBS: usize = 300;
/// The slots whose carries one task propagates. What they spill over their end is added afterwards.
const GROUP: usize = 64;

/// How two integers are multiplied by transforms.
pub struct LongProduct {
    /// The limbs of a chunk.
    chunk: usize,
    primes: usize,
    /// The words of a slot of the product: 2 * chunk + 1.
    value: usize,
    sizes: Sizes,
    schedule: Schedule,
}

impl LongProduct {
    /// The cheapest for factors of so many limbs, unless GMP's product is faster.
    pub fn plan(backend: Backend, a: usize, b: usize) -> Option<Self> {
        (a.min(b) >= MIN_LIMBS).then_some(())?;
        let costs = Costs::of(backend);
        let with_chunk = |chunk: usize| {
            let short = a.min(b).div_ceil(chunk);
            // Zeros on top of the long factor make whole groups of the product.
            let end = (a.max(b).div_ceil(chunk) + short - 1).next_multiple_of(GROUP);
            let sizes = Sizes { long: end + 1 - short, short, first: 0, end, is_square: false };
            let primes = count_for((128 * chunk + 1) as f64 + (short as f64).log2());
            let schedule = prices(costs, primes, chunk, 2 * chunk + 1, 1).schedule(sizes, GROUP)?;
            (primes <= Combiner::MAX_PRIMES).then_some(Self {
                chunk,
                primes,
                value: 2 * chunk + 1,
                sizes,
                schedule,
            })
        };
        let best =
            (2..=5).filter_map(with_chunk).min_by(|x, y| x.schedule.cost.total_cmp(&y.schedule.cost))?;
        (best.schedule.cost < cost::integer_term(a, b)).then_some(best)
    }

    /// The limbs of a * b are at the start of the result, and are followed by at least one more word.
    pub fn multiply(&self, backend: Backend, a: &[u64], b: &[u64]) -> Result<Scratch> {
        let Self { chunk, value, sizes, .. } = *self;
        let factors = if a.len() < b.len() { [b, a] } else { [a, b] };
        let (limbs, spill) = (GROUP * chunk, chunk + 2);
        let mut records = Scratch::of_words(sizes.end / GROUP * (limbs + spill))?;
        let place = |records: &mut [u64], slots: &mut [u64]| {
            let join = [join::<2, 5>, join::<3, 7>, join::<4, 9>, join::<5, 11>][chunk - 2];
            records
                .chunks_exact_mut(limbs + spill)
                .zip(slots.chunks_exact(GROUP * value))
                .for_each(|(out, slots)| join(out, slots));
        };
        let sink = Sink { unit: GROUP, words: limbs + spill, place: Some(&place), engine: None };
        let [long, short] =
            factors.map(|limbs| Source { words: chunk, small: false, slots: Slots::Plain(limbs) });
        let sources = (&long, (!std::ptr::eq(a, b)).then_some(&short));
        convolve(
            (basis(backend, self.primes, value, true)?, None),
            backend,
            self.schedule,
            (&mut records, &sink),
            sources,
            sizes,
        )?;
        // Each record moves down to its place, over the spill of the one before, which is added to it first.
        for group in 1..sizes.end / GROUP {
            let (before, record) = records[(group - 1) * limbs..].split_at_mut(limbs + group * spill);
            let (low, high) = record[..limbs + spill].split_at_mut(spill);
            crate::gmp::limbs::add_limb(high, crate::gmp::add(low, &before[limbs..][..spill]).into());
            records.copy_within(group * (limbs + spill)..(group + 1) * (limbs + spill), group * limbs);
        }
        Ok(records)
    }
}

/// Writes the sum of slots that are `CHUNK` limbs apart. A slot has `VALUE` = 2 * `CHUNK` + 1 words, and is not negative.
fn join<const CHUNK: usize, const VALUE: usize>(out: &mut [u64], slots: &[u64]) {
    // The sum so far, from the current chunk on. The top word of a slot is below 2^40, so this never carries out.
    let mut sum = [0; VALUE];
    let (chunks, rest) = out.split_at_mut(GROUP * CHUNK);
    for (chunk, slot) in chunks.as_chunks_mut::<CHUNK>().0.iter_mut().zip(slots.as_chunks::<VALUE>().0) {
        let mut carry = false;
        for i in 0..VALUE {
            (sum[i], carry) = crate::simd::carrying(sum[i], slot[i], carry, false);
        }
        *chunk = std::array::from_fn(|i| sum[i]);
        sum = std::array::from_fn(|i| sum.get(i + CHUNK).copied().unwrap_or(0));
    }
    rest.copy_from_slice(&sum[..rest.len()]);
}
