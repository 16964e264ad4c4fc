//! Operands taken at their value modulo p. Canonical ones, the usual case, are not copied.

use super::cache;
use crate::api::Field;
use crate::error::{ErrorKind, Result};
use crate::field::fermat::ring::FermatRing;
use crate::pointers::{Memory, Out, Pointer};
use crate::runtime::memory;
use crate::transform::Direction;
use std::borrow::Cow;

/// A modulus whose elements can be made canonical.
pub trait Reduce {
    /// The words of one element.
    fn width(&self) -> usize;

    fn all_canonical(&self, vector: &[u64]) -> bool;

    /// Makes every element canonical, keeping its value.
    fn reduce_all(&self, vector: &mut [u64]);
}

impl Reduce for FermatRing {
    fn width(&self) -> usize {
        self.k
    }

    fn all_canonical(&self, vector: &[u64]) -> bool {
        self.is_canonical(vector)
    }

    fn reduce_all(&self, vector: &mut [u64]) {
        self.reduce(vector);
    }
}

impl Reduce for Field {
    fn width(&self) -> usize {
        self.words()
    }

    fn all_canonical(&self, vector: &[u64]) -> bool {
        self.arithmetic().find_non_canonical(vector, self.backend()).is_none()
    }

    fn reduce_all(&self, vector: &mut [u64]) {
        if let Some(r) = self.radix() {
            return FermatRing { r, k: self.words() }.reduce(vector);
        }
        for x in vector.chunks_exact_mut(self.words()).filter(|x| !self.arithmetic().is_canonical(x)) {
            x.copy_from_slice(&self.encode(x));
        }
    }
}

/// The canonical form of a vector.
pub fn canonical<'a>(modulus: &impl Reduce, vector: Cow<'a, [u64]>) -> Result<Cow<'a, [u64]>> {
    if modulus.all_canonical(&vector) {
        return Ok(vector);
    }
    let mut copy = memory::copied(&vector)?;
    modulus.reduce_all(&mut copy);
    Ok(Cow::Owned(copy))
}

/// A canonical copy of one element.
pub fn element(mem: &Memory, modulus: &impl Reduce, name: &str, x: impl Pointer<u64>) -> Result<Vec<u64>> {
    let mut copy = memory::copied(mem.vector(name, x, 1, modulus.width())?)?;
    modulus.reduce_all(&mut copy);
    Ok(copy)
}

/// Works on a canonical copy, so that a failure leaves x as it was.
#[cold]
fn on_copy(modulus: &impl Reduce, x: &mut [u64], apply: impl FnOnce(&mut [u64]) -> Result<()>) -> Result<()> {
    let mut copy = memory::copied(x)?;
    modulus.reduce_all(&mut copy);
    apply(&mut copy)?;
    x.copy_from_slice(&copy);
    Ok(())
}

/// Runs `apply` on the canonical form of the vector x, in place.
pub fn update(
    modulus: &impl Reduce,
    x: &mut [u64],
    apply: impl FnOnce(&mut [u64]) -> Result<()>,
) -> Result<()> {
    if modulus.all_canonical(x) { apply(x) } else { on_copy(modulus, x, apply) }
}

/// Runs `apply` on x, and again on a canonical copy if `apply` refuses x as not canonical. So canonical data costs no
/// extra pass.
pub fn retrying(field: &Field, x: &mut [u64], apply: impl Fn(&mut [u64]) -> Result<()>) -> Result<()> {
    match apply(x) {
        Err(error) if error.kind() == ErrorKind::NonCanonical => on_copy(field, x, apply),
        result => result,
    }
}

/// Runs `apply` on the canonical forms of `count` elements at x, in place, and of as many at y. They
/// may overlap in any way.
pub fn binary(
    mem: &mut Memory,
    modulus: &impl Reduce,
    x: Out<u64>,
    y: impl Pointer<u64>,
    count: usize,
    apply: impl FnOnce(&mut [u64], &[u64]) -> Result<()>,
) -> Result<()> {
    let out = mem.output(x, count, modulus.width())?;
    let y = canonical(modulus, out.separate("y", y, count)?)?;
    let x = out.open("x")?;
    update(modulus, x, |x| apply(x, &y))
}

/// Transforms each run of `n` elements of x at the canonical root `omega`, on a cached plan.
pub fn transform(field: &Field, x: &mut [u64], n: usize, omega: &[u64], direction: Direction) -> Result<()> {
    let root = cache::plan(field, n, omega)?;
    retrying(field, x, |x| root.plan.apply_batch(x, direction))
}
