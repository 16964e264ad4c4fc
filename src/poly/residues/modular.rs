//! Word primes for the products of a ring.

use super::primes::{HALF_WORD_PRIME, MAX_LENGTH, count_for};
use super::{Basis, Prices, Prime, Sink, Slots, Source, Transforms, convolve};
use crate::error::Result;
use crate::kernel::residues::{Combiner, MAX_ROWS, Reducer, Target};
use crate::poly::product::{Sizes, Task};
use crate::poly::{Ring, cost};
use crate::transform::truncated::Extent;

pub const MAX_WORDS: usize = MAX_ROWS / 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Primes {
    /// The modulus itself.
    Own,
    HalfWord,
    /// That one and the first listed prime.
    OneAndAHalf,
    Listed(usize),
}

/// No less than the logarithm of the modulus.
fn modulus_bits(ring: &Ring) -> f64 {
    let (&top, lower) = ring.arithmetic().modulus().split_last().expect("not zero");
    let next = lower.last().map_or(0.0, |&limb| (limb as f64 + 1.0) / 2f64.powi(64));
    (top as f64 + next).log2() + 64.0 * lower.len() as f64
}

/// The sets of primes that tell apart all sums of `terms` products, with their prices.
pub fn candidates(ring: &Ring, terms: usize) -> impl Iterator<Item = (Primes, Prices)> {
    let words = ring.words();
    let bits = 2.0 * modulus_bits(ring) + (terms as f64).log2();
    let single = |p: u64, max_length, combination| Prices {
        primes: 1,
        prime_bits: p.ilog2() + 1,
        and_a_half: false,
        max_length,
        reduction: 0.3,
        combination,
    };
    let own = (words == 1 && ring.two_adicity > 0)
        .then(|| (Primes::Own, single(ring.arithmetic().modulus()[0], ring.max_order(), 0.2)));
    let fits = bits < (HALF_WORD_PRIME as f64).log2() - 0.001;
    let half_length = 1 << (HALF_WORD_PRIME - 1).trailing_zeros();
    let half_word = fits.then(|| (Primes::HalfWord, single(HALF_WORD_PRIME, half_length, 0.5)));
    let is_short = matches!(*ring.arithmetic().modulus(), [m] if m <= 2 * HALF_WORD_PRIME);
    let one_and_a_half = (is_short && count_for(bits - (HALF_WORD_PRIME as f64).log2()) == 1).then(|| {
        let reduction = cost::reduction(2, 1);
        let combination = cost::combination(2, 1);
        let prices = Prices {
            primes: 1,
            prime_bits: 50,
            and_a_half: true,
            max_length: half_length,
            reduction,
            combination,
        };
        (Primes::OneAndAHalf, prices)
    });
    let listed = (words <= MAX_WORDS).then(|| {
        let primes = count_for(bits);
        let digits = if ring.radix().is_some() { 1.5 * words as f64 } else { 0.0 };
        let reduction = cost::reduction(primes, words);
        let combination = cost::combination(primes, words) + digits;
        (
            Primes::Listed(primes),
            Prices {
                primes,
                prime_bits: 50,
                and_a_half: false,
                max_length: MAX_LENGTH,
                reduction,
                combination,
            },
        )
    });
    [own, half_word, one_and_a_half, listed].into_iter().flatten()
}

fn basis(ring: &Ring, primes: Primes) -> Result<&Basis> {
    // A smaller radix has a twin, where its polynomials belong.
    assert!(ring.radix().is_none_or(|r| r >= 1 << 30));
    let m = ring.arithmetic().modulus()[0];
    let (place, make): (_, &dyn Fn() -> Result<Basis>) = match primes {
        Primes::Own => (0, &|| Basis::of_one(None, m, Combiner::of_word(Target::Prime))),
        Primes::HalfWord => (1, &|| {
            Basis::of_one(Some(Prime::half_word()), HALF_WORD_PRIME, Combiner::of_word(Target::HalfWord(m)))
        }),
        Primes::OneAndAHalf => (5, &|| {
            Basis::of(vec![Prime::listed(0), Prime::half_word()], |moduli| {
                Ok((Reducer::of_small(moduli)?, Combiner::of_elements(moduli, ring.arithmetic(), None)?))
            })
        }),
        // The terms of a sum have fewer than 50 bits, so they add at most two primes.
        Primes::Listed(count) => (2 + count % 3, &move || {
            Basis::of_listed(count, |moduli| {
                let combiner = match count {
                    1 => Combiner::of_word(Target::Word(m)),
                    _ => Combiner::of_elements(moduli, ring.arithmetic(), ring.radix())?,
                };
                Ok((Reducer::new(moduli, ring.words(), ring.radix())?, combiner))
            })
        }),
    };
    ring.bases[place].get_or_try_init(|| make().map(Box::new))
}

pub fn transforms(ring: &Ring, primes: Primes, extent: Extent) -> Result<Transforms<'_>> {
    let own = (primes == Primes::Own)
        .then(|| ring.prime.get_or_init(|| Box::new(Prime::new(ring.arithmetic().modulus()[0]))));
    Transforms::new(basis(ring, primes)?, own, ring.engine.backend, extent)
}

pub fn source<'a>(ring: &Ring, a: &'a [u64]) -> Source<'a> {
    let small = matches!(ring.arithmetic().modulus(), [..=0x1_ffff_ffff_ffff]);
    Source { words: ring.words(), small, slots: Slots::Plain(a) }
}

pub fn sink(ring: &Ring) -> Sink<'_> {
    Sink { unit: 1, words: ring.words(), place: None, engine: Some(&ring.engine) }
}

fn plan(ring: &Ring, sizes: Sizes) -> Option<(Primes, super::Schedule)> {
    let schedules = candidates(ring, sizes.short)
        .filter_map(|(primes, prices)| Some((primes, prices.schedule(sizes, 1)?)));
    schedules.min_by(|a, b| a.1.cost.total_cmp(&b.1.cost))
}

pub fn cost(ring: &Ring, sizes: Sizes) -> Option<f64> {
    Some(plan(ring, sizes)?.1.cost)
}

pub fn multiply(ring: &Ring, task: Task) -> Result<()> {
    let (primes, schedule) = plan(ring, task.sizes).expect("chosen");
    let is_square = task.is_square();
    let transforms = transforms(ring, primes, schedule.extent)?;
    let [long, short] = [task.long, task.short].map(|factor| source(ring, factor));
    convolve(
        &transforms,
        schedule,
        (task.out, &sink(ring)),
        (&long, (!is_square).then_some(&short)),
        task.sizes,
    )
}
