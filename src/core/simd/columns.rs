//! Strided stores that several threads can make into one vector.

use super::{Rows, RowsMut, Simd};
use std::marker::PhantomData;
use std::ops::Range;
use std::slice;

/// `index` with its log2(len) bits reversed.
#[inline(always)]
pub fn bit_reverse(index: usize, len: usize) -> usize {
    index.reverse_bits().checked_shr(usize::BITS - len.trailing_zeros()).unwrap_or(0)
}

/// Exclusive access to a band of adjacent columns of a row-major matrix of words.
pub struct Columns<'a> {
    first: *mut u64,
    rows: usize,
    stride: usize,
    width: usize,
    matrix: PhantomData<&'a mut [u64]>,
}

// SAFETY: a band is a set of `&mut [u64]` that no other band shares.
unsafe impl Send for Columns<'_> {}
// SAFETY: a shared band is only read.
unsafe impl Sync for Columns<'_> {}

impl<'a> Columns<'a> {
    /// All the columns of a matrix whose rows have `stride` words.
    pub fn new(matrix: &'a mut [u64], stride: usize) -> Self {
        let rows = matrix.len() / stride;
        Self { first: matrix.as_mut_ptr(), rows, stride, width: stride, matrix: PhantomData }
    }

    /// Cuts this band into bands of `width` words.
    pub fn split(self, width: usize) -> impl Iterator<Item = Self> + Send {
        let end = self.width / width * width;
        self.split_range(0..end, width)
    }

    /// Cuts the words `range` of each row into bands of `width` words, of which the last may be narrower.
    pub fn split_range(self, range: Range<usize>, width: usize) -> impl Iterator<Item = Self> + Send {
        assert!(range.end <= self.width);
        range.clone().step_by(width).map(move |start| {
            let whole = &self;
            Self { first: whole.first.wrapping_add(start), width: width.min(range.end - start), ..*whole }
        })
    }

    /// Cuts this band into a power of two of bands of `width` words, and pairs band i with band bit_reverse(i). A band
    /// that is its own mirror comes alone.
    pub fn split_mirrored(self, width: usize) -> impl Iterator<Item = (Self, Option<Self>)> + Send {
        let count = self.width / width;
        assert!(count.is_power_of_two());
        (0..count).filter_map(move |index| {
            let whole = &self;
            let band =
                |index: usize| Self { first: whole.first.wrapping_add(index * width), width, ..*whole };
            // Reversal is an involution, so no band is given out twice.
            let mirror = bit_reverse(index, count);
            (index <= mirror).then(|| (band(index), (index < mirror).then(|| band(mirror))))
        })
    }

    /// Cuts this band into bands of `count` rows.
    pub fn split_rows(self, count: usize) -> impl Iterator<Item = Self> + Send {
        (0..self.rows / count).map(move |index| {
            let whole = &self;
            Self { first: whole.first.wrapping_add(index * count * whole.stride), rows: count, ..*whole }
        })
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// `len` words from `at` in each of `S::LANES` rows from `first` on.
    #[inline(always)]
    pub fn tile<S: Simd>(&self, first: usize, at: usize, len: usize) -> Rows<'_, S> {
        // SAFETY: those words belong to this band, which cannot write while it is borrowed.
        unsafe { Rows::from_raw(self.corner(first, S::LANES, at, len), self.stride, len) }
    }

    #[inline(always)]
    pub fn tile_mut<S: Simd>(&mut self, first: usize, at: usize, len: usize) -> RowsMut<'_, S> {
        // SAFETY: those words belong to this band alone, and its rows do not overlap.
        unsafe { RowsMut::from_raw(self.corner(first, S::LANES, at, len), self.stride, len) }
    }

    /// The first word of a tile. It panics unless the whole tile lies in the band.
    #[inline(always)]
    fn corner(&self, first: usize, rows: usize, at: usize, len: usize) -> *mut u64 {
        assert!(first < self.rows && self.rows - first >= rows && at <= self.width && len <= self.width - at);
        self.first.wrapping_add(first * self.stride + at)
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> &mut [u64] {
        assert!(row < self.rows);
        // SAFETY: these words lie in the borrowed matrix, `split` gave them to this band alone,
        // and the borrow of self allows one row at a time.
        unsafe { slice::from_raw_parts_mut(self.first.add(row * self.stride), self.width) }
    }
}
