//! The product of polynomials whose coefficients are alike in size, by word primes.
//!
//! Converting costs the square of a slot's size, so long coefficients are cut into chunks of whole words. By
//! Kronecker substitution, a coefficient of a factor then takes as many slots as one of the product, which keeps the
//! products of the chunks apart.

use super::{Integer, Integers};
use crate::error::{Error, ErrorKind, Result};
use crate::gmp;
use crate::kernel::residues::{Combiner, LaneMultiplier, Reducer};
use crate::poly::cost::Costs;
use crate::poly::product::Sizes;
use crate::poly::residues::{Basis, MAX_LENGTH, Prices, Schedule, Sink, Slots, Source, convolve, count_for};
use crate::simd::Backend;
use once_cell::race::OnceBox;
use std::sync::Arc;

/// The sizes of chunk that are tried, in words.
const CHUNKS: [usize; 9] = [2, 3, 4, 5, 6, 7, 9, 12, 16];
/// With fewer bits in a coefficient of the product, chunks never win.
const MIN_CHUNKED_BITS: usize = 512;

/// How the long factor and the short one are cut.
#[derive(Clone, Copy)]
pub struct Chunking {
    /// Whether the second factor is the long one.
    swaps: bool,
    bits: [usize; 2],
    /// The words of a chunk, and the chunks of a coefficient.
    words: [usize; 2],
    chunks: [usize; 2],
    primes: usize,
    /// The words of a slot of the product, with its sign.
    result: usize,
    sizes: Sizes,
    schedule: Schedule,
}

impl Chunking {
    /// The slots of a coefficient.
    fn unit(&self) -> usize {
        self.chunks[0] + self.chunks[1] - 1
    }

    /// For factors of so many coefficients and bits, the long one first.
    fn new(costs: &'static Costs, factors: [(usize, usize); 2], chunk: usize) -> Option<Self> {
        let words = factors.map(|(_, bits)| bits.div_ceil(64).min(chunk));
        let chunks = factors.map(|(_, bits)| bits.div_ceil(64).div_ceil(chunk));
        let terms = factors[1].0 * chunks[0].min(chunks[1]);
        let bits = factors.iter().map(|&(_, bits)| bits.min(chunk.saturating_mul(64))).sum::<usize>();
        let bits = (bits + 1) as f64 + (terms as f64).log2();
        let primes = Some(count_for(bits)).filter(|&count| count <= Combiner::MAX_PRIMES)?;
        let unit = chunks[0] + chunks[1] - 1;
        let [long, short] = [0, 1].map(|side| (factors[side].0 - 1) * unit + chunks[side]);
        let sizes = Sizes { long, short, first: 0, end: long + short - 1, is_square: false };
        let result = (bits as usize / 64 + 1).clamp(most_words(primes) - 1, most_words(primes));
        let schedule = prices(costs, primes, words[0].max(words[1]), result, unit).schedule(sizes, unit)?;
        Some(Self {
            swaps: false,
            bits: factors.map(|(_, bits)| bits),
            words,
            chunks,
            primes,
            result,
            sizes,
            schedule,
        })
    }

    /// The cheapest chunking of two factors that are not empty. Each is given by its coefficients and by their bits, not zero.
    pub fn best(costs: &'static Costs, [a, b]: [(usize, usize); 2]) -> Result<Self> {
        let chunks = if a.1 + b.1 < MIN_CHUNKED_BITS { &[][..] } else { &CHUNKS };
        let all = [usize::MAX]
            .iter()
            .chain(chunks)
            .filter_map(|&chunk| Self::new(costs, [a.max(b), a.min(b)], chunk));
        let too_long = || {
            Error::new(ErrorKind::Limit, "the product is too large: a transform takes at most 2^32 chunks")
        };
        Ok(Self { swaps: a < b, ..all.min_by(|a, b| a.cost().total_cmp(&b.cost())).ok_or_else(too_long)? })
    }

    /// Nanoseconds.
    pub fn cost(&self) -> f64 {
        self.schedule.cost
    }

    /// The cost of the best chunking.
    pub fn estimate(costs: &'static Costs, factors: [(usize, usize); 2]) -> f64 {
        Self::best(costs, factors).map_or(f64::INFINITY, |chunking| chunking.cost())
    }

    /// Sets `out` to the product of the factors that `best` was told of.
    pub fn multiply<T: Coefficient>(
        &self,
        backend: Backend,
        out: &mut Integers,
        [a, b]: [&[T]; 2],
    ) -> Result<()> {
        let factors = if self.swaps { [b, a] } else { [a, b] };
        let unit = self.unit();
        let chunk = self.words[0].max(self.words[1]);
        let basis = basis(backend, self.primes, self.result, unit > 1)?;
        let value = basis.record_words();
        let width = if unit > 1 { (unit - 1) * chunk + value + 1 } else { value - 1 };
        let records = out.reset(a.len() + b.len() - 1, width)?;

        let place = |out: &mut [u64], slots: &mut [u64]| {
            let pairs = out.chunks_exact_mut(width + 1).zip(slots.chunks_exact(unit * value));
            pairs.for_each(|(out, slots)| join(out, slots, value, chunk));
        };
        let sink =
            Sink { unit, words: width + 1, place: if unit > 1 { Some(&place) } else { None }, engine: None };
        let stages = [0, 1].map(|side| {
            let sizes = [unit, self.words[side]];
            move |first: usize, slots: &mut [u64], signs: &mut [u64]| {
                T::stage(factors[side], sizes, first, slots, signs)
            }
        });
        let [long, short] = [0, 1].map(|side| Source {
            words: self.words[side],
            small: self.bits[side] < 50,
            slots: Slots::Signed(&stages[side]),
        });
        let is_square = a.len() == b.len() && a.iter().zip(b).all(|(x, y)| x.is_same(y));
        convolve(
            (basis, None),
            backend,
            self.schedule,
            (records, &sink),
            (&long, (!is_square).then_some(&short)),
            self.sizes,
        )
    }
}

