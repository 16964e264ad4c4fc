//! The cyclic product as three transforms that share their middle.
//!
//! A row of each spectrum is finished, multiplied and transformed again while it is in cache, so no spectrum is ever
//! written out or made canonical. The third transform runs the halves in the other order. It uses the forward root, and
//! acts as the inverse because both factors were read backwards.
//!
//! The rows are in bit-reversed order, so that leaving out the last ones truncates the transform.

use super::FourStep;
use super::natural::Reading;
use super::tables::HalfTables;
use crate::error::Result;
use crate::kernel::Parked;
use crate::kernel::engine::Engine;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers};
use crate::simd::Columns;
use crate::transform::column_step::{BundleTask, ColumnStep};
use crate::transform::{Convolver, Direction, TransformMethod};

impl Convolver for FourStep {
    fn convolve(&self, engine: &Engine, a: &[u64], b: Option<&[u64]>, eighths: usize) -> Result<Scratch> {
        let needs = self.prepare(engine, Direction::Inverse)?;
        let forward = &self.tables.forward;
        let halves = &*forward.halves;
        let time = engine.transform_time(self.points.len);
        let mut spaces = WorkSpaces::new(needs.tasks, time, needs.work + halves.rows.words())?;
        let workers = &mut spaces.workers();
        let (n1, n2) = halves.dimensions();
        let kept_rows = (n1 * eighths).div_ceil(8).next_multiple_of(halves.rows.width());
        let kept = kept_rows * n2 * engine.shape.words;
        let mut park = |factor, len| -> Result<Scratch> {
            let mut parked = Scratch::of_words(len)?;
            forward.park_columns(
                engine,
                &mut parked[..kept],
                factor,
                Reading::Backwards,
                Some(kept_rows),
                workers,
            )?;
            Ok(parked)
        };
        let mut a = park(a, needs.temporary)?;
        let b = b.map(|b| park(b, kept)).transpose()?;
        let mut middle = Scratch::of_words(kept)?;
        forward.multiply_rows(engine, &mut middle, &a[..kept], b.as_deref(), workers);
        self.tables.get(Direction::Inverse).finish_product(engine, &mut a, &mut middle, workers);
        Ok(a)
    }
}

impl HalfTables {
    /// Transforms each parked row of a and of b, multiplies the two, and parks the transform of the product in `middle`.
    /// Without `b`, the rows of a are squared.
    fn multiply_rows(
        &self,
        engine: &Engine,
        middle: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
        workers: &mut Workers,
    ) {
        let step @ ColumnStep { passes, bundle, .. } = &self.halves.rows;
        let row_words = step.len() * engine.shape.words;
        let kept_rows = middle.len() / row_words;
        let kernel = &*engine.kernel;
        let roots = &self.halves.roots;
        let parked_row = step.len() * engine.shape.parked_words();
        let parts = middle.chunks_mut(bundle.columns * parked_row);
        step.for_each_bundle(parts, workers, |middle, BundleTask { first, columns: rows, work }| {
            let (products, work) = work.split_at_mut(step.words());
            for (factor, multiply) in [(Some(a), false), (b, true)] {
                if let Some(parked) = factor {
                    kernel.load_rows(rows, *bundle, &Parked { words: parked, rows: kept_rows, first });
                }
                for (row, product) in rows.chunks_mut(bundle.pitch).zip(products.chunks_mut(bundle.pitch)) {
                    if factor.is_some() {
                        kernel.transform(row, passes, roots, work);
                    }
                    kernel.collect(product, row, passes, multiply, work);
                }
            }
            for (product, parked) in products.chunks_mut(bundle.pitch).zip(middle.chunks_mut(parked_row)) {
                kernel.transform(product, passes, roots, work);
                kernel.park_rows(&mut Columns::new(parked, row_words), product, passes);
            }
        });
    }

    /// Transforms the columns of `middle`, whose missing rows are zero, into x.
    fn finish_product(&self, engine: &Engine, x: &mut [u64], middle: &mut [u64], workers: &mut Workers) {
        let step = &self.halves.columns;
        let row_words = self.halves.rows.len() * engine.shape.words;
        let [to, from] = [x, middle].map(|x| step.bands(Columns::new(x, row_words)));
        step.for_each_bundle(to.zip(from), workers, |(mut to, mut from), task| {
            engine.kernel.load_tiles(task.columns, step.bundle, &mut from, step.len(), task.work);
            self.join_bundle(engine, &mut to, task, from.rows());
        });
    }
}
