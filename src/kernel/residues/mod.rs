//! Between numbers of several words and their residues modulo word primes, with one number to a lane.
//!
//! Each way is the product of a constant matrix with the number's pieces. Of a piece and a constant, one has 32 bits and
//! the other 25, so a sum of [`MAX_ROWS`] products and a carry stays within a word.

mod carries;
mod combine;
mod reduce;

pub use combine::{Combiner, Target};
pub use reduce::Reducer;

use crate::error::Result;
use crate::runtime::memory;
use crate::simd::Simd;

pub const MAX_ROWS: usize = 126;
/// A prime is below 2^50, so a residue is two such pieces.
const PIECE_BITS: u64 = 25;
const PIECE_MASK: u64 = (1 << PIECE_BITS) - 1;
const HALF_MASK: u64 = u32::MAX as u64;
/// The most sums that stay in sixteen registers.
const MAX_TILE: usize = 10;

/// Its columns lie in tiles of even width, and row by row within a tile.
struct Matrix {
    entries: Vec<u32>,
    rows: usize,
    width: usize,
}

impl Matrix {
    fn zeroed(rows: usize, columns: usize) -> Result<Self> {
        assert!(rows <= MAX_ROWS);
        let tiles = columns.div_ceil(MAX_TILE);
        let width = columns.div_ceil(tiles).next_multiple_of(2);
        Ok(Self { entries: memory::zeroed(rows * width * columns.div_ceil(width))?, rows, width })
    }

    /// With those that pad the last tile.
    fn columns(&self) -> usize {
        self.entries.len() / self.rows
    }

    fn set(&mut self, row: usize, column: usize, entry: u64) {
        self.entries[(column / self.width * self.rows + row) * self.width + column % self.width] =
            entry as u32;
    }

    /// Writes the sums of the first rows, each times the low half of its piece.
    #[inline(always)]
    fn apply<S: Simd>(&self, s: S, sums: &mut [S::Pack], pieces: &[S::Pack]) {
        match self.width {
            2 => self.in_tiles::<S, 2>(s, sums, pieces),
            4 => self.in_tiles::<S, 4>(s, sums, pieces),
            6 => self.in_tiles::<S, 6>(s, sums, pieces),
            8 => self.in_tiles::<S, 8>(s, sums, pieces),
            _ => self.in_tiles::<S, 10>(s, sums, pieces),
        }
    }

    #[inline(always)]
    fn in_tiles<S: Simd, const T: usize>(&self, s: S, sums: &mut [S::Pack], pieces: &[S::Pack]) {
        let mut rows = self.entries.as_chunks::<T>().0;
        for out in sums.as_chunks_mut::<T>().0 {
            let (mut sums, tile) =
                ([s.splat(0); T], rows.split_off(..self.rows).expect("a tile for each run of sums"));
            for (row, piece) in tile.iter().zip(pieces) {
                let piece = s.load(piece);
                for j in 0..T {
                    sums[j] = sums[j] + s.mul_halves(piece, s.splat_half(row[j]));
                }
            }
            for j in 0..T {
                s.store(&mut out[j], sums[j]);
            }
        }
    }
}

/// The words at which pairs cover a number of at least two words.
#[inline(always)]
fn pair_starts(words: usize) -> impl Iterator<Item = usize> {
    (0..words.div_ceil(2)).map(move |pair| (2 * pair).min(words - 2))
}
