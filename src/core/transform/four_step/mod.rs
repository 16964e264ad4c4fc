//! The four-step transform: two halves on a matrix of n1 rows and n2 columns.
//!
//! The first half transforms the columns, multiplies entry (i, j) by the twiddle factor w^(i * j) and parks the result. The
//! second half transforms the rows; result j of row i is then frequency i + n1*j.
//!
//! A coset c multiplies entry (i, j) of the input by c^(n2 * i), which twists each column, and by c^j, which joins the
//! twiddle factors or else twists each row.
//!
//! In natural order with no coset, the inverse is the forward transform of x[-i] / n, so only its twiddle factors differ.
//! Every other inverse takes the steps backwards, on tables of the inverse root.

mod bit_reversed;
mod convolution;
mod natural;
mod tables;

use super::{ByDirection, Call, Convolver, Direction, Needs, Points, TransformMethod};
use crate::error::Result;
use crate::kernel::Shape;
use crate::kernel::engine::Engine;
use crate::runtime::threads::Workers;
use natural::Reading;
use std::sync::Arc;
use tables::{HalfTables, Halves};

pub struct FourStep {
    points: Points,
    tables: ByDirection<HalfTables>,
}

/// Whether a transform is long enough for two halves.
pub fn serves(shape: &Shape, len: usize) -> bool {
    len >= shape.lanes.pow(2)
}

impl FourStep {
    pub fn new(engine: &Engine, points: Points) -> Result<Self> {
        let halves = Arc::new(Halves::new(engine, &points)?);
        let forward = HalfTables::new(engine, halves, &points, &engine.arithmetic.one())?;
        Ok(Self { points, tables: ByDirection::new(forward) })
    }

    fn inverse_tables(&self, engine: &Engine) -> Result<HalfTables> {
        let scale = engine.arithmetic.reciprocal(self.points.divisor)?;
        if self.points.is_plain() {
            return HalfTables::new(engine, Arc::clone(&self.tables.forward.halves), &self.points, &scale);
        }
        let points = self.points.inverted(engine)?;
        HalfTables::new(engine, Arc::new(Halves::new(engine, &points)?), &points, &scale)
    }
}

impl TransformMethod for FourStep {
    fn bytes(&self) -> usize {
        let HalfTables { halves, fine, .. } = &self.tables.forward;
        2 * fine.bytes() + halves.bytes() * if self.points.is_plain() { 1 } else { 2 }
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        let halves = &self.tables.prepare(direction, || self.inverse_tables(engine))?.halves;
        let temporary = if self.points.bit_reversed { 0 } else { self.points.len * engine.shape.words };
        Ok(Needs { temporary, work: halves.work(engine), tasks: halves.tasks() })
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> Result<()> {
        let tables = self.tables.get(call.direction);
        if self.points.bit_reversed {
            call.place_input(engine, workers)?;
            match call.direction {
                Direction::Forward => tables.split_in_place(engine, call.x, workers),
                Direction::Inverse => tables.join_in_place(engine, call.x, workers),
            }
            return Ok(());
        }
        let Call { x, input, direction, temporary, .. } = call;
        let input = input.unwrap_or(x);
        if direction == Direction::Inverse && self.points.coset.is_some() {
            tables.park_rows(engine, temporary, input, workers)?;
            tables.finish_columns(engine, x, temporary, workers);
        } else {
            let reading =
                if direction == Direction::Forward { Reading::Forwards } else { Reading::Backwards };
            tables.park_columns(engine, temporary, input, reading, None, workers)?;
            tables.finish_rows(engine, x, temporary, workers);
        }
        Ok(())
    }

    fn convolver(&self) -> Option<&dyn Convolver> {
        self.points.is_plain().then_some(self)
    }
}
