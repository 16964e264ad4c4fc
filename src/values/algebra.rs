//! The algebra of [`Poly`], beyond its operators.

use super::{BigInt, Element, Poly, Vector};
use crate::api::{Divisor, Field};
use crate::error::{Result, ensure};
use crate::poly::product_length;
use crate::runtime::memory;
use std::borrow::Cow;

/// The monic gcd of a and b, and the s and t of least degrees with gcd = s*a + t*b.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bezout {
    /// Zero if a and b are.
    pub gcd: Poly,
    /// The factor of a.
    pub s: Poly,
    /// The factor of b.
    pub t: Poly,
}

impl Poly {
    /// The product modulo x^n.
    pub fn mullow(&self, other: &Self, n: usize) -> Result<Self> {
        let whole = product_length(self.coefficients().len(), other.coefficients().len());
        self.written_from(other, n.min(whole), Field::poly_mullow)
    }

    /// The product modulo x^n - 1, for factors of any degrees.
    pub fn mul_cyclic(&self, other: &Self, n: usize) -> Result<Self> {
        self.written_from(other, n, |field, out, _, _| {
            field.poly_mul_cyclic(out, &self.folded(n, false)?, &other.folded(n, false)?)
        })
    }

    /// The product modulo x^n + 1, for factors of any degrees.
    pub fn mul_negacyclic(&self, other: &Self, n: usize) -> Result<Self> {
        self.written_from(other, n, |field, out, _, _| {
            field.poly_mul_negacyclic(out, &self.folded(n, true)?, &other.folded(n, true)?)
        })
    }

