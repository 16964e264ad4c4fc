//! Strided stores that several threads can make into one vector.

use std::marker::PhantomData;
use std::slice;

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

impl<'a> Columns<'a> {
    /// All the columns of a matrix whose rows have `stride` words.
    pub fn new(matrix: &'a mut [u64], stride: usize) -> Self {
        let rows = matrix.len() / stride;
        Self { first: matrix.as_mut_ptr(), rows, stride, width: stride, matrix: PhantomData }
    }

    /// Cuts this band into bands of `width` words.
    pub fn split(self, width: usize) -> impl Iterator<Item = Self> + Send {
        (0..self.width / width).map(move |band| {
            let whole = &self;
            Self { first: whole.first.wrapping_add(band * width), width, ..*whole }
        })
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> &mut [u64] {
        assert!(row < self.rows);
        // SAFETY: these words lie in the borrowed matrix, `split` gave them to this band alone,
        // and the borrow of self allows one row at a time.
        unsafe { slice::from_raw_parts_mut(self.first.add(row * self.stride), self.width) }
    }
}
