//! Arithmetic modulo a polynomial. The constant term comes first.

use super::{Field, Integer};
use crate::error::{Result, ensure};
use crate::gmp;
use crate::poly::{QuotientRing, Ring, composite};
use crate::runtime::memory;
use std::fmt;

/// A polynomial m with its inverse and their spectra, for arithmetic modulo m. It is immutable, and keeps its field alive.
///
/// Operands have any lengths. Every result has one coefficient fewer than m, leading zeros included.
///
/// ```
/// use bpas::{Divisor, Field, Integer};
///
/// let divisor = Divisor::new(&Field::word(7)?, &[1, 0, 1])?;
/// assert_eq!(divisor.mulmod(&[1, 1], &[1, 1])?, [0, 2]);
/// assert_eq!(divisor.powmod(&[0, 1], Integer { negative: true, limbs: &[1] })?, [0, 6]);
/// # Ok::<(), bpas::Error>(())
/// ```
pub struct Divisor {
    field: Field,
    modulo: QuotientRing,
}

impl Divisor {
    /// For an m of at least two coefficients, of which the last must be invertible.
    pub fn new(field: &Field, m: &[u64]) -> Result<Self> {
        let len = field.check("m", m)?;
        ensure!(len >= 2, Length, "m has {len} coefficients, but a divisor needs at least 2");
        let prepare = |ring: &Ring, []: [&mut [u64]; 0], [m]: [&[u64]; 1]| {
            QuotientRing::new(ring, m, "the leading coefficient of m")
        };
        Ok(Self { field: field.clone(), modulo: field.in_ring([], [m], prepare)? })
    }

    /// The divisor's field.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The degree of m, which is the number of coefficients in a result.
    pub fn degree(&self) -> usize {
        self.modulo.degree()
    }

    /// a modulo m.
    pub fn rem(&self, a: &[u64]) -> Result<Vec<u64>> {
        self.field.check("a", a)?;
        self.residue([a], |ring, [a]| self.modulo.rem(ring, a))
    }

    /// a * b modulo m.
    pub fn mulmod(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.field.check_pair(a, b)?;
        self.residue([a, b], |ring, [a, b]| self.modulo.mul(ring, a, b))
    }

    /// a^e modulo m, where 0^0 is 1. A negative e inverts a, which is refused only if no inverse exists.
    pub fn powmod(&self, a: &[u64], e: Integer) -> Result<Vec<u64>> {
        self.field.check("a", a)?;
        let exponent = gmp::trimmed(e.limbs);
        self.residue([a], |ring, [a]| match e.negative && !exponent.is_empty() {
            true => self.modulo.power(ring, &composite::inverse(ring, &self.modulo, a)?, exponent),
            false => self.modulo.power(ring, a, exponent),
        })
    }

    /// a(b) modulo m.
    pub fn compose_mod(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.field.check_pair(a, b)?;
        self.residue([a, b], |ring, [a, b]| self.modulo.compose(ring, a, b))
    }

    /// What `compute` gives in the ring where the field's polynomials are fastest.
    fn residue<const N: usize>(
        &self,
        inputs: [&[u64]; N],
        compute: impl FnOnce(&Ring, [&[u64]; N]) -> Result<Vec<u64>>,
    ) -> Result<Vec<u64>> {
        let mut out = memory::zeroed(self.degree() * self.field.words())?;
        self.field.in_ring([&mut out], inputs, |ring, [out], inputs| {
            compute(ring, inputs).map(|residue| out.copy_from_slice(&residue))
        })?;
        Ok(out)
    }
}

impl fmt::Debug for Divisor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Divisor(degree {}, {:?})", self.degree(), self.field)
    }
}
