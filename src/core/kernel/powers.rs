//! Tables of twiddle factors.

use super::{Kernel, Pack};
use crate::runtime::memory::Aligned;

/// Factors in the form that a kernel multiplies by.
#[derive(Default)]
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
    /// w^period = (shift root)^turn.
    pub turn: usize,
    pub shift_order: usize,
}

impl Powers {
    /// The (e, shift) with w^exponent = w^e * (shift root)^shift and e < period.
    #[inline(always)]
    pub fn split(&self, exponent: usize) -> (usize, usize) {
        let periods = exponent >> self.period.trailing_zeros();
        (exponent & (self.period - 1), (periods * self.turn) & (self.shift_order - 1))
    }

    /// The (entry, shift) with w^exponent = entry * (shift root)^shift. The entry is None if it would be 1.
    #[inline(always)]
    pub fn factor(&self, exponent: usize) -> (Option<&[u64]>, usize) {
        let (rest, shift) = self.split(exponent);
        (if rest == 0 { None } else { Some(self.table.entry(rest)) }, shift)
    }
}

/// The factors w^(first + i * step) for the groups i of a column.
#[derive(Clone, Copy)]
pub struct Twist<'a> {
    /// Powers of w. With `fine`, powers of w^m instead, so that w^e = fine\[e % m\] * powers\[e / m\].
    pub powers: &'a Powers,
    /// w^e for e < m, where one table of all the powers would be too large.
    pub fine: Option<&'a Powers>,
    pub first: usize,
    pub step: usize,
}

impl<'a> Twist<'a> {
    pub fn by(powers: &'a Powers) -> Self {
        Self { powers, fine: None, first: 0, step: 1 }
    }

    /// Multiplies x, which is group i, by its factor, and leaves it reduced. Unless `lazy`, x must be reduced already.
    #[inline(always)]
    pub fn apply<K: Kernel>(self, kernel: &K, x: &mut [Pack<K>], i: usize, lazy: bool, work: &mut [Pack<K>]) {
        let mut exponent = self.first + i * self.step;
        if let Some(fine) = self.fine {
            kernel.scale(x, fine.factor(exponent).0, 0, work);
            exponent >>= fine.period.trailing_zeros();
        }
        match self.powers.factor(exponent) {
            (None, 0) if !lazy => {}
            (None, shift) if !lazy => kernel.shift(x, shift, work),
            (entry, shift) => kernel.scale(x, entry, shift, work),
        }
    }
}
