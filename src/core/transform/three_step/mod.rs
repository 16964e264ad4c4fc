//! A long transform in place, as three steps whose columns and twiddle factors stay in the second-level cache.
//!
//! The vector is A slabs of B rows of A elements; the same row of every slab is a plane. Element (a, b, c) goes to
//! frequency f + A*g + A*B*h by transforms along a, b and c in turn. With the root w, the factors between them are:
//!
//! - w^(A*f*b) after the first step, whose lanes differ in c, and so share it;
//! - w^(f*c), which is constant along a column of the second step, and joins that column's own twiddle factors;
//! - w^(A*g*c) before the third, whose lanes differ in f.
//!
//! Result (f, g, h) is stored at the bit-reversed places of its indices, which is bit-reversed order, or else at (h, g, f),
//! which is natural order and only transposes each plane. From bit-reversed order the inverse takes the steps backwards.
//!
//! A coset s multiplies coefficient (a, b, c) by s^(A*B*a) * s^(A*b) * s^c. The first factor twists a column of the
//! first step, the second joins that step's twiddle factors, and the third joins w^(f*c).

mod shape;
mod steps;
mod tables;

pub use shape::{SlabCut, is_faster, serves};
pub use tables::StepTables;

use super::{ByDirection, Call, Direction, Needs, Points, TransformMethod};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use crate::tuning::OWN_PLANE_WORDS;

pub struct ThreeStep {
    pub points: Points,
    cut: SlabCut,
    tables: ByDirection<StepTables>,
}

impl ThreeStep {
    pub fn new(engine: &Engine, points: Points, cut: SlabCut) -> Result<Self> {
        let forward = StepTables::new(engine, &points, cut, Direction::Forward)?;
        Ok(Self { points, cut, tables: ByDirection::new(forward) })
    }

    /// The tables of `direction`, which are made at first use.
    pub fn steps(&self, engine: &Engine, direction: Direction) -> Result<&StepTables> {
        self.tables.prepare(direction, || {
            StepTables::new(engine, &self.points.inverted(engine)?, self.cut, direction)
        })
    }
}

impl TransformMethod for ThreeStep {
    fn bytes(&self) -> usize {
        2 * self.tables.forward.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        let steps = self.steps(engine, direction)?;
        let plane = steps.side().pow(2) * engine.shape.words;
        let work = steps.work(engine);
        let tasks = steps.tasks();
        Ok(match self.points.bit_reversed {
            true => Needs { temporary: 0, work, tasks },
            false if plane <= OWN_PLANE_WORDS => {
                Needs { temporary: 0, work: own_words(steps, plane) + work, tasks }
            }
            false => Needs { temporary: plane, work, tasks },
        })
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> Result<()> {
        call.place_input(engine, workers)?;
        let Call { x, temporary, direction, .. } = call;
        let reversed = self.points.bit_reversed;
        let steps = self.tables.get(direction);
        if reversed && direction == Direction::Inverse {
            steps.join_rows(engine, x, workers);
            steps.transform_slabs(engine, x, 0, workers);
            steps.join_columns(engine, x, 0, workers);
            return Ok(());
        }
        steps.split_columns(engine, x, 0, workers);
        steps.transform_slabs(engine, x, 0, workers);
        if reversed {
            steps.split_rows(engine, x, workers);
            return Ok(());
        }
        let side = steps.side();
        let row = steps.side() * engine.shape.words;
        let round = |copy: &mut [u64], band: Columns, first: usize, workers: &mut Workers| {
            steps.finish_planes(engine, copy, &band, first, workers);
            let count = engine.shape.lanes;
            let run = band.width();
            workers.for_each(band.split_rows(count).zip(copy.chunks(count * run)), |_, (mut band, rows)| {
                rows.chunks(run).enumerate().for_each(|(row, words)| band.row(row).copy_from_slice(words));
            });
        };
        let words = if temporary.is_empty() { own_words(steps, side * row) } else { temporary.len() };
        let bands =
            (0..).step_by(words / side / row).zip(Columns::new(x, steps.rows() * row).split(words / side));
        if temporary.is_empty() {
            workers.for_each(bands, |space, (first, band)| {
                let (copy, work) = space.split_at_mut(words);
                round(copy, band, first, &mut Workers::alone(work));
            });
        } else {
            bands.for_each(|(first, band)| round(temporary, band, first, workers));
        }
        Ok(())
    }
}

/// The words of the planes that one thread transposes at once, where one plane has `plane` words.
fn own_words(steps: &StepTables, plane: usize) -> usize {
    plane << (OWN_PLANE_WORDS / 4 / plane).clamp(1, steps.rows().div_ceil(64)).ilog2()
}
