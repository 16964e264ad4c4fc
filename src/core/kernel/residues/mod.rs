//! Between numbers of several words and their residues modulo word primes, with one number to a lane.
//!
//! Each way is the product of a constant matrix with the number's pieces. Of a piece and a constant, one has 32 bits and
//! the other 25, so a sum of [`MAX_ROWS`] products and a carry stays within a word.

mod carries;
mod combine;
mod reduce;
mod words;

pub use combine::{Combiner, Target};
pub use reduce::Reducer;
pub use words::WordCombiner;

use crate::error::Result;
use crate::runtime::memory;
use crate::simd::{Simd, prefetch};

pub const MAX_ROWS: usize = 126;
/// A prime is below 2^50, so a residue is two pieces of this many bits.
const PIECE_BITS: u64 = 25;
const PIECE_MASK: u64 = (1 << PIECE_BITS) - 1;
const HALF_MASK: u64 = u32::MAX as u64;
/// The most columns whose sums for two groups stay in sixteen registers.
const MAX_TILE: usize = 6;

/// How many groups go through each step together, an even number: enough to hide the latency of a step, and few enough to
/// stay in the first cache.
fn batch(primes: usize) -> usize {
    (24 / primes).clamp(1, 8) * 2
}

/// A matrix of 32-bit constants. Its columns lie in tiles of equal width, and row by row within a tile.
struct ConstantMatrix {
    entries: Vec<u32>,
    rows: usize,
    width: usize,
}

impl ConstantMatrix {
    fn zeroed(rows: usize, columns: usize) -> Result<Self> {
        assert!(rows <= MAX_ROWS);
        // A narrower tile takes longer for each column.
        let cost = |width: &usize| columns.div_ceil(*width) * (3 * width + 2);
        let width = [2, 4, 5, MAX_TILE].into_iter().min_by_key(cost).expect("not empty");
        Ok(Self { entries: memory::zeroed(rows * width * columns.div_ceil(width))?, rows, width })
    }

    /// The number of columns, with the padding of the last tile.
    fn columns(&self) -> usize {
        self.entries.len() / self.rows
    }

    fn set(&mut self, row: usize, column: usize, entry: u64) {
        self.entries[(column / self.width * self.rows + row) * self.width + column % self.width] =
            entry as u32;
    }

    /// For each of two groups, column j of `sums` is the sum over i of entry (i, j) times the low half of piece i. Rows
    /// beyond the last piece are left out.
    #[inline(always)]
    fn apply<S: Simd>(&self, s: S, sums: &mut [S::Pack], pieces: [&[S::Pack]; 2]) {
        match self.width {
            2 => self.in_tiles::<S, 2>(s, sums, pieces),
            4 => self.in_tiles::<S, 4>(s, sums, pieces),
            5 => self.in_tiles::<S, 5>(s, sums, pieces),
            _ => self.in_tiles::<S, MAX_TILE>(s, sums, pieces),
        }
    }

    #[inline(always)]
    fn in_tiles<S: Simd, const T: usize>(&self, s: S, sums: &mut [S::Pack], [a, b]: [&[S::Pack]; 2]) {
        let mut rows = self.entries.as_chunks::<T>().0;
        let (first, second) = sums.split_at_mut(sums.len() / 2);
        let count = self.rows.min(a.len());
        let (a, b) = (&a[..count], &b[..count]);
        for (first, second) in first.as_chunks_mut::<T>().0.iter_mut().zip(second.as_chunks_mut::<T>().0) {
            let (mut sums, tile) =
                ([[s.splat(0); 2]; T], rows.split_off(..self.rows).expect("a tile for each run of sums"));
            for row in 0..count {
                let (a, b) = (s.load(&a[row]), s.load(&b[row]));
                for j in 0..T {
                    let entry = s.splat_half(tile[row][j]);
                    sums[j] = [sums[j][0] + s.mul_halves(a, entry), sums[j][1] + s.mul_halves(b, entry)];
                }
            }
            for j in 0..T {
                s.store(&mut first[j], sums[j][0]);
                s.store(&mut second[j], sums[j][1]);
            }
        }
    }
}

/// Prefetches the batch of a plane that comes two after the batch of `len` words at `at`.
#[inline(always)]
fn prefetch_ahead(plane: &[u64], at: usize, len: usize) {
    prefetch(plane.get(at + 2 * len..at + 3 * len).unwrap_or_default());
}

/// The first words of pairs that cover a number of at least two words. For an odd length, the last two pairs overlap.
#[inline(always)]
fn pair_starts(words: usize) -> impl Iterator<Item = usize> {
    (0..words.div_ceil(2)).map(move |pair| (2 * pair).min(words - 2))
}
