//! Polynomials over a field, or modulo any number. The constant term comes first.

use super::{Field, Integer, Integers};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::limits;
use crate::poly::{self, Method, Ring, product_length};
use crate::runtime::memory::Scratch;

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
    poly::integer::multiply(a, b)
}

impl Field {
    /// Runs `compute` in the ring where polynomials are fastest, on canonical inputs.
    fn in_ring<const N: usize, const M: usize>(
        &self,
        inputs: [&[u64]; N],
        compute: impl FnOnce(&Ring, [&[u64]; N]) -> Result<[Vec<u64>; M]>,
    ) -> Result<[Vec<u64>; M]> {
        let (Some(ring), Some(twin)) = (&self.ring().twin, &self.engine().twin) else {
            return compute(self.ring(), inputs);
        };
        twin.around_vectors(inputs, |inputs| compute(ring, inputs))
    }

    /// As `in_ring`, for two factors and a result of known length. `compute` writes the result only once it cannot fail.
    fn write_in_ring(
        &self,
        out: &mut [u64],
        [a, b]: [&[u64]; 2],
        compute: impl FnOnce(&Ring, &mut [u64], [&[u64]; 2]) -> Result<()>,
    ) -> Result<()> {
        let (Some(ring), Some(twin)) = (&self.ring().twin, &self.engine().twin) else {
            return compute(self.ring(), out, [a, b]);
        };
        let words = out.len() / self.words() * ring.words();
        twin.around(out, [a, b], |factors| {
            let mut result = Scratch::of_words(words)?;
            compute(ring, &mut result, factors).map(|()| result)
        })
    }

    /// The coefficients of a * b from degree `first` on, for canonical factors.
    pub(super) fn product_part(
        &self,
        method: Option<Method>,
        out: &mut [u64],
        first: usize,
        factors: [&[u64]; 2],
    ) -> Result<()> {
        self.write_in_ring(out, factors, |ring, out, factors| ring.product_by(method, out, first, factors))
    }

    /// Multiplies polynomials of any lengths, constant term first. `out` has na + nb - 1
    /// coefficients, or none if either factor has none.
    pub fn poly_mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let words =
            limits::vector_words(product_length(self.check("a", a)?, self.check("b", b)?), self.words())?;
        ensure!(out.len() == words, Length, "out has {} words, but the product has {words}", out.len());
        self.product_part(None, out, 0, [a, b])
    }

    /// Fills `out` with the first coefficients of a * b.
    pub fn poly_mullow(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        self.count("out", out).and(self.check("a", a)).and(self.check("b", b))?;
        self.product_part(None, out, 0, [a, b].map(|x| &x[..x.len().min(out.len())]))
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
        self.write_in_ring(out, [a, b], |ring, out, [a, b]| ring.periodic_product(out, a, b, negacyclic))
    }

    /// Fills `out` with the first coefficients of the power series 1/a. The constant term must be invertible.
    pub fn poly_inv_series(&self, out: &mut [u64], a: &[u64]) -> Result<()> {
        let n = self.count("out", out)?;
        let _ = self.check("a", a)?;
        let [inverse] = self.in_ring([a], |ring, [a]| Ok([ring.inverse_series(a, n)?]))?;
        out.copy_from_slice(&inverse);
        Ok(())
    }

    /// The q and r with a = q*b + r. The last coefficient of b must be invertible. q has na - nb + 1 coefficients, or
    /// none; r has nb - 1.
    ///
    /// ```
    /// let field = bpas::Field::word(7)?;
    /// assert_eq!(field.poly_divrem(&[1, 0, 1], &[1, 1])?, (vec![6, 1], vec![2]));
    /// # Ok::<(), bpas::Error>(())
    /// ```
    pub fn poly_divrem(&self, a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>)> {
        self.check("a", a)?;
        if self.check("b", b)? == 0 {
            return Err(Error::new(
                ErrorKind::NotInvertible,
                "b is empty, so it has no leading coefficient to invert",
            ));
        }
        self.in_ring([a, b], |ring, [a, b]| ring.divide(a, b, "the leading coefficient of b")).map(Into::into)
    }

    /// The monic greatest common divisor, without leading zeros. It is empty if a and b are zero.
    pub fn poly_gcd(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.check("a", a).and(self.check("b", b))?;
        self.in_ring([a, b], |ring, [a, b]| Ok([ring.gcd(a, b)?])).map(|[gcd]| gcd)
    }

    /// The g of [`poly_gcd`](Self::poly_gcd), and the s and t of least degrees with g = s*a + t*b, without leading zeros.
    pub fn poly_xgcd(&self, a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>, Vec<u64>)> {
        self.check("a", a).and(self.check("b", b))?;
        self.in_ring([a, b], |ring, [a, b]| ring.extended_gcd(a, b)).map(Into::into)
    }

    /// The resultant, one element: 0 if either polynomial is zero, and 1 for two other constants.
    pub fn poly_resultant(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.check("a", a).and(self.check("b", b))?;
        self.in_ring([a, b], |ring, [a, b]| Ok([ring.resultant(a, b)?])).map(|[resultant]| resultant)
    }

    /// The value of a at each point.
    pub fn poly_evaluate(&self, a: &[u64], points: &[u64]) -> Result<Vec<u64>> {
        self.check("a", a).and(self.check("points", points))?;
        self.in_ring([a, points], |ring, [a, points]| Ok([ring.evaluate(a, points)?])).map(|[values]| values)
    }

    /// The polynomial with a coefficient for each point that has the values there. A repeated point is refused.
    pub fn poly_interpolate(&self, points: &[u64], values: &[u64]) -> Result<Vec<u64>> {
        let (n, count) = (self.check("points", points)?, self.check("values", values)?);
        ensure!(n == count, Length, "there are {n} points, but {count} values");
        self.in_ring([points, values], |ring, [points, values]| Ok([ring.interpolate(points, values)?]))
            .map(|[a]| a)
    }
}

/// For this crate's own tests and tuning, and no part of the interface.
#[cfg(feature = "_tuning")]
#[doc(hidden)]
impl Field {
    pub fn poly_mul_by(
        &self,
        method: Method,
        out: &mut [u64],
        first: usize,
        a: &[u64],
        b: &[u64],
    ) -> Result<()> {
        self.check("a", a).and(self.check("b", b))?;
        self.product_part(Some(method), out, first, [a, b])
    }

    pub fn poly_mul_estimate(&self, method: Method, na: usize, nb: usize) -> Option<f64> {
        self.ring().twin.as_deref().unwrap_or(self.ring()).estimate(method, na, nb)
    }
}
