//! The factors w^(i * j) between the two halves of a transform, where j differs from lane to lane.

use super::powers::{Powers, Table};
use super::{Kernel, Pack};
use crate::simd::{Rows, Simd, prefetch};

/// A larger table does not stay in the second cache.
const CACHED_TABLE_BYTES: usize = 256 << 10;
/// Of its next entries, this many words are announced; the hardware follows from there.
const PREFETCH_WORDS: usize = 288;

pub struct Twiddles<'a> {
    /// Powers of w^step.
    pub coarse: &'a Powers,
    pub step: usize,
    /// c * w^i for i below period + (lanes - 1) * rows: the lanes of a group share one coarse factor.
    pub fine: &'a Table,
    pub period: usize,
    pub rows: usize,
    /// Whether the constant c is 1.
    pub unscaled: bool,
}

impl Twiddles<'_> {
    #[inline(always)]
    fn fine_entries<K: Kernel>(&self, kernel: &K, i: usize, first: usize) -> Rows<'_, K::Simd> {
        let words = kernel.shape().entry_words;
        let entries = &self.fine.entries.words()[((i * first) & (self.period - 1)) * words..];
        Rows::new(entries, i * words, words)
    }

    /// Multiplies the group of row i, whose lanes are j = first, first + 1, ..., by c * w^(i * j).
    /// `parked` is as in [`Kernel::scale_lanes`].
    #[inline(always)]
    pub fn apply<K: Kernel>(
        &self,
        kernel: &K,
        x: &mut [Pack<K>],
        (i, first): (usize, usize),
        parked: Option<&mut [Pack<K>]>,
        work: &mut [Pack<K>],
    ) {
        if self.fine.bytes() > CACHED_TABLE_BYTES && i + 1 < self.rows {
            let entries = self.fine_entries(kernel, i + 1, first);
            for entry in (0..K::Simd::LANES).map(|lane| entries.row(lane)) {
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
