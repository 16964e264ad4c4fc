//! The mixed-radix transform for every field, which gathers the columns from where they lie.
//!
//! The vector is a matrix of n1 rows and n2 columns. If 16 divides the length, n2 is its largest power of two. Then n2
//! is prime to n1, so the Good-Thomas order of the elements needs no twiddle factors, and the rows take the tuned
//! transform of a power of two. Otherwise n1 and n2 are about equal, with twiddle factors between the halves.

use super::bundle;
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::smooth::SmoothPasses;
use crate::kernel::{Bundle, Form, Gather};
use crate::runtime::memory::{self, Scratch};
use crate::runtime::threads::{WorkSpaces, Workers};
use crate::simd::Columns;
use crate::transform::{Call, Direction, Needs, Points, Transform, TransformMethod, copy};
use std::sync::Arc;

/// The shortest rows that take the transform of a power of two, which would leave lanes idle on shorter ones.
const MIN_TUNED: usize = 16;
const TASK_ELEMENTS: usize = 2048;

enum RowMethod {
    Tuned(Transform),
    Smooth { passes: SmoothPasses, twiddles: Vec<u64> },
}

pub struct Gathered {
    n1: usize,
    n2: usize,
    columns: SmoothPasses,
    rows: RowMethod,
}

/// A matrix whose entry (i, j) is element i * steps[0] + j * steps[1] of a vector, modulo its length.
struct Strided<'a> {
    vector: &'a [u64],
    steps: [usize; 2],
    columns: usize,
}

impl Gathered {
    pub fn new(engine: &Arc<Engine>, len: usize, root: &[u64]) -> Result<Self> {
        let field = &*engine.arithmetic;
        let twos = 1 << len.trailing_zeros();
        let (n1, rows) = if twos >= MIN_TUNED {
            let points = Points { divisor: len, ..Points::plain(twos, field.power(root, len / twos)?) };
            (len / twos, RowMethod::Tuned(Transform::new(engine, points)?))
        } else {
            let n1 = (1..=len.isqrt()).rfind(|&n1| len.is_multiple_of(n1)).expect("1 divides");
            let width = (len / n1).next_multiple_of(engine.shape.lanes);
            let step = engine.geometric(&field.one(), root, width)?;
            let mut row = field.one().repeat(width);
            let mut twiddles = memory::reserved(n1 * row.len())?;
            let mut work = engine.workspace()?;
            for _ in 0..n1 {
                twiddles.extend_from_slice(&row);
                engine.mul(&mut row, &step, &mut work);
            }
            (
                n1,
                RowMethod::Smooth {
                    passes: SmoothPasses::new(engine, len / n1, &field.power(root, n1)?)?,
                    twiddles,
                },
            )
        };
        let columns = SmoothPasses::new(engine, n1, &field.power(root, len / n1)?)?;
        Ok(Self { n1, n2: len / n1, columns, rows })
    }

    /// The inverse is the forward transform of x[-i] / n.
    fn transform(&self, engine: &Engine, x: &mut [u64], direction: Direction) -> Result<()> {
        let Self { n1, n2, .. } = self;
        let words = engine.shape.words;
        let len = n1 * n2;
        let width = n2.next_multiple_of(engine.shape.lanes);
        let step = |step: usize| if direction == Direction::Inverse { len - step } else { step % len };
        match &self.rows {
            RowMethod::Tuned(rows) => {
                let from = Strided { vector: x, steps: [step(*n2), *n1], columns: *n2 };
                let mut matrix = transform_columns(engine, &self.columns, &from)?;
                rows.apply_batch(&mut matrix, direction)?;
                self.in_runs(engine, x, 0, |first, run, _| {
                    // Element i is in row i mod n1 and column i mod n2.
                    for offset in 0..*n1.min(&(run.len() / words)) {
                        let row = &matrix[(first + offset) % n1 * n2 * words..][..n2 * words];
                        scatter(&mut run[offset * words..], row, words, first + offset, *n1);
                    }
                })
            }
            RowMethod::Smooth { passes, twiddles } => {
                let from = Strided { vector: x, steps: [step(*n2), step(1)], columns: *n2 };
                let mut matrix = transform_columns(engine, &self.columns, &from)?;
                self.in_runs(engine, &mut matrix, engine.work(usize::MAX), |first, run, work| {
                    engine.mul(run, &twiddles[first * words..][..run.len()], work);
                })?;
                let matrix = transform_columns(
                    engine,
                    passes,
                    &Strided { vector: &matrix, steps: [1, width], columns: *n1 },
                )?;
                let scale = (direction == Direction::Inverse)
                    .then(|| engine.tabulate(&engine.arithmetic.reciprocal(len)?));
                let scale = scale.transpose()?;
                let padding = n1.next_multiple_of(engine.shape.lanes) - n1;
                self.in_runs(engine, x, engine.work(usize::MAX), |first, run, work| {
                    let mut column = first % n1;
                    let mut at = first + first / n1 * padding;
                    for element in run.chunks_exact_mut(words) {
                        copy(element, &matrix[at * words..][..words]);
                        (column, at) =
                            if column + 1 == *n1 { (0, at + 1 + padding) } else { (column + 1, at + 1) };
                    }
                    if let Some(scale) = &scale {
                        engine.scale(run, scale.entry(0), work);
                    }
                })
            }
        }
    }

