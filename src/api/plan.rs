//! The public transform.

use crate::api::Field;
use crate::error::{Result, ensure};
use crate::transform::{Direction, Transform};
use std::fmt;

/// The tables for transforms of one length at one root of unity. It is immutable, and keeps its
/// field alive.
pub struct Plan {
    field: Field,
    transform: Transform,
}

impl Plan {
    /// For length `n`, a power of two that divides p - 1, at [`Field::root_of_unity`].
    pub fn new(field: &Field, n: usize) -> Result<Self> {
        field.check_transform_length(n)?;
        Self::with_root(field, n, &field.root_of_unity(n)?)
    }

    /// For length `n` at `omega`, any primitive n-th root of unity.
    pub fn with_root(field: &Field, n: usize, omega: &[u64]) -> Result<Self> {
        field.check_transform_length(n)?;
        field.check_root(n, omega)?;
        Ok(Self { field: field.clone(), transform: Transform::new(field.engine(), n, omega)? })
    }

    /// The plan's field.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The number of elements in a transform.
    pub fn length(&self) -> usize {
        self.transform.len()
    }

    /// The memory that the plan's tables can take.
    pub(crate) fn bytes(&self) -> usize {
        self.transform.bytes()
    }

    /// Replaces element i by the sum of x\[j\] * omega^(ij), in natural order.
    pub fn forward(&self, x: &mut [u64]) -> Result<()> {
        self.apply(x, Direction::Forward)
    }

    /// Undoes [`forward`](Self::forward), the division by n included.
    pub fn inverse(&self, x: &mut [u64]) -> Result<()> {
        self.apply(x, Direction::Inverse)
    }

    /// [`forward`](Self::forward) on any number of vectors that lie end to end.
    pub fn forward_batch(&self, vectors: &mut [u64]) -> Result<()> {
        self.apply_batch(vectors, Direction::Forward)
    }

    /// [`inverse`](Self::inverse) on any number of vectors that lie end to end.
    pub fn inverse_batch(&self, vectors: &mut [u64]) -> Result<()> {
        self.apply_batch(vectors, Direction::Inverse)
    }

    pub(crate) fn check_length(&self, n: usize) -> Result<()> {
        ensure!(n == self.length(), Length, "length {n} is not the plan's length {}", self.length());
        Ok(())
    }

    pub(crate) fn apply(&self, x: &mut [u64], direction: Direction) -> Result<()> {
        self.check_length(self.field.count("x", x)?)?;
        if self.transform.apply(x, None, &mut self.transform.workspace(direction)?) {
            return Ok(());
        }
        Err(self.field.check("x", x).expect_err("the transform met a non-canonical element"))
    }

    pub(crate) fn apply_batch(&self, vectors: &mut [u64], direction: Direction) -> Result<()> {
        let (count, n) = (self.field.count("x", vectors)?, self.length());
        ensure!(count.is_multiple_of(n), Length, "length {count} is not a multiple of the plan's length {n}");
        if count == n {
            return self.apply(vectors, direction);
        }
        self.field.check("x", vectors)?;
        self.transform.apply_batch(vectors, direction)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").field("field", &self.field).field("length", &self.length()).finish()
    }
}
