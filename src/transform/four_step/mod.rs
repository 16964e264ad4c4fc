//! A long transform as two halves on a matrix of n1 rows and n2 columns.
//!
//! The first half transforms the columns, multiplies entry (i, j) by w^(i * j) and parks the result
//! outside the caller's vector, so bad input is found before anything is overwritten. The second
//! transforms the rows and writes them as columns, which is the natural order. The inverse is the forward
//! transform of x[-i] / n, so both use the same roots.

mod convolution;

use super::Direction;
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::passes::Passes;
use crate::kernel::powers::{Powers, Table};
use crate::kernel::{Bundle, Gather, Shape, Twiddles};
use crate::runtime::memory::LINE_WORDS;
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use once_cell::race::OnceBox;
use std::sync::atomic::{AtomicBool, Ordering};

/// The words that a strided access should move at once: four cache lines.
const BURST_WORDS: usize = 32;

/// The transforms of one half.
struct Half {
    passes: Passes,
    bundle: Bundle,
    lanes: usize,
}

pub struct FourStep {
    columns: Half,
    rows: Half,
    root: Vec<u64>,
    /// Powers of the root of the longer half, which include those of the shorter.
    roots: Powers,
    period: usize,
    forward: Table,
    /// `forward` divided by n.
    inverse: OnceBox<Table>,
}

/// n1 for a transform of length 2^log. The twiddles between the halves take the place of a pass's,
/// so one half is a power of the radix. n1 is the shorter, since the fine table grows with it.
fn column_length(log: u32, shape: &Shape) -> usize {
    let radix_log = shape.max_radix.ilog2();
    let column_log = match log.div_ceil(radix_log) {
        1 => log / 2,
        passes if passes % 2 == 0 => log - passes / 2 * radix_log,
        passes => passes / 2 * radix_log,
    };
    shape.lanes.max(1 << column_log)
}

impl Half {
    /// For `count` transforms of length `len`.
    fn new(shape: &Shape, len: usize, count: usize, roots: &Powers) -> Result<Self> {
        let columns =
            (BURST_WORDS / (shape.lanes * shape.words.next_power_of_two())).clamp(1, count / shape.lanes);
        // The extra cache line keeps the columns of a bundle in different cache sets.
        let bundle = Bundle { columns, pitch: len * shape.group_words() + LINE_WORDS };
        Ok(Self { passes: Passes::new(len, shape.max_radix, roots)?, bundle, lanes: shape.lanes })
    }

    fn words(&self) -> usize {
        self.bundle.columns * self.bundle.pitch
    }

    /// The transforms in one task.
    fn width(&self) -> usize {
        self.lanes * self.bundle.columns
    }
}

impl FourStep {
    pub fn new(engine: &Engine, len: usize, root: &[u64]) -> Result<Self> {
        let (shape, field) = (&engine.shape, &*engine.arithmetic);
        let n1 = column_length(len.ilog2(), shape);
        let n2 = len / n1;
        let step = n1.min(n2);
        let roots = engine.powers(&field.squared(root, step.ilog2() as usize)?, len / step)?;
        // With the whole period in the fine table, every coarse factor is a shift.
        let whole = len / shape.shift_order;
        let period = if whole <= shape.max_entries { whole.max(step) } else { step };
        Ok(Self {
            columns: Half::new(shape, n1, n2, &roots)?,
            rows: Half::new(shape, n2, n1, &roots)?,
            forward: fine_table(engine, &field.one(), root, period, n1)?,
            inverse: OnceBox::new(),
            root: root.to_vec(),
            roots,
            period,
        })
    }

    fn dimensions(&self) -> (usize, usize) {
        (self.columns.passes.len(), self.rows.passes.len())
    }

    pub fn bytes(&self) -> usize {
        self.roots.table.bytes() + 2 * self.forward.bytes()
    }

    pub fn prepare(&self, engine: &Engine, direction: Direction) -> Result<()> {
        if direction == Direction::Inverse {
            let (n1, n2) = self.dimensions();
            let scale = || engine.arithmetic.inverse_power_of_two((n1 * n2).ilog2() as usize);
            self.inverse.get_or_try_init(|| {
                fine_table(engine, &scale()?, &self.root, self.period, n1).map(Box::new)
            })?;
        }
        Ok(())
    }

    pub fn work(&self, engine: &Engine) -> usize {
        self.columns.words().max(self.rows.words()) + engine.shape.column_work()
    }

    pub fn tasks(&self) -> usize {
        let (n1, n2) = self.dimensions();
        (n2 / self.columns.width()).max(n1 / self.rows.width())
    }

    /// Those of the inverse also divide by n.
    fn twiddles(&self, direction: Direction) -> Twiddles<'_> {
        let ((n1, n2), unscaled) = (self.dimensions(), direction == Direction::Forward);
        let fine = if unscaled { &self.forward } else { self.inverse.get().expect("prepared") };
        Twiddles { coarse: &self.roots, step: n1.min(n2), fine, period: self.period, rows: n1, unscaled }
    }

    /// The first half, on `vector` or its reverse. False if an element is not canonical.
    pub fn transform_columns(
        &self,
        engine: &Engine,
        parked: &mut [u64],
        vector: &[u64],
        reversed: bool,
        scaling: Direction,
        workers: &mut Workers,
    ) -> bool {
        let ((n1, n2), half @ Half { passes, bundle, .. }) = (self.dimensions(), &self.columns);
        let (kernel, field, twiddles) = (&*engine.kernel, &*engine.arithmetic, self.twiddles(scaling));
        let (canonical, parked_column) = (AtomicBool::new(true), n1 * engine.shape.parked_words());
        workers.for_each(
            parked.chunks_mut(bundle.columns * parked_column).enumerate(),
            |space, (task, parked)| {
                let (columns, work) = space.split_at_mut(half.words());
                let first = task * half.width();
                let from = Gather { field, vector, rows: n1, stride: n2, first, reversed };
                if !canonical.load(Ordering::Relaxed) || !kernel.load_columns(columns, *bundle, &from, work) {
                    return canonical.store(false, Ordering::Relaxed);
                }
                for (i, (column, parked)) in
                    columns.chunks_mut(bundle.pitch).zip(parked.chunks_mut(parked_column)).enumerate()
                {
                    kernel.transform(column, passes, &self.roots, work);
                    kernel.twiddle(parked, column, passes, first + half.lanes * i, &twiddles, work);
                }
            },
        );
        canonical.into_inner()
    }

    /// The second half.
    pub fn transform_rows(&self, engine: &Engine, x: &mut [u64], parked: &[u64], workers: &mut Workers) {
        let ((n1, _), half @ Half { passes, bundle, .. }) = (self.dimensions(), &self.rows);
        let (kernel, words) = (&*engine.kernel, engine.shape.words);
        let bands = Columns::new(x, n1 * words).split(half.width() * words);
        workers.for_each(bands.enumerate(), |space, (task, mut band)| {
            let (columns, work) = space.split_at_mut(half.words());
            kernel.load_rows(columns, *bundle, parked, n1, task * half.width());
            for column in columns.chunks_mut(bundle.pitch) {
                kernel.transform(column, passes, &self.roots, work);
            }
            kernel.store_columns(&mut band, columns, *bundle, passes);
        });
    }
}

/// See [`Twiddles::fine`].
fn fine_table(engine: &Engine, scale: &[u64], root: &[u64], period: usize, rows: usize) -> Result<Table> {
    engine.tabulate(&engine.geometric(scale, root, period + (engine.shape.lanes - 1) * rows)?)
}
