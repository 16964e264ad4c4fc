//! Tables of twiddle factors.

use crate::runtime::memory::Aligned;

/// Factors in the form that a kernel multiplies by.
pub struct Table {
    pub entries: Aligned,
    pub entry_words: usize,
}

impl Table {
    #[inline(always)]
    pub fn entry(&self, index: usize) -> &[u64] {
        &self.entries.words()[index * self.entry_words..][..self.entry_words]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.entries.words())
    }
}

/// Every power of a root of unity w. Since w^period is a power of the shift root, one period is
/// all that is tabulated.
pub struct Powers {
    pub table: Table,
    pub order: usize,
    pub period: usize,
    /// w^period is the shift root to this power.
    pub turn: usize,
    pub shift_order: usize,
}

impl Powers {
    /// w^exponent, as an entry (none for 1) and a shift.
    #[inline(always)]
    pub fn factor(&self, exponent: usize) -> (Option<&[u64]>, usize) {
        let (periods, rest) = (exponent >> self.period.trailing_zeros(), exponent & (self.period - 1));
        let entry = if rest == 0 { None } else { Some(self.table.entry(rest)) };
        (entry, (periods * self.turn) & (self.shift_order - 1))
    }
}
