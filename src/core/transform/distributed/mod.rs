//! One transform over several ranks, each of which holds some slabs of the [three steps](super::three_step).
//!
//! For the first step the ranks trade slabs for columns, and back. The later steps are local, and leave the spectrum in
//! bit-reversed order; for natural order a third exchange transposes the planes. The exchanges go in rounds that are small
//! enough to stay in the cache, so that an exchange adds no pass over memory.

mod exchange;

pub use exchange::Exchange;

use super::three_step::{SlabCut, StepTables, ThreeStep};
use super::{Direction, Points, Transform, Workspace, three_step};
use crate::error::Result;
use crate::kernel::Shape;
use crate::kernel::engine::Engine;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers, num_threads};
use crate::simd::Columns;
use crate::tuning::ROUND_WORDS;
use exchange::{Deal, DealtMatrix, Link, Runs, Toward};
use std::ops::Range;
use std::sync::Arc;

/// The order of the values of a distributed transform.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spectrum {
    /// Value i is at place i, as on one machine.
    #[default]
    Natural,
    /// An order of the plan's own, which saves an exchange and suffices for products.
    Scrambled,
}

pub enum Distributed {
    /// A transform too short to share stays on rank 0.
    Whole(Transform),
    Partitioned(Box<Partitioned>),
}

pub struct Partitioned {
    /// The field's engine.
    outer: Arc<Engine>,
    /// The engine that computes: the twin's if the field has a twin that fits, and else `outer`.
    engine: Arc<Engine>,
    transform: ThreeStep,
    rank: usize,
    slabs: Deal,
    /// The columns that all ranks together transform in one round of the first step.
    round_columns: usize,
    /// The planes in one round of the third step.
    round_planes: usize,
}

/// All the memory of one call, which therefore cannot run out of memory once data has moved.
pub enum Ready<'a> {
    Whole(&'a Transform, Workspace),
    Partitioned(RankCall<'a>, WorkSpaces),
}

pub struct RankCall<'a> {
    shared: &'a Partitioned,
    steps: &'a StepTables,
    direction: Direction,
    temporary: Scratch,
    message: Scratch,
}

/// The most threads that any rank has, rounded up to a power of two.
pub fn most_threads(exchange: &Link) -> Result<usize> {
    exchange.united([num_threads().next_power_of_two() as u64]).map(|[bits]| 1 << bits.ilog2())
}

impl Distributed {
    /// `threads` must be equal on all ranks, since it sets the size of a round.
    pub fn new(
        outer: &Arc<Engine>,
        points: Points,
        spectrum: Spectrum,
        threads: usize,
        exchange: &dyn Exchange,
    ) -> Result<Self> {
        let twin = outer.twin.as_ref().filter(|twin| twin.fits());
        let engine = twin.map_or(outer, |twin| &twin.engine);
        let len = points.len;
        let ranks = exchange.ranks();
        let shape = &engine.shape;
        if !three_step::serves(shape, len) {
            return Transform::new(outer, points).map(Self::Whole);
        }
        let points = if let Some(twin) = twin { points.in_twin(twin)? } else { points };
        let cut @ SlabCut { side, .. } = SlabCut::new(shape, len, ranks);
        let points = Points { bit_reversed: spectrum == Spectrum::Scrambled, ..points };
        let transform = ThreeStep::new(engine, points, cut)?;
        let steps = transform.steps(engine, Direction::Forward)?;
        let slabs = Deal { count: side, unit: shape.lanes, ranks };
        // A round takes no more than half of the largest share.
        let row = side * shape.words;
        let round =
            (ROUND_WORDS * ranks.max(8 * threads - 7)).min(slabs.of(0).len() * steps.rows() * row / 2);
        let own_columns = (round / row / steps.column_unit()).max(1) * steps.column_unit();
        let round_planes = 1 << (round / (slabs.of(0).len() * row)).max(1).ilog2();
        let outer = Arc::clone(outer);
        let engine = Arc::clone(engine);
        let rank = exchange.rank();
        let round_columns = own_columns * ranks.min(side / shape.lanes);
        Ok(Self::Partitioned(Box::new(Partitioned {
            outer,
            engine,
            transform,
            rank,
            slabs,
            round_columns,
            round_planes,
        })))
    }

    /// The sizes that ranks must agree on to understand each other's messages. A rank that was short of memory may have
    /// chosen other kernels.
    pub fn form(&self) -> [u64; 7] {
        let Self::Partitioned(shared) = self else { return [0; 7] };
        let Shape { lanes, words, packs, entry_words, .. } = shared.engine.shape;
        [lanes, words, packs, entry_words, shared.slabs.count, shared.round_columns, shared.round_planes]
            .map(|size| size as u64)
    }

    /// The elements that `rank` holds.
    pub fn range(&self, rank: usize) -> Range<usize> {
        match self {
            Self::Whole(Transform { len, .. }) => (if rank == 0 { 0 } else { *len })..*len,
            Self::Partitioned(shared) => {
                shared.slabs.scaled(shared.transform.points.len / shared.slabs.count).of(rank)
            }
        }
    }

