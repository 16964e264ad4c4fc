//! Transforms that are too short to fill the lanes: each lane takes a vector.

use super::{ByDirection, Call, Direction, Needs, Points, TransformMethod, copy};
use crate::error::Result;
use crate::kernel::engine::{Engine, non_canonical};
use crate::kernel::passes::Passes;
use crate::kernel::powers::{Powers, Table, Twist};
use crate::kernel::{Bundle, Form, Gather, Shape};
use crate::runtime::threads::Workers;
use crate::simd::{Columns, MAX_LANES, bit_reverse};

pub struct Short {
    points: Points,
    passes: Passes,
    roots: Powers,
    factors: ByDirection<OuterFactors>,
}

/// The factors of the coefficients: they come before a forward transform, and after an inverse one.
struct OuterFactors {
    /// The powers of the coset or of its inverse, if there is a coset.
    twist: Option<Powers>,
    /// 1/divisor, for the inverse.
    scale: Option<Table>,
}

fn twist(engine: &Engine, points: &Points) -> Result<Option<Powers>> {
    points.coset.as_ref().map(|coset| engine.first_powers(coset, points.len)).transpose()
}

impl Short {
    pub fn new(engine: &Engine, points: Points) -> Result<Self> {
        let roots = engine.powers(&points.root, points.len)?;
        let factors = ByDirection::new(OuterFactors { twist: twist(engine, &points)?, scale: None });
        let passes = Passes::new(points.len, engine.shape.max_radix, &roots)?;
        Ok(Self { points, passes, roots, factors })
    }
}

impl TransformMethod for Short {
    fn bytes(&self) -> usize {
        let twist = self.factors.forward.twist.as_ref().map_or(0, |twist| twist.table.bytes());
        self.roots.table.bytes() + 2 * twist + size_of::<[u64; MAX_LANES]>() * self.roots.table.entry_words
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        self.factors.prepare(direction, || {
            let scale = engine.tabulate(&engine.arithmetic.reciprocal(self.points.divisor)?)?;
            Ok(OuterFactors { twist: twist(engine, &self.points.inverted(engine)?)?, scale: Some(scale) })
        })?;
        let work = self.points.len * (engine.shape.parked_words() + engine.shape.group_words());
        Ok(Needs { temporary: 0, work: work + engine.work(usize::MAX), tasks: 1 })
    }

    fn together(&self, engine: &Engine) -> usize {
        engine.shape.lanes
    }

    /// The inverse is the forward transform of x[-i], scaled.
    fn apply(
        &self,
        engine: &Engine,
        Call { x, input, direction, .. }: Call,
        workers: &mut Workers,
    ) -> Result<()> {
        let Shape { lanes, words, packs, .. } = engine.shape;
        let len = self.points.len;
        let kernel = &*engine.kernel;
        let (matrix, space) = workers.own_space().split_at_mut(len * words * lanes);
        let (column, work) = space.split_at_mut(len * packs * lanes);
        let is_inverse = direction == Direction::Inverse;
        let OuterFactors { twist, scale } = self.factors.get(direction);
        let place = |vector: usize, i: usize| ((i & (len - 1)) * lanes + vector) * words;
        let frequency = |i| if self.points.bit_reversed { bit_reverse(i, len) } else { i };

        matrix.fill(0);
        for (vector, elements) in input.unwrap_or(x).chunks(len * words).enumerate() {
            for (i, element) in elements.chunks_exact(words).enumerate() {
                let row = if is_inverse { len - frequency(i) } else { i };
                copy(&mut matrix[place(vector, row)..][..words], element);
            }
        }
        let bundle = Bundle { columns: 1, pitch: 0 };
        let field = &*engine.arithmetic;
        let from = Gather { field, vector: matrix, rows: len, stride: lanes, first: 0, reversed: false };
        if !kernel.load_columns(column, bundle, &from, work) {
            return Err(non_canonical());
        }
        if let Some(twist) = twist.as_ref().filter(|_| !is_inverse) {
            kernel.twist(column, len, Twist::by(twist), Form::Reduced, work);
        }
        kernel.transform(column, &self.passes, &self.roots, work);
        if let Some(twist) = twist.as_ref().filter(|_| is_inverse) {
            kernel.twist_results(column, &self.passes, Twist::by(twist), work);
        }
        kernel.store_columns(
            &mut Columns::new(matrix, lanes * words),
            column,
            bundle,
            &self.passes,
            Form::Lazy,
        );
        for (vector, elements) in x.chunks_exact_mut(len * words).enumerate() {
            for (i, element) in elements.chunks_exact_mut(words).enumerate() {
                let row = if is_inverse { i } else { frequency(i) };
                copy(element, &matrix[place(vector, row)..][..words]);
            }
        }
        if let Some(scale) = scale {
            engine.scale(x, scale.entry(0), work);
        }
        Ok(())
    }
}
