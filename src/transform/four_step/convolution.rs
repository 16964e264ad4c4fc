//! The cyclic product as three transforms that share their middle.
//!
//! A row of each spectrum is finished, multiplied and transformed again while it is in cache, so no
//! spectrum is ever written out or made canonical. The third transform runs the halves in the other
//! order. It is a forward one: reading both factors backwards makes it act as the inverse.

use super::{FourStep, Half};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers};
use crate::simd::Columns;
use crate::transform::Direction;

impl FourStep {
    /// a * b modulo X^n - 1, for canonical factors; without `b`, a squared. `time` is that of one
    /// transform.
    pub fn convolve(&self, engine: &Engine, a: &[u64], b: Option<&[u64]>, time: usize) -> Result<Scratch> {
        self.prepare(engine, Direction::Inverse)?;
        let (n1, n2) = self.dimensions();
        let mut spaces = WorkSpaces::new(self.tasks(), time, self.work(engine) + self.rows.words())?;
        let workers = &mut spaces.workers();
        let vector = || Scratch::of_words(n1 * n2 * engine.shape.words);
        let mut park = |factor| -> Result<Scratch> {
            let mut parked = vector()?;
            assert!(self.transform_columns(engine, &mut parked, factor, true, Direction::Forward, workers));
            Ok(parked)
        };
        let (mut a, b, mut middle) = (park(a)?, b.map(park).transpose()?, vector()?);
        self.multiply_rows(engine, &mut middle, &a, b.as_deref(), workers);
        self.finish_columns(engine, &mut a, &middle, workers);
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
        let ((n1, n2), half @ Half { passes, bundle, .. }) = (self.dimensions(), &self.rows);
        let (kernel, parked_row) = (&*engine.kernel, n2 * engine.shape.parked_words());
        workers.for_each(
            middle.chunks_mut(bundle.columns * parked_row).enumerate(),
            |space, (task, middle)| {
                let (rows, space) = space.split_at_mut(half.words());
                let (products, work) = space.split_at_mut(half.words());
                for (factor, multiply) in [(Some(a), false), (b, true)] {
                    if let Some(parked) = factor {
                        kernel.load_rows(rows, *bundle, parked, n1, task * half.width());
                    }
                    for (row, product) in rows.chunks_mut(bundle.pitch).zip(products.chunks_mut(bundle.pitch))
                    {
                        if factor.is_some() {
                            kernel.transform(row, passes, &self.roots, work);
                        }
                        kernel.collect(product, row, passes, multiply, work);
                    }
                }
                for (product, parked) in products.chunks_mut(bundle.pitch).zip(middle.chunks_mut(parked_row))
                {
                    kernel.transform(product, passes, &self.roots, work);
                    kernel.park_column(parked, product, passes);
                }
            },
        );
    }

    fn finish_columns(&self, engine: &Engine, x: &mut [u64], middle: &[u64], workers: &mut Workers) {
        let ((_, n2), half @ Half { passes, bundle, .. }) = (self.dimensions(), &self.columns);
        let (kernel, words, twiddles) =
            (&*engine.kernel, engine.shape.words, self.twiddles(Direction::Inverse));
        let bands = Columns::new(x, n2 * words).split(half.width() * words);
        workers.for_each(bands.enumerate(), |space, (task, mut band)| {
            let (columns, work) = space.split_at_mut(half.words());
            kernel.load_rows(columns, *bundle, middle, n2, task * half.width());
            for (i, column) in columns.chunks_mut(bundle.pitch).enumerate() {
                kernel.twiddle_in_place(column, task * half.width() + half.lanes * i, &twiddles, work);
                kernel.transform(column, passes, &self.roots, work);
            }
            kernel.store_columns(&mut band, columns, *bundle, passes);
        });
    }
}
