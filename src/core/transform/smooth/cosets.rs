//! The mixed-radix transform modulo a word prime, whose NTT takes a coset at no cost.
//!
//! The vector is a matrix of n1 rows, where n1 is the odd part of the length. After the columns are transformed, values
//! i, i + n1, ... are the NTT of row i on the coset root^i. So nothing is gathered, and the rows are only interleaved.

use super::bundle;
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::passes::Passes;
use crate::kernel::smooth::SmoothPasses;
use crate::kernel::{Bundle, Form};
use crate::runtime::memory;
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use crate::transform::{Call, Direction, Needs, Points, Transform, TransformMethod};
use crate::tuning::TREE_TASK_WORDS;
use std::sync::Arc;

/// The elements of each row that a task interleaves.
const RUN: usize = 512;

pub struct Cosets {
    columns: SmoothPasses,
    /// The position of result -i of a column at index i. Reading the results so gives the transform at the inverse
    /// root.
    negated: Passes,
    bundle: Bundle,
    rows: Vec<Transform>,
}

impl Cosets {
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
        let bundle = bundle(&engine.shape, n1, n2 / engine.shape.lanes);
        Ok(Self { columns, negated: Passes::placed(negated), bundle, rows })
    }

    /// Transforms the columns of `from` into `to`. `results` says where each result lies in a transformed column.
    fn transform_columns(
        &self,
        engine: &Engine,
        to: &mut [u64],
        from: &mut [u64],
        results: &Passes,
        workers: &mut Workers,
    ) {
        let bundle = self.bundle;
        let n2 = self.rows[0].len;
        let [to, from] = [to, from].map(|x| Columns::new(x, n2).split(bundle.columns * engine.shape.lanes));
        workers.for_each(to.zip(from), |space, (mut to, mut from)| {
            let (columns, work) = space.split_at_mut(bundle.columns * bundle.pitch);
            engine.kernel.load_band(columns, bundle, &mut from);
            engine.kernel.transform_smooth(columns, bundle, &self.columns, work);
            engine.kernel.store_columns(&mut to, columns, bundle, results, Form::Lazy);
        });
    }

    fn transform_rows(&self, matrix: &mut [u64], direction: Direction, workers: &mut Workers) {
        let transform = |(x, row): (&mut [u64], &Transform), workers: &mut Workers| {
            row.run(Call::checked(x, direction, &mut []), workers).expect("canonical rows");
        };
        let len = self.rows[0].len;
        let rows = matrix.chunks_exact_mut(len).zip(&self.rows);
        if len > 4 * TREE_TASK_WORDS {
            rows.for_each(|row| transform(row, workers));
        } else {
            workers.for_each(rows, |_, row| transform(row, &mut Workers::alone(&mut [])));
        }
    }
}

impl TransformMethod for Cosets {
    fn bytes(&self) -> usize {
        self.columns.bytes() + self.rows.iter().map(Transform::bytes).sum::<usize>()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        self.rows.iter().try_for_each(|row| row.prepare(direction).map(drop))?;
        let work = self.bundle.columns * self.bundle.pitch + engine.shape.column_work();
        Ok(Needs { temporary: self.rows.len() * self.rows[0].len, work, tasks: usize::MAX })
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> Result<()> {
        call.place_input(engine, workers)?;
        let Call { x, direction, temporary: matrix, .. } = call;
        let n1 = self.rows.len();
        if direction == Direction::Forward {
            self.transform_columns(engine, matrix, x, &self.columns.results, workers);
            self.transform_rows(matrix, direction, workers);
            interleave(matrix, x, n1, workers, |entry, value| *value = *entry);
        } else {
            interleave(matrix, x, n1, workers, |entry, value| *entry = *value);
            self.transform_rows(matrix, direction, workers);
            self.transform_columns(engine, x, matrix, &self.negated, workers);
        }
        Ok(())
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
