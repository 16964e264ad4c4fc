//! Products by word primes: reduce the coefficients modulo each, multiply there, and combine.
//!
//! A *slot* is one number that goes that way: a coefficient, or a chunk of one. A *plane* is the residues modulo one prime.

mod classical;
mod convolution;
mod matrix;
pub mod modular;
mod planes;
mod primes;
mod schedule;

pub use classical::{ClassicalPlanes, Reduced};
pub use convolution::convolve;
pub use matrix::ResidueMatrix;
pub use planes::{Planes, Sink, Slots, Source, Transforms};
pub use primes::{HALF_WORD_PRIME, MAX_LENGTH, MAX_PRIMES, Prime, count_for};
pub use schedule::{Prices, Schedule};

use crate::dots::floats::PrimeLanes;
use crate::error::Result;
use crate::field::word::residues;
use crate::kernel::residues::{Combiner, Reducer};

/// Some primes, and the way to and from their residues.
pub struct Basis {
    /// None stands for the modulus itself.
    primes: Vec<Option<&'static Prime>>,
    /// For each prime, the inverse of the product of the others.
    scales: Vec<u64>,
    reducer: Reducer,
    /// For slots that are below every prime.
    small_reducer: Reducer,
    combiner: Combiner,
    /// For classical products, if the primes are all listed ones.
    lanes: Option<PrimeLanes>,
}

impl Basis {
    /// Of the first `count` listed primes. `converters` is given them.
    pub fn of_listed(
        count: usize,
        converters: impl FnOnce(&[u64]) -> Result<(Reducer, Combiner)>,
    ) -> Result<Self> {
        Self::of((0..count).map(Prime::listed).collect(), converters)
    }

    fn of(
        listed: Vec<&'static Prime>,
        converters: impl FnOnce(&[u64]) -> Result<(Reducer, Combiner)>,
    ) -> Result<Self> {
        let moduli: Vec<_> = listed.iter().map(|prime| prime.modulus.p).collect();
        let scale = |prime: &&Prime| {
            let m = prime.modulus;
            let others = moduli.iter().filter(|&&p| p != prime.modulus.p);
            residues::inverse(others.fold(1, |product, &p| m.mul(product, m.convert_in(p))), m.p)
        };
        let scales = listed.iter().map(scale).collect::<Result<_>>()?;
        let (reducer, combiner) = converters(&moduli)?;
        let lanes = (!moduli.contains(&HALF_WORD_PRIME)).then(|| PrimeLanes::new(&moduli)).transpose()?;
        let primes = listed.into_iter().map(Some).collect();
        Ok(Self { primes, scales, reducer, small_reducer: Reducer::of_small(&moduli)?, combiner, lanes })
    }

    /// Of one prime, which no slot reaches.
    fn of_one(prime: Option<&'static Prime>, p: u64, combiner: Combiner) -> Result<Self> {
        let (reducer, small_reducer) = (Reducer::of_small(&[p])?, Reducer::of_small(&[p])?);
        Ok(Self { primes: vec![prime], scales: vec![1], reducer, small_reducer, combiner, lanes: None })
    }

    /// The words of one combined slot.
    pub fn record_words(&self) -> usize {
        self.combiner.record_words()
    }
}
