//! The cyclic product as three transforms that share their middle.
//!
//! A row of each spectrum is finished, multiplied and transformed again while it is in cache, so no
//! spectrum is ever written out or made canonical. The third transform runs the halves in the other
//! order. It is a forward one: reading both factors backwards makes it act as the inverse.

use super::plain::by_columns;
use super::{Plain, Stage};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers};
use crate::simd::Columns;
use crate::transform::{Direction, Method};

impl Plain {
    /// a * b modulo X^n - 1, for canonical factors; without `b`, a squared. `time` is that of one transform.
    pub(super) fn cyclic_product(
        &self,
        engine: &Engine,
        a: &[u64],
        b: Option<&[u64]>,
        time: usize,
    ) -> Result<Scratch> {
        let (needs, steps) = (self.prepare(engine, Direction::Inverse)?, &self.steps);
        let mut spaces = WorkSpaces::new(needs.tasks, time, needs.work + steps.rows.words())?;
        let workers = &mut spaces.workers();
        let mut park = |factor| -> Result<Scratch> {
            let mut parked = Scratch::of_words(needs.temporary)?;
            assert!(steps.park_columns(engine, &mut parked, (factor, true), &steps.twiddles(), workers));
            Ok(parked)
        };
        let (mut a, b, mut middle) =
            (park(a)?, b.map(park).transpose()?, Scratch::of_words(needs.temporary)?);
        self.multiply_rows(engine, &mut middle, &a, b.as_deref(), workers);
        steps.finish_columns(engine, &mut a, &middle, &self.inverse_twiddles(), workers);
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
        let ((n1, n2), half @ Stage { passes, bundle, .. }) = (self.steps.dimensions(), &self.steps.rows);
        let (kernel, roots, parked_row) =
            (&*engine.kernel, &self.steps.roots, n2 * engine.shape.parked_words());
        workers.for_each(
            middle.chunks_mut(bundle.columns * parked_row).enumerate(),
            |space, (task, middle)| {
                let (rows, space) = space.split_at_mut(half.words());
                let (products, work) = space.split_at_mut(half.words());
                for (factor, multiply) in [(Some(a), false), (b, true)] {
                    if let Some(parked) = factor {
                        kernel.load_rows(rows, *bundle, &by_columns(engine, parked, n1, task * half.width()));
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
                    kernel.park_rows(&mut Columns::new(parked, parked_row), product, passes);
                }
            },
        );
    }
}
