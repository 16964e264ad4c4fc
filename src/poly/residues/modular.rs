//! Word primes for the products of a ring.

use super::primes::{HALF_WORD_PRIME, MAX_LENGTH, count_for};
use super::{Basis, ClassicalPlanes, Prices, Prime, Schedule, Sink, Slots, Source, Transforms, convolve};
use crate::error::Result;
use crate::kernel::residues::{Combiner, LaneMultiplier, MAX_ROWS, Reducer, Target};
use crate::poly::Ring;
use crate::poly::product::{Sizes, Task};
use crate::transform::truncated::Extent;
use once_cell::race::OnceBox;
use std::sync::Arc;

pub const MAX_WORDS: usize = MAX_ROWS / 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Primes {
    /// The modulus itself.
    Own,
    /// [`HALF_WORD_PRIME`].
    HalfWord,
    /// [`HALF_WORD_PRIME`] and the first listed prime.
    OneAndAHalf,
    /// So many of the listed primes below 2^50.
    Listed(usize),
}

/// A ring's ways to its residues, each made at first use.
pub struct Bases {
    /// No less than the logarithm of the modulus.
    modulus_bits: f64,
    /// The modulus itself, if it is a word prime.
    own_prime: OnceBox<Prime>,
    own: OnceBox<Arc<Basis>>,
    half_word: OnceBox<Arc<Basis>>,
    one_and_a_half: OnceBox<Arc<Basis>>,
    /// By the count of primes modulo 3. The terms of a sum have fewer than 50 bits, so they add at most two primes.
    listed: [OnceBox<Arc<Basis>>; 3],
}

impl Bases {
    pub fn new(modulus: &[u64]) -> Self {
        let (&top, lower) = modulus.split_last().expect("not zero");
        let next = lower.last().map_or(0.0, |&limb| (limb as f64 + 1.0) / 2f64.powi(64));
        Self {
            modulus_bits: (top as f64 + next).log2() + 64.0 * lower.len() as f64,
            own_prime: OnceBox::new(),
            own: OnceBox::new(),
            half_word: OnceBox::new(),
            one_and_a_half: OnceBox::new(),
            listed: Default::default(),
        }
    }
}

/// The sets of primes that tell apart all sums of `terms` products, with their prices.
pub fn candidates(ring: &Ring, terms: usize) -> impl Iterator<Item = (Primes, Prices)> {
    /// The logarithm of [`HALF_WORD_PRIME`], rounded down.
    const HALF_WORD_BITS: f64 = 29.893;
    let costs = ring.costs;
    let words = ring.words();
    let bits = 2.0 * ring.bases.modulus_bits + (terms as f64).log2();
    let single = |p: u64, max_length, passes| Prices {
        costs,
        primes: 1,
        prime_bits: p.ilog2() + 1,
        and_a_half: false,
        max_length,
        reduction: costs.word_pass(2),
        combination: costs.word_pass(passes),
    };
    let several = |primes, max_length| Prices {
        costs,
        primes,
        prime_bits: 50,
        and_a_half: false,
        max_length,
        reduction: costs.reduction(primes, words, ring.radix().is_some()),
        combination: costs.combination(primes, words, ring.radix().is_some()),
    };
    let modulus = ring.arithmetic().modulus();
    let own = (words == 1 && ring.is_prime()).then(|| (Primes::Own, single(modulus[0], ring.max_order(), 1)));
    let half_length = 1 << (HALF_WORD_PRIME - 1).trailing_zeros();
    let half_word =
        (bits < HALF_WORD_BITS).then(|| (Primes::HalfWord, single(HALF_WORD_PRIME, half_length, 3)));
    let is_short = matches!(*modulus, [m] if m <= 2 * HALF_WORD_PRIME);
    let one_and_a_half = (is_short && count_for(bits) > 1 && count_for(bits - HALF_WORD_BITS) == 1)
        .then(|| (Primes::OneAndAHalf, Prices { primes: 1, and_a_half: true, ..several(2, half_length) }));
    let listed =
        (words <= MAX_WORDS).then(|| (Primes::Listed(count_for(bits)), several(count_for(bits), MAX_LENGTH)));
    [own, half_word, one_and_a_half, listed].into_iter().flatten()
}

