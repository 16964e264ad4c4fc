//! The factors w^(i * j) between the two halves of a transform, where j differs from lane to lane.

use super::Kernel;
use super::powers::{Powers, Table};
use crate::simd::{LANES, Pack, prefetch};

/// A larger table does not stay in the second cache.
const CACHED_TABLE_BYTES: usize = 256 << 10;
/// Of its next entries, this many words are announced; the hardware follows from there.
const PREFETCH_WORDS: usize = 288;

pub struct Twiddles<'a> {
    /// Powers of w^step.
    pub coarse: &'a Powers,
    pub step: usize,
    /// c * w^i for i below period + 3 * rows: the lanes of a group share one coarse factor.
    pub fine: &'a Table,
    pub period: usize,
    pub rows: usize,
    /// Whether the constant c is 1.
    pub unscaled: bool,
}

impl Twiddles<'_> {
    #[inline(always)]
    fn fine_entries(&self, kernel: &impl Kernel, i: usize, first: usize) -> [&[u64]; LANES] {
        let words = kernel.shape().entry_words;
        let entries = &self.fine.packs.words()[((i * first) & (self.period - 1)) * words..];
        let stride = i * words;
        [
            &entries[..words],
            &entries[stride..][..words],
            &entries[2 * stride..][..words],
            &entries[3 * stride..][..words],
        ]
    }

    /// Multiplies the group of row i, whose lanes are j = first, first + 1, ..., by c * w^(i * j).
    /// `parked` is as in [`Kernel::scale_lanes`].
    #[inline(always)]
    pub fn apply(
        &self,
        kernel: &impl Kernel,
        x: &mut [Pack],
        (i, first): (usize, usize),
        parked: Option<&mut [Pack]>,
        work: &mut [Pack],
    ) {
        if self.fine.bytes() > CACHED_TABLE_BYTES && i + 1 < self.rows {
            for entry in self.fine_entries(kernel, i + 1, first) {
                prefetch(&entry[..entry.len().min(PREFETCH_WORDS)]);
            }
        }
        let (entry, shift) =
            self.coarse.factor(((i * first) & !(self.period - 1)) >> self.step.trailing_zeros());
        if let Some(entry) = entry {
            kernel.scale(x, entry, work);
        }
        kernel.scale_lanes(x, self.fine_entries(kernel, i, first), shift, parked, work);
    }
}
