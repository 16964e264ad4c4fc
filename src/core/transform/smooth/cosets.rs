//! The way for word primes, whose trees take a coset at no cost.
//!
//! The vector is a matrix of an odd number n1 of rows. After the transforms of its columns, row i has the values
//! i, i + n1, ... as its own transform on the coset root^i. So nothing is gathered, and the rows are only interleaved.

use super::bundle;
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::passes::Passes;
use crate::kernel::smooth::SmoothPasses;
use crate::runtime::memory::{self, Scratch};
use crate::runtime::threads::{WorkSpaces, Workers};
use crate::simd::Columns;
use crate::transform::words::{MAX_LENGTH, Words};
use crate::transform::{Call, Direction, Points, Transform};
use crate::tuning::TREE_TASK_WORDS;
use std::sync::Arc;

/// The elements of each row that a task interleaves.
const RUN: usize = 512;

pub struct Cosets {
    engine: Arc<Engine>,
    columns: SmoothPasses,
    /// Where the results of those are for the inverse root.
    negated: Passes,
    rows: Vec<Transform>,
}

impl Cosets {
    pub fn serves(engine: &Engine, len: usize) -> bool {
        let row = Points { coset: Some(Vec::new()), ..Points::plain(1 << len.trailing_zeros(), Vec::new()) };
        len <= MAX_LENGTH && Words::serves(engine, &row)
    }

    pub fn new(engine: &Arc<Engine>, len: usize, root: &[u64]) -> Result<Self> {
        let field = &*engine.arithmetic;
        let n2 = 1 << len.trailing_zeros();
        let n1 = len / n2;
        let row_root = field.power(root, len / n2)?;
        let columns = SmoothPasses::new(engine, n1, &field.power(root, n2)?)?;
        let mut rows = memory::reserved(n1)?;
        for coset in engine.geometric(&field.one(), root, n1)? {
            memory::check_room(0)?;
            let coset = (coset != 1).then(|| vec![coset]);
            rows.push(Transform::new(
                engine,
                Points { coset, divisor: len, ..Points::plain(n2, row_root.clone()) },
            )?);
        }
        let mut negated = memory::copied(&columns.results.positions)?;
        negated[1..].reverse();
        Ok(Self { engine: Arc::clone(engine), columns, negated: Passes::placed(negated), rows })
    }

    pub fn apply(&self, x: &mut [u64], direction: Direction) -> Result<()> {
        let engine = &*self.engine;
        let n1 = self.rows.len();
        self.rows.iter().try_for_each(|row| row.method.prepare(&row.engine, direction).map(drop))?;
        let bundle = bundle(&engine.shape, n1, x.len() / n1 / engine.shape.lanes);
        let work = bundle.columns * bundle.pitch + engine.shape.column_work();
        let mut matrix = Scratch::of_words(x.len())?;
        let mut spaces = WorkSpaces::new(usize::MAX, engine.transform_time(x.len()), work)?;
        let n2 = x.len() / n1;
        let workers = &mut spaces.workers();
        let transform_columns =
            |to: &mut [u64], from: &mut [u64], results: &Passes, workers: &mut Workers| {
                let [to, from] =
                    [to, from].map(|x| Columns::new(x, n2).split(bundle.columns * engine.shape.lanes));
                workers.for_each(to.zip(from), |space, (mut to, mut from)| {
                    let (columns, work) = space.split_at_mut(bundle.columns * bundle.pitch);
                    engine.kernel.load_band(columns, bundle, &mut from);
                    engine.kernel.transform_smooth(columns, bundle, &self.columns, work);
                    engine.kernel.store_columns(&mut to, columns, bundle, results, true);
                });
            };
        if direction == Direction::Forward {
            transform_columns(&mut matrix, x, &self.columns.results, workers);
            self.transform_rows(&mut matrix, direction, workers);
            interleave(&mut matrix, x, n1, workers, |entry, value| *value = *entry);
        } else {
            interleave(&mut matrix, x, n1, workers, |entry, value| *entry = *value);
            self.transform_rows(&mut matrix, direction, workers);
            transform_columns(x, &mut matrix, &self.negated, workers);
        }
        Ok(())
    }

    fn transform_rows(&self, matrix: &mut [u64], direction: Direction, workers: &mut Workers) {
        let transform = |(x, row): (&mut [u64], &Transform), workers: &mut Workers| {
            assert!(row.method.apply(
                &row.engine,
                Call { x, input: None, direction, temporary: &mut [] },
                workers
            ));
        };
        let len = self.rows[0].len;
        let rows = matrix.chunks_exact_mut(self.rows[0].len).zip(&self.rows);
        if len > 4 * TREE_TASK_WORDS {
            rows.for_each(|row| transform(row, workers));
        } else {
            workers.for_each(rows, |_, row| transform(row, &mut Workers::alone(&mut [])));
        }
    }
}

/// Calls `apply` on entry (i, j) of a matrix of n1 rows, and value i + n1*j.
fn interleave(
    matrix: &mut [u64],
    values: &mut [u64],
    n1: usize,
    workers: &mut Workers,
    apply: impl Fn(&mut u64, &mut u64) + Sync,
) {
    let n2 = matrix.len() / n1;
    let run = RUN.min(matrix.len() / n1);
    workers.for_each(
        Columns::new(matrix, n2).split(run).zip(values.chunks_mut(n1 * run)),
        |_, (mut band, values)| {
            let mut values = Columns::new(values, n1);
            for i in 0..n1 {
                let entries = &mut band.row(i)[..values.rows()];
                for j in 0..entries.len() {
                    apply(&mut entries[j], &mut values.row(j)[i]);
                }
            }
        },
    );
}
