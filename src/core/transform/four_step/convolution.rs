//! The cyclic product as three transforms that share their middle.
//!
//! A row of each spectrum is finished, multiplied and transformed again while it is in cache, so no
//! spectrum is ever written out or made canonical. The third transform runs the halves in the other
//! order. It is a forward one: reading both factors backwards makes it act as the inverse.
//!
//! The rows are in bit-reversed order, so that leaving out the last ones truncates the transform.

use super::{ColumnStep, Plain};
use crate::error::Result;
use crate::kernel::Parked;
use crate::kernel::engine::Engine;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers};
use crate::simd::Columns;
use crate::transform::{Direction, TransformMethod};

impl Plain {
    /// As [`Transform::convolve`](crate::transform::Transform::convolve). `time` is that of one transform.
    pub(super) fn cyclic_product(
        &self,
        engine: &Engine,
        a: &[u64],
        b: Option<&[u64]>,
        eighths: usize,
        time: usize,
    ) -> Result<Scratch> {
        let needs = self.prepare(engine, Direction::Inverse)?;
        let steps = &self.steps;
        let mut spaces = WorkSpaces::new(needs.tasks, time, needs.work + steps.rows.words())?;
        let workers = &mut spaces.workers();
        let (n1, n2) = steps.dimensions();
        let words = engine.shape.words;
        let places = (n1 * eighths).div_ceil(8).next_multiple_of(steps.rows.width());
        let kept = places * n2 * words;
        let mut park = |factor, len| -> Result<Scratch> {
            let mut parked = Scratch::of_words(len)?;
            assert!(steps.park_columns(
                engine,
                &mut parked[..kept],
                (factor, true),
                Some(places),
                &steps.twiddles(),
                workers
            ));
            Ok(parked)
        };
        let mut a = park(a, needs.temporary)?;
        let b = b.map(|b| park(b, kept)).transpose()?;
        let mut middle = Scratch::of_words(kept)?;
        self.multiply_rows(engine, &mut middle, &a[..kept], b.as_deref(), workers);
        self.finish_columns(engine, &mut a, &mut middle, workers);
        Ok(a)
    }

    fn multiply_rows(
        &self,
        engine: &Engine,
        middle: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
        workers: &mut Workers,
    ) {
        let half @ ColumnStep { passes, bundle, .. } = &self.steps.rows;
        let n2 = half.len();
        let row_words = half.len() * engine.shape.words;
        let places = middle.len() / row_words;
        let kernel = &*engine.kernel;
        let roots = &self.steps.roots;
        let parked_row = n2 * engine.shape.parked_words();
        workers.for_each(
            middle.chunks_mut(bundle.columns * parked_row).enumerate(),
            |space, (task, middle)| {
                let (rows, space) = space.split_at_mut(half.words());
                let (products, work) = space.split_at_mut(half.words());
                for (factor, multiply) in [(Some(a), false), (b, true)] {
                    if let Some(parked) = factor {
                        kernel.load_rows(
                            rows,
                            *bundle,
                            &Parked { words: parked, rows: places, first: task * half.width() },
                        );
                    }
                    for (row, product) in rows.chunks_mut(bundle.pitch).zip(products.chunks_mut(bundle.pitch))
                    {
                        if factor.is_some() {
                            kernel.transform(row, passes, roots, work);
                        }
                        kernel.collect(product, row, passes, multiply, work);
                    }
                }
                for (product, parked) in products.chunks_mut(bundle.pitch).zip(middle.chunks_mut(parked_row))
                {
                    kernel.transform(product, passes, roots, work);
                    kernel.park_rows(&mut Columns::new(parked, row_words), product, passes);
                }
            },
        );
    }

    fn finish_columns(&self, engine: &Engine, x: &mut [u64], middle: &mut [u64], workers: &mut Workers) {
        let half = &self.steps.columns;
        let words = engine.shape.words;
        let twiddles = self.inverse_twiddles();
        let [to, from] =
            [x, middle].map(|x| Columns::new(x, self.steps.rows.len() * words).split(half.width() * words));
        workers.for_each(to.zip(from).enumerate(), |space, (task, (mut to, mut from))| {
            let (columns, work) = space.split_at_mut(half.words());
            engine.kernel.load_tiles(columns, half.bundle, &mut from, half.len(), work);
            self.steps.join_bundle(
                engine,
                (&mut to, task * half.width()),
                (columns, from.rows()),
                &twiddles,
                work,
            );
        });
    }
}