    /// The n coefficients modulo x^n - 1, or if the sign `alternates` modulo x^n + 1.
    fn folded(&self, n: usize, alternates: bool) -> Result<Cow<'_, [u64]>> {
        ensure!(n > 0, Length, "the period of a cyclic or negacyclic product is 0");
        if self.coefficients().len() == n {
            return Ok(self.as_words().into());
        }
        let mut sum = Vector::zeros(self.field(), n)?.words;
        for (index, block) in self.as_words().chunks(sum.len()).enumerate() {
            let combine = if alternates && index % 2 == 1 { Field::sub } else { Field::add };
            combine(self.field(), &mut sum[..block.len()], block)?;
        }
        Ok(sum.into())
    }

    /// The power series 1/self modulo x^n. The constant term must be invertible.
    pub fn inv_series(&self, n: usize) -> Result<Self> {
        self.written_from(self, n, |field, out, a, _| field.poly_inv_series(out, a))
    }

    /// The monic greatest common divisor, which is zero if both are. Modulo a composite it may be refused.
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        let field = self.field_with(other)?;
        Ok(Self::of(field, field.poly_gcd(self.as_words(), other.as_words())?))
    }

    /// The gcd, with the factors that combine `self` and `other` to it.
    pub fn xgcd(&self, other: &Self) -> Result<Bezout> {
        let field = self.field_with(other)?;
        let (gcd, s, t) = field.poly_xgcd(self.as_words(), other.as_words())?;
        Ok(Bezout { gcd: Self::of(field, gcd), s: Self::of(field, s), t: Self::of(field, t) })
    }

    /// Sylvester's determinant: 0 if either polynomial is zero, and 1 for two other constants.
    pub fn resultant(&self, other: &Self) -> Result<Element> {
        let field = self.field_with(other)?;
        Ok(Element::of(field, field.poly_resultant(self.as_words(), other.as_words())?))
    }

    /// S_k for each k below both degrees, as [`Field::poly_subresultants`] defines it. Neither polynomial may be zero.
    pub fn subresultants(&self, other: &Self) -> Result<Vec<Self>> {
        let field = self.field_with(other)?;
        let joined = field.poly_subresultants(self.as_words(), other.as_words())?;
        let start = |k: usize| k * (k + 1) / 2 * field.words();
        let indices = 0..self.degree().min(other.degree()).unwrap_or(0);
        indices.map(|k| Ok(Self::of(field, memory::copied(&joined[start(k)..start(k + 1)])?))).collect()
    }

    /// The value at a point, which is any number or an element.
    pub fn evaluate(&self, point: impl Into<BigInt>) -> Result<Element> {
        let value = self.evaluate_all(&Vector::try_new(self.field(), [point])?)?;
        Ok(Element::of(self.field(), value.words))
    }

    /// The value at each point.
    pub fn evaluate_all(&self, points: &Vector) -> Result<Vector> {
        let field = self.field().shared_with(points.field())?;
        Ok(Vector::of(field, field.poly_evaluate(self.as_words(), points.as_words())?))
    }

    /// The polynomial of least degree that has the values at the points. A repeated point is refused.
    pub fn interpolate(points: &Vector, values: &Vector) -> Result<Self> {
        let field = points.field().shared_with(values.field())?;
        Ok(Self::of(field, field.poly_interpolate(points.as_words(), values.as_words())?))
    }

    /// self(x + c).
    pub fn taylor_shift(&self, c: impl Into<BigInt>) -> Result<Self> {
        let (field, c) = (self.field(), Element::try_new(self.field(), c)?);
        Ok(Self::of(field, field.poly_taylor_shift(self.as_words(), c.as_words())?))
    }

    /// The product of x - z over the elements z.
    pub fn from_roots(roots: &Vector) -> Result<Self> {
        Ok(Self::of(roots.field(), roots.field().poly_from_roots(roots.as_words())?))
    }

    /// The distinct roots in ascending order, each with its multiplicity. The modulus must be prime, and `self` not zero.
    pub fn roots(&self) -> Result<Vec<(Element, usize)>> {
        let roots = self.field().poly_roots(self.as_words())?.into_iter();
        Ok(roots.map(|(root, multiplicity)| (Element::of(self.field(), root), multiplicity)).collect())
    }

    /// The distinct monic irreducible factors with their multiplicities, in the order of [`Field::poly_factor`]. The
    /// modulus must be prime, and `self` not zero.
    pub fn factor(&self) -> Result<Vec<(Self, usize)>> {
        let factors = self.field().poly_factor(self.as_words())?.into_iter();
        Ok(factors.map(|(factor, multiplicity)| (Self::of(self.field(), factor), multiplicity)).collect())
    }

    /// This polynomial, prepared for repeated divisions by it. Its degree must be at least 1.
    pub fn to_divisor(&self) -> Result<Divisor> {
        ensure!(!self.is_zero(), NotInvertible, "division by zero");
        Divisor::new(self.field(), self.as_words())
    }

    /// The remainder modulo m.
    pub fn reduce(&self, m: &Divisor) -> Result<Self> {
        Ok(Self::of(self.field().shared_with(m.field())?, m.rem(self.as_words())?))
    }

    /// The product modulo m.
    pub fn mulmod(&self, other: &Self, m: &Divisor) -> Result<Self> {
        let field = self.field_with(other)?.shared_with(m.field())?;
        Ok(Self::of(field, m.mulmod(self.as_words(), other.as_words())?))
    }

    /// self^exponent modulo m, where 0^0 is 1. A negative exponent inverts, which is refused only if no inverse exists.
    pub fn powmod(&self, exponent: impl Into<BigInt>, m: &Divisor) -> Result<Self> {
        let field = self.field().shared_with(m.field())?;
        Ok(Self::of(field, m.powmod(self.as_words(), exponent.into().as_integer())?))
    }

    /// self(inner) modulo m.
    pub fn compose_mod(&self, inner: &Self, m: &Divisor) -> Result<Self> {
        let field = self.field_with(inner)?.shared_with(m.field())?;
        Ok(Self::of(field, m.compose_mod(self.as_words(), inner.as_words())?))
    }
}
