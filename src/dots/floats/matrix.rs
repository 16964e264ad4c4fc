//! Weighted sums of the rows of a matrix modulo a prime from 2^49 to 2^50, with neighbouring columns in the lanes.
//!
//! Weights and entries are balanced, so a sum takes [`LAZY_TERMS`] products and a residue between reductions.

use super::primes::LAZY_TERMS;
use super::{FloatRing, MAX_MODULUS, Moduli, lanes, on_vectors};
use crate::simd::Simd;

/// The vectors in a row of a strip. So many sums hide the latency of a fused product, and still fit the registers.
const VECTORS: usize = 4;

impl FloatRing {
    /// The columns of a strip.
    pub fn strip_width(&self) -> usize {
        VECTORS * lanes(self.backend).expect("a back end with vectors of doubles")
    }

    /// Replaces whole vectors of canonical words by balanced doubles, times `scale`.
    pub fn balance(&self, x: &mut [u64], scale: u64) {
        on_vectors!(self.backend, simd => self.moduli(simd).balance(x, scale));
    }

    /// For each run of as many `weights` as the strip has rows, writes the weighted sum of those rows in canonical words.
    /// The last run may be shorter. The sums lie `stride` words apart.
    pub fn weighted_sums(&self, (out, stride): (&mut [u64], usize), weights: &[u64], strip: &[u64]) {
        assert!(self.m > MAX_MODULUS / 2);
        on_vectors!(self.backend, simd => self.moduli(simd).weighted_sums((out, stride), weights, strip));
    }
}

impl<S: Simd> Moduli<S> {
    #[inline(always)]
    fn balance(&self, x: &mut [u64], scale: u64) {
        let scale = self.enter::<true>(self.s.splat(scale));
        for x in x.chunks_exact_mut(S::LANES) {
            self.write(x, self.mul::<false>(self.enter::<true>(self.s.read(x)), scale));
        }
    }

    #[inline(always)]
    fn weighted_sums(&self, (out, stride): (&mut [u64], usize), weights: &[u64], strip: &[u64]) {
        let rows = bytemuck::cast_slice::<u64, S::Pack>(strip).as_chunks::<VECTORS>().0;
        for (weights, out) in weights.chunks(rows.len()).zip(out.chunks_mut(stride)) {
            let (runs, last_weights) = weights.as_chunks::<LAZY_TERMS>();
            let (row_runs, last_rows) = rows[..weights.len()].as_chunks::<LAZY_TERMS>();
            let mut residues = [self.s.float(0.0); VECTORS];
            for (weights, rows) in runs.iter().zip(row_runs) {
                self.add_rows(&mut residues, weights, rows);
            }
            if !last_weights.is_empty() {
                self.add_rows(&mut residues, last_weights, last_rows);
            }
            for i in 0..VECTORS {
                self.s.write(&mut out[i * S::LANES..], self.leave(residues[i]));
            }
        }
    }

    /// Adds up to [`LAZY_TERMS`] rows times their weights. The residues come in last, so that runs overlap in time.
    #[inline(always)]
    fn add_rows(&self, residues: &mut [S::Floats; VECTORS], weights: &[u64], rows: &[[S::Pack; VECTORS]]) {
        let mut sums = [self.start(self.s.float(-0.0)); VECTORS];
        for (&weight, row) in weights.iter().zip(rows) {
            let weight = self.splat(weight);
            for i in 0..VECTORS {
                self.add_product::<false>(&mut sums[i], weight, self.s.load_floats(&row[i]));
            }
        }
        for i in 0..VECTORS {
            sums[i].low = sums[i].low + residues[i];
            residues[i] = self.finish::<false>(sums[i]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::Backend;

    #[test]
    fn sums_of_the_largest_balanced_residues() {
        let moduli = [MAX_MODULUS - 27, MAX_MODULUS / 2 + 69];
        let rings =
            Backend::available().into_iter().flat_map(|backend| moduli.map(|p| FloatRing::new(p, backend)));
        for ring in rings.flatten() {
            let (p, width) = (ring.m, ring.strip_width());
            // The products of a column have one sign, and are as large as they can be.
            let entry = |column: u64| {
                if column.is_multiple_of(2) { p / 2 - column / 2 } else { p / 2 + 1 + column / 2 }
            };
            for (height, weight) in (1..=5 * LAZY_TERMS).flat_map(|k| [(k, p / 2), (k, p / 2 + 1)]) {
                let mut strip: Vec<_> = (0..height * width).map(|at| entry((at % width) as u64)).collect();
                let mut weights = vec![weight; height.next_multiple_of(width)];
                ring.balance(&mut strip, 1);
                ring.balance(&mut weights, 1);
                let mut sums = vec![0; width];
                ring.weighted_sums((&mut sums, width), &weights[..height], &strip);
                for (column, sum) in (0..).zip(sums) {
                    let expected = u128::from(entry(column)) * u128::from(weight) * height as u128;
                    assert_eq!(u128::from(sum), expected % u128::from(p), "{height} rows modulo {p}");
                }
            }
        }
    }
}
