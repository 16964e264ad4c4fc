//! The twiddle factors between the two halves of a four-step transform, which differ from lane to lane.

use super::powers::{Powers, Table};
use super::{Kernel, Lanes, Pack};
use crate::simd::{Rows, Simd, prefetch};
use crate::tuning::{L2_WORDS, TWIDDLE_PREFETCH_WORDS};
use bytemuck::cast_slice;

/// Which factor belongs to row i and column j, apart from a constant c.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exponents {
    /// w^(i * j).
    Plain,
    /// w^((2i + 1) * j).
    Odd,
    /// (shift root)^((first + i*step) * j). `fine` has only c, and is empty if that is 1.
    Shifts { first: usize, step: usize },
    /// Arbitrary factors. `fine` has every one, joined: for each group of columns in turn, an entry for each row.
    Listed,
}

pub struct LaneTwiddles<'a> {
    pub exponents: Exponents,
    /// Powers of w^step.
    pub coarse: &'a Powers,
    pub step: usize,
    /// c * w^e, for e from 0 to `period` plus the span of the exponents within a group. That overhang lets all lanes
    /// share one coarse factor. With [`Exponents::Listed`], the whole factors instead.
    pub fine: &'a Table,
    pub period: usize,
    pub rows: usize,
    /// Whether every factor of row 0 is 1.
    pub unscaled: bool,
}

impl LaneTwiddles<'_> {
    /// For row i and the columns from `first` on: the exponent of the coarse factor, and the fine entry of each lane.
    #[inline(always)]
    fn factors<K: Kernel>(&self, kernel: &K, i: usize, first: usize) -> (usize, Rows<'_, K::Simd>) {
        let words = kernel.shape().lane_entry_words;
        let fine = self.fine.entries.words();
        let i = if self.exponents == Exponents::Odd { 2 * i + 1 } else { i };
        let entries = Rows::new(&fine[((i * first) & (self.period - 1)) * words..], i * words, words);
        (((i * first) & !(self.period - 1)) >> self.step.trailing_zeros(), entries)
    }

    /// Multiplies the group of row i, whose lanes are j = first, first + 1, ..., by its factors.
    /// `parked` is as in [`Kernel::scale_lanes`].
    #[inline(always)]
    pub fn apply<K: Kernel>(
        &self,
        kernel: &K,
        x: &mut [Pack<K>],
        i: usize,
        first: usize,
        parked: Option<&mut [Pack<K>]>,
        work: &mut [Pack<K>],
    ) {
        if self.exponents == Exponents::Listed {
            let joined = self.fine.entry(first / K::Simd::LANES * self.rows + i);
            return kernel.scale_lanes(x, Lanes::Joined(cast_slice(joined)), 0, parked, work);
        }
        if let Exponents::Shifts { first: first_turn, step } = self.exponents {
            let turn = first_turn + i * step;
            kernel.scale(x, (self.fine.bytes() > 0).then(|| self.fine.entry(0)), 0, work);
            kernel.shift_lanes(x, [first * turn, turn], work);
            return parked.map_or((), |parked| kernel.park(parked, x, false));
        }
        if self.fine.bytes() > L2_WORDS * size_of::<u64>() && i + 1 < self.rows {
            let entries = self.factors(kernel, i + 1, first).1;
            for entry in (0..K::Simd::LANES).map(|lane| entries.row(lane)) {
                prefetch(&entry[..entry.len().min(TWIDDLE_PREFETCH_WORDS / K::Simd::LANES)]);
            }
        }
        let (exponent, entries) = self.factors(kernel, i, first);
        let (entry, shift) = self.coarse.factor(exponent);
        if entry.is_some() {
            kernel.scale(x, entry, 0, work);
        }
        kernel.scale_lanes(x, Lanes::Gathered(entries), shift, parked, work);
    }
}