pub(super) fn basis(ring: &Ring, primes: Primes) -> Result<&Arc<Basis>> {
    // A smaller radix has a twin, where its polynomials belong.
    assert!(ring.radix().is_none_or(|r| r >= 1 << 30));
    let m = ring.arithmetic().modulus()[0];
    let bases = &ring.bases;
    let multiplier = LaneMultiplier::of(ring.engine.backend);
    let (place, make): (_, &dyn Fn() -> Result<Basis>) = match primes {
        Primes::Own => (&bases.own, &|| Basis::of_one(None, m, Combiner::of_word(Target::Prime))),
        Primes::HalfWord => (&bases.half_word, &|| {
            Basis::of_one(Some(Prime::half_word()), HALF_WORD_PRIME, Combiner::of_word(Target::HalfWord(m)))
        }),
        Primes::OneAndAHalf => (&bases.one_and_a_half, &|| {
            Basis::of(vec![Prime::listed(0), Prime::half_word()], |moduli| {
                Ok((
                    Reducer::of_small(moduli)?,
                    Combiner::of_elements(moduli, ring.arithmetic(), None, multiplier)?,
                ))
            })
        }),
        Primes::Listed(count) => (&bases.listed[count % 3], &move || {
            Basis::of_listed(count, |moduli| {
                let combiner = match count {
                    1 => Combiner::of_word(Target::Word(m)),
                    _ => Combiner::of_elements(moduli, ring.arithmetic(), ring.radix(), multiplier)?,
                };
                Ok((Reducer::new(moduli, ring.words(), ring.radix(), multiplier)?, combiner))
            })
        }),
    };
    place.get_or_try_init(|| Ok(Box::new(Arc::new(make()?))))
}

/// The modulus, if it is the one prime.
fn own_prime(ring: &Ring, primes: Primes) -> Option<&Prime> {
    let make = || Box::new(Prime::new(ring.arithmetic().modulus()[0]));
    (primes == Primes::Own).then(|| ring.bases.own_prime.get_or_init(make))
}

pub fn transforms(ring: &Ring, primes: Primes, extent: Extent) -> Result<Transforms> {
    Transforms::new(basis(ring, primes)?, own_prime(ring, primes), ring.engine.backend, extent)
}

pub fn classical_planes(ring: &Ring, primes: Primes) -> Result<ClassicalPlanes> {
    Ok(ClassicalPlanes::new(basis(ring, primes)?, ring.engine.backend))
}

pub fn source<'a>(ring: &Ring, a: &'a [u64]) -> Source<'a> {
    let small = matches!(ring.arithmetic().modulus(), [..=0x1_ffff_ffff_ffff]);
    Source { words: ring.words(), small, slots: Slots::Plain(a) }
}

pub fn sink(ring: &Ring) -> Sink<'_> {
    Sink { unit: 1, words: ring.words(), place: None, engine: Some(&ring.engine) }
}

/// The cheapest primes and schedule for a product.
pub fn plan(ring: &Ring, sizes: Sizes) -> Option<(Primes, Schedule)> {
    let mut best: Option<(Primes, Schedule)> = None;
    for (primes, prices) in candidates(ring, sizes.short) {
        if let Some(schedule) = prices.schedule(sizes, 1) {
            best = best.filter(|best| best.1.cost <= schedule.cost).or(Some((primes, schedule)));
            // The later candidates have larger primes or more, and repay only if this one lacks the length.
            if prices.prime_bits <= 50 && 2 * sizes.total() <= prices.max_length {
                break;
            }
        }
    }
    best
}

pub fn multiply(ring: &Ring, task: Task, (primes, schedule): (Primes, Schedule)) -> Result<()> {
    let [long, short] = [task.long, task.short].map(|factor| source(ring, factor));
    let sources = (&long, (!task.sizes.is_square).then_some(&short));
    let basis = (basis(ring, primes)?, own_prime(ring, primes));
    convolve(basis, ring.engine.backend, schedule, (task.out, &sink(ring)), sources, task.sizes)
}
