//! The transform modulo an r^k + 1 that the engine does not take: r is odd, or k is very large.

use crate::error::{Result, ensure};
use crate::field::fermat::digits;
use crate::field::fermat::ring::FermatRing;
use crate::runtime::memory;

/// omega^i for i below `count`, for a canonical omega.
pub fn powers(ring: FermatRing, omega: &[u64], count: usize) -> Result<Vec<u64>> {
    let mut table = memory::reserved(count * ring.k)?;
    let mut power = memory::zeroed(ring.k)?;
    power[0] = 1;
    for _ in 0..count {
        table.extend_from_slice(&power);
        ring.mul(&mut power, omega)?;
    }
    Ok(table)
}

/// The transforms of each run of `n` canonical elements, for n a power of two.
pub fn transformed(ring: FermatRing, vectors: &[u64], n: usize, omega: &[u64]) -> Result<Vec<u64>> {
    let FermatRing { r, k } = ring;
    let roots = powers(ring, omega, n / 2 + 1)?;
    let primitive = if n == 1 { roots == omega } else { digits::is_minus_one(&roots[n / 2 * k..], r) };
    ensure!(primitive, Root, "omega is not a primitive root of unity of order {n}");
    let mut from = memory::copied(vectors)?;
    let mut to = memory::zeroed(vectors.len())?;
    // Stockham's order of butterflies needs no permutation.
    for run in (0..n.ilog2()).map(|level| k << level) {
        for (from, to) in from.chunks_exact(n * k).zip(to.chunks_exact_mut(n * k)) {
            let (low, high) = from.split_at(n / 2 * k);
            for start in (0..low.len()).step_by(k) {
                let first = start - start % run;
                let b = &high[start..][..k];
                let (sum, difference) = to[start + first..][..run + k].split_at_mut(run);
                sum[..k].copy_from_slice(&low[start..][..k]);
                difference.copy_from_slice(&sum[..k]);
                digits::add(&mut sum[..k], b, r);
                digits::sub(difference, b, r);
                ring.mul(difference, &roots[first..][..k])?;
            }
        }
        (from, to) = (to, from);
    }
    Ok(from)
}