    pub fn prepare(&self, direction: Direction, exchange: &Link) -> Result<Ready<'_>> {
        let shared @ Partitioned { outer, engine, transform, rank, slabs, .. } = match self {
            Self::Whole(transform) => return Ok(Ready::Whole(transform, transform.workspace(direction)?)),
            Self::Partitioned(shared) => &**shared,
        };
        let steps = transform.steps(engine, direction)?;
        let columns = shared.columns(steps, 0).of(0).len().max(shared.round_planes * slabs.of(*rank).len());
        let work = steps.work(engine).max(outer.twin.as_ref().map_or(0, |twin| 2 * twin.work()));
        let time = engine.transform_time(transform.points.len) / slabs.ranks;
        let pass = RankCall {
            shared,
            steps,
            direction,
            temporary: Scratch::of_words(columns * slabs.count * engine.shape.words)?,
            message: Scratch::of_words(exchange.message_words())?,
        };
        Ok(Ready::Partitioned(pass, WorkSpaces::new(steps.tasks(), time, work)?))
    }
}

impl Partitioned {
    /// How the columns of the round that begins at column `first` are dealt to the ranks.
    fn columns(&self, steps: &StepTables, first: usize) -> Deal {
        let count = self.round_columns.min(steps.side() * steps.rows() - first);
        Deal { count, unit: steps.column_unit(), ..self.slabs }
    }
}

impl Ready<'_> {
    /// Transforms this rank's canonical elements. Only an exchange can fail.
    pub fn run(self, x: &mut [u64], exchange: &Link) -> Result<()> {
        match self {
            Self::Whole(transform, mut space) => {
                assert!(x.is_empty() || transform.apply(x, None, &mut space));
                Ok(())
            }
            Self::Partitioned(mut pass, mut spaces) => {
                let outer = &pass.shared.outer;
                let workers = &mut spaces.workers();
                match outer.twin.as_ref().filter(|twin| twin.fits()) {
                    Some(twin) => {
                        twin.around_in_place(x, workers, |x, workers| pass.run(x, exchange, workers))
                    }
                    None => pass.run(x, exchange, workers),
                }
            }
        }
    }
}

impl RankCall<'_> {
    fn run(&mut self, x: &mut [u64], exchange: &Link, workers: &mut Workers) -> Result<()> {
        let (Partitioned { engine, transform, rank, slabs, .. }, steps) = (self.shared, self.steps);
        let first = slabs.of(*rank).start;
        let scrambled = transform.points.bit_reversed;
        if scrambled && self.direction == Direction::Inverse {
            steps.join_rows(engine, x, workers);
            steps.transform_slabs(engine, x, first, workers);
            return self
                .on_columns(x, exchange, |band, start| steps.join_columns(engine, band, start, workers));
        }
        self.on_columns(x, exchange, |band, start| steps.split_columns(engine, band, start, workers))?;
        steps.transform_slabs(engine, x, first, workers);
        if scrambled {
            steps.split_rows(engine, x, workers);
            return Ok(());
        }
        self.finish_planes(x, exchange, workers)
    }

    /// In each round, gathers this rank's whole columns, calls `apply(those columns as a matrix, index of the first)`,
    /// and returns them to their slabs.
    fn on_columns(
        &mut self,
        x: &mut [u64],
        exchange: &Link,
        mut apply: impl FnMut(&mut [u64], usize),
    ) -> Result<()> {
        let shared @ &Partitioned { rank, slabs, .. } = self.shared;
        let steps = self.steps;
        let mut sound = true;
        let words = shared.engine.shape.words;
        let slab = steps.side() * steps.rows();
        for first in (0..slab).step_by(shared.round_columns) {
            let columns = shared.columns(steps, first);
            let matrix = DealtMatrix { rows: slabs, columns: columns.scaled(words) };
            let own = columns.of(rank);
            let band = &mut self.temporary[..slabs.count * own.len() * words];
            let rows = &mut Runs {
                words: x.get_mut(first * words..).unwrap_or_default(),
                run: matrix.columns.count,
                stride: slab * words,
            };
            sound &= exchange.redistribute(matrix, rows, band, Toward::Columns, &mut self.message);
            if sound && !own.is_empty() {
                apply(band, first + own.start);
            }
            sound &= exchange.redistribute(matrix, rows, band, Toward::Rows, &mut self.message);
        }
        exchange.conclude(sound)
    }

    fn finish_planes(&mut self, x: &mut [u64], exchange: &Link, workers: &mut Workers) -> Result<()> {
        let &Partitioned { ref engine, rank, slabs, round_planes, .. } = self.shared;
        let steps = self.steps;
        let mut sound = true;
        let row = steps.side() * engine.shape.words;
        let matrix =
            DealtMatrix { rows: slabs.scaled(round_planes), columns: slabs.scaled(engine.shape.words) };
        let band = &mut self.temporary[..round_planes * slabs.of(rank).len() * row];
        for first in (0..steps.rows()).step_by(round_planes) {
            if !x.is_empty() {
                let from = Columns::new(x, steps.rows() * row);
                let run = round_planes * row;
                let from = from.split_range(first * row..first * row + run, run).next().expect("one band");
                steps.finish_planes(engine, band, &from, first, workers);
            }
            let rows = &mut Runs {
                words: x.get_mut(first * row..).unwrap_or_default(),
                run: round_planes * row,
                stride: steps.rows() * row,
            };
            sound &= exchange.redistribute(matrix, rows, band, Toward::Rows, &mut self.message);
        }
        exchange.conclude(sound)
    }
}
