//! A long transform in place, as three steps whose columns and tables all stay in the second cache.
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
//! A coset has a factor for each index of a coefficient. That of the slab twists a column, that of the row joins the factors
//! of the same step, and the third joins w^(f*c).

mod shape;
mod steps;
#[cfg(test)]
mod tests;

pub use shape::{is_faster, side};
pub use steps::Steps;

use super::{Call, Direction, Method, Needs, Points};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::runtime::threads::{Workers, num_threads};
use crate::simd::Columns;
use once_cell::race::OnceBox;

pub struct ThreeStep {
    pub points: Points,
    forward: Steps,
    inverse: OnceBox<Steps>,
}

impl ThreeStep {
    /// For A = `side`, from the lanes to the square root of the length.
    pub fn new(engine: &Engine, points: Points, side: usize) -> Result<Self> {
        let forward = Steps::new(engine, &points, side, Direction::Forward)?;
        Ok(Self { points, forward, inverse: OnceBox::new() })
    }

    /// Makes them if need be.
    pub fn steps(&self, engine: &Engine, direction: Direction) -> Result<&Steps> {
        let inverse = || Steps::new(engine, &self.points.inverted(engine)?, self.forward.side(), direction);
        match direction {
            Direction::Forward => Ok(&self.forward),
            Direction::Inverse => self.inverse.get_or_try_init(|| inverse().map(Box::new)),
        }
    }
}

impl Method for ThreeStep {
    fn bytes(&self) -> usize {
        2 * self.forward.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        let steps = self.steps(engine, direction)?;
        let plane = steps.side().pow(2) * engine.shape.words;
        let planes = if self.points.bit_reversed { 0 } else { steps.planes_at_once(plane, num_threads()) };
        Ok(Needs { temporary: planes * plane, work: steps.work(engine), tasks: steps.tasks() })
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> bool {
        if !call.place_input(engine, workers) {
            return false;
        }
        let (Call { x, temporary, direction, .. }, reversed) = (call, self.points.bit_reversed);
        let steps = self.steps(engine, direction).expect("prepared");
        if reversed && direction == Direction::Inverse {
            steps.join_rows(engine, x, workers);
            steps.transform_slabs(engine, x, 0, workers);
            steps.join_columns(engine, x, 0, workers);
            return true;
        }
        steps.split_columns(engine, x, 0, workers);
        steps.transform_slabs(engine, x, 0, workers);
        if reversed {
            steps.split_rows(engine, x, workers);
            return true;
        }
        let (slab, run) = (x.len() / steps.side(), temporary.len() / steps.side());
        for at in (0..slab).step_by(run) {
            let first = at / (steps.side() * engine.shape.words);
            steps.finish_planes(engine, temporary, x, first, workers);
            let bands = Columns::new(x, slab)
                .split_range(at..at + run, run)
                .flat_map(|band| band.split_rows(engine.shape.lanes));
            workers.for_each(bands.zip(temporary.chunks(engine.shape.lanes * run)), |_, (mut band, rows)| {
                rows.chunks(run).enumerate().for_each(|(row, words)| band.row(row).copy_from_slice(words));
            });
        }
        true
    }
}
