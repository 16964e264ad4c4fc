//! A field's arithmetic joined to its kernels: products of whole vectors, and tables of powers.
//! Nothing here checks its operands.

use super::powers::{Powers, Table};
use super::twin::Twin;
use super::word::{self, pairs::PairOps, tree::TreeOps};
use super::{ColumnOps, Shape, big, fermat, scalar};
use crate::error::{Error, ErrorKind, Result};
use crate::field::word::montgomery::Montgomery;
use crate::field::{Arithmetic, Family, work_words};
use crate::runtime::memory::{self, Aligned, LINE_WORDS, Scratch};
use crate::runtime::threads::{WorkSpaces, Workers};
use crate::simd::Backend;
use once_cell::race::OnceBox;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct Engine {
    pub arithmetic: Arc<dyn Arithmetic>,
    pub kernel: Box<dyn ColumnOps>,
    /// The NTT with neighbouring elements in the lanes, if the modulus is an odd word.
    pub tree: Option<Box<dyn TreeOps>>,
    /// The NTT with two residues to a lane, if the modulus is below 2^31 and the back end gains by it.
    pub pairs: Option<Box<dyn PairOps>>,
    /// The field with other digits in which transforms run, if there is one.
    pub twin: Option<Twin>,
    pub shape: Shape,
    pub backend: Backend,
    narrow: OnceBox<Arc<Self>>,
}

/// What a transform reports of bad input. The caller that knows the operand's name finds the element.
pub fn non_canonical() -> Error {
    Error::new(ErrorKind::NonCanonical, "an element is not canonical")
}

impl Engine {
    /// Chooses the fastest kernel that is exact for the field.
    pub fn new(arithmetic: Arc<dyn Arithmetic>, backend: Backend) -> Self {
        let twin = Twin::find(arithmetic.family(), backend);
        Self::with_twin(arithmetic, twin, backend)
    }

    pub fn with_twin(arithmetic: Arc<dyn Arithmetic>, twin: Option<Twin>, backend: Backend) -> Self {
        let word = |prime| {
            let word::Kernels { columns, tree, pairs } = word::Kernels::new(prime, backend);
            (columns, Some(tree), pairs)
        };
        let (kernel, tree, pairs) = match arithmetic.family() {
            Family::Word(field) => word(field.0),
            // The one digit is the residue itself.
            Family::Fermat(field) if field.k == 1 => word(Montgomery::new(field.r + 1)),
            Family::Fermat(field) => {
                let vector = twin.is_none().then(|| fermat::kernel(field.r, field.k, backend));
                (vector.flatten().unwrap_or_else(|| scalar::kernel(field.clone())), None, None)
            }
            Family::Even(ring) => (scalar::kernel(ring.clone()), None, None),
            Family::Big(field) => (
                big::kernel(field.modulus(), backend).unwrap_or_else(|| scalar::kernel(field.clone())),
                None,
                None,
            ),
        };
        let mut shape = kernel.shape();
        if let Some(twin) = twin.as_ref().filter(|twin| twin.is_cheap()) {
            shape.product_time = twin.engine.shape.product_time + twin.time();
        }
        Self { arithmetic, shape, kernel, tree, pairs, twin, backend, narrow: OnceBox::new() }
    }

    /// This field's engine on the back end with half the lanes, if the CPU has one.
    pub fn narrow(&self) -> Option<&Arc<Self>> {
        let backend = self.backend.narrow()?;
        Some(self.narrow.get_or_init(|| Box::new(Arc::new(Self::new(Arc::clone(&self.arithmetic), backend)))))
    }

    /// The twin, if converting is so cheap that elementwise products and tables of factors use the twin too.
    pub fn cheap_twin(&self) -> Option<&Twin> {
        self.twin.as_ref().filter(|twin| twin.is_cheap())
    }

    pub fn is_canonical(&self, vector: &[u64]) -> bool {
        self.arithmetic.find_non_canonical(vector, self.backend).is_none()
    }

    /// [`is_canonical`](Self::is_canonical), shared among threads.
    #[inline]
    pub fn is_canonical_shared(&self, vector: &[u64], workers: &mut Workers) -> bool {
        const TASK_ELEMENTS: usize = 1 << 13;
        if workers.is_alone() {
            return self.is_canonical(vector);
        }
        let canonical = AtomicBool::new(true);
        workers.for_each(vector.chunks(TASK_ELEMENTS * self.shape.words), |_, run| {
            if !self.is_canonical(run) {
                canonical.store(false, Ordering::Relaxed);
            }
        });
        canonical.into_inner()
    }

    /// Rough nanoseconds for a transform of `len` elements.
    pub fn transform_time(&self, len: usize) -> usize {
        if let Some(twin) = &self.twin {
            return twin.engine.transform_time(len) + 2 * len * twin.time();
        }
        let products = len * len.ilog2().div_ceil(self.shape.shift_order.ilog2().max(2)) as usize;
        if self.tree.is_some() { products / 2 } else { products * self.shape.product_time }
    }

