//! Transforms of at most one base case, or too short to fill the lanes: each lane takes a vector.

use super::{Call, Direction, Needs, Points, TransformMethod, copy};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::passes::Passes;
use crate::kernel::powers::{Powers, Table, Twist};
use crate::kernel::{Bundle, Gather, Shape};
use crate::runtime::threads::Workers;
use crate::simd::{Columns, MAX_LANES, bit_reverse};
use once_cell::race::OnceBox;

pub struct Short {
    points: Points,
    passes: Passes,
    roots: Powers,
    /// The powers of any coset.
    twist: Option<Powers>,
    /// The reciprocal of the divisor, and the powers of the coset's.
    inverse: OnceBox<(Table, Option<Powers>)>,
}

fn twist(engine: &Engine, points: &Points) -> Result<Option<Powers>> {
    points.coset.as_ref().map(|coset| engine.first_powers(coset, points.len)).transpose()
}

impl Short {
    pub fn new(engine: &Engine, points: Points) -> Result<Self> {
        let roots = engine.powers(&points.root, points.len)?;
        let twist = twist(engine, &points)?;
        let passes = Passes::new(points.len, engine.shape.max_radix, &roots)?;
        Ok(Self { points, passes, roots, twist, inverse: OnceBox::new() })
    }
}

impl TransformMethod for Short {
    fn bytes(&self) -> usize {
        let twist = self.twist.as_ref().map_or(0, |twist| twist.table.bytes());
        self.roots.table.bytes() + 2 * twist + size_of::<[u64; MAX_LANES]>() * self.roots.table.entry_words
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        if direction == Direction::Inverse {
            self.inverse.get_or_try_init(|| {
                let scale = engine.tabulate(&engine.arithmetic.reciprocal(self.points.divisor)?)?;
                twist(engine, &self.points.inverted(engine)?).map(|twist| Box::new((scale, twist)))
            })?;
        }
        let work = self.points.len * (engine.shape.parked_words() + engine.shape.group_words());
        Ok(Needs { temporary: 0, work: work + engine.work(usize::MAX), tasks: 1 })
    }

    fn together(&self, engine: &Engine) -> usize {
        engine.shape.lanes
    }

    /// The inverse is the forward transform of x[-i], scaled.
    fn apply(&self, engine: &Engine, Call { x, input, direction, .. }: Call, workers: &mut Workers) -> bool {
        let Shape { lanes, words, packs, .. } = engine.shape;
        let len = self.points.len;
        let kernel = &*engine.kernel;
        let (matrix, space) = workers.own_space().split_at_mut(len * words * lanes);
        let (column, work) = space.split_at_mut(len * packs * lanes);
        let inverse = (direction == Direction::Inverse).then(|| self.inverse.get().expect("prepared"));
        let place = |vector: usize, i: usize| ((i & (len - 1)) * lanes + vector) * words;
        let frequency = |i| if self.points.bit_reversed { bit_reverse(i, len) } else { i };

        matrix.fill(0);
        for (vector, elements) in input.unwrap_or(x).chunks(len * words).enumerate() {
            for (i, element) in elements.chunks_exact(words).enumerate() {
                let row = if inverse.is_some() { len - frequency(i) } else { i };
                copy(&mut matrix[place(vector, row)..][..words], element);
            }
        }
        let bundle = Bundle { columns: 1, pitch: 0 };
        let field = &*engine.arithmetic;
        let from = Gather { field, vector: matrix, rows: len, stride: lanes, first: 0, reversed: false };
        if !kernel.load_columns(column, bundle, &from, work) {
            return false;
        }
        if let (Some(twist), None) = (&self.twist, inverse) {
            kernel.twist(column, len, Twist::by(twist), false, work);
        }
        kernel.transform(column, &self.passes, &self.roots, work);
        if let Some((_, Some(twist))) = inverse {
            kernel.twist_results(column, &self.passes, Twist::by(twist), work);
        }
        kernel.store_columns(&mut Columns::new(matrix, lanes * words), column, bundle, &self.passes, true);
        for (vector, elements) in x.chunks_exact_mut(len * words).enumerate() {
            for (i, element) in elements.chunks_exact_mut(words).enumerate() {
                let row = if inverse.is_some() { i } else { frequency(i) };
                copy(element, &matrix[place(vector, row)..][..words]);
            }
        }
        if let Some((scale, _)) = inverse {
            engine.scale(x, scale.entry(0), work);
        }
        true
    }
}
