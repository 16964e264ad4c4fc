//! Products of polynomials over a field, or modulo any number. The constant term comes first.

use super::{Field, Integer, IntegerAlgebra, Integers};
use crate::error::{Result, ensure};
use crate::limits;
use crate::poly::{Ring, product_length};
use crate::simd::Backend;

/// Multiplies polynomials with integer coefficients, constant term first. The product has
/// na + nb - 1 coefficients, or none if either factor has none.
///
/// ```
/// use bpas::{Integer, integer_poly_mul};
///
/// let (plus, minus) = (Integer { negative: false, limbs: &[3] }, Integer { negative: true, limbs: &[3] });
/// let product = integer_poly_mul(&[plus, plus], &[plus, minus])?;
/// let signed: Vec<_> = product.iter().map(|z| (z.negative, z.limbs.to_vec())).collect();
/// assert_eq!(signed, [(false, vec![9]), (false, vec![]), (true, vec![9])]);
/// # Ok::<(), bpas::Error>(())
/// ```
pub fn integer_poly_mul(a: &[Integer], b: &[Integer]) -> Result<Integers> {
    IntegerAlgebra(Backend::selected()).poly_mul(a, b)
}

/// Keeps the large stack frame of `work` out of its caller.
#[inline(never)]
fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

impl Field {
    /// Runs `compute` in the ring where polynomials are fastest, on canonical inputs. If that is the twin's, `compute`
    /// is given outputs of zeros, and the caller's are written only once nothing can fail.
    #[inline(always)]
    pub(super) fn in_ring<const N: usize, const M: usize, T>(
        &self,
        outputs: [&mut [u64]; M],
        inputs: [&[u64]; N],
        compute: impl FnOnce(&Ring, [&mut [u64]; M], [&[u64]; N]) -> Result<T>,
    ) -> Result<T> {
        let (Some(ring), Some(twin)) = (&self.ring().twin, &self.engine().twin) else {
            return compute(self.ring(), outputs, inputs);
        };
        out_of_line(|| twin.around_all(outputs, inputs, |outputs, inputs| compute(ring, outputs, inputs)))
    }

    /// Writes the coefficients of a * b from degree `first` on, for canonical factors.
    #[inline(always)]
    pub(super) fn product_part(&self, out: &mut [u64], first: usize, factors: [&[u64]; 2]) -> Result<()> {
        self.in_ring([out], factors, |ring, [out], [a, b]| ring.product_part(out, first, a, b))
    }

    /// Multiplies polynomials of any lengths, constant term first. `out` has na + nb - 1
    /// coefficients, or none if either factor has none.
    #[inline]
    pub fn poly_mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let words =
            limits::vector_words(product_length(self.check("a", a)?, self.check("b", b)?), self.words())?;
        ensure!(out.len() == words, Length, "out has {} words, but the product has {words}", out.len());
        self.product_part(out, 0, [a, b])
    }

    /// Fills `out` with the first coefficients of a * b.
    #[inline]
    pub fn poly_mullow(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        self.count("out", out).and(self.check("a", a)).and(self.check("b", b))?;
        self.product_part(out, 0, [a, b].map(|x| &x[..x.len().min(out.len())]))
    }

    /// out = a * b modulo X^n - 1, where all three have n coefficients.
    pub fn poly_mul_cyclic(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        self.periodic_product(out, a, b, false)
    }

    /// out = a * b modulo X^n + 1, where all three have n coefficients.
    pub fn poly_mul_negacyclic(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        self.periodic_product(out, a, b, true)
    }

    fn periodic_product(&self, out: &mut [u64], a: &[u64], b: &[u64], negacyclic: bool) -> Result<()> {
        let lengths = [self.count("out", out)?, self.check("a", a)?, self.check("b", b)?];
        ensure!(lengths == [lengths[0]; 3], Length, "out, a and b have the different lengths {lengths:?}");
        self.in_ring([out], [a, b], |ring, [out], [a, b]| ring.periodic_product(out, a, b, negacyclic))
    }
}

/// For this crate's own tests and tuning, and no part of the interface.
#[cfg(feature = "_tuning")]
#[doc(hidden)]
impl Field {
    pub fn poly_mul_by(
        &self,
        method: crate::poly::Method,
        out: &mut [u64],
        first: usize,
        a: &[u64],
        b: &[u64],
    ) -> Result<()> {
        self.check("a", a).and(self.check("b", b))?;
        self.in_ring([out], [a, b], |ring, [out], factors| ring.product_by(Some(method), out, first, factors))
    }

    pub fn poly_mul_estimate(&self, method: crate::poly::Method, na: usize, nb: usize) -> Option<f64> {
        self.ring().twin.as_deref().unwrap_or(self.ring()).estimate(method, na, nb)
    }
}
