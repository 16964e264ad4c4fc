//! A transform on a coset c, for a method that has no cosets of its own: f(c * w^i) is the plain transform of the c^j * f_j.

use super::{Call, Direction, Needs, Points, Transform, TransformMethod};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::runtime::memory::LINE_WORDS;
use crate::runtime::threads::Workers;

pub struct Weighted {
    inner: Transform,
    /// c^j for j < n.
    weights: Vec<u64>,
    /// c^-j for j < n.
    inverse_weights: Vec<u64>,
}

impl Weighted {
    /// `points` have a coset, and `inner` is their transform without it.
    pub fn new(engine: &Engine, points: &Points, inner: Transform) -> Result<Self> {
        let field = &*engine.arithmetic;
        let coset = points.coset.as_deref().expect("a coset");
        let powers = |x: &[u64]| engine.geometric(&field.one(), x, points.len);
        let inverse = field.inverse(coset)?.expect("a unit");
        Ok(Self { inner, weights: powers(coset)?, inverse_weights: powers(&inverse)? })
    }

    /// The words of the temporary that hold a copy of the vector.
    fn copy_words(&self) -> usize {
        self.weights.len().next_multiple_of(LINE_WORDS)
    }
}

impl TransformMethod for Weighted {
    fn bytes(&self) -> usize {
        self.inner.bytes() + 2 * size_of_val(&self.weights[..])
    }

    fn prepare(&self, _engine: &Engine, direction: Direction) -> Result<Needs> {
        let needs = self.inner.prepare(direction)?;
        Ok(Needs { temporary: self.copy_words() + needs.temporary, ..needs })
    }

    /// Works on a copy, since any step may run out of memory.
    fn apply(&self, engine: &Engine, call: Call, workers: &mut Workers) -> Result<()> {
        call.check(engine, workers)?;
        let Call { x, input, direction, temporary, .. } = call;
        let (copy, temporary) = temporary.split_at_mut(self.copy_words());
        let copy = &mut copy[..x.len()];
        crate::gmp::copy_padded(copy, input.unwrap_or(x));
        if direction == Direction::Forward {
            engine.mul_shared(copy, &self.weights)?;
        }
        self.inner.run(Call::checked(copy, direction, temporary), workers)?;
        if direction == Direction::Inverse {
            engine.mul_shared(copy, &self.inverse_weights)?;
        }
        x.copy_from_slice(copy);
        Ok(())
    }
}
