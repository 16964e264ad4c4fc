//! The halves through a temporary, in natural order.
//!
//! The first half parks its results outside the caller's vector, so bad input is found before anything is overwritten.
//! The second writes its rows as columns. The inverse is the forward transform of x[-i] / n, so both use the same roots.

use super::{ColumnStep, Half, Halves};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::powers::Table;
use crate::kernel::{Gather, LaneTwiddles, Parked};
use crate::runtime::memory::Scratch;
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use crate::transform::{Call, Direction, Needs, Points, TransformMethod};
use once_cell::race::OnceBox;
use std::sync::atomic::{AtomicBool, Ordering};

/// For points with no coset.
pub struct Plain {
    points: Points,
    pub(super) steps: Halves,
    /// The fine factors, divided.
    inverse: OnceBox<Table>,
}

impl Plain {
    pub fn new(engine: &Engine, points: Points) -> Result<Self> {
        Ok(Self {
            steps: Halves::new(engine, &points, &engine.arithmetic.one())?,
            points,
            inverse: OnceBox::new(),
        })
    }

    pub(super) fn inverse_twiddles(&self) -> LaneTwiddles<'_> {
        LaneTwiddles { fine: self.inverse.get().expect("prepared"), unscaled: false, ..self.steps.twiddles() }
    }
}

impl TransformMethod for Plain {
    fn bytes(&self) -> usize {
        self.steps.bytes() + self.steps.fine.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        let Self { points, steps, .. } = self;
        if direction == Direction::Inverse {
            self.inverse.get_or_try_init(|| {
                steps
                    .fine_factors(engine, points, &engine.arithmetic.reciprocal(points.divisor)?)
                    .map(Box::new)
            })?;
        }
        Ok(Needs {
            temporary: points.len * engine.shape.words,
            work: steps.work(engine),
            tasks: steps.tasks(),
        })
    }

    fn apply(&self, engine: &Engine, call: Call, workers: &mut Workers) -> bool {
        let reversed = call.direction == Direction::Inverse;
        let twiddles = if reversed { self.inverse_twiddles() } else { self.steps.twiddles() };
        self.steps.through_temporary(engine, call, reversed, &twiddles, workers)
    }

    fn convolve(
        &self,
        engine: &Engine,
        a: &[u64],
        b: Option<&[u64]>,
        eighths: usize,
        time: usize,
    ) -> Option<Result<Scratch>> {
        Some(self.cyclic_product(engine, a, b, eighths, time))
    }
}

impl Halves {
    pub(super) fn through_temporary(
        &self,
        engine: &Engine,
        Call { x, input, temporary, .. }: Call,
        reversed: bool,
        twiddles: &LaneTwiddles,
        workers: &mut Workers,
    ) -> bool {
        let canonical =
            self.park_columns(engine, temporary, (input.unwrap_or(x), reversed), None, twiddles, workers);
        if canonical {
            self.finish_rows(engine, x, temporary, workers);
        }
        canonical
    }

    /// The first half, on a vector or its reverse. Given `places`, it keeps only so many rows, in bit-reversed order. False if an element is not canonical.
    pub(super) fn park_columns(
        &self,
        engine: &Engine,
        parked: &mut [u64],
        (vector, reversed): (&[u64], bool),
        places: Option<usize>,
        twiddles: &LaneTwiddles,
        workers: &mut Workers,
    ) -> bool {
        let (n1, n2) = self.dimensions();
        let half @ ColumnStep { passes, bundle, .. } = &self.columns;
        let kernel = &*engine.kernel;
        let field = &*engine.arithmetic;
        let group = engine.shape.parked_words();
        let canonical = AtomicBool::new(true);
        let column_words = places.unwrap_or(n1) * group;
        workers.for_each(
            parked.chunks_mut(bundle.columns * column_words).enumerate(),
            |space, (task, parked)| {
                let (columns, work) = space.split_at_mut(half.words());
                let first = task * half.width();
                let from = Gather { field, vector, rows: n1, stride: n2, first, reversed };
                if !canonical.load(Ordering::Relaxed) || !kernel.load_columns(columns, *bundle, &from, work) {
                    return canonical.store(false, Ordering::Relaxed);
                }
                for (i, (column, parked)) in
                    columns.chunks_mut(bundle.pitch).zip(parked.chunks_mut(column_words)).enumerate()
                {
                    self.forward(engine, Half::Columns, column, work);
                    let to = (&mut Columns::new(parked, group), 0, places.is_some());
                    kernel.twiddle(to, column, passes, first + half.lanes * i, twiddles, work);
                }
            },
        );
        canonical.into_inner()
    }

    /// The second half. The rows become the columns of x.
    fn finish_rows(&self, engine: &Engine, x: &mut [u64], parked: &[u64], workers: &mut Workers) {
        let stride = x.len() / self.dimensions().1;
        let half @ ColumnStep { passes, bundle, .. } = &self.rows;
        let kernel = &*engine.kernel;
        let words = engine.shape.words;
        let bands = Columns::new(x, stride).split(half.width() * words);
        workers.for_each(bands.enumerate(), |space, (task, mut band)| {
            let (columns, work) = space.split_at_mut(half.words());
            kernel.load_rows(
                columns,
                *bundle,
                &Parked { words: parked, rows: self.columns.len(), first: task * half.width() },
            );
            for column in columns.chunks_mut(bundle.pitch) {
                self.forward(engine, Half::Rows, column, work);
            }
            kernel.store_columns(&mut band, columns, *bundle, passes, true);
        });
    }

    /// Undoes the first half on loaded columns of so many `places`, for the band that begins at a column.
    pub(super) fn join_bundle(
        &self,
        engine: &Engine,
        (band, first): (&mut Columns, usize),
        (columns, places): (&mut [u64], usize),
        twiddles: &LaneTwiddles,
        work: &mut [u64],
    ) {
        let ColumnStep { passes, bundle, lanes } = &self.columns;
        for (i, column) in columns.chunks_mut(bundle.pitch).enumerate() {
            engine.kernel.twiddle_in_place(column, first + lanes * i, places, twiddles, work);
            self.backward(engine, Half::Columns, column, work);
        }
        engine.kernel.store_columns(band, columns, *bundle, passes, self.twists[0].is_none());
    }
}