/// For slots of `words` words in the factors and `result` in the product, and `unit` slots to a coefficient.
pub(super) fn prices(
    costs: &'static Costs,
    primes: usize,
    words: usize,
    result: usize,
    unit: usize,
) -> Prices {
    let reduction = costs.integer_reduction(primes, words, unit);
    let combination = costs.integer_combination(primes, result, unit);
    Prices {
        costs,
        primes,
        prime_bits: 50,
        and_a_half: false,
        max_length: MAX_LENGTH,
        reduction,
        combination,
    }
}

/// Enough for any signed integer that the primes tell apart.
fn most_words(primes: usize) -> usize {
    (50 * primes).div_ceil(64)
}

/// For results of [`most_words`], or of one fewer.
pub(super) fn basis(
    backend: Backend,
    primes: usize,
    words: usize,
    complement: bool,
) -> Result<&'static Arc<Basis>> {
    static BASES: [[OnceBox<Arc<Basis>>; 8]; Combiner::MAX_PRIMES] =
        [const { [const { OnceBox::new() }; _] }; _];
    let multiplier = LaneMultiplier::of(backend);
    let converters = |moduli: &[u64]| {
        Ok((
            Reducer::new(moduli, words, None, multiplier)?,
            Combiner::of_integers(moduli, words, complement, multiplier)?,
        ))
    };
    BASES[primes - 1][4 * multiplier as usize + 2 * (most_words(primes) - words) + usize::from(complement)]
        .get_or_try_init(|| Ok(Box::new(Arc::new(Basis::of_listed(primes, converters)?))))
}

/// A form in which the coefficients of a factor come.
pub trait Coefficient: Sized + Sync {
    fn is_same(&self, other: &Self) -> bool;

    /// Writes slots of `words` words from slot `first` on, where a coefficient has `unit` of them.
    fn stage(factor: &[Self], unit_and_words: [usize; 2], first: usize, slots: &mut [u64], signs: &mut [u64]);
}

impl Coefficient for i64 {
    fn is_same(&self, other: &Self) -> bool {
        self == other
    }

    /// A word is never cut into chunks, so it is one slot.
    fn stage(factor: &[Self], _: [usize; 2], first: usize, slots: &mut [u64], signs: &mut [u64]) {
        for ((slot, sign), &c) in slots.iter_mut().zip(signs).zip(&factor[first..]) {
            (*slot, *sign) = (c.unsigned_abs(), (c >> 63) as u64);
        }
    }
}

impl Coefficient for Integer<'_> {
    fn is_same(&self, other: &Self) -> bool {
        self.negative == other.negative && self.limbs == other.limbs
    }

    fn stage(factor: &[Self], [unit, words]: [usize; 2], first: usize, slots: &mut [u64], signs: &mut [u64]) {
        #[inline(always)]
        fn whole<const WORDS: usize>(factor: &[Integer], slots: &mut [u64], signs: &mut [u64]) {
            for ((slot, sign), z) in slots.as_chunks_mut::<WORDS>().0.iter_mut().zip(signs).zip(factor) {
                *slot = std::array::from_fn(|i| z.limbs.get(i).copied().unwrap_or(0));
                *sign = u64::from(z.negative).wrapping_neg();
            }
        }
        match (unit, words) {
            (1, 1) => return whole::<1>(&factor[first..], slots, signs),
            (1, 2) => return whole::<2>(&factor[first..], slots, signs),
            (1, 3) => return whole::<3>(&factor[first..], slots, signs),
            (1, 4) => return whole::<4>(&factor[first..], slots, signs),
            _ => {}
        }
        let mut degree = first / unit;
        let mut chunk = first % unit;
        slots.fill(0);
        for (slot, sign) in slots.chunks_exact_mut(words).zip(signs) {
            let Integer { negative, limbs } = factor[degree];
            slot.iter_mut()
                .zip(limbs.get(chunk * words..).unwrap_or_default())
                .for_each(|(word, &limb)| *word = limb);
            *sign = u64::from(negative).wrapping_neg();
            (degree, chunk) = if chunk + 1 == unit { (degree + 1, 0) } else { (degree, chunk + 1) };
        }
    }
}

/// Writes the magnitude and then the sign of the sum of signed slots of `value` words, each `chunk` words above the last.
///
/// A slot is added to the sum so far, whose sign is extended over it first. The sum is then within one word more.
fn join(out: &mut [u64], slots: &[u64], value: usize, chunk: usize) {
    let extension = |word: u64| (word as i64 >> 63) as u64;
    let (mut known, mut fill) = (0, 0);
    for (index, slot) in slots.chunks_exact(value).enumerate() {
        let end = index * chunk + value;
        out[known..=end].fill(fill);
        let carry = gmp::add(&mut out[end - value..end], slot);
        out[end] = out[end].wrapping_add(extension(slot[value - 1])).wrapping_add(carry.into());
        (known, fill) = (end + 1, extension(out[end]));
    }
    let (sign, limbs) = out.split_last_mut().expect("a record");
    *sign = fill & 1;
    if *sign == 1 {
        gmp::negate(limbs);
    }
}
