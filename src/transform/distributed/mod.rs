//! One transform over several ranks, each of which holds some rows of the matrix of the [four steps](super::four_step).
//!
//! The ranks trade rows for columns, run the first half, trade back, and run the second. That leaves the spectrum in
//! bit-reversed order. For natural order the second half writes its rows as columns, which a third exchange deals out.

mod exchange;

pub use exchange::Exchange;

use super::four_step::{self, Steps};
use super::{Direction, Points, Transform, Workspace};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers};
use exchange::{Deal, Matrix};
use once_cell::race::OnceBox;
use std::ops::Range;
use std::sync::Arc;

/// The order of the values of a distributed transform.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spectrum {
    /// As one machine would have them.
    #[default]
    Natural,
    /// An order of the plan's own, which saves an exchange and suffices for products.
    Scrambled,
}

pub enum Distributed {
    /// A transform too short for two halves stays on rank 0.
    Whole(Transform),
    Shared(Box<Halves>),
}

pub struct Halves {
    /// That of the field, and the one that computes: its twin's, or the same.
    outer: Arc<Engine>,
    engine: Arc<Engine>,
    points: Points,
    spectrum: Spectrum,
    forward: Steps,
    inverse: OnceBox<Steps>,
    rank: usize,
    rows: Deal,
    columns: Deal,
}

/// All that one call needs, so that it cannot run out of memory once data has moved.
pub enum Ready<'a> {
    Whole(&'a Transform, Workspace),
    Shared(Pass<'a>, WorkSpaces),
}

pub struct Pass<'a> {
    halves: &'a Halves,
    steps: &'a Steps,
    direction: Direction,
    temporary: Scratch,
    message: Scratch,
}

impl Distributed {
    pub fn new(
        outer: &Arc<Engine>,
        points: Points,
        spectrum: Spectrum,
        exchange: &dyn Exchange,
    ) -> Result<Self> {
        let engine = outer.cheap_twin().map_or(outer, |twin| &twin.engine);
        if !four_step::serves(&engine.shape, points.len) {
            return Transform::new(outer, points).map(Self::Whole);
        }
        let points = if let Some(twin) = outer.cheap_twin() { points.in_twin(twin)? } else { points };
        let (forward, ranks) = (Steps::new(engine, &points, &engine.arithmetic.one())?, exchange.ranks());
        let ((n1, n2), (row_unit, column_unit)) = (forward.dimensions(), forward.units());
        Ok(Self::Shared(Box::new(Halves {
            outer: Arc::clone(outer),
            engine: Arc::clone(engine),
            points,
            spectrum,
            forward,
            inverse: OnceBox::new(),
            rank: exchange.rank(),
            rows: Deal { count: n1, unit: row_unit, ranks },
            columns: Deal { count: n2, unit: column_unit, ranks },
        })))
    }

    /// The elements that this rank holds.
    pub fn range(&self, rank: usize) -> Range<usize> {
        match self {
            Self::Whole(Transform { len, .. }) => (if rank == 0 { 0 } else { *len })..*len,
            Self::Shared(halves) => halves.rows.scaled(halves.columns.count, 1).of(rank),
        }
    }

    pub fn prepare(&self, direction: Direction, exchange: &(dyn Exchange + 'static)) -> Result<Ready<'_>> {
        let halves @ Halves { outer, engine, points, rank, rows, columns, .. } = match self {
            Self::Whole(transform) => return Ok(Ready::Whole(transform, transform.workspace(direction)?)),
            Self::Shared(halves) => &**halves,
        };
        let steps = match direction {
            Direction::Forward => &halves.forward,
            Direction::Inverse => halves.inverse.get_or_try_init(|| {
                Steps::new(engine, &points.inverted(engine)?, &engine.arithmetic.reciprocal(points.len)?)
                    .map(Box::new)
            })?,
        };
        let share = (rows.of(*rank).len() * columns.count).max(rows.count * columns.of(*rank).len());
        let (words, work) = (share * engine.shape.words, outer.cheap_twin().map_or(0, |twin| twin.work()));
        let time = engine.transform_time(points.len) / rows.ranks;
        let pass = Pass {
            halves,
            steps,
            direction,
            temporary: Scratch::of_words(words)?,
            message: Scratch::of_words(exchange.message_words())?,
        };
        Ok(Ready::Shared(pass, WorkSpaces::new(steps.tasks(), time, steps.work(engine).max(work))?))
    }
}

impl Ready<'_> {
    /// Transforms this rank's canonical elements. Only an exchange can fail.
    pub fn run(self, x: &mut [u64], exchange: &(dyn Exchange + 'static)) -> Result<()> {
        match self {
            Self::Whole(transform, mut space) => {
                assert!(x.is_empty() || transform.apply(x, None, &mut space))
            }
            Self::Shared(mut pass, mut spaces) => {
                let (Halves { outer, engine, .. }, workers) = (pass.halves, &mut spaces.workers());
                let Some(twin) = outer.cheap_twin() else { return pass.run(x, exchange, workers) };
                // Grouped digits are fewer, so the caller's vector can hold them. A binary prime's twin might not fit.
                let words = x.len() / outer.shape.words * engine.shape.words;
                twin.enter_all(&mut pass.temporary[..words], x, |_| true, workers);
                x[..words].copy_from_slice(&pass.temporary[..words]);
                pass.run(&mut x[..words], exchange, workers)?;
                pass.temporary[..words].copy_from_slice(&x[..words]);
                twin.leave_all(x, &pass.temporary[..words], workers);
            }
        }
        Ok(())
    }
}

impl Pass<'_> {
    fn run(
        &mut self,
        x: &mut [u64],
        exchange: &(dyn Exchange + 'static),
        workers: &mut Workers,
    ) -> Result<()> {
        let (&Halves { ref engine, rank, rows, columns, spectrum, .. }, steps) = (self.halves, self.steps);
        let (words, own, scrambled) = (engine.shape.words, columns.of(rank), spectrum == Spectrum::Scrambled);
        let (matrix, message) = (Matrix { rows, columns: columns.scaled(words, 1) }, &mut self.message[..]);
        let joins = scrambled && self.direction == Direction::Inverse;
        let band = &mut self.temporary[..rows.count * own.len() * words];

        if joins {
            steps.join_rows(engine, x, workers);
        }
        exchange.redistribute(matrix, [x, band], true, message)?;
        match joins {
            _ if own.is_empty() => {}
            true => steps.join_columns(engine, band, own.start, workers),
            false => steps.split_columns(engine, band, own.start, scrambled, workers),
        }
        exchange.redistribute(matrix, [x, band], false, message)?;
        if scrambled {
            if !joins {
                steps.split_rows(engine, x, workers);
            }
            return Ok(());
        }
        let band = &mut self.temporary[..x.len()];
        if !x.is_empty() {
            steps.finish_rows(engine, band, |first| steps.by_rows(engine, x, first), workers);
        }
        let transposed =
            Matrix { rows: rows.scaled(columns.count, rows.count), columns: rows.scaled(words, 1) };
        exchange.redistribute(transposed, [x, band], false, message)
    }
}