    /// Calls `apply(index of a run's first element, run, work space)` on each run of x.
    fn in_runs(
        &self,
        engine: &Engine,
        x: &mut [u64],
        work: usize,
        apply: impl Fn(usize, &mut [u64], &mut [u64]) + Sync,
    ) -> Result<()> {
        let time = x.len() + self.n1 * self.n2 * engine.shape.product_time * work.min(1);
        let runs = x.chunks_mut(TASK_ELEMENTS * engine.shape.words);
        WorkSpaces::new(runs.len(), time, work)?.workers().for_each(runs.enumerate(), |work, (task, run)| {
            apply(task * TASK_ELEMENTS, run, work);
        });
        Ok(())
    }
}

impl TransformMethod for Gathered {
    fn bytes(&self) -> usize {
        self.columns.bytes()
            + match &self.rows {
                RowMethod::Tuned(rows) => rows.bytes(),
                RowMethod::Smooth { passes, twiddles } => passes.bytes() + size_of_val(&twiddles[..]),
            }
    }

    fn prepare(&self, engine: &Engine, _direction: Direction) -> Result<Needs> {
        Ok(Needs::of_allocating(self.n1 * self.n2 * engine.shape.words))
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> Result<()> {
        call.place_input(engine, workers)?;
        self.transform(engine, call.x, call.direction)
    }
}

/// The matrix of the columns' transforms, whose rows are padded to whole groups.
fn transform_columns(engine: &Engine, passes: &SmoothPasses, from: &Strided) -> Result<Scratch> {
    let shape = engine.shape;
    let rows = passes.results.len();
    let words = shape.words;
    let groups = from.columns.div_ceil(shape.lanes);
    let len = from.vector.len() / shape.words;
    let bundle @ Bundle { columns, .. } = bundle(&shape, rows, groups);
    let width = columns * shape.lanes;
    let staged = rows * columns * shape.parked_words();
    let mut matrix = Scratch::of_words(rows * groups * shape.parked_words())?;
    let time = len * shape.product_time * (2 + rows.ilog2() as usize);
    let mut spaces =
        WorkSpaces::new(groups / columns, time, staged + columns * bundle.pitch + shape.column_work())?;
    let advance = |at: usize, step: usize| if at + step >= len { at + step - len } else { at + step };
    let bands = Columns::new(&mut matrix, groups * shape.parked_words()).split(width * words);
    spaces.workers().for_each(bands.enumerate(), |space, (task, mut band)| {
        let (staged, space) = space.split_at_mut(staged);
        let (columns, work) = space.split_at_mut(bundle.columns * bundle.pitch);
        let mut start = ((task * width) as u128 * from.steps[1] as u128 % len as u128) as usize;
        for row in staged.chunks_exact_mut(width * words) {
            gather(row, from.vector, words, start, from.steps[1]);
            start = advance(start, from.steps[0]);
        }
        let staged = Gather {
            field: &*engine.arithmetic,
            vector: staged,
            rows,
            stride: width,
            first: 0,
            reversed: false,
        };
        assert!(engine.kernel.load_columns(columns, bundle, &staged, work));
        engine.kernel.transform_smooth(columns, bundle, passes, work);
        engine.kernel.store_columns(&mut band, columns, bundle, &passes.results, Form::Lazy);
    });
    Ok(matrix)
}

/// Fills `out` with the elements start, start + step, ... of a vector, modulo its length.
fn gather(out: &mut [u64], vector: &[u64], words: usize, start: usize, step: usize) {
    #[inline(always)]
    fn sized(out: &mut [u64], vector: &[u64], words: usize, mut at: usize, step: usize) {
        for element in out.chunks_exact_mut(words) {
            if at >= vector.len() {
                at = wrapped(at, vector.len());
            }
            copy(element, &vector[at..][..words]);
            at += step;
        }
    }
    /// Out of line, so that the loop has a branch that is rarely taken, and no chain of selections.
    #[cold]
    #[inline(never)]
    fn wrapped(at: usize, len: usize) -> usize {
        at - len
    }
    if words == 1 {
        sized(out, vector, 1, start, step)
    } else {
        sized(out, vector, words, start * words, step * words)
    }
}

/// Sets element i * step of `out` to element start + i * step of a row, modulo its length, a power of two.
fn scatter(out: &mut [u64], row: &[u64], words: usize, start: usize, step: usize) {
    let mask = row.len() / words - 1;
    let mut at = 0;
    while words == 1 && at < out.len() {
        out[at] = row[(start + at) & mask];
        at += step;
    }
    while at * words < out.len() {
        copy(&mut out[at * words..][..words], &row[((start + at) & mask) * words..][..words]);
        at += step;
    }
}
