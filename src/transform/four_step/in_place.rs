//! The halves in the caller's vector, which is checked first.
//!
//! Each column is parked where it was, with its rows in bit-reversed order, and each row is finished where it lies. That
//! leaves the whole in bit-reversed order. The inverse takes the same steps backwards, on tables of its own.

use super::{Half, Steps};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::{Bundle, Parked};
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use crate::transform::{Call, Direction, Method, Needs, Points, reversal};
use once_cell::race::OnceBox;

pub struct InPlace {
    points: Points,
    /// A forward transform in natural order is faster through a temporary, if it may have one.
    has_temporary: bool,
    forward: Steps,
    inverse: OnceBox<Steps>,
}

impl InPlace {
    pub fn new(engine: &Engine, points: Points, is_large: bool) -> Result<Self> {
        let forward = Steps::new(engine, &points, &engine.arithmetic.one())?;
        Ok(Self {
            has_temporary: !is_large && !points.bit_reversed,
            points,
            forward,
            inverse: OnceBox::new(),
        })
    }
}

impl Method for InPlace {
    fn bytes(&self) -> usize {
        2 * self.forward.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        let Self { points, forward, .. } = self;
        if direction == Direction::Inverse {
            self.inverse.get_or_try_init(|| {
                Steps::new(engine, &points.inverted(engine)?, &engine.arithmetic.reciprocal(points.divisor)?)
                    .map(Box::new)
            })?;
        }
        let vectors = usize::from(self.has_temporary && direction == Direction::Forward);
        let work = forward.work(engine).max(reversal::work(engine.shape.words));
        Ok(Needs { temporary: vectors * points.len * engine.shape.words, work, tasks: forward.tasks() })
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> bool {
        let forward = &self.forward;
        if self.has_temporary && call.direction == Direction::Forward {
            return forward.through_temporary(engine, call, false, &forward.twiddles(), workers);
        }
        if !call.place_input(engine, workers) {
            return false;
        }
        if call.direction == Direction::Forward {
            forward.split_columns(engine, call.x, 0, true, workers);
            forward.split_rows(engine, call.x, workers);
        }
        if !self.points.bit_reversed {
            reversal::permute(engine, call.x, workers);
        }
        if call.direction == Direction::Inverse {
            let inverse = self.inverse.get().expect("prepared");
            inverse.join_rows(engine, call.x, workers);
            inverse.join_columns(engine, call.x, 0, workers);
        }
        true
    }
}

impl Steps {
    /// Calls `apply(columns, band, its first column, work)` on each bundle of a matrix of n1 rows.
    fn on_bands(
        &self,
        engine: &Engine,
        x: &mut [u64],
        workers: &mut Workers,
        apply: impl Fn(&mut [u64], &mut Columns, usize, &mut [u64]) + Sync,
    ) {
        let (half, stride) = (&self.columns, x.len() / self.dimensions().0);
        let bands = Columns::new(x, stride).split(half.width() * engine.shape.words);
        workers.for_each(bands.enumerate(), |space, (task, mut band)| {
            let (columns, work) = space.split_at_mut(half.words());
            apply(columns, &mut band, task * half.width(), work);
        });
    }

    /// Calls `apply(column, a row for each lane, work)` on all the rows of x.
    fn on_rows(
        &self,
        engine: &Engine,
        x: &mut [u64],
        workers: &mut Workers,
        apply: impl Fn(&mut [u64], &mut [u64], &mut [u64]) + Sync,
    ) {
        workers.for_each(
            x.chunks_exact_mut(self.dimensions().1 * engine.shape.parked_words()),
            |space, rows| {
                let (column, work) = space.split_at_mut(self.rows.bundle.pitch);
                apply(column, rows, work);
            },
        );
    }

    /// The first half, on whole bundles of columns from `start` on. It leaves the rows `reversed`, or in natural order.
    pub fn split_columns(
        &self,
        engine: &Engine,
        x: &mut [u64],
        start: usize,
        reversed: bool,
        workers: &mut Workers,
    ) {
        let (kernel, half @ Half { passes, bundle, .. }, twiddles) =
            (&*engine.kernel, &self.columns, self.twiddles());
        self.on_bands(engine, x, workers, |columns, band, first, work| {
            kernel.load_band(columns, *bundle, band);
            for (i, column) in columns.chunks_mut(bundle.pitch).enumerate() {
                half.forward(engine, column, &self.roots, work);
                let to = (&mut *band, i * engine.shape.parked_words(), reversed);
                kernel.twiddle(to, column, passes, start + first + half.lanes * i, &twiddles, work);
            }
        });
    }

    /// Rows that were parked where they lay, from row `first` on.
    pub fn by_rows<'a>(&self, engine: &Engine, rows: &'a [u64], first: usize) -> Parked<'a> {
        let (shape, n2) = (engine.shape, self.dimensions().1);
        Parked {
            words: &rows[first * n2 * shape.words..],
            columns: n2 / shape.lanes,
            strides: [n2 * shape.words, shape.parked_words()],
        }
    }

    /// The second half, on whole groups of rows.
    pub fn split_rows(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        let kernel = &*engine.kernel;
        self.on_rows(engine, x, workers, |column, rows, work| {
            kernel.load_rows(column, Bundle { columns: 1, pitch: 0 }, &self.by_rows(engine, rows, 0));
            self.rows.forward(engine, column, &self.roots, work);
            kernel.store_reversed_rows(rows, column, &self.rows.passes);
        });
    }

    /// Undoes `split_rows`, on the tables of the inverse.
    pub fn join_rows(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        self.on_rows(engine, x, workers, |column, rows, work| {
            engine.kernel.load_reversed_rows(column, rows);
            self.rows.backward(engine, column, &self.roots, work);
            engine.kernel.park_column(rows, column, &self.rows.passes, true);
        });
    }

    /// Undoes `split_columns`, likewise.
    pub fn join_columns(&self, engine: &Engine, x: &mut [u64], start: usize, workers: &mut Workers) {
        let (kernel, half @ Half { passes, bundle, .. }, twiddles) =
            (&*engine.kernel, &self.columns, self.twiddles());
        self.on_bands(engine, x, workers, |columns, band, first, work| {
            kernel.load_tiles(columns, *bundle, band, work);
            for (i, column) in columns.chunks_mut(bundle.pitch).enumerate() {
                kernel.twiddle_in_place(column, start + first + half.lanes * i, &twiddles, work);
                half.backward(engine, column, &self.roots, work);
            }
            kernel.store_columns(band, columns, *bundle, passes, half.twist.is_none());
        });
    }
}
