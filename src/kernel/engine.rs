//! A field's arithmetic joined to its kernel: products of whole vectors, and tables of powers.
//! Nothing here checks its operands.

use super::word::{self, tree::TreeOps};
use super::{fermat, scalar};
use crate::error::Result;
use crate::field::word::montgomery::Montgomery;
use crate::field::{Arithmetic, Family, work_words};
use crate::kernel::powers::{Powers, Table};
use crate::kernel::{ColumnOps, Shape};
use crate::runtime::memory::{self, Aligned, Scratch};
use crate::simd::Backend;
use std::sync::Arc;

pub struct Engine {
    pub arithmetic: Arc<dyn Arithmetic>,
    pub kernel: Box<dyn ColumnOps>,
    /// For a field of one word.
    pub tree: Option<Box<dyn TreeOps>>,
    pub shape: Shape,
    pub backend: Backend,
}

impl Engine {
    /// With the fastest kernel that is exact for the field.
    pub fn new(arithmetic: Arc<dyn Arithmetic>, backend: Backend) -> Self {
        let word = |prime| {
            let word::Kernels { columns, tree } = word::Kernels::new(prime, backend);
            (columns, Some(tree))
        };
        let (kernel, tree) = match arithmetic.family() {
            Family::Word(field) => word(field.0),
            // The one digit is the residue itself.
            Family::Fermat(field) if field.k == 1 => word(Montgomery::new(field.r + 1)),
            Family::Fermat(field) => (
                fermat::kernel(field.r, field.k, backend).unwrap_or_else(|| scalar::kernel(field.clone())),
                None,
            ),
            Family::Big(field) => (scalar::kernel(field.clone()), None),
        };
        Self { arithmetic, shape: kernel.shape(), kernel, tree, backend }
    }

    /// The words of work space that `mul` and `scale` need for up to `count` elements.
    pub fn work(&self, count: usize) -> usize {
        if count < self.shape.min_elements {
            return work_words(self.shape.words);
        }
        self.shape.column_work() + 2 * self.shape.parked_words()
    }

    /// The words of the whole groups among the first `words` words.
    fn in_groups(&self, words: usize) -> usize {
        words - words % self.shape.parked_words()
    }

    /// x *= y, element by element.
    pub fn mul(&self, x: &mut [u64], y: &[u64], work: &mut [u64]) {
        let Shape { words, min_elements, .. } = self.shape;
        let whole = if x.len() / words < min_elements { 0 } else { self.in_groups(x.len()) };
        let ((x, x_rest), (y, y_rest)) = (x.split_at_mut(whole), y.split_at(whole));
        if whole > 0 {
            self.kernel.mul_vector(x, y, work);
        }
        if x_rest.len() / words < min_elements {
            for (x, y) in x_rest.chunks_exact_mut(words).zip(y_rest.chunks_exact(words)) {
                self.arithmetic.mul(x, y, work);
            }
        } else {
            let (factors, work) = work.split_at_mut(self.shape.parked_words());
            let factors = padded(factors, y_rest);
            self.on_padded(x_rest, work, |x, work| self.kernel.mul_vector(x, factors, work));
        }
    }

    /// Multiplies every element by an entry of a [`Table`]. `work` is for any count.
    pub fn scale(&self, x: &mut [u64], entry: &[u64], work: &mut [u64]) {
        let (whole, rest) = x.split_at_mut(self.in_groups(x.len()));
        self.kernel.scale_vector(whole, entry, work);
        if !rest.is_empty() {
            self.on_padded(rest, work, |x, work| self.kernel.scale_vector(x, entry, work));
        }
    }

    fn on_padded(&self, few: &mut [u64], work: &mut [u64], apply: impl FnOnce(&mut [u64], &mut [u64])) {
        let (group, work) = work.split_at_mut(self.shape.parked_words());
        let group = padded(group, few);
        apply(group, work);
        few.copy_from_slice(&group[..few.len()]);
    }

    /// Work space for `mul` and `scale` on any count.
    pub fn workspace(&self) -> Result<Scratch> {
        Scratch::of_words(self.work(usize::MAX))
    }

    /// Prepares each element as a factor.
    pub fn tabulate(&self, elements: &[u64]) -> Result<Table> {
        let Shape { words, entry_words, .. } = self.shape;
        let mut table =
            Aligned::zeroed((elements.len() / words).next_multiple_of(self.shape.lanes) * entry_words)?;
        let (whole, rest) = elements.split_at(self.in_groups(elements.len()));
        let (entries, last) = table.words_mut().split_at_mut(whole.len() / words * entry_words);
        let mut space = self.workspace()?;
        let (group, work) = space.split_at_mut(self.shape.parked_words());
        self.kernel.tabulate_vector(entries, whole, work);
        self.kernel.tabulate_vector(last, padded(group, rest), work);
        Ok(Table { entries: table, entry_words })
    }

    /// The elements first * ratio^i for i below `count`.
    pub fn geometric(&self, first: &[u64], ratio: &[u64], count: usize) -> Result<Vec<u64>> {
        let mut terms = memory::reserved(count * first.len())?;
        let (mut space, mut factor) = (self.workspace()?, ratio.to_vec());
        terms.extend_from_slice(&first[..first.len() * count.min(1)]);
        while terms.len() < count * first.len() {
            let known = terms.len();
            terms.extend_from_within(..known.min(count * first.len() - known));
            self.scale(&mut terms[known..], self.tabulate(&factor)?.entry(0), &mut space);
            factor = self.arithmetic.squared(&factor, 1)?;
        }
        Ok(terms)
    }

    /// The powers of a primitive root of unity of the given order.
    pub fn powers(&self, root: &[u64], order: usize) -> Result<Powers> {
        let (field, shift_order) = (&*self.arithmetic, self.shape.shift_order);
        let period = order.div_ceil(shift_order);
        let turn = field.radix_log(&field.squared(root, period.ilog2() as usize)?);
        // With a period of 1 every power is a shift, and no entry is ever read.
        let table = self.tabulate(&self.geometric(&field.one(), root, period & !1)?)?;
        Ok(Powers { table, order, period, turn: turn.expect("a root of the radix's order"), shift_order })
    }
}

/// `elements`, then zeros, in `group`.
fn padded<'a>(group: &'a mut [u64], elements: &[u64]) -> &'a mut [u64] {
    crate::gmp::copy_padded(group, elements);
    group
}
