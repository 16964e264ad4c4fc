//! The product of a constant matrix with the pieces of numbers. Each constant gives two columns of sums, a low and a high.

use crate::error::Result;
use crate::runtime::memory;
use crate::simd::{Backend, MAX_LANES, Simd, with_simd};
use bytemuck::cast_slice;

/// A narrow column of so many products of 57 bits stays within a word, with a carry. A wide one stays below 2^59.
pub const MAX_ROWS: usize = 126;
/// The most columns whose sums for two groups stay in sixteen registers.
const MAX_TILE: usize = 6;

/// How a piece is multiplied by a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LaneMultiplier {
    /// The columns are the products with the two halves of the constant's word. Of a piece and such a half, one has 32
    /// bits and the other 25.
    Narrow,
    /// A piece and a constant have 52 bits, and the columns are the two halves of their product.
    Wide,
}

impl LaneMultiplier {
    /// The widest that a back end has in its vectors.
    pub fn of(backend: Backend) -> Self {
        fn of<S: Simd>(_: S) -> LaneMultiplier {
            if LaneMultiplier::Wide.is_wide_on::<S>() { LaneMultiplier::Wide } else { LaneMultiplier::Narrow }
        }
        with_simd!(backend, simd => of(simd))
    }

    /// Whether this multiplier is wide and `S` has it. Where `S` lacks it, the answer is a constant, so that the code for
    /// the wide multiplier is left out.
    #[inline(always)]
    pub(super) fn is_wide_on<S: Simd>(self) -> bool {
        S::LIMB_BITS == 52 && S::LANES == MAX_LANES && self == Self::Wide
    }
}

/// A matrix of constants, whose columns lie in tiles of equal width, and row by row within a tile.
pub struct ConstantMatrix {
    pub multiplier: LaneMultiplier,
    pub rows: usize,
    /// Half a word for each column.
    entries: Vec<u64>,
    columns: usize,
    width: usize,
}

impl ConstantMatrix {
    /// A matrix of zeros, with so many `constants` in each row.
    pub fn zeroed(multiplier: LaneMultiplier, rows: usize, constants: usize) -> Result<Self> {
        assert!(rows <= MAX_ROWS);
        // A narrower tile takes longer for each column.
        let cost = |width: &usize| (2 * constants).div_ceil(*width) * (3 * width + 2);
        let widths = [2, 4, 5, MAX_TILE]
            .into_iter()
            .filter(|width| multiplier == LaneMultiplier::Narrow || width % 2 == 0);
        let width = widths.min_by_key(cost).expect("not empty");
        let columns = (2 * constants).next_multiple_of(width);
        Ok(Self { multiplier, rows, entries: memory::zeroed((rows * columns).div_ceil(2))?, columns, width })
    }

    /// The number of columns, with the padding of the last tile.
    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn set(&mut self, row: usize, index: usize, constant: u64) {
        let place =
            |column: usize| (column / self.width * self.rows + row) * self.width + column % self.width;
        let [low, high] = [2 * index, 2 * index + 1].map(place);
        match self.multiplier {
            LaneMultiplier::Wide => self.entries[low / 2] = constant,
            LaneMultiplier::Narrow => {
                let halves = bytemuck::cast_slice_mut(&mut self.entries);
                (halves[low], halves[high]) = (constant as u32, (constant >> 32) as u32);
            }
        }
    }

    /// For each of two groups, writes the columns of the sum over i of piece i times row i. Bits of a piece that the
    /// multiplier does not take are ignored, and so are rows beyond the last piece.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, s: S, sums: &mut [S::Pack], pieces: [&[S::Pack]; 2]) {
        let is_wide = self.multiplier.is_wide_on::<S>();
        assert!(is_wide || self.multiplier == LaneMultiplier::Narrow);
        match (self.width, is_wide) {
            (2, true) => self.in_tiles::<S, 2, true>(s, sums, pieces),
            (4, true) => self.in_tiles::<S, 4, true>(s, sums, pieces),
            (_, true) => self.in_tiles::<S, MAX_TILE, true>(s, sums, pieces),
            (2, _) => self.in_tiles::<S, 2, false>(s, sums, pieces),
            (4, _) => self.in_tiles::<S, 4, false>(s, sums, pieces),
            (5, _) => self.in_tiles::<S, 5, false>(s, sums, pieces),
            _ => self.in_tiles::<S, MAX_TILE, false>(s, sums, pieces),
        }
    }

    #[inline(always)]
    fn in_tiles<S: Simd, const T: usize, const WIDE: bool>(
        &self,
        s: S,
        sums: &mut [S::Pack],
        [a, b]: [&[S::Pack]; 2],
    ) {
        let mut rows = cast_slice::<_, u32>(&self.entries).as_chunks::<T>().0;
        let (first, second) = sums.split_at_mut(sums.len() / 2);
        let count = self.rows.min(a.len());
        let (a, b) = (&a[..count], &b[..count]);
        for (first, second) in first.as_chunks_mut::<T>().0.iter_mut().zip(second.as_chunks_mut::<T>().0) {
            let mut sums = [[s.splat(0); 2]; T];
            let tile = &rows.split_off(..self.rows).expect("a tile for each run of sums")[..count];
            for row in 0..count {
                let x = [s.load(&a[row]), s.load(&b[row])];
                for j in 0..T {
                    let entry = match WIDE {
                        true => s.splat(bytemuck::cast([tile[row][j & !1], tile[row][j | 1]])),
                        false => s.splat_half(tile[row][j]),
                    };
                    for group in 0..2 {
                        let (sum, x) = (&mut sums[j][group], x[group]);
                        *sum = match (WIDE, j % 2) {
                            (true, 0) => s.add_low_product(*sum, x, entry),
                            (true, _) => s.add_high_product(*sum, x, entry),
                            (false, _) => *sum + s.mul_halves(x, entry),
                        };
                    }
                }
            }
            for j in 0..T {
                s.store(&mut first[j], sums[j][0]);
                s.store(&mut second[j], sums[j][1]);
            }
        }
    }
}
