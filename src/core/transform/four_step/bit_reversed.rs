//! Bit-reversed order, which needs no temporary.
//!
//! The vector has been checked. Each column is parked where it was, with its rows in bit-reversed order, and each row is
//! finished where it lies.

use super::tables::{Half, HalfTables};
use crate::kernel::ParkingPlace;
use crate::kernel::engine::Engine;
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use crate::transform::column_step::{BundleTask, ColumnStep};

impl HalfTables {
    /// The forward transform.
    pub fn split_in_place(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        let halves = &*self.halves;
        let kernel = &*engine.kernel;
        let step @ ColumnStep { passes, bundle, lanes, .. } = &halves.columns;
        let twiddles = self.twiddles();
        step.for_each_band(x, workers, |band, BundleTask { first, columns, work }| {
            kernel.load_band(columns, *bundle, band);
            for (i, column) in columns.chunks_mut(bundle.pitch).enumerate() {
                halves.forward(engine, Half::Columns, column, work);
                let to = ParkingPlace { band, at: i * engine.shape.parked_words(), bit_reversed: true };
                kernel.twiddle(to, column, passes, first + lanes * i, &twiddles, work);
            }
        });
        halves.rows.for_each_row_group(self.row_groups(engine, x), workers, |(), rows, column, work| {
            kernel.unpark_rows(column, rows, 0, 0..rows.width());
            halves.forward(engine, Half::Rows, column, work);
            kernel.store_reversed_rows(rows, column, &halves.rows.passes);
        });
    }

    /// The inverse transform.
    pub fn join_in_place(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        let halves = &*self.halves;
        let kernel = &*engine.kernel;
        halves.rows.for_each_row_group(self.row_groups(engine, x), workers, |(), rows, column, work| {
            kernel.load_reversed_rows(column, rows);
            halves.backward(engine, Half::Rows, column, work);
            kernel.park_rows(rows, column, &halves.rows.passes);
        });
        let step = &halves.columns;
        step.for_each_band(x, workers, |band, task| {
            kernel.load_tiles(task.columns, step.bundle, band, step.len(), task.work);
            self.join_bundle(engine, band, task, step.len());
        });
    }

    /// The tasks of the second half: a row for each lane.
    fn row_groups<'a>(
        &self,
        engine: &Engine,
        x: &'a mut [u64],
    ) -> impl Iterator<Item = ((), Columns<'a>)> + Send + use<'a> {
        let matrix = Columns::new(x, self.halves.rows.len() * engine.shape.words);
        matrix.split_rows(engine.shape.lanes).map(|rows| ((), rows))
    }
}
