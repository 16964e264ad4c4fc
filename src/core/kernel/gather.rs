//! Reading the caller's vector as a matrix.

use super::{Kernel, Pack};
use crate::field::Arithmetic;
use crate::simd::{Rows, Simd};

/// Adjacent columns of a vector seen as a matrix.
pub struct Gather<'a> {
    pub field: &'a dyn Arithmetic,
    /// The matrix, row by row. If it has fewer than `rows * stride` elements, the rest are zero.
    pub vector: &'a [u64],
    pub rows: usize,
    /// The elements in a row.
    pub stride: usize,
    /// The first column to read.
    pub first: usize,
    /// Reads element -i in place of element i.
    pub reversed: bool,
}

impl Gather<'_> {
    /// The `count` elements from index `at`, in their stored order, if they lie side by side.
    #[inline(always)]
    pub(super) fn run(&self, at: usize, count: usize, words: usize) -> Option<&[u64]> {
        let low = if self.reversed { (self.rows * self.stride + 1).checked_sub(at + count)? } else { at };
        self.vector.get(low * words..(low + count) * words)
    }

    /// Loads the group at index `at`. False if an element is not canonical.
    #[inline(always)]
    pub(super) fn load<K: Kernel>(&self, kernel: &K, x: &mut [Pack<K>], at: usize, work: &mut [u64]) -> bool {
        let words = kernel.shape().words;
        let lanes = K::Simd::LANES;
        let (elements, reversed) = match self.run(at, lanes, words) {
            Some(elements) => (elements, self.reversed),
            None if self.is_padding(at, lanes, words) => {
                kernel.clear(x);
                return true;
            }
            None => (self.copy_edge(&mut work[..lanes * words], at), false),
        };
        kernel.load(x, Rows::new(elements, words, words).reversed_if(reversed)) || self.is_canonical(elements)
    }

    /// Whether the group at `at` is all implied zeros.
    #[inline(always)]
    fn is_padding(&self, at: usize, lanes: usize, words: usize) -> bool {
        let low = if self.reversed && at > 0 { self.rows * self.stride + 1 - at - lanes } else { at };
        low * words >= self.vector.len()
    }

    #[cold]
    fn is_canonical(&self, elements: &[u64]) -> bool {
        elements.chunks_exact(self.field.words()).all(|x| self.field.is_canonical(x))
    }

    /// Copies the group at `at`, which wraps around or reaches the implied zeros.
    fn copy_edge<'b>(&self, elements: &'b mut [u64], at: usize) -> &'b [u64] {
        let words = self.field.words();
        let len = self.rows * self.stride;
        for (index, element) in (at..).zip(elements.chunks_exact_mut(words)) {
            let index = if self.reversed && index > 0 { len - index } else { index };
            match self.vector.get(index * words..(index + 1) * words) {
                Some(stored) => element.copy_from_slice(stored),
                None => element.fill(0),
            }
        }
        elements
    }
}
