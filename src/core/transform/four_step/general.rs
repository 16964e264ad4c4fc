//! The halves with a coset, or in bit-reversed order. The inverse takes the same steps backwards, on tables of its own.
//!
//! Bit-reversed order needs no temporary. The vector is checked first; each column is parked where it was, with its rows in
//! bit-reversed order, and each row is finished where it lies.

use super::{ColumnStep, Half, Halves};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::{Gather, LaneTwiddles, Parked};
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use crate::transform::{Call, Direction, Needs, Points, TransformMethod};
use once_cell::race::OnceBox;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct General {
    points: Points,
    forward: Halves,
    inverse: OnceBox<Halves>,
}

impl General {
    pub fn new(engine: &Engine, points: Points) -> Result<Self> {
        let forward = Halves::new(engine, &points, &engine.arithmetic.one())?;
        Ok(Self { points, forward, inverse: OnceBox::new() })
    }
}

impl TransformMethod for General {
    fn bytes(&self) -> usize {
        2 * self.forward.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        let Self { points, forward, .. } = self;
        if direction == Direction::Inverse {
            self.inverse.get_or_try_init(|| {
                Halves::new(engine, &points.inverted(engine)?, &engine.arithmetic.reciprocal(points.divisor)?)
                    .map(Box::new)
            })?;
        }
        let temporary = if points.bit_reversed { 0 } else { points.len * engine.shape.words };
        Ok(Needs { temporary, work: forward.work(engine), tasks: forward.tasks() })
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> bool {
        let is_forward = call.direction == Direction::Forward;
        let steps = if is_forward { &self.forward } else { self.inverse.get().expect("prepared") };
        if !self.points.bit_reversed && is_forward {
            return steps.through_temporary(engine, call, false, &steps.twiddles(), workers);
        }
        if !self.points.bit_reversed {
            let canonical = steps.park_rows(engine, call.temporary, call.input.unwrap_or(call.x), workers);
            if canonical {
                steps.finish_columns(engine, call.x, call.temporary, &steps.twiddles(), workers);
            }
            return canonical;
        }
        let canonical = call.place_input(engine, workers);
        match is_forward {
            _ if !canonical => {}
            true => steps.split_in_place(engine, call.x, workers),
            false => steps.join_in_place(engine, call.x, workers),
        }
        canonical
    }
}

impl Halves {
    /// Undoes the second half on values in natural order. False if one is not canonical.
    fn park_rows(&self, engine: &Engine, parked: &mut [u64], vector: &[u64], workers: &mut Workers) -> bool {
        let (n1, n2) = self.dimensions();
        let half @ ColumnStep { passes, bundle, .. } = &self.rows;
        let kernel = &*engine.kernel;
        let field = &*engine.arithmetic;
        let row_words = n2 * engine.shape.parked_words();
        let canonical = AtomicBool::new(true);
        workers.for_each(
            parked.chunks_mut(bundle.columns * row_words).enumerate(),
            |space, (task, parked)| {
                let (rows, work) = space.split_at_mut(half.words());
                let from = Gather {
                    field,
                    vector,
                    rows: n2,
                    stride: n1,
                    first: task * half.width(),
                    reversed: false,
                };
                if !kernel.load_columns(rows, *bundle, &from, work) {
                    return canonical.store(false, Ordering::Relaxed);
                }
                for (row, parked) in rows.chunks_mut(bundle.pitch).zip(parked.chunks_mut(row_words)) {
                    self.backward(engine, Half::Rows, row, work);
                    kernel.park_rows(&mut Columns::new(parked, row_words), row, passes);
                }
            },
        );
        canonical.into_inner()
    }

    /// Then undoes the first half.
    fn finish_columns(
        &self,
        engine: &Engine,
        x: &mut [u64],
        parked: &[u64],
        twiddles: &LaneTwiddles,
        workers: &mut Workers,
    ) {
        let n2 = self.rows.len();
        let half = &self.columns;
        let bands = Columns::new(x, n2 * engine.shape.words).split(half.width() * engine.shape.words);
        workers.for_each(bands.enumerate(), |space, (task, mut band)| {
            let (columns, work) = space.split_at_mut(half.words());
            let first = task * half.width();
            engine.kernel.load_rows(columns, half.bundle, &Parked { words: parked, rows: n2, first });
            self.join_bundle(engine, (&mut band, first), (columns, half.len()), twiddles, work);
        });
    }

    /// Calls `apply(columns, band, its first column, work)` on each bundle of columns.
    fn on_bands(
        &self,
        engine: &Engine,
        x: &mut [u64],
        workers: &mut Workers,
        apply: impl Fn(&mut [u64], &mut Columns, usize, &mut [u64]) + Sync,
    ) {
        let half = &self.columns;
        let words = engine.shape.words;
        let bands = Columns::new(x, self.rows.len() * words).split(half.width() * words);
        workers.for_each(bands.enumerate(), |space, (task, mut band)| {
            let (columns, work) = space.split_at_mut(half.words());
            apply(columns, &mut band, task * half.width(), work);
        });
    }

    /// Calls `apply(column, a row for each lane, work)` on all the rows.
    fn on_rows(
        &self,
        engine: &Engine,
        x: &mut [u64],
        workers: &mut Workers,
        apply: impl Fn(&mut [u64], &mut Columns, &mut [u64]) + Sync,
    ) {
        let groups = Columns::new(x, self.rows.len() * engine.shape.words).split_rows(self.rows.lanes);
        workers.for_each(groups, |space, mut rows| {
            let (column, work) = space.split_at_mut(self.rows.bundle.pitch);
            apply(column, &mut rows, work);
        });
    }

    fn split_in_place(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        let kernel = &*engine.kernel;
        let ColumnStep { passes, bundle, lanes } = &self.columns;
        let twiddles = self.twiddles();
        self.on_bands(engine, x, workers, |columns, band, first, work| {
            kernel.load_band(columns, *bundle, band);
            for (i, column) in columns.chunks_mut(bundle.pitch).enumerate() {
                self.forward(engine, Half::Columns, column, work);
                let to = (&mut *band, i * engine.shape.parked_words(), true);
                kernel.twiddle(to, column, passes, first + lanes * i, &twiddles, work);
            }
        });
        self.on_rows(engine, x, workers, |column, rows, work| {
            kernel.unpark_rows(column, rows, 0, 0..rows.width());
            self.forward(engine, Half::Rows, column, work);
            kernel.store_reversed_rows(rows, column, &self.rows.passes);
        });
    }

    fn join_in_place(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        let kernel = &*engine.kernel;
        let twiddles = self.twiddles();
        self.on_rows(engine, x, workers, |column, rows, work| {
            kernel.load_reversed_rows(column, rows);
            self.backward(engine, Half::Rows, column, work);
            kernel.park_rows(rows, column, &self.rows.passes);
        });
        self.on_bands(engine, x, workers, |columns, band, first, work| {
            kernel.load_tiles(columns, self.columns.bundle, band, band.rows(), work);
            self.join_bundle(engine, (band, first), (columns, self.columns.len()), &twiddles, work);
        });
    }
}
