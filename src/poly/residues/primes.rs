//! The word primes of products, and the tables of their transforms.

use crate::error::Result;
use crate::field::primes::is_word_prime;
use crate::field::word::montgomery::Montgomery;
use crate::field::word::roots::primitive_root;
use crate::runtime::recent::Recent;
use crate::simd::Backend;
use crate::transform::truncated::Truncated;
use once_cell::race::OnceBox;
use std::sync::Arc;

pub const MAX_PRIMES: usize = 168;
/// Each of those primes is 1 modulo this.
pub const MAX_LENGTH: usize = 1 << 32;
/// For tiny moduli: it takes half a word, and is 1 modulo 2^23.
pub const HALF_WORD_PRIME: u64 = 998244353;
/// Tables up to this length are looked up often, so they are spread over caches that are quick to search.
const MAX_KEPT_LOG: usize = 12;

/// Tables by prime, back end and length.
type Tables = Recent<((u64, Backend, usize), Arc<Truncated>)>;

static SHORT: [Tables; 61] = [const { Recent::new(8 * MAX_KEPT_LOG, 8 << 20) }; _];
static LONG: Tables = Recent::new(4 * MAX_PRIMES, 128 << 20);

pub struct Prime {
    pub modulus: Montgomery,
    /// Of the largest order that is a power of two.
    root: u64,
}

impl Prime {
    pub fn new(p: u64) -> Self {
        let root = primitive_root(p, 1 << (p - 1).trailing_zeros()).expect("it divides p - 1");
        Self { modulus: Montgomery::new(p), root }
    }

    /// The primes below 2^50, going down.
    pub fn listed(index: usize) -> &'static Self {
        static LISTED: [OnceBox<Prime>; MAX_PRIMES] = [const { OnceBox::new() }; _];
        if let Some(prime) = LISTED[index].get() {
            return prime;
        }
        let above = LISTED.iter().take(index).rposition(|prime| prime.get().is_some());
        let mut p =
            above.and_then(|known| LISTED[known].get()).map_or((1 << 50) + 1, |prime| prime.modulus.p);
        for prime in &LISTED[above.map_or(0, |known| known + 1)..=index] {
            let next = || {
                (1..)
                    .map(|step| p - step * MAX_LENGTH as u64)
                    .find(|&p| is_word_prime(p))
                    .expect("primes abound")
            };
            p = prime.get_or_init(|| Box::new(Self::new(next()))).modulus.p;
        }
        LISTED[index].get().expect("just found")
    }

    pub fn half_word() -> &'static Self {
        static PRIME: OnceBox<Prime> = OnceBox::new();
        PRIME.get_or_init(|| Box::new(Self::new(HALF_WORD_PRIME)))
    }

    pub fn transform(&self, backend: Backend, len: usize) -> Result<Arc<Truncated>> {
        let modulus = self.modulus;
        let log = len.ilog2();
        let make = || {
            let squarings = (modulus.p - 1).trailing_zeros() - log;
            let root = (0..squarings).fold(self.root, |x, _| modulus.mul(x, modulus.convert_in(x)));
            Truncated::new(modulus, backend, len, root).map(Arc::new)
        };
        let cache =
            if log as usize <= MAX_KEPT_LOG { &SHORT[modulus.p as usize % SHORT.len()] } else { &LONG };
        let key = (modulus.p, backend, len);
        let sized = |tables: Arc<Truncated>| ((key, Arc::clone(&tables)), tables.bytes());
        Ok(cache.get(|entry| entry.0 == key, || make().map(sized))?.1)
    }
}

/// The bits that the first `count` primes fall short of 50 each. Prime i is about 35i steps of 2^32 below 2^50, and a
/// test checks the bound. The constant keeps numbers 2^-9 inside their range.
fn shortfall(count: usize) -> f64 {
    0.003 + 1.5 * (25 * count * count + 100 * count) as f64 / f64::from(1 << 18)
}

/// How many primes tell apart 2^bits integers in a row, with the margin that combining needs.
pub fn count_for(bits: f64) -> usize {
    let least = (bits / 50.0) as usize + 1;
    if bits + shortfall(least) <= 50.0 * least as f64 { least } else { least + 1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_hold_the_bits_that_are_counted_on() {
        let mut bits = 0.0;
        for count in 1..=MAX_PRIMES {
            let p = Prime::listed(count - 1).modulus.p;
            bits += (p as f64).log2();
            assert!(
                p % MAX_LENGTH as u64 == 1
                    && p < 1 << 50
                    && (count == 1 || p < Prime::listed(count - 2).modulus.p)
            );
            assert!(
                bits + (1.0 - 1.0 / 512.0f64).log2() >= 50.0 * count as f64 - shortfall(count),
                "{count} primes"
            );
        }
    }
}
