//! The word primes of the multi-modular algorithms, and their rings.

use crate::error::Result;
use crate::error::ensure;
use crate::field::primes::is_word_prime;
use crate::field::word::WordField;
use crate::kernel::engine::Engine;
use crate::poly::Ring;
use crate::poly::residues::{MAX_PRIMES, Prime};
use crate::runtime::memory;
use crate::runtime::recent::Recent;
use crate::simd::Backend;
use once_cell::race::OnceBox;
use std::sync::Arc;

/// Each prime has at least so many bits.
pub const PRIME_BITS: f64 = 49.0;
/// Fewer bits than all the primes have together. No modulus of the algorithms may need more.
const MAX_BITS: f64 = 9e7;
/// The candidates that are tested together, and whose primes are kept together.
const BLOCK: u64 = 256;
/// The rings of the first primes are kept, since short jobs need no others.
const KEPT_RINGS: usize = 4;

/// The primes between 2^49 and 2^50 in a fixed order: those that are 1 modulo 2^32 going down, which begin with the primes
/// of products, and then the others that are 1 modulo 2^24.
pub struct PrimeSupply {
    taken: usize,
    /// The next block of candidates, and what is left of the last one, in reverse.
    block: u64,
    pending: Vec<u64>,
}

impl PrimeSupply {
    pub fn new() -> Self {
        Self { taken: 0, block: 0, pending: Vec::new() }
    }

    /// Refuses a modulus of so many bits, if there are too few primes for it.
    pub fn check_bits(bits: f64) -> Result<()> {
        ensure!(
            bits <= MAX_BITS,
            Limit,
            "the result may have {bits:.0} bits, and the word primes reach {MAX_BITS}"
        );
        Ok(())
    }

    /// The next `count` primes.
    pub fn take(&mut self, count: usize) -> Result<Vec<u64>> {
        Self::check_bits(self.taken.saturating_add(count) as f64 * PRIME_BITS)?;
        let mut primes = memory::reserved(count)?;
        while primes.len() < count {
            if self.taken < MAX_PRIMES {
                primes.push(Prime::listed(self.taken).modulus.p);
            } else if let Some(p) = self.pending.pop() {
                primes.push(p);
            } else {
                self.pending = memory::copied(&block_of_primes(self.block)?)?;
                self.block += 1;
                continue;
            }
            self.taken += 1;
        }
        Ok(primes)
    }
}

/// The primes among one block of the candidates that follow the listed primes, in reverse.
fn block_of_primes(block: u64) -> Result<Arc<[u64]>> {
    static BLOCKS: Recent<(u64, Arc<[u64]>)> = Recent::new(1024, 1 << 20);
    let make = || {
        let last_listed = Prime::listed(MAX_PRIMES - 1).modulus.p >> 32;
        // The residue kernels need the factor of 2^32 to be above 2^17.
        let sparse = last_listed - (1 << 17) - 1;
        let candidate = |index: u64| match index.checked_sub(sparse) {
            None => Some((last_listed - 1 - index) << 32 | 1),
            Some(index) => Some(((1 << 26) - 1 - index) << 24 | 1).filter(|p| *p as u32 != 1),
        };
        let primes: Arc<[u64]> = (block * BLOCK..(block + 1) * BLOCK)
            .rev()
            .filter_map(candidate)
            .filter(|&p| is_word_prime(p))
            .collect();
        assert!(primes.iter().all(|p| p >> 49 == 1));
        let bytes = size_of_val(&*primes);
        Ok(((block, primes), bytes))
    };
    Ok(BLOCKS.get(|entry| entry.0 == block, make)?.1)
}

pub fn prime_ring(backend: Backend, p: u64) -> Ring {
    Ring::new(Arc::new(Engine::new(Arc::new(WordField::new(p)), backend)), true)
}

/// Calls `work` on the ring of one of the supply's primes.
pub fn with_ring<T>(backend: Backend, p: u64, work: impl FnOnce(&Ring) -> T) -> T {
    match (0..KEPT_RINGS).find(|&index| Prime::listed(index).modulus.p == p) {
        Some(index) => work(kept_ring(backend, index)),
        None => work(&Box::new(prime_ring(backend, p))),
    }
}

/// The ring of one of the first primes.
pub fn kept_ring(backend: Backend, index: usize) -> &'static Ring {
    static RINGS: [[OnceBox<Ring>; KEPT_RINGS]; Backend::COUNT] =
        [const { [const { OnceBox::new() }; _] }; _];
    RINGS[backend.index()][index]
        .get_or_init(|| Box::new(prime_ring(backend, Prime::listed(index).modulus.p)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_differ_across_the_end_of_each_kind() {
        let mut primes = PrimeSupply::new().take(8200).unwrap();
        assert!(primes[..7000].iter().all(|&p| p as u32 == 1) && primes[8199] as u32 != 1);
        primes.sort_unstable();
        primes.dedup();
        assert_eq!(primes.len(), 8200);
    }
}
