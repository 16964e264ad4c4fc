//! Division of polynomials, and what is built on it. The constant term comes first.
//!
//! Each call has a hidden twin for the C calls, whose name ends in `_into`. That one writes to outputs of the lengths that
//! native.h states, which hold zeros on entry and anything after a failure.

use super::Field;
use crate::error::{Result, ensure};
use crate::field::space::with_many_words;
use crate::poly::composite;
use crate::runtime::memory;

impl Field {
    /// Fills `out` with the first coefficients of the power series 1/a. The constant term must be invertible.
    pub fn poly_inv_series(&self, out: &mut [u64], a: &[u64]) -> Result<()> {
        self.count("out", out)?;
        with_many_words(out.len(), |inverse| {
            self.inv_series_into(inverse, a).map(|()| out.copy_from_slice(inverse))
        })?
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
        let mut quotient = memory::zeroed((a.len() + self.words()).saturating_sub(b.len()))?;
        let mut remainder = memory::zeroed(b.len().saturating_sub(self.words()))?;
        self.divrem_into(&mut quotient, &mut remainder, a, b).map(|()| (quotient, remainder))
    }

    /// The monic greatest common divisor, without leading zeros. It is empty if a and b are zero.
    pub fn poly_gcd(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let mut gcd = memory::zeroed(a.len().max(b.len()))?;
        self.gcd_into(&mut gcd, a, b).map(|_| self.without_leading_zeros(gcd))
    }

    /// The g of [`poly_gcd`](Self::poly_gcd), and the s and t of least degrees with g = s*a + t*b, without leading zeros.
    pub fn poly_xgcd(&self, a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>, Vec<u64>)> {
        let mut g = memory::zeroed(a.len().max(b.len()))?;
        let mut s = memory::zeroed(b.len().max(self.words()))?;
        let mut t = memory::zeroed(a.len().max(self.words()))?;
        self.xgcd_into([&mut g, &mut s, &mut t], a, b)?;
        Ok([g, s, t].map(|x| self.without_leading_zeros(x)).into())
    }

    /// The resultant, one element: 0 if either polynomial is zero, and 1 for two other constants. Modulo a composite
    /// too, it is Sylvester's determinant at the true degrees.
    pub fn poly_resultant(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let mut resultant = memory::zeroed(self.words())?;
        self.resultant_into(&mut resultant, a, b).map(|()| resultant)
    }

    /// The value of a at each point.
    pub fn poly_evaluate(&self, a: &[u64], points: &[u64]) -> Result<Vec<u64>> {
        let mut values = memory::zeroed(points.len())?;
        self.evaluate_into(&mut values, a, points).map(|()| values)
    }

    /// The polynomial with a coefficient for each point that has the values there. A repeated point is refused.
    pub fn poly_interpolate(&self, points: &[u64], values: &[u64]) -> Result<Vec<u64>> {
        let mut a = memory::zeroed(points.len())?;
        self.interpolate_into(&mut a, points, values).map(|()| a)
    }

    /// The coefficients of a(X + c), as many as a has. The length may exceed the characteristic.
    pub fn poly_taylor_shift(&self, a: &[u64], c: &[u64]) -> Result<Vec<u64>> {
        let mut shifted = memory::zeroed(a.len())?;
        self.taylor_shift_into(&mut shifted, a, c).map(|()| shifted)
    }

    pub(super) fn without_leading_zeros(&self, mut a: Vec<u64>) -> Vec<u64> {
        a.truncate(self.ring().trimmed(&a).len());
        a
    }

    #[inline(always)]
    pub(super) fn check_pair(&self, a: &[u64], b: &[u64]) -> Result<()> {
        self.check("a", a)?;
        self.check("b", b).map(drop)
    }
}

#[doc(hidden)]
#[allow(missing_docs)]
impl Field {
    pub fn inv_series_into(&self, out: &mut [u64], a: &[u64]) -> Result<()> {
        self.check("a", a)?;
        let a = &a[..a.len().min(out.len().max(self.words()))];
        self.in_ring([out], [a], |ring, [out], [a]| ring.inverse_series(out, a))
    }

    /// An empty output is not wanted.
    pub fn divrem_into(
        &self,
        quotient: &mut [u64],
        remainder: &mut [u64],
        a: &[u64],
        b: &[u64],
    ) -> Result<()> {
        self.check_pair(a, b)?;
        ensure!(!b.is_empty(), NotInvertible, "b is empty, so it has no leading coefficient to invert");
        let words = (a.len() + self.words()).saturating_sub(b.len());
        if quotient.len() < words {
            return with_many_words(words, |quotient| self.divide(quotient, remainder, a, b))?;
        }
        self.divide(quotient, remainder, a, b)
    }

    fn divide(&self, quotient: &mut [u64], remainder: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        self.in_ring([quotient, remainder], [a, b], |ring, [quotient, remainder], [a, b]| {
            ring.divide(quotient, remainder, a, b, "the leading coefficient of b")
        })
    }

    /// Returns the length of the gcd.
    pub fn gcd_into(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<usize> {
        self.check_pair(a, b)?;
        self.in_ring([out], [a, b], |ring, [out], [a, b]| ring.gcd(out, a, b))
    }

    /// Writes g, s and t, and returns the length of g.
    pub fn xgcd_into(&self, outputs: [&mut [u64]; 3], a: &[u64], b: &[u64]) -> Result<usize> {
        self.check_pair(a, b)?;
        self.in_ring(outputs, [a, b], |ring, outputs, [a, b]| ring.extended_gcd(outputs, a, b))
    }

    pub fn resultant_into(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        self.check_pair(a, b)?;
        self.in_ring([out], [a, b], |ring, [out], [a, b]| composite::resultant(ring, out, a, b))
    }

    pub fn taylor_shift_into(&self, out: &mut [u64], a: &[u64], c: &[u64]) -> Result<()> {
        self.check("a", a)?;
        self.check_element("c", c)?;
        self.in_ring([out], [a, c], |ring, [out], [a, c]| ring.taylor_shift(out, a, c))
    }

    pub fn evaluate_into(&self, values: &mut [u64], a: &[u64], points: &[u64]) -> Result<()> {
        self.check("a", a)?;
        self.check("points", points)?;
        self.in_ring([values], [a, points], |ring, [values], [a, points]| ring.evaluate(values, a, points))
    }

    pub fn interpolate_into(&self, out: &mut [u64], points: &[u64], values: &[u64]) -> Result<()> {
        let (n, count) = (self.check("points", points)?, self.check("values", values)?);
        ensure!(n == count, Length, "there are {n} points, but {count} values");
        self.in_ring([out], [points, values], |ring, [out], [points, values]| {
            ring.interpolate(out, points, values)
        })
    }
}
