//! Natural order, through a temporary.
//!
//! The half that runs first parks its results outside the caller's vector, so bad input is found before anything is
//! overwritten. Rows are written as columns, so there is no pass that transposes.

use super::tables::{Half, HalfTables};
use crate::error::Result;
use crate::kernel::engine::{Engine, non_canonical};
use crate::kernel::{Form, Gather, Parked, ParkingPlace};
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use crate::transform::column_step::{BundleTask, ColumnStep};
use std::sync::atomic::{AtomicBool, Ordering};

/// Whether element i of a transform's input is x\[i\] or x\[-i\].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Forwards,
    Backwards,
}

impl HalfTables {
    /// The first half. With `kept_rows`, the rows are parked in bit-reversed order, and only the first so many. It refuses
    /// an element that is not canonical.
    pub fn park_columns(
        &self,
        engine: &Engine,
        parked: &mut [u64],
        vector: &[u64],
        reading: Reading,
        kept_rows: Option<usize>,
        workers: &mut Workers,
    ) -> Result<()> {
        let halves = &*self.halves;
        let (n1, n2) = halves.dimensions();
        let step @ ColumnStep { passes, bundle, lanes, .. } = &halves.columns;
        let kernel = &*engine.kernel;
        let field = &*engine.arithmetic;
        let twiddles = self.twiddles();
        let reversed = reading == Reading::Backwards;
        let group = engine.shape.parked_words();
        let column_words = kept_rows.unwrap_or(n1) * group;
        let canonical = AtomicBool::new(true);
        let parts = parked.chunks_mut(bundle.columns * column_words);
        step.for_each_bundle(parts, workers, |parked, BundleTask { first, columns, work }| {
            let from = Gather { field, vector, rows: n1, stride: n2, first, reversed };
            if !canonical.load(Ordering::Relaxed) || !kernel.load_columns(columns, *bundle, &from, work) {
                return canonical.store(false, Ordering::Relaxed);
            }
            let pairs = columns.chunks_mut(bundle.pitch).zip(parked.chunks_mut(column_words));
            for (i, (column, parked)) in pairs.enumerate() {
                halves.forward(engine, Half::Columns, column, work);
                let band = &mut Columns::new(parked, group);
                let to = ParkingPlace { band, at: 0, bit_reversed: kept_rows.is_some() };
                kernel.twiddle(to, column, passes, first + lanes * i, &twiddles, work);
            }
        });
        if canonical.into_inner() { Ok(()) } else { Err(non_canonical()) }
    }

    /// The second half. The rows become the columns of x.
    pub fn finish_rows(&self, engine: &Engine, x: &mut [u64], parked: &[u64], workers: &mut Workers) {
        let halves = &*self.halves;
        let step @ ColumnStep { passes, bundle, .. } = &halves.rows;
        let kernel = &*engine.kernel;
        step.for_each_band(x, workers, |band, BundleTask { first, columns, work }| {
            kernel.load_rows(columns, *bundle, &Parked { words: parked, rows: halves.columns.len(), first });
            for column in columns.chunks_mut(bundle.pitch) {
                halves.forward(engine, Half::Rows, column, work);
            }
            kernel.store_columns(band, columns, *bundle, passes, Form::Lazy);
        });
    }

    /// Undoes the second half, and parks the rows. It refuses a value that is not canonical.
    pub fn park_rows(
        &self,
        engine: &Engine,
        parked: &mut [u64],
        vector: &[u64],
        workers: &mut Workers,
    ) -> Result<()> {
        let halves = &*self.halves;
        let (n1, n2) = halves.dimensions();
        let step @ ColumnStep { passes, bundle, .. } = &halves.rows;
        let kernel = &*engine.kernel;
        let field = &*engine.arithmetic;
        let row_words = n2 * engine.shape.parked_words();
        let canonical = AtomicBool::new(true);
        let parts = parked.chunks_mut(bundle.columns * row_words);
        step.for_each_bundle(parts, workers, |parked, BundleTask { first, columns: rows, work }| {
            let from = Gather { field, vector, rows: n2, stride: n1, first, reversed: false };
            if !kernel.load_columns(rows, *bundle, &from, work) {
                return canonical.store(false, Ordering::Relaxed);
            }
            for (row, parked) in rows.chunks_mut(bundle.pitch).zip(parked.chunks_mut(row_words)) {
                halves.backward(engine, Half::Rows, row, work);
                kernel.park_rows(&mut Columns::new(parked, row_words), row, passes);
            }
        });
        if canonical.into_inner() { Ok(()) } else { Err(non_canonical()) }
    }

    /// Undoes the first half, on the rows that [`park_rows`](Self::park_rows) has parked.
    pub fn finish_columns(&self, engine: &Engine, x: &mut [u64], parked: &[u64], workers: &mut Workers) {
        let (n1, n2) = self.halves.dimensions();
        let step = &self.halves.columns;
        step.for_each_band(x, workers, |band, task| {
            let from = Parked { words: parked, rows: n2, first: task.first };
            engine.kernel.load_rows(task.columns, step.bundle, &from);
            self.join_bundle(engine, band, task, n1);
        });
    }

    /// Undoes the first half on a loaded bundle, and stores it to `band`. Row i is zero if bit_reverse(i) >= `kept_rows`.
    pub fn join_bundle(&self, engine: &Engine, band: &mut Columns, task: BundleTask, kept_rows: usize) {
        let BundleTask { first, columns, work } = task;
        let ColumnStep { passes, bundle, lanes, .. } = &self.halves.columns;
        let twiddles = self.twiddles();
        for (i, column) in columns.chunks_mut(bundle.pitch).enumerate() {
            engine.kernel.twiddle_in_place(column, first + lanes * i, kept_rows, &twiddles, work);
            self.halves.backward(engine, Half::Columns, column, work);
        }
        engine.kernel.store_columns(band, columns, *bundle, passes, self.halves.column_form());
    }
}
