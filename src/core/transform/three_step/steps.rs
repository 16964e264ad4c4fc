//! The three steps. Each works on a part of the vector that holds whole columns of that step, so that ranks can share
//! them.

use super::tables::{End, StepTables};
use crate::kernel::engine::Engine;
use crate::kernel::{Bundle, Form, Shape};
use crate::runtime::memory::LINE_WORDS;
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use crate::transform::Direction;
use crate::transform::column_step::{BundleTask, ColumnStep};

impl StepTables {
    /// The first step, on a matrix of A rows that has the columns from `start` on.
    pub fn split_columns(&self, engine: &Engine, x: &mut [u64], start: usize, workers: &mut Workers) {
        let kernel = &*engine.kernel;
        let ColumnStep { passes, bundle, .. } = &self.outer;
        let end = if self.direction == Direction::Forward { End::Coefficients } else { End::Values };
        self.outer.for_each_band(x, workers, |band, BundleTask { first, columns, work }| {
            let row = (start + first) / self.side();
            kernel.load_band(columns, *bundle, band);
            for column in columns.chunks_mut(bundle.pitch) {
                self.twist_last(engine, column, row, end, work);
            }
            kernel.park_band(band, columns, *bundle, passes, self.bit_reversed);
        });
    }

    /// Undoes [`split_columns`](Self::split_columns), for bit-reversed order.
    pub fn join_columns(&self, engine: &Engine, x: &mut [u64], start: usize, workers: &mut Workers) {
        let kernel = &*engine.kernel;
        let ColumnStep { passes, bundle, .. } = &self.outer;
        self.outer.for_each_band(x, workers, |band, BundleTask { first, columns, work }| {
            let row = (start + first) / self.side();
            kernel.load_tiles(columns, *bundle, band, passes.len(), work);
            for column in columns.chunks_mut(bundle.pitch) {
                self.twist_first(engine, column, row, End::Coefficients, work);
            }
            kernel.store_columns(band, columns, *bundle, passes, Form::of_results(self.has_coset()));
        });
    }

    /// The second step, in the direction of these tables. x has the slabs from `start` on.
    pub fn transform_slabs(&self, engine: &Engine, x: &mut [u64], start: usize, workers: &mut Workers) {
        let kernel = &*engine.kernel;
        let stage @ ColumnStep { passes, bundle, .. } = &self.middle;
        let words = engine.shape.words;
        let group = engine.shape.parked_words();
        let is_forward = self.direction == Direction::Forward;
        let slabs = (start..).zip(Columns::new(x, self.side() * words).split_rows(self.rows()));
        let bands = slabs.flat_map(|(index, slab)| stage.bands(slab).map(move |band| (index, band)));
        stage.for_each_bundle(bands, workers, |(slab, mut band), BundleTask { first, columns, work }| {
            // `first` runs on through the slabs, each of which has A transforms.
            let first_column = first % self.side() / stage.lanes;
            let (factors, work) = work.split_at_mut(3 * group.next_multiple_of(LINE_WORDS));
            let factors = &mut factors[..(2 + usize::from(self.has_coset())) * group];
            kernel.resume_band(columns, *bundle, &mut band, self.bit_reversed && !is_forward);
            for (index, column) in (first_column..).zip(columns.chunks_mut(bundle.pitch)) {
                self.corner_factors(&engine.shape, factors, slab, index);
                kernel.transform_times(column, factors, passes, &self.roots, work);
            }
            kernel.park_band(&mut band, columns, *bundle, passes, self.bit_reversed && is_forward);
        });
    }

    /// The tasks of the third step on some slabs, plane by plane: the index b of a plane, and some of its rows.
    fn row_tasks<'a>(
        &'a self,
        engine: &Engine,
        x: &'a mut [u64],
    ) -> impl Iterator<Item = (usize, Columns<'a>)> + Send + use<'a> {
        let row = self.side() * engine.shape.words;
        let count = self.slabs_at_once(x.len() / (self.rows() * row));
        let planes = Columns::new(x, self.rows() * row).split(row).enumerate();
        planes.flat_map(move |(place, plane)| {
            let index = self.index(place, self.rows());
            plane.split_rows(count).map(move |rows| (index, rows))
        })
    }

    /// The third step for bit-reversed order. The number of slabs in x is a multiple of the lanes.
    pub fn split_rows(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        self.outer.for_each_row_group(self.row_tasks(engine, x), workers, |row, rows, column, work| {
            engine.kernel.unpark_rows(column, rows, 0, 0..rows.width());
            self.twist_first(engine, column, row, End::Values, work);
            engine.kernel.store_reversed_rows(rows, column, &self.outer.passes);
        });
    }

    /// Undoes [`split_rows`](Self::split_rows).
    pub fn join_rows(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        self.outer.for_each_row_group(self.row_tasks(engine, x), workers, |row, rows, column, work| {
            engine.kernel.load_reversed_rows(column, rows);
            self.twist_last(engine, column, row, End::Values, work);
            engine.kernel.park_rows(rows, column, &self.outer.passes);
        });
    }

    /// The third step for natural order. `from` has a row for each of a multiple of the lanes of slabs, with the planes
    /// from `first` on. `out` receives the results in the order (h, plane, slab).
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
        let end = if self.direction == Direction::Inverse { End::Coefficients } else { End::Values };
        let form = Form::of_results(end == End::Coefficients && self.has_coset());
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
                    self.twist_first(engine, column, first + plane, end, work);
                }
                kernel.store_columns(&mut band, columns, bundle, &self.outer.passes, form);
            },
        );
    }
}
