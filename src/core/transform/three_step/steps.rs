//! Each step, on any part of the vector that has whole columns of it.

use super::StepTables;
use crate::kernel::engine::Engine;
use crate::kernel::{Bundle, Shape};
use crate::runtime::memory::LINE_WORDS;
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use crate::transform::Direction;
use crate::transform::column_step::ColumnStep;

impl StepTables {
    /// Calls `apply(columns, band, its row, work)` on each bundle of a matrix of A rows, whose first column is `start`.
    fn on_bands(
        &self,
        engine: &Engine,
        (x, start): (&mut [u64], usize),
        workers: &mut Workers,
        apply: impl Fn(&mut [u64], &mut Columns, usize, &mut [u64]) + Sync,
    ) {
        let stage = &self.outer;
        let stride = x.len() / self.side();
        let bands = Columns::new(x, stride).split(stage.width() * engine.shape.words);
        workers.for_each(bands.enumerate(), |space, (task, mut band)| {
            let (columns, work) = space.split_at_mut(stage.words());
            apply(columns, &mut band, (start + task * stage.width()) / self.side(), work);
        });
    }

    /// The first step, on a matrix of the columns from `start` on.
    pub fn split_columns(&self, engine: &Engine, x: &mut [u64], start: usize, workers: &mut Workers) {
        let kernel = &*engine.kernel;
        let ColumnStep { passes, bundle, .. } = &self.outer;
        self.on_bands(engine, (x, start), workers, |columns, band, row, work| {
            kernel.load_band(columns, *bundle, band);
            for column in columns.chunks_mut(bundle.pitch) {
                self.twist_last(engine, column, row, self.direction == Direction::Forward, work);
            }
            kernel.park_band(band, columns, *bundle, passes, self.bit_reversed);
        });
    }

    /// Undoes that, for bit-reversed order.
    pub fn join_columns(&self, engine: &Engine, x: &mut [u64], start: usize, workers: &mut Workers) {
        let kernel = &*engine.kernel;
        let ColumnStep { passes, bundle, .. } = &self.outer;
        self.on_bands(engine, (x, start), workers, |columns, band, row, work| {
            kernel.load_tiles(columns, *bundle, band, passes.len(), work);
            for column in columns.chunks_mut(bundle.pitch) {
                self.twist_first(engine, column, row, true, work);
            }
            kernel.store_columns(band, columns, *bundle, passes, !self.has_coset());
        });
    }

    /// The second step, or what undoes it, on the slabs from `start` on.
    pub fn transform_slabs(&self, engine: &Engine, x: &mut [u64], start: usize, workers: &mut Workers) {
        let kernel = &*engine.kernel;
        let stage @ ColumnStep { passes, bundle, .. } = &self.middle;
        let words = engine.shape.words;
        let group = engine.shape.parked_words();
        let is_forward = self.direction == Direction::Forward;
        let slabs = (start..).zip(Columns::new(x, self.side() * words).split_rows(self.rows()));
        let bands = slabs.flat_map(|(index, slab)| {
            slab.split(stage.width() * words).enumerate().map(move |(task, band)| (index, task, band))
        });
        workers.for_each(bands, |space, (slab, task, mut band)| {
            let (columns, space) = space.split_at_mut(stage.words());
            let (factors, work) = space.split_at_mut(3 * group.next_multiple_of(LINE_WORDS));
            let factors = &mut factors[..(2 + usize::from(self.has_coset())) * group];
            kernel.resume_band(columns, *bundle, &mut band, self.bit_reversed && !is_forward);
            for (index, column) in (task * bundle.columns..).zip(columns.chunks_mut(bundle.pitch)) {
                self.corner_factors(&engine.shape, factors, slab, index);
                kernel.transform_times(column, factors, passes, &self.roots, work);
            }
            kernel.park_band(&mut band, columns, *bundle, passes, self.bit_reversed && is_forward);
        });
    }

    /// Calls `apply(column, a row for each lane, their index, work)` on all the rows of some slabs, plane by plane.
    fn on_rows(
        &self,
        engine: &Engine,
        x: &mut [u64],
        workers: &mut Workers,
        apply: impl Fn(&mut [u64], &mut Columns, usize, &mut [u64]) + Sync,
    ) {
        let row = self.side() * engine.shape.words;
        let lanes = engine.shape.lanes;
        let count = self.slabs_at_once(x.len() / (self.rows() * row));
        let planes = Columns::new(x, self.rows() * row).split(row).enumerate();
        let tasks = planes.flat_map(|(place, plane)| plane.split_rows(count).map(move |rows| (place, rows)));
        workers.for_each(tasks, |space, (place, rows)| {
            let (column, work) = space.split_at_mut(self.outer.bundle.pitch);
            rows.split_rows(lanes)
                .for_each(|mut rows| apply(column, &mut rows, self.index(place, self.rows()), work));
        });
    }

    /// The third step for bit-reversed order, on a multiple of the lanes of slabs.
    pub fn split_rows(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        self.on_rows(engine, x, workers, |column, rows, row, work| {
            engine.kernel.unpark_rows(column, rows, 0, 0..rows.width());
            self.twist_first(engine, column, row, false, work);
            engine.kernel.store_reversed_rows(rows, column, &self.outer.passes);
        });
    }

    /// Undoes that.
    pub fn join_rows(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        self.on_rows(engine, x, workers, |column, rows, row, work| {
            engine.kernel.load_reversed_rows(column, rows);
            self.twist_last(engine, column, row, false, work);
            engine.kernel.park_rows(rows, column, &self.outer.passes);
        });
    }

    /// The third step for natural order, on a band of such slabs with the planes from `first` on. `out` receives them by
    /// h, then by plane, then by slab.
    pub fn finish_planes(
        &self,
        engine: &Engine,
        out: &mut [u64],
        from: &Columns,
        first: usize,
        workers: &mut Workers,
    ) {
        let kernel = &*engine.kernel;
        let Shape { lanes, words, .. } = engine.shape;
        let side = self.side();
        let slabs = from.rows();
        let stride = out.len() / side;
        let width = self.slabs_at_once(slabs);
        let bundle = Bundle { columns: width / lanes, ..self.outer.bundle };
        let is_inverse = self.direction == Direction::Inverse;
        workers.for_each(
            Columns::new(out, stride).split(width * words).enumerate(),
            |space, (task, mut band)| {
                let (columns, work) = space.split_at_mut(bundle.columns * bundle.pitch);
                let plane = task * width / slabs;
                let slab = task * width % slabs;
                for (i, column) in columns.chunks_mut(bundle.pitch).enumerate() {
                    kernel.unpark_rows(
                        column,
                        from,
                        slab + i * lanes,
                        plane * side * words..(plane + 1) * side * words,
                    );
                    self.twist_first(engine, column, first + plane, is_inverse, work);
                }
                kernel.store_columns(
                    &mut band,
                    columns,
                    bundle,
                    &self.outer.passes,
                    !is_inverse || !self.has_coset(),
                );
            },
        );
    }
}
