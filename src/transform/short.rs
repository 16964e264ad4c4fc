//! Transforms of at most one base case, or too short to fill the lanes: each lane takes a vector.

use super::Direction;
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::passes::Passes;
use crate::kernel::powers::{Powers, Table};
use crate::kernel::{Bundle, Gather, Shape};
use crate::simd::{Columns, MAX_LANES};
use once_cell::race::OnceBox;

pub struct Short {
    passes: Passes,
    roots: Powers,
    /// 1/n.
    scale: OnceBox<Table>,
}

impl Short {
    pub fn new(engine: &Engine, len: usize, root: &[u64]) -> Result<Self> {
        let roots = engine.powers(root, len)?;
        Ok(Self { passes: Passes::new(len, engine.shape.max_radix, &roots)?, roots, scale: OnceBox::new() })
    }

    pub fn bytes(&self) -> usize {
        self.roots.table.bytes() + size_of::<[u64; MAX_LANES]>() * self.roots.table.entry_words
    }

    pub fn prepare(&self, engine: &Engine, direction: Direction) -> Result<()> {
        if direction == Direction::Inverse {
            let scale = || engine.arithmetic.inverse_power_of_two(self.passes.len().ilog2() as usize);
            self.scale.get_or_try_init(|| engine.tabulate(&scale()?).map(Box::new))?;
        }
        Ok(())
    }

    pub fn work(&self, engine: &Engine) -> usize {
        self.passes.len() * (engine.shape.parked_words() + engine.shape.group_words())
            + engine.work(usize::MAX)
    }

    /// As [`Transform::apply`](super::Transform::apply), on up to one vector a lane.
    pub fn apply(
        &self,
        engine: &Engine,
        x: &mut [u64],
        input: Option<&[u64]>,
        direction: Direction,
        space: &mut [u64],
    ) -> bool {
        let (Shape { lanes, words, packs, .. }, len) = (engine.shape, self.passes.len());
        let (matrix, space) = space.split_at_mut(len * words * lanes);
        let (column, work) = space.split_at_mut(len * packs * lanes);
        let place = |vector: usize, i: usize| ((i & (len - 1)) * lanes + vector) * words;

        matrix.fill(0);
        for (vector, elements) in input.unwrap_or(x).chunks(len * words).enumerate() {
            for (i, element) in elements.chunks_exact(words).enumerate() {
                let row = if direction == Direction::Inverse { len - i } else { i };
                matrix[place(vector, row)..][..words].copy_from_slice(element);
            }
        }
        let bundle = Bundle { columns: 1, pitch: 0 };
        let field = &*engine.arithmetic;
        let from = Gather { field, vector: matrix, rows: len, stride: lanes, first: 0, reversed: false };
        if !engine.kernel.load_columns(column, bundle, &from, work) {
            return false;
        }
        engine.kernel.transform(column, &self.passes, &self.roots, work);
        engine.kernel.store_columns(&mut Columns::new(matrix, lanes * words), column, bundle, &self.passes);
        for (vector, elements) in x.chunks_exact_mut(len * words).enumerate() {
            for (i, element) in elements.chunks_exact_mut(words).enumerate() {
                element.copy_from_slice(&matrix[place(vector, i)..][..words]);
            }
        }
        if direction == Direction::Inverse {
            engine.scale(x, self.scale.get().expect("prepared").entry(0), work);
        }
        true
    }
}