    /// The words of work space that `mul` needs for up to `count` elements. `scale` always needs `work(usize::MAX)`.
    pub fn work(&self, count: usize) -> usize {
        let single = work_words(self.shape.words).next_multiple_of(LINE_WORDS);
        match self.cheap_twin() {
            Some(twin) => 2 * twin.work() + twin.engine.work(count),
            None if count < self.shape.min_elements => single,
            None => single.max(self.shape.column_work() + 2 * self.shape.parked_words()),
        }
    }

    /// The words of the whole groups among the first `words` words.
    fn in_groups(&self, words: usize) -> usize {
        words - words % self.shape.parked_words()
    }

    /// x *= y, element by element.
    pub fn mul(&self, x: &mut [u64], y: &[u64], work: &mut [u64]) {
        self.mul_into(x, None, y, work);
    }

    /// out = a * b, or out *= b without `a`, element by element.
    pub fn mul_into(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], work: &mut [u64]) {
        let Shape { words, min_elements, .. } = self.shape;
        if let Some(twin) = self.cheap_twin() {
            return twin.around_runs(out, a, Some(b), work, |x, y, work| twin.engine.mul(x, y, work));
        }
        let whole = if out.len() / words < min_elements { 0 } else { self.in_groups(out.len()) };
        let (out, rest) = out.split_at_mut(whole);
        let (b, b_rest) = b.split_at(whole);
        match &self.tree {
            _ if whole == 0 => {}
            Some(tree) => tree.multiply(out, a, b),
            None => self.kernel.mul_vector(out, a, b, work),
        }
        if let Some(a) = a {
            rest.copy_from_slice(&a[whole..]);
        }
        if rest.len() / words < min_elements {
            for (x, y) in rest.chunks_exact_mut(words).zip(b_rest.chunks_exact(words)) {
                self.arithmetic.mul(x, y, work);
            }
        } else {
            let (factors, work) = work.split_at_mut(self.shape.parked_words());
            let factors = padded(factors, b_rest);
            self.on_padded(rest, work, |x, work| self.kernel.mul_vector(x, None, factors, work));
        }
    }

    /// Multiplies every element by an entry of a [`Table`].
    pub fn scale(&self, x: &mut [u64], entry: &[u64], work: &mut [u64]) {
        if let Some(twin) = self.cheap_twin() {
            return twin.around_runs(x, None, None, work, |x, _, work| twin.engine.scale(x, entry, work));
        }
        let (whole, rest) = x.split_at_mut(self.in_groups(x.len()));
        self.kernel.scale_vector(whole, entry, work);
        if !rest.is_empty() {
            self.on_padded(rest, work, |x, work| self.kernel.scale_vector(x, entry, work));
        }
    }

    /// [`mul`](Self::mul) on as many threads as repay, in work spaces of its own.
    pub fn mul_shared(&self, x: &mut [u64], y: &[u64]) -> Result<()> {
        let work = self.work(x.len() / self.shape.words);
        self.in_tasks(x, work, |at, x, work| self.mul(x, &y[at..][..x.len()], work))
    }

    /// Multiplies every element by the element `factor`, on as many threads as repay.
    pub fn scale_shared(&self, x: &mut [u64], factor: &[u64]) -> Result<()> {
        let table = self.tabulate(factor)?;
        self.in_tasks(x, self.work(usize::MAX), |_, x, work| self.scale(x, table.entry(0), work))
    }

    /// Calls `multiply(index of a run's first word, run, work)` on each run of x.
    fn in_tasks(
        &self,
        x: &mut [u64],
        work: usize,
        multiply: impl Fn(usize, &mut [u64], &mut [u64]) + Sync,
    ) -> Result<()> {
        const TASK_ELEMENTS: usize = 512;
        let count = x.len() / self.shape.words;
        let run = TASK_ELEMENTS * self.shape.words;
        let time = 2 * count * self.shape.product_time;
        let mut spaces = WorkSpaces::new(count.div_ceil(TASK_ELEMENTS), time, work)?;
        spaces
            .workers()
            .for_each(x.chunks_mut(run).enumerate(), |work, (task, x)| multiply(task * run, x, work));
        Ok(())
    }

    fn on_padded(&self, few: &mut [u64], work: &mut [u64], apply: impl FnOnce(&mut [u64], &mut [u64])) {
        let (group, work) = work.split_at_mut(self.shape.parked_words());
        let group = padded(group, few);
        apply(group, work);
        few.copy_from_slice(&group[..few.len()]);
    }

    /// Work space for `mul` and `scale` on vectors of every length.
    pub fn workspace(&self) -> Result<Scratch> {
        Scratch::of_words(self.work(usize::MAX))
    }

    /// A table with an entry for each element, by which all lanes can be multiplied.
    pub fn tabulate(&self, elements: &[u64]) -> Result<Table> {
        if let Some(twin) = self.cheap_twin() {
            return twin.engine.tabulate(&twin.entered(elements)?);
        }
        let Shape { words, entry_words, lanes, .. } = self.shape;
        let mut table = Aligned::zeroed((elements.len() / words).next_multiple_of(lanes) * entry_words)?;
        let (whole, rest) = elements.split_at(self.in_groups(elements.len()));
        let (entries, last) = table.words_mut().split_at_mut(whole.len() / words * entry_words);
        let mut space = self.workspace()?;
        let (group, work) = space.split_at_mut(self.shape.parked_words());
        self.kernel.tabulate_vector(entries, whole, work);
        self.kernel.tabulate_vector(last, padded(group, rest), work);
        Ok(Table { entries: table, entry_words })
    }

    /// A table with an entry for each element, for [`Lanes::Gathered`](super::Lanes::Gathered).
    pub fn tabulate_for_lanes(&self, elements: &[u64]) -> Result<Table> {
        if self.shape.lane_entry_words != self.shape.words {
            return self.tabulate(elements);
        }
        let mut entries = Aligned::zeroed(elements.len())?;
        entries.words_mut().copy_from_slice(elements);
        Ok(Table { entries, entry_words: self.shape.words })
    }

    /// A table of [`Lanes::Joined`](super::Lanes::Joined) entries. For each whole group of elements in turn, it has
    /// first * ratio^i for i < `count`.
    pub fn tabulate_joined(&self, first: &[u64], ratios: &[u64], count: usize) -> Result<Table> {
        let entry_words = self.shape.joined_packs * self.shape.lanes;
        let mut entries = Aligned::zeroed(first.len() / self.shape.parked_words() * count * entry_words)?;
        self.kernel.join_powers(entries.words_mut(), first, ratios, count, &mut self.workspace()?);
        Ok(Table { entries, entry_words })
    }

    /// The elements first * ratio^i for i below `count`.
    pub fn geometric(&self, first: &[u64], ratio: &[u64], count: usize) -> Result<Vec<u64>> {
        /// Fewer terms do not repay tabulating a factor.
        const MIN_TABULATED: usize = 32;
        let words = first.len();
        let mut terms = memory::reserved(count * words)?;
        if count <= 1 || ratio[0] == 1 && crate::gmp::trimmed(ratio).len() == 1 {
            (0..count).for_each(|_| terms.extend_from_slice(first));
            return Ok(terms);
        }
        let mut space = Scratch::of_words(self.work(usize::MAX) + MIN_TABULATED * words)?;
        let (work, factors) = space.split_at_mut(self.work(usize::MAX));
        factors[..words].copy_from_slice(ratio);
        terms.extend_from_slice(first);
        loop {
            let known = terms.len();
            terms.extend_from_within(..known.min(count * words - known));
            let fresh = &mut terms[known..];
            if fresh.len() < MIN_TABULATED * words {
                (words..fresh.len()).step_by(words).for_each(|at| factors.copy_within(..words, at));
                self.mul(fresh, &factors[..fresh.len()], work);
            } else {
                self.scale(fresh, self.tabulate(&factors[..words])?.entry(0), work);
            }
            if terms.len() == count * words {
                return Ok(terms);
            }
            let (factor, copy) = factors[..2 * words].split_at_mut(words);
            copy.copy_from_slice(factor);
            self.mul(factor, copy, work);
        }
    }

    /// The powers of a primitive root of unity of the given order.
    pub fn powers(&self, root: &[u64], order: usize) -> Result<Powers> {
        let field = &*self.arithmetic;
        let shift_order = self.shape.shift_order;
        let period = order.div_ceil(shift_order);
        let turn = field.radix_log(&field.squared(root, period.ilog2() as usize)?);
        // With a period of 1 every power is a shift, and no entry is ever read.
        let table = self.tabulate(&self.geometric(&field.one(), root, period & !1)?)?;
        Ok(Powers { table, order, period, turn: turn.expect("a root of the radix's order"), shift_order })
    }

    /// x^i for i < `count`, a power of two. x need not be a root of unity.
    pub fn first_powers(&self, x: &[u64], count: usize) -> Result<Powers> {
        let table = self.tabulate(&self.geometric(&self.arithmetic.one(), x, count)?)?;
        Ok(Powers { table, order: count, period: count, turn: 0, shift_order: self.shape.shift_order })
    }
}

/// Fills `group` with `elements` and then zeros.
fn padded<'a>(group: &'a mut [u64], elements: &[u64]) -> &'a mut [u64] {
    crate::gmp::copy_padded(group, elements);
    group
}
