//! Trial division of r^k + 1, whose odd prime factors are all 1 modulo 2k.

use crate::error::Result;
use crate::field::word::montgomery::Montgomery;
use crate::runtime::memory;

pub struct Sieve {
    k: usize,
    primes: Vec<Montgomery>,
}

impl Sieve {
    /// For k a power of two.
    pub fn new(k: usize) -> Result<Self> {
        // Up to here, a division costs less than the primality tests that it saves.
        let bound = 16 * k.pow(3);
        let mut composite: Vec<bool> = memory::zeroed(bound / (2 * k))?;
        for s in (3..=bound.isqrt()).step_by(2) {
            // Entry m stands for 2k*m + 1. The first m that s divides is -1/2k modulo s.
            let first = (0..=k.ilog2()).fold(s - 1, |m, _| (m + m % 2 * s) / 2);
            (first..composite.len()).step_by(s).for_each(|m| composite[m] |= 2 * k * m + 1 != s);
        }
        let survivors = (1..composite.len()).filter(|&m| !composite[m]);
        let mut primes = memory::reserved(survivors.clone().count())?;
        primes.extend(survivors.map(|m| Montgomery::new((2 * k * m + 1) as u64)));
        Ok(Self { k, primes })
    }

    /// Whether r^k + 1 has a small proper factor.
    pub fn finds_factor(&self, r: u64) -> bool {
        let itself = r.checked_pow(self.k as u32).and_then(|power| power.checked_add(1));
        self.primes.iter().any(|q| {
            let power = (0..self.k.ilog2()).fold(q.convert_in(r), |x, _| q.mul(x, x));
            q.mul(power, 1) == q.p - 1 && itself != Some(q.p)
        })
    }
}
